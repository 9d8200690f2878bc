package dev.reweave.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the scenarios of src/test/resources/mesh on real interfaces. Each ends at its first command
 * that fails.
 */
@Tag("slow")
class MeshIT {
  @ParameterizedTest
  @ValueSource(strings = {"private", "real-hosts", "bad-links"})
  void scenarioHolds(String name, @TempDir Path folder) throws Exception {
    assertThat(Lab.play(name, "", folder)).contains("\nDone\n");
  }
}
