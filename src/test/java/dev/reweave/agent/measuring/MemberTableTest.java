package dev.reweave.agent.measuring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.agent.enrolment.NewNode;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.Invitation;
import dev.reweave.protocol.Message;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MemberTableTest {
  private final MemberTable table = new MemberTable("own");

  private static Contact member(String key) {
    return new Contact(new Identity(key, key), "http://" + key);
  }

  private int measureAllAt(long now) {
    int count = 0;
    for (; table.due(now).isPresent(); count++) {
      table.note(table.due(now).orElseThrow().key(), OptionalDouble.of(5), now);
    }
    return count;
  }

  @Test
  void staysBoundedAndKeepsItsNeighbours() {
    table.follow(List.of(member("neighbour")), Set.of(), 0);
    IntStream.range(0, 5000).forEach(key -> table.offer(member("m" + key), any -> true, 0));
    assertThat(measureAllAt(0)).isEqualTo(MemberTable.CAPACITY);
    assertThat(table.roundTrips()).containsKey("neighbour");
    assertThat(table.pageAfter("")).hasSize(Message.ContactPage.MOST);
  }

  @Test
  void takesNoForgedContactAndPassesOnOnlyWhatAnswers() {
    assertThat(table.offer(member("forged"), any -> false, 0)).isFalse();
    assertThat(table.offer(member("a"), any -> true, 0)).isTrue();
    assertThat(table.pageAfter("")).isEmpty();
    DoubleStream.of(9, 7, 8).forEach(millis -> table.note("a", OptionalDouble.of(millis), 0));
    assertThat(table.roundTrips()).isEqualTo(Map.of("a", 7.0));
    assertThat(table.pageAfter("")).containsExactly(member("a"));

    IntStream.range(0, 3).forEach(failure -> table.note("a", OptionalDouble.empty(), 0));
    assertThat(table.roundTrips()).isEmpty();
    assertThat(table.pageAfter("")).isEmpty();
  }

  @Test
  void streamOfNewContactsDoesNotStopTheMeasuring() {
    table.offer(member("honest"), any -> true, 0);
    table.note("honest", OptionalDouble.of(5), 0);
    IntStream.range(0, 50).forEach(key -> table.offer(member("silent" + key), any -> true, 0));
    assertThat(Stream.generate(() -> table.due(MemberTable.INTERVAL).orElseThrow().key()).limit(2))
        .contains("honest");
  }

  @Test
  void invitationPassesOnOnlySharedSettings() {
    Invitation hostile =
        new Invitation(
            "net",
            "id",
            false,
            "",
            new Identity("a", "a"),
            "",
            "",
            0,
            true,
            null,
            Map.of("reweave.node.measure", "true", "reweave.node.hook", "/bin/sh"),
            null);
    assertThat(NewNode.of("b", "http://b:1").invitedBy(hostile).settings())
        .isEqualTo(Map.of("reweave.node.measure", "true"));
  }
}
