package dev.reweave.http.access;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Asks Linux which user owns the client's end of a connection within this host. */
final class SocketTable {
  /** Under /proc/self, which a service still sees where the rest of /proc is hidden. */
  private static final List<Path> TABLES =
      List.of(Path.of("/proc/self/net/tcp"), Path.of("/proc/self/net/tcp6"));

  /** A table is read in parts, and misses a row if others come and go meanwhile. */
  private static final int READINGS = 3;

  private SocketTable() {}

  /** The user's id, if the client's socket is open. */
  static Optional<String> ownerOf(InetSocketAddress client, InetSocketAddress server) {
    try {
      for (int reading = 0; reading < READINGS; reading++) {
        for (Path table : TABLES.stream().filter(Files::exists).toList()) {
          try (Stream<String> rows = Files.lines(table)) {
            Optional<String> owner = ownerIn(rows, client, server);
            if (owner.isPresent()) {
              return owner;
            }
          }
        }
      }
      return Optional.empty();
    } catch (IOException | UncheckedIOException unreadable) {
      return Optional.empty();
    }
  }

  /** A socket that its process has closed has no inode, and may be listed as root's. */
  static Optional<String> ownerIn(
      Stream<String> rows, InetSocketAddress client, InetSocketAddress server) {
    List<String> from = spellingsOf(client);
    List<String> to = spellingsOf(server);
    String port = ":%04X ".formatted(client.getPort());
    return rows.filter(row -> row.contains(port))
        .map(row -> row.strip().split(" +"))
        .filter(cells -> from.contains(cells[1]) && to.contains(cells[2]) && !cells[9].equals("0"))
        .map(cells -> cells[7])
        .findFirst();
  }

  /** The effective user id of this process. */
  static String ownUser() throws IOException {
    try (Stream<String> lines =
        Files.lines(Path.of("/proc/self/status"), StandardCharsets.ISO_8859_1)) {
      return lines
          .filter(line -> line.startsWith("Uid:"))
          .findFirst()
          .orElseThrow()
          .split("\\s+", -1)[2];
    }
  }

  /** An IPv6 socket shows an IPv4 address as ::ffff:a.b.c.d. */
  private static List<String> spellingsOf(InetSocketAddress end) {
    byte[] address = end.getAddress().getAddress();
    return (address.length > 4
            ? Stream.of(address)
            : Stream.of(
                address, ByteBuffer.allocate(16).putLong(0).putInt(0xFFFF).put(address).array()))
        .map(bytes -> wordsOf(bytes) + ":%04X".formatted(end.getPort()))
        .toList();
  }

  private static String wordsOf(byte[] address) {
    StringBuilder hex = new StringBuilder();
    for (ByteBuffer words = ByteBuffer.wrap(address).order(ByteOrder.nativeOrder());
        words.hasRemaining(); ) {
      hex.append("%08X".formatted(words.getInt()));
    }
    return hex.toString();
  }
}
