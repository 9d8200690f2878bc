package dev.reweave.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.InProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlertRulesTest {
  @Test
  void eachRuleFiresForLastingTroubleAlone() throws Exception {
    check(Path.of("src/test/resources/alerts-test.yml"));
  }

  @Test
  void realScrapeFiresWhileTheDatabaseIsDown(@TempDir Path folder) throws Exception {
    try (InProcess server = InProcess.supervisor(folder.resolve("data"))) {
      String well = awaitScrape(server.api(), "reweave_plans{", true);
      InProcess.databaseIn(folder.resolve("data")).sql("ALTER TABLE plans RENAME TO away").update();
      String down = awaitScrape(server.api(), "reweave_plans{", false);
      String firing =
          "count(ALERTS{alertstate='firing', alertname=~'Reweave(Database|Supervisor)Down'}) or"
              + " vector(0)";
      check(
          Files.writeString(
              folder.resolve("test.yml"),
              Api.JSON.writeValueAsString(
                  Map.of(
                      "rule_files",
                          List.of(
                              Path.of("examples/prometheus/alerts.yml")
                                  .toAbsolutePath()
                                  .toString()),
                      "tests", List.of(caseOf(well, firing, 0), caseOf(down, firing, 2))))));
    }
  }

  private static String awaitScrape(Api api, String metric, boolean present) {
    return await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> api.get("/actuator/prometheus").text(),
            text ->
                text.contains(metric) == present
                    && text.contains("reweave_database_up " + (present ? 1 : 0)));
  }

  /** As if Prometheus had read this scrape for five minutes. */
  private static Map<String, Object> caseOf(String scrape, String query, int value) {
    return Map.of(
        "interval",
        "1m",
        "input_series",
        scrape
            .lines()
            .filter(line -> line.startsWith("reweave_"))
            .map(line -> line.split(" "))
            .map(sample -> Map.of("series", sample[0], "values", sample[1] + "x5"))
            .toList(),
        "promql_expr_test",
        List.of(
            Map.of(
                "expr",
                query,
                "eval_time",
                "5m",
                "exp_samples",
                List.of(Map.of("labels", "{}", "value", value)))));
  }

  private static void check(Path cases) throws Exception {
    assertThat(PackagingTest.run(0, "promtool", "test", "rules", cases.toString()))
        .contains("SUCCESS")
        .doesNotContain("WARNING");
  }
}
