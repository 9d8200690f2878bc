package dev.reweave;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reweave.format.Format;
import dev.reweave.topology.Topology;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** A user's journey through the page, in headless Chromium and by keyboard. */
class PageIT {
  private static final String HOSTILE = "<img src=x onerror=alert(1)>";

  @TempDir Path folder;
  private ChromeDriver browser;

  @BeforeEach
  void openBrowser() {
    Optional<File> chromium = Programs.onPath("chromium");
    Optional<File> driver = Programs.onPath("chromedriver");
    assumeTrue(
        chromium.isPresent() && driver.isPresent(),
        "chromium and chromedriver are not on the PATH");
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium.get())
            .addArguments(
                "--headless",
                "--window-size=1280,900",
                "--disable-gpu",
                "--disable-quic",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--no-first-run");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(driver.get()).build(), options);
  }

  @AfterEach
  void closeBrowser() {
    Stream.ofNullable(browser).forEach(ChromeDriver::quit);
  }

  @Test
  void plansPreviewsRunsAndReverts() throws IOException {
    try (JarProcess server = JarProcess.supervisor(folder, "--reweave.token=secret").start()) {
      Api api = server.api.with("Authorization", "Bearer secret");
      assertThat(api.get("/").headers().firstValue("Content-Security-Policy").orElseThrow())
          .contains("default-src 'self'")
          .doesNotContain("unsafe");
      browser.get(api.url());
      sees("token-hint", "kept");
      type("token", "wrong" + Keys.ENTER);
      sees("token-hint", "refused");
      type("token", "secret" + Keys.ENTER);
      sees("overlay-facts", "36 nodes");

      runsShapeAndRevertsIt(api);
      holdsLivePlanAtItsBarrier();
      showsErrorsAndVerdicts();
      showsBlockedIntent(api);
      keepsNamesAsText();
      showsOnlyTheChangesOfLargeOverlay();
      assertThat(
              browser.manage().logs().get(LogType.BROWSER).getAll().stream()
                  .filter(entry -> entry.getLevel().equals(Level.SEVERE))
                  .map(LogEntry::getMessage))
          .allMatch(message -> message.matches(".*status of (401|422).*"));
    }
  }

  private void showsBlockedIntent(Api api) {
    assertThat(element("health").isDisplayed()).isFalse();
    api.send("PUT", "overlays/demo/intent?maxDegree=2", "{\"shape\": \"mesh\"}".getBytes(UTF_8))
        .json(200);
    sees("health", "The intent is blocked");
    sees("overlay-facts", "intent mesh");
  }

  private void runsShapeAndRevertsIt(Api api) {
    Topology grid = api.topology("demo");
    type("make-plan", Keys.ENTER);
    sees("sentence", "Before the first step");
    assertThat(element("length").getText())
        .isEqualTo(api.get("overlays/demo/plans").json(200).at("/items/0/length").asString());
    type("position", Keys.ARROW_RIGHT);
    type("next", Keys.SPACE);
    sees("sentence", "Step 2 of");
    type("rate", Keys.chord(Keys.CONTROL, "a") + "1");
    type("execute", Keys.ENTER);
    sees("state", "RUNNING");
    type("pause", Keys.ENTER);
    sees("state", "PAUSED");
    browser.navigate().refresh();
    sees("state", "PAUSED");
    type("execute", Keys.ENTER);
    sees("state", "RUNNING");
    assertThat(api.get("overlays/demo/plans").json(200).at("/items/0/stepsPerSecond").asInt())
        .isEqualTo(1);
    type("pause", Keys.ENTER);
    sees("state", "PAUSED");
    type("rate", Keys.END + "00");
    type("execute", Keys.ENTER);
    sees("state", "COMPLETED");
    assertThat(api.topology("demo").linkCount()).isEqualTo(36);
    type("revert", Keys.ENTER);
    sees("state", "READY");
    type("execute", Keys.ENTER);
    sees("state", "COMPLETED");
    assertThat(api.topology("demo")).isEqualTo(grid);
  }

  private void holdsLivePlanAtItsBarrier() {
    type("live", Keys.SPACE);
    type("make-plan", Keys.ENTER);
    sees("state", "READY");
    sees("demands", "makes before it breaks");
    type("execute", Keys.ENTER);
    sees("plan-notes", "Old and new links are both up");
    type("execute", Keys.ENTER);
    sees("state", "COMPLETED");
    type("live", Keys.SPACE);
  }

  private void showsErrorsAndVerdicts() throws IOException {
    type("target-file", file("strangers.txt", "n1 stranger\n".getBytes(UTF_8)));
    sees("error-text", "no node 'stranger'");
    type("actor", "n1");
    type("peer", "n2");
    type("subject", HOSTILE + Keys.ENTER);
    sees("verdicts", "n1 rejects (UNKNOWN_REFERENCE): 'n1' has no link to '" + HOSTILE);
  }

  private void keepsNamesAsText() throws IOException {
    upload(
        "hostile.csv",
        Topology.ofPairs(false, List.of(List.of("a", HOSTILE), List.of(HOSTILE, "b"))));
    sees("overlay-facts", "3 nodes");
    type("make-plan", Keys.ENTER);
    sees("sentence", "Before the first step");
    type("next", Keys.ENTER);
    sees("sentence", HOSTILE + " introduces");
    assertThat(browser.findElements(By.cssSelector("img[onerror]"))).isEmpty();
    type("cancel", Keys.ENTER);
    sees("state", "CANCELLED");
  }

  private void showsOnlyTheChangesOfLargeOverlay() throws IOException {
    upload("large.csv", Graphs.rings(20_000, 2, false, 1));
    sees("drawing-note", "too large to draw");
    type("make-plan", Keys.ENTER);
    sees("drawing-note", "These are 120 of");
    type("position", Keys.END);
    sees("sentence", "Step ");
  }

  private void upload(String name, Topology topology) throws IOException {
    type("open-upload", Keys.ENTER);
    type("upload-file", file(name, TopologyFiles.write(topology, Format.CSV)));
    type("send-upload", Keys.ENTER);
  }

  private String file(String name, byte[] content) throws IOException {
    return Files.write(folder.resolve(name), content).toString();
  }

  private void type(String id, CharSequence keys) {
    element(id).sendKeys(keys);
  }

  private void sees(String id, String words) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(element(id).getText())
                    .as(element("error-text").getText())
                    .contains(words));
  }

  private WebElement element(String id) {
    return browser.findElement(By.id(id));
  }
}
