package dev.reweave.node.mesh;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;

/** Turns the kernel's forwarding on, and remembers what it has changed. */
final class Forwarding {
  private static final Path SETTINGS = Path.of("/proc/sys/net");
  private static final Path EARLIER = MeshHost.FOLDER.resolve("sysctl");

  private Forwarding() {}

  /** IPv4 forwards only what comes from the mesh, unless replies must come back from a subnet. */
  static void turnOn(boolean forSubnets) throws IOException {
    if (forSubnets) {
      change("ipv4/ip_forward", "0", "1");
    }
    if (!read("ipv6/conf/all/forwarding").equals("0")) {
      return;
    }
    // A host that forwards IPv6 would otherwise ignore its router's advertisements, and lose its
    // default route.
    try (Stream<Path> interfaces = Files.list(SETTINGS.resolve("ipv6/conf"))) {
      for (Path each : interfaces.toList()) {
        change("ipv6/conf/" + each.getFileName() + "/accept_ra", "1", "2");
      }
    }
    change("ipv6/conf/all/forwarding", "0", "1");
  }

  /**
   * A reply may come by another path than its request took, so the reverse path filter is loose.
   */
  static void turnOnFor(String link) throws IOException {
    write("ipv4/conf/" + link + "/forwarding", "1");
    write("ipv4/conf/" + link + "/rp_filter", "2");
    write("ipv4/conf/" + link + "/accept_redirects", "0");
    write("ipv6/conf/" + link + "/accept_ra", "0");
    write("ipv6/conf/" + link + "/addr_gen_mode", "1");
  }

  static void restore() throws IOException {
    for (String line : Files.exists(EARLIER) ? Files.readAllLines(EARLIER) : List.<String>of()) {
      String[] setting = line.split(" ", 2);
      if (setting[0].matches("ipv[46]/(ip_forward|conf/[^/]+/(forwarding|accept_ra))")
          && Files.exists(SETTINGS.resolve(setting[0]))) {
        write(setting[0], setting[1]);
      }
    }
  }

  private static void change(String name, String from, String to) throws IOException {
    if (read(name).equals(from)) {
      Files.writeString(
          EARLIER, name + " " + from + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      write(name, to);
    }
  }

  private static String read(String name) throws IOException {
    return Files.readAllLines(SETTINGS.resolve(name)).get(0).strip();
  }

  private static void write(String name, String value) throws IOException {
    Files.writeString(SETTINGS.resolve(name), value, StandardOpenOption.WRITE);
  }
}
