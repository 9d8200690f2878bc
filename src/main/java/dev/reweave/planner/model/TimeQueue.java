package dev.reweave.planner.model;

import java.util.Arrays;

/** A binary min-heap of long payloads by double keys, without an object for each entry. */
public final class TimeQueue {
  private double[] times = new double[4];
  private long[] payloads = new long[4];
  private int size;

  public int size() {
    return size;
  }

  public double firstTime() {
    return times[0];
  }

  public void add(double time, long payload) {
    if (size == times.length) {
      times = Arrays.copyOf(times, 2 * size);
      payloads = Arrays.copyOf(payloads, 2 * size);
    }
    int at = size++;
    for (; at > 0 && times[(at - 1) / 2] > time; at = (at - 1) / 2) {
      move((at - 1) / 2, at);
    }
    times[at] = time;
    payloads[at] = payload;
  }

  public void addAll(TimeQueue other, double shift) {
    for (int at = 0; at < other.size; at++) {
      add(other.times[at] + shift, other.payloads[at]);
    }
  }

  public long removeFirst() {
    long first = payloads[0];
    int at = 0;
    size--;
    for (int child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && times[child + 1] < times[child]) {
        child++;
      }
      if (times[child] >= times[size]) {
        break;
      }
      move(child, at);
      at = child;
    }
    move(size, at);
    return first;
  }

  private void move(int from, int to) {
    times[to] = times[from];
    payloads[to] = payloads[from];
  }
}
