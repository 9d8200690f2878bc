package dev.reweave.supervisor.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.protocol.Message;
import dev.reweave.supervisor.fleet.transport.AgentTransport.Lane;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StragglersTest {
  private static final Member MEMBER = Member.unseen("a", "key", "http://127.0.0.1:1");
  private static final Optional<Message> REPORT = Optional.of(new Message.Alive("here"));

  /** With no patience, every silence counts as a time-out. */
  private final Stragglers stragglers = new Stragglers(Duration.ZERO);

  private final List<Lane> lanes = new ArrayList<>();
  private final List<CompletableFuture<Optional<Message>>> calls = new ArrayList<>();

  @BeforeEach
  void letOneSurveyTimeOut() {
    CompletableFuture<Optional<Message>> first = survey(MEMBER);
    await().pollDelay(Duration.ofMillis(1)).until(() -> calls.get(0).complete(Optional.empty()));
    assertThat(first).isCompletedWithValue(Optional.empty());
  }

  @Test
  void stragglerIsNotWaitedForAndHasOneCallAtMost() {
    assertThat(survey(MEMBER).join()).isEmpty();
    assertThat(survey(MEMBER).join()).isEmpty();
    assertThat(lanes).containsExactly(Lane.SURVEYS, Lane.STRAGGLERS);
  }

  @Test
  void lateReportHasTheNextSurveyWaitInFull() {
    survey(MEMBER).join();
    calls.get(1).complete(REPORT);
    CompletableFuture<Optional<Message>> next = survey(MEMBER);
    calls.get(2).complete(REPORT);
    assertThat(next.join()).isEqualTo(REPORT);
    assertThat(lanes).containsExactly(Lane.SURVEYS, Lane.STRAGGLERS, Lane.SURVEYS);
  }

  @Test
  void newAddressGetsFreshStart() {
    survey(MEMBER.at("http://127.0.0.1:2"));
    assertThat(lanes).containsExactly(Lane.SURVEYS, Lane.SURVEYS);
  }

  private CompletableFuture<Optional<Message>> survey(Member member) {
    return stragglers.survey(
        member,
        lane -> {
          lanes.add(lane);
          calls.add(new CompletableFuture<>());
          return calls.get(calls.size() - 1);
        });
  }
}
