package dev.reweave.cli.operate;

import dev.reweave.cli.support.Terminal;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import picocli.CommandLine.Option;

/** The question before a change. */
final class Consent {
  @Option(
      names = {"--yes", "-y"},
      description = "Does not ask. Without a terminal, nothing changes unless this is given.")
  private boolean given;

  void require(String question) throws IOException {
    requireObtainable();
    if (!given && !Terminal.ask(question)) {
      throw Refusal.invalid("Nothing was changed.");
    }
  }

  void requireObtainable() {
    if (!given && !Terminal.canAsk()) {
      throw Refusal.invalid(
          "Nothing was changed, since there is no terminal to ask at. Pass --yes.");
    }
  }
}
