package dev.reweave.supervisor.https;

import dev.reweave.host.IpPrefix;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The names and addresses under which others may know this host. */
final class HostNames {
  private HostNames() {}

  /** From the kernel where it can be, since the JDK asks DNS, which may be slow or not know it. */
  static String own() {
    try {
      Path kernel = Path.of("/proc/sys/kernel/hostname");
      String name =
          Files.exists(kernel)
              ? Files.readAllLines(kernel).get(0)
              : InetAddress.getLocalHost().getHostName();
      return isValid(name) ? name : "localhost";
    } catch (IOException unknown) {
      return "localhost";
    }
  }

  static boolean isValid(String name) {
    return name.matches("[A-Za-z0-9][A-Za-z0-9.-]{0,252}")
        || (!name.contains("/") && IpPrefix.parse(name).isPresent());
  }

  static Stream<String> all() {
    return Stream.concat(Stream.of("localhost", "127.0.0.1", "::1", own()), addresses());
  }

  private static Stream<String> addresses() {
    try {
      return NetworkInterface.networkInterfaces()
          .flatMap(NetworkInterface::inetAddresses)
          .filter(address -> !address.isLoopbackAddress() && !address.isLinkLocalAddress())
          .map(address -> address.getHostAddress().replaceFirst("%.*", ""));
    } catch (SocketException noInterface) {
      return Stream.empty();
    }
  }
}
