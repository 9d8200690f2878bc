package dev.reweave.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.JarProcess;
import dev.reweave.host.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringBootVersion;
import org.springframework.util.FileSystemUtils;

/** The library inside a Spring Boot application that has settings and migrations of its own. */
class GuestIT {
  @TempDir Path folder;

  @Test
  void jarHasNothingThatAnApplicationWouldTakeForItsOwn() throws IOException {
    try (JarFile jar = new JarFile("target/library/reweave.jar")) {
      assertThat(jar.stream().filter(entry -> !entry.isDirectory()).map(JarEntry::getName))
          .isNotEmpty()
          .allMatch(
              name -> name.matches("dev/reweave/.*|META-INF/(?!spring|resources|services).*"));
    }
  }

  @Test
  @Tag("slow")
  void runsInSpringBoot3() throws Exception {
    runIn("3.5.16", "org.flywaydb", "flyway-core");
  }

  @Test
  @Tag("slow")
  void runsInSpringBoot4() throws Exception {
    runIn(SpringBootVersion.getVersion(), "org.springframework.boot", "spring-boot-starter-flyway");
  }

  private void runIn(String version, String flywayGroup, String flywayArtifact) throws Exception {
    Path project = folder.resolve("shop");
    FileSystemUtils.copyRecursively(Path.of("src/test/resources/guest"), project);
    Files.writeString(
        project.resolve("pom.xml"),
        Files.readString(project.resolve("pom.xml"))
            .replace("BOOT_VERSION", version)
            .replace("REWEAVE_VERSION", Release.VERSION)
            .replace("FLYWAY_GROUP", flywayGroup)
            .replace("FLYWAY_ARTIFACT", flywayArtifact));
    Projects.compile(project, folder.resolve("repository"));
    int port = JarProcess.freePorts(3);
    Path log = folder.resolve("log");
    try (InProcess supervisor = InProcess.supervisor(folder.resolve("data"))) {
      Process shop =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-XX:TieredStopAtLevel=1",
                  "-cp",
                  "target/classes:target/dependency/*",
                  "shop.Shop",
                  supervisor.api().url(),
                  "http://127.0.0.1:" + port,
                  "http://127.0.0.1:" + (port + 1),
                  "--server.address=127.0.0.1",
                  "--server.port=" + (port + 2))
              .directory(project.toFile())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      try {
        await()
            .atMost(Duration.ofMinutes(2))
            .until(() -> !shop.isAlive() || Files.readString(log).contains("Joined: "));
        assertThat(log)
            .content()
            .contains(
                "Tables: [flyway_schema_history, orders]",
                "Name: shop",
                "Shutdown: null",
                "Joined: b");
        assertThat(new Api("http://127.0.0.1:" + (port + 2)).get("/index.html").status())
            .isEqualTo(404);
        supervisor.api().post("overlays/shop/sync").json(200);
        assertThat(supervisor.api().topology("shop")).isEqualTo(Graphs.of("a-b"));
      } finally {
        shop.destroyForcibly().waitFor();
      }
    }
  }
}
