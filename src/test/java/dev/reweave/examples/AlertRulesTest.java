package dev.reweave.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reweave.Programs;
import java.io.File;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class AlertRulesTest {
  @Test
  void eachRuleFiresForLastingTroubleAlone() throws Exception {
    Optional<File> promtool = Programs.onPath("promtool");
    assumeTrue(promtool.isPresent(), "promtool is not on the PATH");
    Process check =
        new ProcessBuilder(
                promtool.get().toString(), "test", "rules", "src/test/resources/alerts-test.yml")
            .redirectErrorStream(true)
            .start();
    String output = new String(check.getInputStream().readAllBytes(), UTF_8);
    assertThat(check.waitFor()).as(output).isZero();
    assertThat(output).contains("SUCCESS").doesNotContain("WARNING");
  }
}
