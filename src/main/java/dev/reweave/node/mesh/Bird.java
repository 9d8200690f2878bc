package dev.reweave.node.mesh;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.host.IpPrefix;
import dev.reweave.host.PrivateFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The mesh's own BIRD. It outlives the agent, and so does a file for each link, so a restart
 * changes no route.
 */
final class Bird {
  /** Still usable, but dearer than any other path, so that routes move away without a gap. */
  static final int RETIRING_COST = 20_000;

  private static final int INFINITY = 65_535;
  private static final Path CONFIGURATION = MeshHost.FOLDER.resolve("bird.conf");
  private static final Path SOCKET = MeshHost.FOLDER.resolve("bird.ctl");
  private static final Pattern COST = Pattern.compile("rxcost (\\d+);");

  private Bird() {}

  static String configuration(MeshNames names, String ipv4, String ipv6, List<IpPrefix> subnets) {
    Function<Integer, String> offered =
        bits ->
            subnets.stream()
                .filter(subnet -> subnet.bits() == bits)
                .map(subnet -> " route " + subnet + " unreachable;")
                .collect(Collectors.joining());
    return """
    router id IPV4;
    protocol device { scan time 5; }
    protocol static { ipv4; route IPV4/32 unreachable;%1$s }
    protocol static { ipv6; route IPV6/128 unreachable;%2$s }
    protocol kernel { kernel table TABLE; persist; ipv4 { export where source = RTS_BABEL; }; }
    protocol kernel { kernel table TABLE; persist; ipv6 { export where source = RTS_BABEL; }; }
    filter mesh4 { if net ~ [ %3$s{32,32} ] || (net.len >= %6$d && net !~ [ %3$s+, %3$s- ]) then accept; reject; }
    filter mesh6 { if net ~ [ %4$s{128,128} ] || (net.len >= %6$d && net !~ [ %4$s+, %4$s-, %5$s+, %5$s- ]) then accept; reject; }
    protocol babel {
      randomize router id on;
      ipv4 { import filter mesh4; import limit 20000 action block; export filter mesh4; };
      ipv6 { import filter mesh6; import limit 20000 action block; export filter mesh6; };
      include "rw-*.conf";
    }
    """
        .formatted(
            offered.apply(32),
            offered.apply(128),
            names.ipv4Prefix(),
            names.ipv6Prefix(),
            names.tunnelPrefix(),
            MeshSettings.SHORTEST_ROUTE)
        .replace("IPV4", ipv4)
        .replace("IPV6", ipv6)
        .replace("TABLE", MeshHost.TABLE);
  }

  static synchronized void ensureRunning(String configuration)
      throws IOException, InterruptedException {
    boolean changed =
        !Files.exists(CONFIGURATION) || !Files.readString(CONFIGURATION).equals(configuration);
    if (changed) {
      PrivateFiles.write(CONFIGURATION, configuration);
    }
    if (!answers()) {
      Tools.run("bird -c " + CONFIGURATION + " -s " + SOCKET);
      Tools.within(Duration.ofSeconds(5), Bird::answers);
    } else if (changed) {
      ask("configure");
    }
  }

  static boolean answers() {
    try {
      return !ask("show status").isEmpty();
    } catch (IOException absent) {
      return false;
    }
  }

  static void stop() throws IOException, InterruptedException {
    if (answers()) {
      ask("down");
      Tools.within(Duration.ofSeconds(5), () -> !answers());
    }
  }

  private static Path fileOf(String link) {
    return MeshHost.FOLDER.resolve(link + ".conf");
  }

  static synchronized OptionalInt costOf(String link) throws IOException {
    Matcher cost = COST.matcher(Files.exists(fileOf(link)) ? Files.readString(fileOf(link)) : "");
    return cost.find() ? OptionalInt.of(Integer.parseInt(cost.group(1))) : OptionalInt.empty();
  }

  /** Babel gives a link up after five hellos in a row are lost, which takes two seconds. */
  static synchronized void setCost(String link, int cost) throws IOException {
    PrivateFiles.write(
        fileOf(link),
        "interface \""
            + link
            + "\" { type wired; rxcost "
            + cost
            + "; hello interval 400 ms; update interval 2 s; limit 12; };\n");
    ask("configure");
  }

  static synchronized void forget(String link) throws IOException {
    if (Files.deleteIfExists(fileOf(link)) && answers()) {
      ask("configure");
    }
  }

  /** Whether the two ends hear each other, and a route has come over the link. */
  static boolean hasNeighbourOn(String link) throws IOException {
    return ask("show babel neighbors \"" + link + "\"").stream()
        .map(line -> line.strip().split("\\s+"))
        .anyMatch(
            cells ->
                cells.length > 3
                    && cells[1].equals(link)
                    && Integer.parseInt(cells[2]) < INFINITY
                    && !cells[3].equals("0"));
  }

  static boolean routesOver(String link) throws IOException {
    return ask("show route primary where ifname = \"" + link + "\"").stream()
        .anyMatch(line -> line.contains(link));
  }

  /**
   * Each line of a reply starts with a code or a blank, and the last has a blank after its code.
   */
  private static List<String> ask(String command) throws IOException {
    try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(SOCKET))) {
      BufferedReader replies = new BufferedReader(Channels.newReader(channel, UTF_8));
      replies.readLine();
      channel.write(UTF_8.encode(command + "\n"));
      List<String> lines = new ArrayList<>();
      for (String line = replies.readLine(); line != null; line = replies.readLine()) {
        if (line.matches("[89]\\d{3} .*")) {
          throw new IOException("BIRD refuses '" + command + "': " + line.substring(5));
        }
        lines.add(line.replaceFirst("^\\d{4}[- ]", ""));
        if (line.matches("\\d{4} .*")) {
          break;
        }
      }
      return lines;
    }
  }
}
