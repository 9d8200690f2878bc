package dev.reweave;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.format.Reading;
import dev.reweave.format.TopologyReader;
import dev.reweave.format.TopologyWriter;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.Limits;
import dev.reweave.format.text.ReadOptions;
import dev.reweave.topology.Topology;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Topologies to and from bytes, for tests. */
public final class TopologyFiles {
  private TopologyFiles() {}

  public static byte[] write(Topology topology, Format format) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      TopologyWriter.write(topology, format, bytes);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  public static Reading read(String text) {
    return read(text.getBytes(UTF_8), ReadOptions.DEFAULT, Limits.DEFAULT);
  }

  public static Reading read(byte[] bytes, ReadOptions options, Limits limits) {
    try {
      return TopologyReader.read(new ByteArrayInputStream(bytes), options, limits);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }
}
