package dev.reweave.supervisor.store;

import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A stored topology: the count and the names of its nodes, its direction, and its packed links. */
public final class TopologyBytes {
  private TopologyBytes() {}

  public static byte[] encode(Topology topology) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(topology.nodeCount());
      for (String name : topology.names().asList()) {
        out.writeUTF(name);
      }
      out.writeBoolean(topology.directed());
      ByteBuffer links = ByteBuffer.allocate(Long.BYTES * topology.linkCount());
      links.asLongBuffer().put(topology.links());
      out.write(links.array());
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  public static Topology decode(byte[] encoded) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(encoded))) {
      String[] names = new String[in.readInt()];
      for (int id = 0; id < names.length; id++) {
        names[id] = in.readUTF();
      }
      boolean directed = in.readBoolean();
      long[] links = new long[in.available() / Long.BYTES];
      ByteBuffer.wrap(encoded, encoded.length - in.available(), in.available())
          .asLongBuffer()
          .get(links);
      return new Topology(NodeNames.of(Arrays.asList(names)), directed, links);
    } catch (IOException damaged) {
      throw new UncheckedIOException("A stored topology is damaged", damaged);
    }
  }
}
