package dev.reweave.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

class HostTest {
  @Test
  void nameInSuggestedCommandStaysOneOperand() {
    assertThat(Stream.of("n-1", "it's $(x)", "-v").map(ShellWords::operand))
        .containsExactly("n-1", "'it'\\''s $(x)'", "-- -v");
  }

  @Test
  void tokenIsKeptOnFileSystemWithoutPosixPermissions(@TempDir Path folder) throws IOException {
    try (FileSystem plain =
        FileSystems.newFileSystem(folder.resolve("plain.zip"), Map.of("create", "true"))) {
      assertThat(plain.supportedFileAttributeViews()).doesNotContain("posix");
      TokenFile file = new TokenFile(plain.getPath("/data/token"), "reweave");
      assertThat(file.readOrCreate()).isNotEmpty().isEqualTo(file.readOrCreate());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "http://my_host:9100, underscore",
    "host:9100, http://host:9100",
    "http://host:99999, 65535",
    "http://me@host, user",
    "http://a b, Illegal"
  })
  void refusedAddressSaysWhy(String address, String words) {
    assertThat(Addresses.faultOf(address).orElseThrow()).contains(words);
  }

  @Test
  @ExtendWith(OutputCaptureExtension.class)
  void floodOfFaultsLeavesFewShortLines(CapturedOutput output) {
    LimitedLog log = LimitedLog.forFaults(HostTest.class);
    for (int turn = 0; turn < 10_000; turn++) {
      log.write("flood {}", "\nforged " + "x".repeat(5000));
    }
    assertThat(output.getOut().lines().filter(line -> line.contains("forged")))
        .hasSizeBetween(10, 100)
        .allMatch(line -> line.contains("flood") && line.length() < 1000);
  }
}
