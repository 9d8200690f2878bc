package dev.reweave.agent.mesh;

import dev.reweave.host.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * A host in memory, with as much of ip, wg, nft and BIRD as the mesh relies on. Time passes only
 * while it sleeps.
 */
final class FakeHost implements Host {
  /** Every command, and every line of a batch after its command. */
  final List<String> log = new ArrayList<>();

  final Set<String> interfaces = new TreeSet<>();
  final List<String> rules = new ArrayList<>();
  final Map<Path, String> files = new TreeMap<>();
  boolean hasFilter;
  boolean birdRuns;
  boolean peersAnswer = true;
  boolean routesStay;
  String publicKey = "(none)";
  String port = "0";

  private final String ownPublicKey;
  private long now;

  FakeHost(String ownPublicKey) {
    this.ownPublicKey = ownPublicKey;
  }

  @Override
  public Program.Result attempt(String line) {
    log.add(line);
    String[] words = line.split(" ");
    if (line.startsWith("ip link add ")) {
      interfaces.add(words[3]);
    } else if (line.startsWith("ip link delete ")) {
      interfaces.removeIf(name -> name.equals(words[3]) || words[3].equals(MeshNames.WIREGUARD));
    } else if (line.contains(" rule add priority ")) {
      rules.add(words[1] + " " + words[5] + ": " + line.split(" ", 7)[6]);
    } else if (line.contains(" rule delete priority ")) {
      rules.stream()
          .filter(
              rule ->
                  rule.startsWith(words[1] + " " + words[5])
                      && (words.length < 7 || rule.contains(words[7])))
          .findFirst()
          .ifPresent(rules::remove);
    } else if (line.startsWith("nft delete table")) {
      hasFilter = false;
    } else if (line.contains(" listen-port ")) {
      port = words[4];
    }
    birdRuns |= line.startsWith("bird ");
    return new Program.Result(
        line.startsWith("nft list") && !hasFilter ? 1 : 0,
        line.endsWith("public-key")
            ? publicKey
            : line.endsWith("listen-port")
                ? port
                : rules.stream()
                    .filter(rule -> line.endsWith("rule show") && rule.startsWith(words[1]))
                    .map(rule -> rule.substring(3) + "\n")
                    .collect(Collectors.joining()));
  }

  @Override
  public void runOn(String line, String text) {
    if (line.endsWith("-batch")) {
      text.lines().forEach(each -> attempt(line.replace("-batch", each)));
    } else {
      log.add(line);
      hasFilter |= line.startsWith("nft");
      publicKey = line.endsWith("private-key") ? ownPublicKey : publicKey;
    }
  }

  @Override
  public boolean hasInterface(String name) {
    return interfaces.contains(name);
  }

  @Override
  public Optional<String> read(Path file) {
    return Optional.ofNullable(files.get(file));
  }

  @Override
  public void write(Path file, String text) {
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
      return List.of("fe80::1 " + link + (peersAnswer ? " 96 1" : " 65535 0"));
    }
    if (!command.startsWith("show")) {
      log.add("birdc " + command);
    }
    return List.of(command.startsWith("show route") && routesStay ? "via " + link : "done");
  }

  @Override
  public Optional<Duration> ping(String link, String address) {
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
}
