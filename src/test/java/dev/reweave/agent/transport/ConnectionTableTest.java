package dev.reweave.agent.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectionTableTest {
  private final ConnectionTable table = new ConnectionTable(8);
  private final List<String> closed = new ArrayList<>();

  private String open(String host, int port) {
    InetSocketAddress remote = new InetSocketAddress(host, port);
    String name = ConnectionTable.nameOf(remote);
    table.opened(remote, () -> !closed.contains(name), () -> closed.add(name));
    return name;
  }

  @ParameterizedTest
  @ValueSource(strings = {"192.0.2.9", "2001:db8::%d"})
  void floodPushesOutOnlyItsOwn(String flooder) {
    String partner = open(flooder.formatted(1), 1);
    table.mark(partner, ConnectionTable.Standing.WAITING);
    table.answered(partner);
    String newcomer = open("192.0.2.1", 1);
    IntStream.range(2, 102).forEach(port -> open(flooder.formatted(port), port));
    assertThat(closed).hasSize(94).doesNotContain(partner, newcomer);
  }

  @Test
  void partnersLeaveRoomForNewcomersAndIdleOnesGoFirst() {
    List<String> partners =
        IntStream.range(0, 8).mapToObj(port -> open("192.0.2.1", port)).toList();
    partners.forEach(partner -> table.mark(partner, ConnectionTable.Standing.WAITING));
    table.answered(partners.get(5));
    open("192.0.2.2", 1);
    open("192.0.2.2", 2);
    assertThat(closed).containsExactly(partners.get(5), partners.get(0));
  }

  @Test
  void connectionsThatHaveEndedTakeNoRoom() {
    IntStream.range(0, 8).forEach(port -> closed.add(open("192.0.2.1", port)));
    IntStream.range(0, 8).forEach(port -> open("192.0.2.2", port));
    assertThat(closed).hasSize(8);
  }
}
