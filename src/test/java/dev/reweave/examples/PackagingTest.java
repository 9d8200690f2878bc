package dev.reweave.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reweave.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher, the completion script and the systemd units, each run by what reads it. */
class PackagingTest {
  @TempDir Path folder;

  static String run(int status, String program, String... arguments) throws Exception {
    assumeTrue(Programs.onPath(program).isPresent(), program + " is not on the PATH");
    Process process =
        new ProcessBuilder(Stream.concat(Stream.of(program), Stream.of(arguments)).toList())
            .redirectErrorStream(true)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(printed).isEqualTo(status);
    return printed;
  }

  @ParameterizedTest
  @CsvSource({
    "reweave-supervisor.service, reweave-supervisor.service",
    "reweave-node@.service, reweave-node@alpha.service"
  })
  void systemdAcceptsUnit(String file, String instance) throws Exception {
    // The check wants the program to exist.
    String unit =
        Files.readString(Path.of("examples/systemd", file))
            .replaceAll("ExecStart=\\S+", "ExecStart=/bin/sh");
    Files.writeString(folder.resolve(file), unit);
    assertThat(run(0, "systemd-analyze", "verify", folder.resolve(instance).toString()))
        .doesNotContain("reweave");
  }

  @Test
  void launcherFindsItsJarThroughLinkAndPassesWordsOnAsTheyAre() throws Exception {
    Path home = Files.createDirectories(folder.resolve("a prefix/bin")).getParent();
    Files.copy(Path.of("bin/reweave"), home.resolve("bin/reweave"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("a prefix/bin/reweave"));
    Files.writeString(home.resolve("bin/java"), "#!/bin/sh\nprintf '<%s>' \"$@\"\n")
        .toFile()
        .setExecutable(true);
    String[] words = {
      "-u",
      "REWEAVE_JAR",
      "JAVA_HOME=" + home,
      "REWEAVE_JAVA_OPTS=-Xmx1g -Dx=*",
      "sh",
      link.toString(),
      "node",
      "two words",
      "*"
    };
    assertThat(run(1, "env", words)).contains("Build it with");
    Files.createFile(Files.createDirectories(home.resolve("lib/reweave")).resolve("reweave.jar"));
    assertThat(run(0, "env", words))
        .contains("<-Xmx1g><-Dx=*><-jar>")
        .endsWith("lib/reweave/reweave.jar><node><two words><*>");
    Files.createFile(home.resolve("lib/reweave/reweave-agent.jar"));
    assertThat(run(0, "env", words)).endsWith("lib/reweave/reweave-agent.jar><node><two words><*>");
    Files.writeString(
        home.resolve("bin/java"),
        "#!/bin/sh\nprintf '<%s>' \"$@\"\ncase $* in *--check-settings) exit 1; esac\n");
    assertThat(run(0, "env", words))
        .as("for settings that it cannot follow")
        .endsWith("lib/reweave/reweave.jar><node><two words><*>");
  }

  @ParameterizedTest
  @CsvSource({
    "app, apply",
    "plans res, resume",
    "apply demo ring --unt, --until",
    "diff demo exp, expander",
    "apply demo po, pom.xml"
  })
  void bashCompletes(String typed, String completed) throws Exception {
    Path script =
        Files.writeString(
            folder.resolve("completion"),
            run(
                0,
                "env",
                Path.of(System.getProperty("java.home"), "bin/java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "dev.reweave.cli.Reweave",
                "completion"));
    String complete =
        """
        source "$1"
        COMP_LINE="reweave $2" COMP_WORDS=(reweave $2)
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _complete_reweave 2>/dev/null
        echo "${COMPREPLY[@]}"
        """;
    assertThat(run(0, "bash", "-c", complete, "bash", script.toString(), typed).strip())
        .isEqualTo(completed);
  }
}
