package dev.reweave.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Types the tutorial's commands into its lab, and expects the output that it shows. */
@Tag("slow")
class TutorialIT {
  @Test
  void meshHealsItself(@TempDir Path folder) throws Exception {

    String tutorial = Files.readString(Path.of("docs/tutorial.md"));
    String printed =
        Lab.type(
            "set -e\ntrap '(($? == 0)) || tail -n 20 *.log' EXIT\n" + blocks(tutorial, "sh"),
            folder);
    assertThat(printed).containsSubsequence(blocks(tutorial, "console").lines().toList());
  }

  private static String blocks(String page, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .collect(Collectors.joining());
  }
}
