package dev.reweave.primitive;

import static java.util.Objects.requireNonNullElse;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.IntStream;

/** A growing list of steps on int ids, without an object for each. */
public final class Steps implements Iterable<Step<Integer>> {
  private static final Primitive[] TYPES = Primitive.values();
  private static final int STEP_BYTES = 13;
  private static final int NONE = -1;

  private final IntArrayList types = new IntArrayList();
  private final IntArrayList nodes = new IntArrayList();

  public void introduce(int actor, int peer, int subject) {
    add(Primitive.INTRODUCTION, actor, peer, subject);
  }

  public void delegate(int actor, int peer, int subject) {
    add(Primitive.DELEGATION, actor, peer, subject);
  }

  /** Gives the peer a link to the subject, by introduction if the actor keeps its own. */
  public void pass(int actor, int peer, int subject, boolean keep) {
    add(keep ? Primitive.INTRODUCTION : Primitive.DELEGATION, actor, peer, subject);
  }

  public void fuse(int actor, int peer) {
    add(Primitive.FUSION, actor, peer, NONE);
  }

  public void add(Step<Integer> step) {
    add(step.type(), step.actor(), step.peer(), requireNonNullElse(step.subject(), NONE));
  }

  private void add(Primitive type, int actor, int peer, int subject) {
    types.add(Arrays.binarySearch(TYPES, type));
    nodes.add(actor);
    nodes.add(peer);
    nodes.add(subject);
  }

  public void addAll(Steps more) {
    types.addAll(more.types);
    nodes.addAll(more.nodes);
  }

  public int size() {
    return types.size();
  }

  public Step<Integer> get(int index) {
    Primitive type = TYPES[types.getInt(index)];
    return new Step<Integer>(
        type,
        nodes.getInt(3 * index),
        nodes.getInt(3 * index + 1),
        type.hasSubject() ? Integer.valueOf(nodes.getInt(3 * index + 2)) : null);
  }

  @Override
  public Iterator<Step<Integer>> iterator() {
    return IntStream.range(0, size()).mapToObj(this::get).iterator();
  }

  /** A range of steps as bytes: for each, its type and then actor, peer and subject, big-endian. */
  public byte[] encode(int from, int to) {
    ByteBuffer bytes = ByteBuffer.allocate(STEP_BYTES * (to - from));
    for (int index = from; index < to; index++) {
      bytes.put((byte) types.getInt(index));
      for (int role = 0; role < 3; role++) {
        bytes.putInt(nodes.getInt(3 * index + role));
      }
    }
    return bytes.array();
  }

  public static Steps decode(byte[] encoded) {
    return decode(encoded, 0, Integer.MAX_VALUE);
  }

  /** Up to {@code limit} of some encoded steps, from an index on. */
  public static Steps decode(byte[] encoded, int first, int limit) {
    Steps steps = new Steps();
    ByteBuffer bytes = ByteBuffer.wrap(encoded).position(STEP_BYTES * first);
    while (bytes.hasRemaining() && steps.size() < limit) {
      steps.add(TYPES[bytes.get()], bytes.getInt(), bytes.getInt(), bytes.getInt());
    }
    return steps;
  }
}
