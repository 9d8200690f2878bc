package dev.reweave.agent.mesh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Turns on as little of the kernel's forwarding as the mesh needs, and remembers what it has
 * changed. It leaves off the two switches by which others say that the host is a router.
 *
 * @param forIpv4 whether replies must come back from an IPv4 subnet
 */
record Forwarding(Host host, boolean forIpv4) {
  private static final Path SETTINGS = Path.of("/proc/sys/net");
  private static final Path EARLIER = Host.FOLDER.resolve("sysctl");
  private static final String IPV4_ROUTER = "ipv4/ip_forward";
  private static final String IPV6_ROUTER = "ipv6/conf/default/forwarding";
  private static final String IPV6_ALL = "ipv6/conf/all/forwarding";

  /** Follows the line of {@link #IPV6_ALL} once the interfaces are those of a host again. */
  private static final String AS_HOST = "as-host";

  /**
   * What the host would forward without the mesh.
   *
   * @param withoutIpv4 the interfaces that forward IPv4 only for the mesh
   * @param bridged the interfaces on which the filter may also see packets that are only bridged
   */
  record Own(boolean ipv6, List<String> withoutIpv4, List<String> bridged) {
    static final Own ALL = new Own(true, List.of(), List.of());
  }

  Own own() throws IOException {
    List<String> earlier = earlier();
    boolean ipv6 =
        !is(IPV6_ALL, "0")
            && (!earlier.contains(IPV6_ALL + " 0")
                || (earlier.contains(AS_HOST) && !is(IPV6_ROUTER, "0")));
    List<String> withoutIpv4 = new ArrayList<>();
    for (String name : is(IPV4_ROUTER, "0") ? interfaces() : List.<String>of()) {
      if (earlier.contains(ipv4Of(name) + " 0") || (forIpv4 && is(ipv4Of(name), "0"))) {
        withoutIpv4.add(name);
      }
    }
    boolean drops = !ipv6 || !withoutIpv4.isEmpty();
    return new Own(
        ipv6,
        withoutIpv4,
        drops
                && (is("bridge/bridge-nf-call-iptables", "1")
                    || is("bridge/bridge-nf-call-ip6tables", "1"))
            ? interfaces()
            : List.of());
  }

  /** Changes when another program makes the host a router, or no longer one. */
  List<Boolean> switches() throws IOException {
    return List.of(is(IPV4_ROUTER, "0"), is(IPV6_ROUTER, "0"), is(IPV6_ALL, "0"));
  }

  /** Call it once the filter for that state is in place. */
  void turnOn(Own own) throws IOException {
    if (forIpv4) {
      write(ipv4Of(MeshNames.MEMBERS), "1");
      for (String name : own.withoutIpv4()) {
        change(ipv4Of(name), "0", "1");
      }
    }
    List<String> all =
        host.list(SETTINGS.resolve("ipv6/conf")).stream()
            .map(each -> "ipv6/conf/" + each.getFileName())
            .filter(each -> !each.endsWith("/all"))
            .toList();
    if (is(IPV6_ALL, "0")) {
      // The switch would otherwise delete the default routes that came from routers'
      // advertisements.
      for (String each : all) {
        change(each + "/accept_ra", "1", "2");
      }
      change(IPV6_ALL, "0", "1");
    }
    // Only the switch for all decides whether IPv6 is forwarded. An interface's own makes it act as
    // a router.
    if (earlier().contains(IPV6_ALL + " 0") && !earlier().contains(AS_HOST)) {
      for (String each : all) {
        write(each + "/forwarding", "0");
      }
      remember(AS_HOST);
    }
  }

  void turnOnFor(String link) throws IOException {
    write("ipv6/conf/" + link + "/accept_ra", "0");
    write("ipv6/conf/" + link + "/addr_gen_mode", "1");
  }

  /** Forwarding stays on if another program has come to need it. */
  void restore() throws IOException {
    boolean ipv6Stays = own().ipv6();
    boolean ipv4Stays = !is(IPV4_ROUTER, "0") && !earlier().contains(IPV4_ROUTER + " 0");
    for (String line : earlier()) {
      String[] setting = line.split(" ", 2);
      if (setting[0].matches("ipv[46]/(ip_forward|conf/[^/]+/(forwarding|accept_ra))")
          && !(line.startsWith("ipv6") ? ipv6Stays : ipv4Stays)
          && host.read(SETTINGS.resolve(setting[0])).isPresent()) {
        write(setting[0], setting[1]);
      }
    }
  }

  /** The host's own, as far as nftables can name them. */
  private List<String> interfaces() throws IOException {
    return host.list(SETTINGS.resolve("ipv4/conf")).stream()
        .map(each -> String.valueOf(each.getFileName()))
        .filter(
            name -> name.matches("[\\w.@+-]+") && !name.matches("all|default|lo|reweave0|rw-.*"))
        .sorted()
        .toList();
  }

  private static String ipv4Of(String name) {
    return "ipv4/conf/" + name + "/forwarding";
  }

  private List<String> earlier() throws IOException {
    return host.read(EARLIER).orElse("").lines().toList();
  }

  private void remember(String line) throws IOException {
    host.write(
        EARLIER,
        Stream.concat(earlier().stream(), Stream.of(line))
            .distinct()
            .collect(Collectors.joining("\n")));
  }

  private void change(String name, String from, String to) throws IOException {
    if (is(name, from)) {
      remember(name + " " + from);
      write(name, to);
    }
  }

  private boolean is(String name, String value) throws IOException {
    return host.read(SETTINGS.resolve(name)).equals(Optional.of(value));
  }

  private void write(String name, String value) throws IOException {
    host.write(SETTINGS.resolve(name), value);
  }
}
