package dev.reweave.node.spring;

import dev.reweave.node.links.LinkFeed;
import dev.reweave.node.runtime.NodeRuntime;
import dev.reweave.node.runtime.NodeViews;
import dev.reweave.primitive.PostedStep;
import dev.reweave.primitive.Verdict;
import dev.reweave.web.EventStreams;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.web.Problems;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** What a node tells its operator and local applications. */
@RestController
@RequestMapping("/node/v1")
@Tag(name = "Node", description = "For this node's operator and applications")
class NodeRoutes {
  private final NodeViews views;
  private final EventStreams streams;

  NodeRoutes(NodeRuntime runtime, EventStreams streams) {
    views = runtime.views();
    this.streams = streams;
  }

  @PostMapping("/validate")
  @Operation(summary = "Ask for this node's verdict on a step", description = "Changes nothing.")
  @io.swagger.v3.oas.annotations.parameters.RequestBody(
      content =
          @Content(
              schema = @Schema(implementation = PostedStep.class),
              examples =
                  @ExampleObject(
                      """
                      {"type": "INTRODUCTION", "actor": "a", "peer": "b", "subject": "sybil"}\
                      """)))
  @Problems(ErrorCode.INVALID_REQUEST)
  Verdict validateStep(@RequestBody PostedStep step) {
    return views.validate(step);
  }

  @GetMapping("/links")
  @Operation(summary = "List this node's links")
  LinkFeed.NodeLinks getLinks() {
    return views.feed().current();
  }

  @GetMapping("/events")
  @Operation(
      summary = "Follow the links as server-sent events",
      description =
          "The present list at once, and the whole list after each change. The stream does not end,"
              + " so use curl -N.")
  @ApiResponse(
      responseCode = "200",
      description = "The data of each event",
      content =
          @Content(
              mediaType = MediaType.TEXT_EVENT_STREAM_VALUE,
              schema = @Schema(implementation = LinkFeed.NodeLinks.class)))
  @Problems(ErrorCode.BUSY)
  void followLinks(
      @RequestHeader(name = "Last-Event-ID", defaultValue = "0") long lastEventId,
      HttpServletResponse response)
      throws InterruptedException {
    streams.serve(response, lastEventId, views.feed().changes, views.feed()::after);
  }

  @GetMapping("/status")
  @Operation(summary = "Read this node's keys, limits, authorities and counts of rejections")
  NodeViews.NodeStatus getStatus() {
    return views.status();
  }
}
