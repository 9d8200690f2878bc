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

class SampleTest {
  private final Sample sample = new Sample("own");

  private static Contact member(String key) {
    return new Contact(new Identity(key, key), "http://" + key);
  }

  private int measureAllAt(long now) {
    int count = 0;
    for (; sample.due(now).isPresent(); count++) {
      sample.note(sample.due(now).orElseThrow().key(), OptionalDouble.of(5), now);
    }
    return count;
  }

  @Test
  void staysBoundedAndKeepsItsNeighbours() {
    sample.follow(List.of(member("neighbour")), Set.of(), 0);
    IntStream.range(0, 5000).forEach(key -> sample.offer(member("m" + key), any -> true, 0));
    assertThat(measureAllAt(0)).isEqualTo(Sample.CAPACITY);
    assertThat(sample.roundTrips()).containsKey("neighbour");
    assertThat(sample.pageAfter("")).hasSize(Message.ContactPage.MOST);
  }

  @Test
  void takesNoForgedContactAndPassesOnOnlyWhatAnswers() {
    assertThat(sample.offer(member("forged"), any -> false, 0)).isFalse();
    assertThat(sample.offer(member("a"), any -> true, 0)).isTrue();
    assertThat(sample.pageAfter("")).isEmpty();
    DoubleStream.of(9, 7, 8).forEach(millis -> sample.note("a", OptionalDouble.of(millis), 0));
    assertThat(sample.roundTrips()).isEqualTo(Map.of("a", 7.0));
    assertThat(sample.pageAfter("")).containsExactly(member("a"));

    IntStream.range(0, 3).forEach(failure -> sample.note("a", OptionalDouble.empty(), 0));
    assertThat(sample.roundTrips()).isEmpty();
    assertThat(sample.pageAfter("")).isEmpty();
  }

  @Test
  void streamOfNewContactsDoesNotStopTheMeasuring() {
    sample.offer(member("honest"), any -> true, 0);
    sample.note("honest", OptionalDouble.of(5), 0);
    IntStream.range(0, 50).forEach(key -> sample.offer(member("silent" + key), any -> true, 0));
    assertThat(Stream.generate(() -> sample.due(Sample.INTERVAL).orElseThrow().key()).limit(2))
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
