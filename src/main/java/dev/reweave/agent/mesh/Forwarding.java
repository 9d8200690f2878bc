package dev.reweave.agent.mesh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Turns the kernel's forwarding on, and remembers what it has changed. */
record Forwarding(Host host) {
  private static final Path SETTINGS = Path.of("/proc/sys/net");
  private static final Path EARLIER = Host.FOLDER.resolve("sysctl");

  void turnOn(boolean alsoIpv4) throws IOException {
    if (alsoIpv4) {
      change("ipv4/ip_forward", "0", "1");
    }
    if (!is("ipv6/conf/all/forwarding", "0")) {
      return;
    }
    // A host that forwards IPv6 would otherwise ignore its router's advertisements, and lose its
    // default route.
    for (Path each : host.list(SETTINGS.resolve("ipv6/conf"))) {
      change("ipv6/conf/" + each.getFileName() + "/accept_ra", "1", "2");
    }
    change("ipv6/conf/all/forwarding", "0", "1");
  }

  /**
   * A reply may come by another path than its request took, so the reverse path filter is loose.
   */
  void turnOnFor(String link) throws IOException {
    write("ipv4/conf/" + link + "/forwarding", "1");
    write("ipv4/conf/" + link + "/rp_filter", "2");
    write("ipv4/conf/" + link + "/accept_redirects", "0");
    write("ipv6/conf/" + link + "/accept_ra", "0");
    write("ipv6/conf/" + link + "/addr_gen_mode", "1");
  }

  void restore() throws IOException {
    for (String line : host.read(EARLIER).orElse("").lines().toList()) {
      String[] setting = line.split(" ", 2);
      if (setting[0].matches("ipv[46]/(ip_forward|conf/[^/]+/(forwarding|accept_ra))")
          && host.read(SETTINGS.resolve(setting[0])).isPresent()) {
        write(setting[0], setting[1]);
      }
    }
  }

  private void change(String name, String from, String to) throws IOException {
    if (is(name, from)) {
      host.write(
          EARLIER, host.read(EARLIER).map(lines -> lines + "\n").orElse("") + name + " " + from);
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
