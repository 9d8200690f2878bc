package dev.reweave.agent.links;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.observed.Health;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChecksTest {
  private static final Contact PEER = new Contact(new Identity("b", "key"), "http://b");

  @TempDir Path folder;

  private Handlers.CheckResult resultOf(String script) throws IOException {
    Path program = Files.writeString(folder.resolve("check"), "#!/bin/sh\n" + script + "\n");
    assertThat(program.toFile().setExecutable(true)).isTrue();
    Handlers handlers =
        new Handlers(
            List.of(new CheckProgram(program, Neighbour.of(PEER))),
            Duration.ofSeconds(20),
            Duration.ofSeconds(script.startsWith("exec") ? 1 : 20));
    assertThat(handlers.haveCheck()).isTrue();
    return handlers.check(PEER);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "echo 12.5|12500",
        "echo noise; echo 12,5 ms|12500",
        "echo -3|",
        "echo NaN|",
        "echo 1e999|",
        "echo 99999|",
        "head -c 3000000 /dev/urandom|",
        "test $# = 0 -a $REWEAVE_PEER = b|"
      })
  void checkThatPassesMayPrintAnything(String script, Long micros) throws IOException {
    assertThat(resultOf(script))
        .isEqualTo(
            new Handlers.CheckResult(
                null, micros == null ? null : Duration.ofNanos(1000 * micros)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "printf 'no\\033[2Jreply'; exit 3|exit status 3: no [2Jreply",
        "exec sleep 600|not done after 1000 ms",
        "exec yes|not done after 1000 ms"
      })
  void checkThatFailsHangsOrFloodsHasShortMessage(String script, String fault) throws IOException {
    assertThat(resultOf(script).fault()).isEqualTo(fault);
  }

  @Test
  void hookAloneIsNoCheck() {
    assertThat(
            new Handlers(
                    List.of(new HookProgram(folder, Neighbour.of(PEER), folder)),
                    Duration.ZERO,
                    Duration.ZERO)
                .haveCheck())
        .isFalse();
  }

  @Test
  void onlyThreeResultsInRowChangeHealth() {
    HealthHistory history = HealthHistory.unknown(0);
    StringBuilder seen = new StringBuilder();
    String results = "-+--+---++-+++";
    for (int at = 0; at < results.length(); at++) {
      history =
          history.after(
              new Handlers.CheckResult(results.charAt(at) == '+' ? null : "lost", null),
              at,
              Health.WORKING);
      seen.append(history.health().name().charAt(0));
    }

    assertThat(seen).hasToString("UWWWWWWFFFFFFW");
    assertThat(history.since()).isEqualTo(11);
  }
}
