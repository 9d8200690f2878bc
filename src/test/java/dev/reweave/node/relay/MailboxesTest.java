package dev.reweave.node.relay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.node.relay.Mailboxes.Caller;
import dev.reweave.protocol.Message;
import dev.reweave.web.BoundedHttp;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bounds of rule R4. */
class MailboxesTest {
  private Instant now = Instant.EPOCH;
  private final Mailboxes mailboxes = new Mailboxes(() -> now);
  private long fetches;

  @Test
  void callWaitsForTheNextFetchAndGetsOneAnswer() throws IOException {
    CompletableFuture<BoundedHttp.Answer> answer = mailboxes.call("x", "hello", Caller.SELF);
    Message.Fetched.Call call = fetch("x").join().get(0);
    assertThat(call.sealed()).isEqualTo("hello");
    assertThat(fetch("x")).isNotDone();
    mailboxes.answer(call.id(), 409, bytes(2));
    assertThat(answer.join()).isEqualTo(new BoundedHttp.Answer(409, "aa"));
    assertThatThrownBy(() -> mailboxes.answer(call.id(), 200, bytes(1)))
        .hasMessageContaining("No call");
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
    assertFails(mailboxes.call("x", "order", Caller.SUPERVISOR), ProblemCode.BUSY);
    assertThat(mailboxes.call("y", "order", Caller.SUPERVISOR)).isNotDone();
    for (int call = 0; call < 8; call++) {
      assertThat(mailboxes.call("x", "prepare", Caller.SELF)).isNotDone();
    }
    assertFails(mailboxes.call("x", "prepare", Caller.SELF), ProblemCode.BUSY);
    assertThat(fetch("x").join()).hasSize(12);
  }

  @ParameterizedTest
  @CsvSource({"SELF, 65536", "SUPERVISOR, 1048576"})
  void answerHasItsLimit(Caller caller, int limit) throws IOException {
    CompletableFuture<BoundedHttp.Answer> fitting = mailboxes.call("x", "one", caller);
    CompletableFuture<BoundedHttp.Answer> excessive = mailboxes.call("x", "two", caller);
    List<Message.Fetched.Call> calls = fetch("x").join();
    mailboxes.answer(calls.get(0).id(), 200, bytes(limit));
    assertThat(fitting.join().body()).hasSize(limit);
    assertThatThrownBy(() -> mailboxes.answer(calls.get(1).id(), 200, bytes(limit + 1)))
        .hasMessageContaining("at most " + limit);
    assertThat(excessive.join().status()).isEqualTo(413);
  }

  @Test
  void callToAbsentMemberFailsAtOnceUntilItFetchesAgain() {
    mailboxes.call("x", "early", Caller.SELF);
    now = now.plusSeconds(8);
    assertFails(mailboxes.call("x", "late", Caller.SELF), ProblemCode.NOT_CONNECTED);
    fetch("x");
    assertThat(mailboxes.call("x", "again", Caller.SELF)).isNotDone();
  }

  private CompletableFuture<List<Message.Fetched.Call>> fetch(String key) {
    return mailboxes.fetch(key, new Message.Fetch(1, ++fetches));
  }

  private static void assertFails(CompletableFuture<BoundedHttp.Answer> call, ProblemCode code) {
    assertThat(call).isDone();
    assertThatThrownBy(call::join)
        .cause()
        .isInstanceOfSatisfying(
            Problem.class, problem -> assertThat(problem.code()).isEqualTo(code));
  }

  private static InputStream bytes(int count) {
    return new ByteArrayInputStream("a".repeat(count).getBytes(UTF_8));
  }
}
