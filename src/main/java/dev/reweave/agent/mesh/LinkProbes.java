package dev.reweave.agent.mesh;

import dev.reweave.host.Program;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The echoes on one link itself, whatever the routes say. The neighbour's kernel answers them, so
 * they need no agent there.
 */
final class LinkProbes {
  private static final Duration PATIENCE = Duration.ofMillis(1900);
  private static final Pattern REPLY = Pattern.compile("bytes from .*icmp_seq=(\\d+)");
  private static final int HEADER_BYTES = 48;

  /** After so many checks in a row that needed a second try, the link is slow rather than lossy. */
  private static final int MOST_UNTIMED = 4;

  private final Host host;
  private final LinkState link;
  private Duration last = Duration.ofMillis(100);
  private int untimed = MOST_UNTIMED;

  LinkProbes(Host host, LinkState link) {
    this.host = host;
    this.link = link;
  }

  /**
   * It tries again, since a lossy link is not a dead one. A later try may get an earlier one's
   * reply, so only the first is timed.
   */
  synchronized Optional<Duration> echo() throws IOException {
    Duration wait = last.multipliedBy(2).plusMillis(150);
    for (Duration left = PATIENCE; left.toMillis() > 0; left = left.minus(wait)) {
      Optional<Duration> echo =
          host.ping(link.name(), link.far().linkLocal(), wait.compareTo(left) < 0 ? wait : left);
      if (echo.isPresent()) {
        untimed = left.equals(PATIENCE) ? 0 : untimed + 1;
        if (untimed == 0 || untimed > MOST_UNTIMED) {
          last = PATIENCE.minus(left).plus(echo.get());
        }
        return Optional.of(last);
      }
    }
    return Optional.empty();
  }

  boolean carriesFullSize() throws InterruptedException {
    return carriesFullSize(host, address());
  }

  /** Without ping it cannot tell, and takes it that they pass. */
  static boolean carriesFullSize(Host host, String address) throws InterruptedException {
    try {
      return host.attempt(
                  "ping -n -q -c 1 -w 3 -i 0.2 -s "
                      + (HostState.MTU - HEADER_BYTES)
                      + " "
                      + address)
              .status()
          == 0;
    } catch (IOException absent) {
      return true;
    }
  }

  /**
   * Of a burst, between its first reply and its last. An outage is no loss, so a long run without
   * one gives nothing.
   */
  OptionalDouble lossPercent() throws IOException, InterruptedException {
    Program.Result burst =
        host.attempt("ping -n -c " + LinkLoss.ECHOES + " -i 0.02 -W 1 -s 16 " + address());
    if (burst.status() > 1) {
      burst.requireSuccess();
    }
    int[] replies =
        REPLY
            .matcher(burst.output())
            .results()
            .mapToInt(reply -> Integer.parseInt(reply.group(1)))
            .sorted()
            .distinct()
            .toArray();
    if (replies.length < 2
        || IntStream.range(1, replies.length)
            .anyMatch(at -> replies[at] - replies[at - 1] > LinkLoss.ECHOES / 5)) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(
        100 - 100.0 * replies.length / (replies[replies.length - 1] - replies[0] + 1));
  }

  private String address() {
    return link.far().linkLocal() + "%" + link.name();
  }
}
