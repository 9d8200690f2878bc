package dev.reweave.format;

import dev.reweave.TopologyFiles;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.Limits;
import dev.reweave.format.text.ReadOptions;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.Topology;
import java.util.Arrays;

/**
 * Jazzer's target, run by the profile "fuzz": any bytes give a topology that reads back, or a
 * refusal.
 */
public final class ReaderFuzzer {
  private ReaderFuzzer() {}

  /** The first byte picks the format, so that every parser is reached. */
  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length == 0) {
      return;
    }
    int choice = (input[0] & 0xFF) % (Format.values().length + 2);
    Format format = choice < Format.values().length ? Format.values()[choice] : null;
    Topology topology;
    byte[] written;
    try {
      topology =
          TopologyFiles.read(
                  Arrays.copyOfRange(input, 1, input.length),
                  new ReadOptions(format, null, false, input[0] < 0, false, false),
                  new Limits(1 << 20, 1000, 10_000, 256, 64))
              .topology();
      written = TopologyFiles.write(topology, format == null ? Format.JSON : format);
    } catch (Refusal expected) {
      return;
    }
    if (!TopologyFiles.read(written, ReadOptions.DEFAULT, Limits.DEFAULT)
        .topology()
        .equals(topology)) {
      throw new AssertionError("Reads back differently: " + topology);
    }
  }
}
