package dev.reweave.agent.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.agent.transport.Mailboxes.Caller;
import dev.reweave.http.client.HttpAnswer;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Message;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** The bounds of rule R4. */
class MailboxesTest {
  private Instant now = Instant.EPOCH;
  private final Mailboxes mailboxes = new Mailboxes(() -> now, new MemoryBudget(8 << 20, 1 << 20));
  private long fetches;

  @Test
  void callWaitsForTheNextFetchAndGetsOneAnswer() throws IOException {
    CompletableFuture<HttpAnswer> answer = mailboxes.call("x", "hello", Caller.SELF);
    Message.Fetched.Call call = fetch("x").join().get(0);
    assertThat(call.sealed()).isEqualTo("hello");
    assertThat(fetch("x")).isNotDone();
    mailboxes.claim(call.id()).answer().complete(new HttpAnswer(409, "aa"));
    assertThat(answer.join()).isEqualTo(new HttpAnswer(409, "aa"));
    assertThatThrownBy(() -> mailboxes.claim(call.id())).hasMessageContaining("No call");
  }

  @Test
  void memberHasOneOpenFetchWhichNoReplayDisplaces() {
    CompletableFuture<List<Message.Fetched.Call>> first = fetch("x");
    CompletableFuture<List<Message.Fetched.Call>> second = fetch("x");
    assertThat(first).isCompletedWithValue(List.of());
    assertThatThrownBy(() -> mailboxes.fetch("x", new Message.Fetch(1, 1)))
        .hasMessageContaining("later fetch");
    mailboxes.call("y", "other", Caller.SELF);
    assertThat(second).isNotDone();
    mailboxes.retain("y"::equals);
    assertThat(second).isCompletedWithValue(List.of());
  }

  @Test
  void supervisorCannotCrowdOutTheRelayOrAnotherMember() {
    for (int call = 0; call < 4; call++) {
      assertThat(mailboxes.call("x", "order", Caller.SUPERVISOR)).isNotDone();
    }
    assertFails(mailboxes.call("x", "order", Caller.SUPERVISOR), ErrorCode.BUSY);
    assertThat(mailboxes.call("y", "order", Caller.SUPERVISOR)).isNotDone();
    for (int call = 0; call < 8; call++) {
      assertThat(mailboxes.call("x", "prepare", Caller.SELF)).isNotDone();
    }
    assertFails(mailboxes.call("x", "prepare", Caller.SELF), ErrorCode.BUSY);
    assertThat(fetch("x").join()).hasSize(12);
  }

  @Test
  void relayedCallsAndHeldFetchesAreBoundedInTotal() {
    String padded = "x".repeat(Envelopes.MAX_PEER_BYTES);
    for (int member = 0; member < 8; member++) {
      assertThat(mailboxes.call("n" + member, padded, Caller.SUPERVISOR)).isNotDone();
    }
    assertFails(mailboxes.call("x", padded, Caller.SUPERVISOR), ErrorCode.BUSY);
    mailboxes.claim(fetch("n0").join().get(0).id()).answer().complete(new HttpAnswer(204, ""));
    assertThat(mailboxes.call("x", padded, Caller.SUPERVISOR)).isNotDone();

    assertThat(List.of(fetch("p"), fetch("q"))).noneMatch(CompletableFuture::isDone);
    assertThat(fetch("r")).isCompletedWithValue(List.of());
    assertThat(fetch("n1").join()).as("a fetch that is not held still gets its calls").hasSize(1);
  }

  @Test
  void callToAbsentMemberFailsAtOnceUntilItFetchesAgain() {
    mailboxes.call("x", "early", Caller.SELF);
    now = now.plusSeconds(8);
    assertFails(mailboxes.call("x", "late", Caller.SELF), ErrorCode.NOT_CONNECTED);
    fetch("x");
    assertThat(mailboxes.call("x", "again", Caller.SELF)).isNotDone();
  }

  private CompletableFuture<List<Message.Fetched.Call>> fetch(String key) {
    return mailboxes.fetch(key, new Message.Fetch(1, ++fetches));
  }

  private static void assertFails(CompletableFuture<HttpAnswer> call, ErrorCode code) {
    assertThat(call).isDone();
    assertThatThrownBy(call::join)
        .cause()
        .isInstanceOfSatisfying(
            Refusal.class, problem -> assertThat(problem.code()).isEqualTo(code));
  }
}
