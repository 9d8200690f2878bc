package dev.reweave.agent.mesh;

import dev.reweave.host.IpPrefix;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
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
  private static final Path CONFIGURATION = Host.FOLDER.resolve("bird.conf");
  static final Path SOCKET = Host.FOLDER.resolve("bird.ctl");
  private static final Pattern COST = Pattern.compile("rxcost (\\d+);");

  private final Host host;

  Bird(Host host) {
    this.host = host;
  }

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
        .replace("TABLE", HostState.TABLE);
  }

  synchronized void ensureRunning(String configuration) throws IOException, InterruptedException {
    boolean changed = !host.read(CONFIGURATION).equals(Optional.of(configuration.strip()));
    if (changed) {
      host.write(CONFIGURATION, configuration.strip());
    }
    if (!answers()) {
      host.run("bird -c " + CONFIGURATION + " -s " + SOCKET);
      host.within(Duration.ofSeconds(5), this::answers);
    } else if (changed) {
      host.askBird("configure");
    }
  }

  boolean answers() {
    try {
      return !host.askBird("show status").isEmpty();
    } catch (IOException absent) {
      return false;
    }
  }

  void stop() throws IOException, InterruptedException {
    if (answers()) {
      host.askBird("down");
      host.within(Duration.ofSeconds(5), () -> !answers());
    }
  }

  private static Path fileOf(String link) {
    return Host.FOLDER.resolve(link + ".conf");
  }

  synchronized OptionalInt costOf(String link) throws IOException {
    Matcher cost = COST.matcher(host.read(fileOf(link)).orElse(""));
    return cost.find() ? OptionalInt.of(Integer.parseInt(cost.group(1))) : OptionalInt.empty();
  }

  /** Babel gives a link up after five hellos in a row are lost, which takes two seconds. */
  synchronized void setCost(String link, int cost) throws IOException {
    host.write(
        fileOf(link),
        "interface \""
            + link
            + "\" { type wired; rxcost "
            + cost
            + "; hello interval 400 ms; update interval 2 s; limit 12; };");
    host.askBird("configure");
  }

  synchronized void forget(String link) throws IOException {
    if (host.delete(fileOf(link)) && answers()) {
      host.askBird("configure");
    }
  }

  /** Whether the two ends hear each other, and a route has come over the link. */
  boolean hasNeighbourOn(String link) throws IOException {
    return host.askBird("show babel neighbors \"" + link + "\"").stream()
        .map(line -> line.strip().split("\\s+"))
        .anyMatch(
            cells ->
                cells.length > 3
                    && cells[1].equals(link)
                    && Integer.parseInt(cells[2]) < INFINITY
                    && !cells[3].equals("0"));
  }

  boolean routesOver(String link) throws IOException {
    return host.askBird("show route primary where ifname = \"" + link + "\"").stream()
        .anyMatch(line -> line.contains(link));
  }
}
