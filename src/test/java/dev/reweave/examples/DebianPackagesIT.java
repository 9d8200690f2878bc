package dev.reweave.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Unpacks each package into an empty root, and runs it from there. src/deb/trial starts the units.
 */
class DebianPackagesIT {
  @ParameterizedTest
  @CsvSource({"agent, join", "supervisor, status"})
  void packageHoldsAllThatItRuns(String name, String command, @TempDir Path root) throws Exception {
    String file = "target/reweave-" + name + ".deb";
    PackagingTest.run(0, "dpkg-deb", "--extract", file, root.toString());
    assertThat(PackagingTest.run(0, "dpkg-deb", "--field", file, "Depends"))
        .contains("java17-runtime-headless");

    String launcher = root + "/usr/lib/reweave-" + name + "/bin/reweave";
    assertThat(PackagingTest.run(0, "env", launcher, command, "--help"))
        .contains("Usage: reweave " + command);
    Path unit = root.resolve("lib/systemd/system/reweave-" + name + ".service");
    Files.writeString(
        unit, Files.readString(unit).replaceAll("ExecStart=\\S+", "ExecStart=" + launcher));
    assertThat(PackagingTest.run(0, "systemd-analyze", "verify", unit.toString()))
        .doesNotContain("reweave");
  }
}
