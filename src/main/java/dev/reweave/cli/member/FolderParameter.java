package dev.reweave.cli.member;

import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** The node that a member's command is about. */
final class FolderParameter {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "FOLDER",
      description = "The node's folder; by default the installed service's.")
  Path path = Path.of(PackagedService.FOLDER);
}
