package dev.reweave.agent.mesh;

import dev.reweave.host.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.bouncycastle.math.ec.rfc7748.X25519;

/**
 * A host in memory, with as much of ip, wg, nft and BIRD as the mesh relies on. Time passes only
 * while it sleeps.
 */
final class FakeHost implements Host {
  /** Every command, and every line of a batch after its command. */
  final List<String> log = new ArrayList<>();

  final Set<String> interfaces = new TreeSet<>();

  /** Each as its family and the words after the verb. */
  final Set<String> rules = new TreeSet<>();

  final Set<String> routes = new TreeSet<>();
  final Map<Path, String> files = new TreeMap<>();

  /** By interface, and then by peer and setting. The interface's own have no peer. */
  final Map<String, Map<String, Map<String, String>>> wireGuard = new TreeMap<>();

  final List<String> babelRoutes = new ArrayList<>();
  String filter = "";
  Runnable onFlush = () -> {};
  Function<String, Program.Result> pings = line -> new Program.Result(0, "");
  boolean birdRuns;
  boolean peersAnswer = true;
  boolean routesStay;
  boolean missesHellos;
  String chains = "";
  List<String> addresses = List.of("192.0.2.2");
  String mainRoutes = "";
  private long now;

  @Override
  public Program.Result attempt(String line) {
    log.add(line);
    String[] words = line.split(" ");
    if (line.startsWith("ip link add ")) {
      interfaces.add(words[3]);
    } else if (line.startsWith("ip link delete ")) {
      interfaces.removeIf(
          name ->
              name.equals(words[3])
                  || (words[3].equals(MeshNames.WIREGUARD) && !name.equals(MeshNames.MEMBERS)));
      wireGuard.remove(words[3]);
      routes.removeIf(route -> route.contains(" dev " + words[3]));
    } else if (line.matches(".* route show (match|root) .*") || line.equals("nft list chains")) {
      return new Program.Result(0, line.startsWith("ip") ? mainRoutes : chains);
    } else if (line.matches("ip -[46] (rule|route) .*")) {
      return new Program.Result(
          0,
          route(
              words[1],
              words[2].equals("rule") ? rules : routes,
              words[3],
              words.length > 4 ? line.split(" ", 5)[4] : ""));
    } else if (line.startsWith("wg ")) {
      return new Program.Result(0, words[1].equals("set") ? set(words) : dump(words[2]));
    } else if (line.startsWith("nft ")) {
      filter = line.equals("nft delete table inet reweave") ? "" : filter;
      return new Program.Result(filter.isEmpty() ? 1 : 0, filter);
    } else if (line.matches("ping .*|ip route get .*")) {
      return pings.apply(line);
    }
    birdRuns |= line.startsWith("bird ");
    return new Program.Result(0, "");
  }

  private String route(String family, Set<String> entries, String verb, String rest) {
    switch (verb) {
      case "add", "replace" -> entries.add(family + " " + rest);
      case "delete" ->
          entries.stream()
              .filter(
                  entry -> entry.startsWith(family + " " + rest.replace(" protocol kernel", "")))
              .findFirst()
              .ifPresent(entries::remove);
      case "flush" -> entries.removeIf(entry -> entry.startsWith(family) && entry.contains(rest));
      default -> {
        return entries.stream()
            .filter(entry -> entry.startsWith(family))
            .map(
                entry ->
                    entry
                            .substring(3)
                            .replaceFirst("^priority (\\d+) ", "$1:\t")
                            .replace("protocol", "proto")
                        + "\n")
            .collect(Collectors.joining());
      }
    }
    return "";
  }

  Map<String, String> settingsOf(String device, String peer) {
    return wireGuard
        .computeIfAbsent(device, first -> new TreeMap<>())
        .computeIfAbsent(peer, first -> new TreeMap<>());
  }

  private String set(String[] words) {
    String peer = "";
    for (int at = 3; at < words.length; at++) {
      switch (words[at]) {
        case "peer" -> peer = words[++at];
        case "remove" -> wireGuard.get(words[2]).remove(peer);
        default -> settingsOf(words[2], peer).put(words[at], words[++at]);
      }
    }
    return "";
  }

  private String dump(String device) {
    Map<String, String> own = settingsOf(device, "");
    int mark = Integer.parseInt(own.getOrDefault("fwmark", "0"));
    return String.join(
            "\t",
            "secret",
            own.getOrDefault("public-key", "(none)"),
            own.getOrDefault("listen-port", "0"),
            mark == 0 ? "off" : "0x" + Integer.toHexString(mark))
        + wireGuard.get(device).entrySet().stream()
            .skip(1)
            .map(
                peer ->
                    "\n"
                        + String.join(
                            "\t",
                            peer.getKey(),
                            "(none)",
                            peer.getValue().getOrDefault("endpoint", "(none)"),
                            peer.getValue().getOrDefault("allowed-ips", "(none)"),
                            peer.getValue().getOrDefault("handshake", "0"),
                            "0",
                            "0",
                            peer.getValue().getOrDefault("persistent-keepalive", "off")))
            .collect(Collectors.joining());
  }

  @Override
  public Program.Result attemptOn(String line, String text) {
    if (line.endsWith("-batch -")) {
      return new Program.Result(
          0,
          text.lines()
              .map(
                  each ->
                      attempt(line.replaceFirst("(-details )?(-force )?-batch -", "") + each)
                          .output())
              .collect(Collectors.joining()));
    }
    log.add(line);
    if (text.startsWith("table inet")) {
      filter = text;
    } else if (line.startsWith("nft")) {
      log.add(text);
    } else {
      byte[] key = new byte[32];
      X25519.generatePublicKey(Base64.getDecoder().decode(text), 0, key, 0);
      settingsOf(line.split(" ")[2], "").put("public-key", Base64.getEncoder().encodeToString(key));
    }
    return new Program.Result(0, "");
  }

  @Override
  public void watchFilter(Runnable action) {
    onFlush = action;
  }

  @Override
  public void stopWatching() {
    onFlush = () -> {};
  }

  @Override
  public boolean hasInterface(String name) {
    return interfaces.contains(name);
  }

  @Override
  public Optional<String> read(Path file) {
    return Optional.ofNullable(files.get(file));
  }

  /** As in Linux, the switch for all interfaces sets each one's. */
  @Override
  public void write(Path file, String text) {
    if (file.endsWith("ipv6/conf/all/forwarding")) {
      files.replaceAll(
          (other, value) -> other.toString().matches(".*/ipv6/conf/.*/forwarding") ? text : value);
    }
    files.put(file, text);
  }

  @Override
  public boolean delete(Path file) {
    return files.remove(file) != null;
  }

  @Override
  public List<Path> list(Path folder) {
    return files.keySet().stream()
        .filter(file -> file.startsWith(folder))
        .map(file -> folder.resolve(folder.relativize(file).getName(0)))
        .distinct()
        .toList();
  }

  @Override
  public List<String> askBird(String command) throws IOException {
    if (!birdRuns) {
      throw new IOException("no socket");
    }
    birdRuns = !command.equals("down");
    String link = command.replaceAll("^[^\"]*\"?|\"", "");
    if (command.startsWith("show babel")) {
      return List.of(
          "fe80::1 " + link + (peersAnswer ? " 96 1 " + (missesHellos ? 15 : 16) : " 65535 0 0"));
    }
    if (!command.startsWith("show")) {
      log.add("birdc " + command);
    }
    return command.equals("show route primary")
        ? babelRoutes
        : List.of(command.startsWith("show route") && routesStay ? "via " + link : "done");
  }

  @Override
  public Optional<Duration> ping(String link, String address, Duration patience) {
    return Optional.of(Duration.ofMillis(20)).filter(echo -> peersAnswer && hasInterface(link));
  }

  @Override
  public long nanoTime() {
    return now;
  }

  @Override
  public void sleep(Duration time) {
    now += time.toNanos();
  }

  @Override
  public void edit(Path file, UnaryOperator<String> change) {
    files.put(file, change.apply(files.getOrDefault(file, "")));
  }

  @Override
  public List<String> resolve(String name) {
    return addresses;
  }
}
