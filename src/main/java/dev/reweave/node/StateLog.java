package dev.reweave.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.host.PrivateFiles;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.Records;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A node's state on disk, at one forced write for each change. After the heading, the first line
 * holds a whole state and each later one a {@link StateChanges change}, behind its checksum.
 */
final class StateLog {
  private static final String HEADING = "reweave-state ";
  private static final String VERSION = "2";
  private static final int CHECKSUM_DIGITS = 8;

  /** The changes may take this much and the size of the first state, before the log starts anew. */
  private static final int SLACK_BYTES = 256 << 10;

  private final Path file;

  /** What this object has put in the file; null until it has, and after a failed write. */
  private @Nullable Written written;

  private record Written(NodeState state, long bytes, long limit) {}

  StateLog(Path file) {
    this.file = file;
  }

  /**
   * Leaves out a last record that is not whole, since a crash can tear a write that nothing has
   * relied on. Any other damage is an {@link IllegalArgumentException}.
   */
  NodeState read() throws IOException {
    String text = new String(Files.readAllBytes(file), UTF_8);
    List<String> lines = List.of(text.split("(?<=\\n)", 0));
    requireHeading(lines.get(0).strip());
    List<String> records = new ArrayList<>();
    for (int at = 1; at < lines.size(); at++) {
      jsonIn(lines.get(at)).ifPresent(records::add);
      if (records.size() < at && at < lines.size() - 1) {
        throw new IllegalArgumentException("line " + (at + 1) + " fails its checksum");
      }
    }
    if (records.isEmpty()) {
      throw new IllegalArgumentException("it holds no whole state");
    }
    return StateChanges.replay(records);
  }

  /** When this returns, the state survives a loss of power; until then, the one before does. */
  synchronized void store(NodeState state) throws IOException {
    Written last = written;
    written = null;
    // A file of another size is not the one that the change would build on.
    written =
        last == null || last.bytes > last.limit || Files.size(file) != last.bytes
            ? startAnew(state)
            : append(last, state);
  }

  private Written startAnew(NodeState state) throws IOException {
    PrivateFiles.write(file, HEADING + VERSION + "\n" + lineOf(Records.write(state)));
    long bytes = Files.size(file);
    return new Written(state, bytes, 2 * bytes + SLACK_BYTES);
  }

  private Written append(Written last, NodeState state) throws IOException {
    ByteBuffer line =
        ByteBuffer.wrap(lineOf(StateChanges.between(last.state, state)).getBytes(UTF_8));
    // Opened each time, so that a folder that has gone is noticed.
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.APPEND)) {
      while (line.hasRemaining()) {
        channel.write(line);
      }
      channel.force(false);
    }
    return new Written(state, last.bytes + line.limit(), last.limit);
  }

  private void requireHeading(String line) throws IOException {
    if (!line.matches(HEADING + "\\d{1,9}")) {
      throw new IllegalArgumentException("it does not start with '" + HEADING + VERSION + "'");
    }
    if (!line.equals(HEADING + VERSION)) {
      throw new IOException(
          file
              + " has format version "
              + line.substring(HEADING.length())
              + ", and this release reads "
              + VERSION
              + ". Use a newer release.");
    }
  }

  private static Optional<String> jsonIn(String line) {
    return Optional.of(line.substring(Math.min(line.length(), CHECKSUM_DIGITS)).strip())
        .filter(json -> lineOf(json).equals(line));
  }

  private static String lineOf(String json) {
    CRC32C checksum = new CRC32C();
    checksum.update(json.getBytes(UTF_8));
    return HexFormat.of().toHexDigits((int) checksum.getValue()) + " " + json + "\n";
  }
}
