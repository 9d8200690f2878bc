package dev.reweave.agent.members;

import dev.reweave.host.PrivateFiles;
import dev.reweave.protocol.Records;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The table of members in a node's folder: a line with its format's version, and a line of JSON for
 * each entry.
 */
record MemberFile(Path folder) {
  private static final String NAME = "members.ndjson";
  private static final String HEADER = "{\"formatVersion\":1}";

  List<Entry> read() throws IOException {
    Path file = folder.resolve(NAME);
    if (!Files.exists(file)) {
      return List.of();
    }
    try (BufferedReader lines = Files.newBufferedReader(file)) {
      if (!HEADER.equals(lines.readLine())) {
        throw new IllegalArgumentException("no header");
      }
      return lines.lines().map(line -> Records.read(line, Entry.class)).toList();
    } catch (IllegalArgumentException | UncheckedIOException | CharacterCodingException damaged) {
      throw new IOException(
          file
              + " is damaged, or of a newer release. Delete it, and the node learns the members"
              + " again from its neighbours.",
          damaged);
    }
  }

  /** Line by line, since the whole text may not fit a small heap. */
  void write(List<Entry> entries) throws IOException {
    Path draft = folder.resolve(NAME + ".new");
    Files.deleteIfExists(draft);
    PrivateFiles.create(draft);
    try (BufferedWriter lines = Files.newBufferedWriter(draft)) {
      lines.write(HEADER + "\n");
      for (Entry entry : entries) {
        lines.write(Records.write(entry) + "\n");
      }
    }
    PrivateFiles.publish(draft, folder.resolve(NAME));
  }
}
