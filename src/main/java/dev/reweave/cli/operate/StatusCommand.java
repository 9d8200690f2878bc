package dev.reweave.cli.operate;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The state of one overlay, or of all. */
@Command(
    name = "status",
    description = "Shows members, health, the intent and the running plan.",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {
      "0:All is well",
      "1:An error",
      "2:An overlay is not healthy, or has a plan that is half applied"
    })
public final class StatusCommand extends OperatorCommand {
  /** The members shown of each overlay where none is named. The silent ones come first. */
  private static final int MEMBERS_IN_OVERVIEW = 20;

  @Parameters(arity = "0..1", paramLabel = "OVERLAY", description = "By default all of them.")
  private @Nullable String overlay;

  @Override
  int run(SupervisorApi api, Output out) throws IOException {
    List<OverlayStatus> statuses = new ArrayList<>();
    for (Answers.Overlay one :
        overlay == null
            ? api.all("/overlays", Answers.Overlay.class)
            : List.of(api.overlay(overlay))) {
      statuses.add(OverlayStatus.of(one, api));
    }
    ObjectNode result = JsonNodeFactory.instance.objectNode();
    result.putArray("overlays").addAll(statuses.stream().map(OverlayStatus::toJson).toList());
    out.result(
        result,
        () -> {
          for (int at = 0; at < statuses.size(); at++) {
            if (at > 0) {
              out.line("");
            }
            new StatusText(statuses.get(at), out)
                .print(overlay == null ? MEMBERS_IN_OVERVIEW : Integer.MAX_VALUE);
          }
          if (statuses.isEmpty()) {
            out.line("There is no overlay yet. Make one with 'reweave found' or 'reweave import'.");
          }
        });
    return statuses.stream().anyMatch(OverlayStatus::needsAttention) ? NOTEWORTHY : 0;
  }
}
