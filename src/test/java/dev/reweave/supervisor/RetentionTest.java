package dev.reweave.supervisor;

import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.InProcess;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RetentionTest {
  @Test
  void finishedPlansExpireAndOpenOnesStay(@TempDir Path folder) {
    try (InProcess server =
        InProcess.supervisor(
            folder, "--reweave.retention.keep=1ms", "--reweave.retention.interval=50ms")) {
      Api api = server.api();
      String open = api.plan("demo", api.topology("demo"), "");
      String finished = api.plan("demo", api.topology("demo"), "");
      api.post(finished + "/cancel").json(200);
      await().atMost(Duration.ofMinutes(1)).until(() -> api.get(finished).status() == 404);
      api.awaitState(open, "READY");
    }
  }
}
