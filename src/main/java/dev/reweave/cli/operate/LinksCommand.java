package dev.reweave.cli.operate;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.host.ShellWords;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The links of an overlay, and whether they work. */
@Command(
    name = "links",
    description = "Lists the links with their health and round trips, the failing ones first.",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {"0:No link is failing", "1:An error", "2:A link is failing"})
public final class LinksCommand extends OperatorCommand {
  @Parameters(index = "0", paramLabel = "OVERLAY", description = "The overlay's name.")
  private String overlay = "";

  @Option(names = "--failing", description = "Lists only the failing links.")
  private boolean onlyFailing;

  @Option(
      names = "--retry",
      description = "Lets shapes try the pairs that have failed again at once.")
  private boolean retry;

  @Override
  int run(SupervisorApi api, Output out) throws IOException {
    String path = SupervisorApi.overlayPath(overlay);
    if (retry) {
      api.send("DELETE", path + "/failed-pairs", new byte[0]);
    }
    List<Answers.Link> links =
        api.all(path + "/links", Answers.Link.class).stream()
            .filter(link -> !onlyFailing || isFailing(link))
            .toList();
    List<Answers.FailedPair> avoided =
        api.all(path + "/failed-pairs", Answers.FailedPair.class).stream()
            .filter(
                pair ->
                    links.stream()
                        .noneMatch(
                            link ->
                                link.source().equals(pair.source())
                                    && link.target().equals(pair.target())))
            .toList();
    ObjectNode result = JsonNodeFactory.instance.objectNode();
    result.putArray("links").addAll(links.stream().map(Answers.Link::json).toList());
    result.putArray("failedPairs").addAll(avoided.stream().map(Answers.FailedPair::json).toList());
    out.result(
        result,
        () -> {
          print(links, out);
          if (!avoided.isEmpty()) {
            out.line(
                "Shapes avoid these pairs, whose links have failed. To try them now: "
                    + out.command("links", overlay, "--retry"));
            out.table(
                List.of("FROM", "TO", "UNTIL", "MESSAGE"),
                avoided.stream()
                    .map(
                        pair ->
                            List.of(
                                ShellWords.word(pair.source()),
                                ShellWords.word(pair.target()),
                                Output.toSecond(pair.retryAt()),
                                pair.message())));
          }
        });
    return links.stream().anyMatch(LinksCommand::isFailing) ? NOTEWORTHY : 0;
  }

  static void print(List<Answers.Link> links, Output out) {
    out.table(
        List.of("FROM", "TO", "HEALTH", "ROUND TRIP", "LOSS", "SINCE", "MESSAGE"),
        links.stream()
            .map(
                link ->
                    List.of(
                        ShellWords.word(link.source()),
                        ShellWords.word(link.target()),
                        link.health(),
                        link.roundTripMillis() == null
                            ? "-"
                            : Output.millis(link.roundTripMillis()),
                        link.lossPercent() == null ? "-" : Math.round(link.lossPercent()) + "%",
                        Output.toSecond(requireNonNullElse(link.since(), "-")),
                        requireNonNullElse(link.message(), "")
                            + (link.severed()
                                ? " (the agents cannot reach each other either)"
                                : ""))));
  }

  private static boolean isFailing(Answers.Link link) {
    return link.health().equals("FAILING");
  }
}
