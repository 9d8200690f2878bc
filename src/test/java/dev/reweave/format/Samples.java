package dev.reweave.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.TopologyFiles;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.Limits;
import dev.reweave.format.text.ReadOptions;
import dev.reweave.refusal.ErrorCode;

/** Files written on one line, where ~ is a line end, ¬ a tab and ' a double quote. */
final class Samples {
  private Samples() {}

  static String text(String written) {
    return written.replace('~', '\n').replace('¬', '\t').replace('\'', '"');
  }

  static Reading read(String written) {
    return read(written, ReadOptions.DEFAULT);
  }

  static Reading read(String written, ReadOptions options) {
    return TopologyFiles.read(text(written).getBytes(UTF_8), options, Limits.DEFAULT);
  }

  static ReadOptions as(Format format) {
    return new ReadOptions(format, null, false, false, false, false);
  }

  static ReadOptions directed(boolean directed) {
    return new ReadOptions(null, directed, false, false, false, false);
  }

  static void assertReads(String written, String links) {
    assertThat(read(written).topology()).isEqualTo(Graphs.of(links));
    assertThat(read("\uFEFF" + written.replace("~", "\r\n") + "\r\n").topology())
        .isEqualTo(Graphs.of(links));
  }

  static void assertRefused(String written, String words) {
    assertThatThrownBy(() -> read(written))
        .hasMessageContaining(words)
        .hasFieldOrPropertyWithValue("code", ErrorCode.MALFORMED_TOPOLOGY);
  }
}
