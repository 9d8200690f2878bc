package dev.reweave.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.cli.support.ExitOnError;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ExitOnErrorTest {
  /** Its main thread would live on, as a server's threads do. */
  public static void main(String[] arguments) throws InterruptedException {
    Thread.setDefaultUncaughtExceptionHandler(new ExitOnError());
    new Thread(
            () -> {
              throw new OutOfMemoryError("in a test");
            },
            "tick")
        .start();
    Thread.sleep(60_000);
  }

  @Test
  void errorInAnyThreadEndsTheProcess() throws Exception {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName())
            .start();
    assertThat(new String(process.getErrorStream().readAllBytes(), UTF_8))
        .contains("The heap is full", "OutOfMemoryError: in a test in the thread tick");
    assertThat(process.waitFor()).isEqualTo(70);
  }
}
