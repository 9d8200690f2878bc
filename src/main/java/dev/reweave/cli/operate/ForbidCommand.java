package dev.reweave.cli.operate;

import dev.reweave.cli.support.Query;
import dev.reweave.cli.support.ReadFlags;
import dev.reweave.host.ShellWords;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;

/** The pairs that must not be linked. */
@Command(
    name = "forbid",
    description = "Sets, shows or clears the pairs of nodes that must not be linked.",
    exitCodeOnInvalidInput = 1,
    subcommands = {
      ForbidCommand.SetPairs.class,
      ForbidCommand.Add.class,
      ForbidCommand.Show.class,
      ForbidCommand.Clear.class
    })
public final class ForbidCommand {
  private ForbidCommand() {}

  private abstract static class OnPairs extends OperatorCommand {
    @Parameters(index = "0", paramLabel = "OVERLAY", description = "The overlay's name.")
    private String overlay = "";

    String path() {
      return SupervisorApi.overlayPath(overlay) + "/forbidden-links";
    }

    int send(String method, Query query, byte[] pairs, SupervisorApi api, Output out)
        throws IOException {
      Answers.Upload stored =
          SupervisorApi.read(api.send(method, path() + query, pairs), Answers.Upload.class);
      out.result(
          stored.json(),
          () -> {
            out.line(
                Output.count(stored.pairCount(), "pair")
                    + (stored.pairCount() == 1 ? " is forbidden." : " are forbidden."));
            out.warnings(stored.warnings());
          });
      return 0;
    }
  }

  @Command(name = "set", description = "Replaces the forbidden pairs by those of a file.")
  static final class SetPairs extends OnPairs {
    @Parameters(
        index = "1",
        paramLabel = "FILE",
        description = "Pairs in any topology format, or - for standard input.")
    private Path file = Path.of("");

    @Mixin private final ReadFlags reading = new ReadFlags();

    @Override
    int run(SupervisorApi api, Output out) throws IOException {
      return send("PUT", reading.toQuery(), InputFile.read(file.toString()), api, out);
    }
  }

  @Command(name = "add", description = "Forbids one more pair.")
  static final class Add extends OnPairs {
    @Parameters(index = "1..2", arity = "2", paramLabel = "NODE", description = "The two nodes.")
    private List<String> nodes = new ArrayList<>();

    @Override
    int run(SupervisorApi api, Output out) throws IOException {
      return send(
          "PATCH",
          new Query(),
          JsonMapper.shared().writeValueAsBytes(Map.of("add", List.of(nodes))),
          api,
          out);
    }
  }

  @Command(name = "show", description = "Lists the forbidden pairs.")
  static final class Show extends OnPairs {
    @Override
    int run(SupervisorApi api, Output out) throws IOException {
      Answers.Pairs pairs = api.get(path(), Answers.Pairs.class);
      out.result(
          pairs.json(),
          () -> {
            pairs
                .edges()
                .forEach(
                    pair ->
                        out.line(
                            ShellWords.word(pair.source()) + " " + ShellWords.word(pair.target())));
            if (pairs.edges().isEmpty()) {
              out.note("No pair is forbidden.");
            }
          });
      return 0;
    }
  }

  @Command(name = "clear", description = "Allows every pair again.")
  static final class Clear extends OnPairs {
    @Override
    int run(SupervisorApi api, Output out) throws IOException {
      api.send("DELETE", path(), new byte[0]);
      out.result(
          JsonNodeFactory.instance.objectNode(), () -> out.line("No pair is forbidden now."));
      return 0;
    }
  }
}
