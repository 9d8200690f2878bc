package dev.reweave.agent.mesh;

import dev.reweave.host.Causes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Keeps a marked block of a hosts file, with the name of each member. */
record HostsFile(Host host, Path file) {
  private static final String BEGIN = "# BEGIN reweave";
  private static final String END = "# END reweave";
  private static final Pattern OWN_LINE =
      Pattern.compile("[0-9a-f.:]+ [a-z0-9-]+\\.[a-z0-9-]+\\.internal");

  /** With no lines, the block goes. */
  void keep(List<String> lines) throws IOException {
    try {
      host.edit(file, text -> withBlock(text, lines));
    } catch (IOException failed) {
      throw new IOException(
          MeshSettings.PREFIX + "hosts-file cannot be written: " + Causes.describe(failed));
    }
  }

  /** Only lines of its own form go, so a mark that someone has deleted or moved costs no others. */
  static String withBlock(String text, List<String> lines) {
    String block =
        lines.isEmpty() ? "" : BEGIN + "\n" + String.join("\n", lines) + "\n" + END + "\n";
    StringBuilder result = new StringBuilder();
    boolean inside = false;
    for (String line : text.split("(?<=\n)", -1)) {
      String bare = line.strip();
      if (bare.equals(BEGIN)) {
        result.append(block);
        block = "";
        inside = true;
      } else if (bare.equals(END)) {
        inside = false;
      } else if (!inside || !OWN_LINE.matcher(bare).matches()) {
        result.append(line);
      }
    }
    return result
        + (block.isEmpty() || result.isEmpty() || result.toString().endsWith("\n") ? "" : "\n")
        + block;
  }
}
