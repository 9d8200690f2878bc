package dev.reweave.examples;

import dev.reweave.host.Release;
import java.nio.file.Files;
import java.nio.file.Path;

/** Builds other Maven projects that depend on the library. */
final class Projects {
  private Projects() {}

  /**
   * Installs into a repository that links to all else in the user's, and so leaves that as it is.
   */
  static void compile(Path project, Path repository) throws Exception {
    Path installed =
        Files.createDirectories(repository.resolve("dev/reweave/reweave/" + Release.VERSION));
    Path usual =
        Path.of(
            System.getProperty(
                "localRepository", System.getProperty("user.home") + "/.m2/repository"));
    for (String group : usual.toFile().list()) {
      if (!group.equals("dev")) {
        Files.createSymbolicLink(repository.resolve(group), usual.resolve(group));
      }
    }
    Files.copy(
        Path.of("target/library/reweave.jar"),
        installed.resolve("reweave-" + Release.VERSION + ".jar"));
    Files.copy(Path.of("pom.xml"), installed.resolve("reweave-" + Release.VERSION + ".pom"));
    PackagingTest.run(
        0,
        "env",
        Path.of("mvnw").toAbsolutePath().toString(),
        "--batch-mode",
        "--quiet",
        "-Dmaven.repo.local=" + repository,
        "--file",
        project.resolve("pom.xml").toString(),
        "compile");
  }
}
