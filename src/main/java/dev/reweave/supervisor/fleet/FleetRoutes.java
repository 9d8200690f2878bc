package dev.reweave.supervisor.fleet;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.reweave.host.Utf8;
import dev.reweave.http.spring.Page;
import dev.reweave.http.spring.Problems;
import dev.reweave.protocol.Records;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.supervisor.fleet.observed.MeshAddresses;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.overlay.Overlays;
import dev.reweave.supervisor.store.Database;
import dev.reweave.topology.Topology;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The routes of overlays whose nodes are agents. */
@RestController
@RequestMapping("/api/v1")
@Tag(name = "Agents")
class FleetRoutes {
  private static final int MAX_REGISTRATION_BYTES = 8 << 20;

  private final Database database;
  private final Overlays overlays;
  private final Fleets fleets;
  private final Reconciler reconciler;
  private final MemberEdits edits;

  private final MeshAddresses addresses;

  @Schema(name = "Member")
  record MemberView(
      @JsonUnwrapped Member member,
      @Schema(description = "In a WireGuard mesh, its IPv4 and its IPv6 address.")
          List<String> meshAddresses) {}

  FleetRoutes(
      Database database,
      Overlays overlays,
      Fleets fleets,
      Reconciler reconciler,
      MemberEdits edits,
      MeshAddresses addresses) {
    this.addresses = addresses;
    this.edits = edits;

    this.database = database;
    this.overlays = overlays;
    this.fleets = fleets;
    this.reconciler = reconciler;
  }

  @PostMapping("/registrations")
  @ResponseStatus(HttpStatus.CREATED)
  @Operation(
      summary = "Register an AGENTS overlay",
      description =
          "The init command does this. One node of a running overlay is enough, since the reports"
              + " lead to the rest. Repeating it only moves members that answer at a new address.")
  @RequestBody(
      required = true,
      content =
          @Content(
              mediaType = "application/json",
              schema = @Schema(implementation = Registration.class),
              examples =
                  @ExampleObject(
                      """
                      {"name": "solo", "overlayId": "example", "directed": false, "edges": [],
                       "nodes": [{"name": "a", "key": "gTl3Dqh9F19Wo1Rmw0x-zMuNipG07jeiXfYPW4_Js5Q", "address": "http://127.0.0.1:9100"}]}\
                      """)))
  @Problems({
    ErrorCode.INVALID_REQUEST,
    ErrorCode.OVERLAY_EXISTS,
    ErrorCode.TOO_LARGE,
    ErrorCode.UNKNOWN_NODES,
    ErrorCode.DISCONNECTED
  })
  Overlay registerOverlay(HttpServletRequest request) throws IOException {
    Registration registration = read(request);
    Topology topology = registration.topology();
    List<Member> members =
        registration.nodes().stream()
            .map(node -> Member.unseen(node.name(), node.key(), node.address()))
            .toList();
    Overlay registered =
        database.inTransaction(
            () ->
                fleets
                    .overlayOf(registration.overlayId())
                    .map(overlays::withId)
                    .map(known -> sameAs(known, registration))
                    .orElseGet(
                        () -> {
                          Overlay overlay =
                              overlays.create(
                                  registration.name(), Overlay.Mode.AGENTS, topology, List.of());
                          fleets.create(overlay, registration.overlayId(), members);
                          return overlay;
                        }));
    edits.seekAt(registered, members);
    return registered;
  }

  @GetMapping("/overlays/{name}/nodes")
  @Operation(
      summary = "List the agents, and whether each answers",
      description = "An EMBEDDED overlay has none.")
  @Problems({ErrorCode.INVALID_REQUEST, ErrorCode.NOT_FOUND})
  Page<MemberView> listNodes(
      @PathVariable @Parameter(example = "mesh") String name,
      @RequestParam(defaultValue = "0") @Min(0) int offset,
      @RequestParam(defaultValue = Page.DEFAULT_LIMIT) @Min(1) @Max(Page.MAX_LIMIT) int limit) {
    Overlay overlay = overlays.named(name);
    Collection<Member> members = fleets.members(overlay).values();
    Map<String, List<String>> byKey = addresses.of(overlay);
    return new Page<>(
        members.stream()
            .skip(offset)
            .limit(limit)
            .map(member -> new MemberView(member, byKey.getOrDefault(member.key(), List.of())))
            .toList(),
        offset,
        members.size());
  }

  @DeleteMapping("/overlays/{name}/nodes/{node}")
  @Operation(
      summary = "Forget a dead node that no survivor was linked to",
      description =
          "Changes only the supervisor's copy. A node that any report still names comes back at"
              + " once.")
  @Problems({ErrorCode.NOT_FOUND, ErrorCode.INVALID_STATE, ErrorCode.PLAN_RUNNING})
  SyncResult forgetNode(
      @PathVariable @Parameter(example = "mesh") String name,
      @PathVariable @Parameter(example = "n5") String node) {
    return edits.forget(overlays.named(name), node);
  }

  @GetMapping("/overlays/{name}/sync")
  @Operation(summary = "Read the last comparison with the nodes")
  @Problems({ErrorCode.NOT_FOUND, ErrorCode.INVALID_STATE})
  SyncResult getSync(@PathVariable @Parameter(example = "mesh") String name) {
    return fleets.comparison(overlays.named(name)).orElseGet(() -> syncOverlay(name));
  }

  @PostMapping("/overlays/{name}/sync")
  @Operation(summary = "Compare the topology with the nodes' reports, and correct it")
  @Problems({ErrorCode.NOT_FOUND, ErrorCode.INVALID_STATE})
  SyncResult syncOverlay(@PathVariable @Parameter(example = "mesh") String name) {
    return reconciler.compare(overlays.named(name));
  }

  private static Overlay sameAs(Overlay known, Registration registration) {
    if (!known.name().equals(registration.name())) {
      throw new Refusal(
          ErrorCode.OVERLAY_EXISTS,
          "These nodes are registered as '" + known.name() + "' already.");
    }

    return known;
  }

  private static Registration read(HttpServletRequest request) throws IOException {
    byte[] body = request.getInputStream().readNBytes(MAX_REGISTRATION_BYTES + 1);
    if (body.length > MAX_REGISTRATION_BYTES) {
      throw new Refusal(
          ErrorCode.TOO_LARGE,
          "A registration has at most 8 MiB. Register one node; its reports lead to the rest.");
    }
    try {
      return Records.read(Utf8.decode(body), Registration.class);
    } catch (CharacterCodingException otherEncoding) {
      throw Refusal.invalid("A registration must be UTF-8.");
    } catch (IllegalArgumentException malformed) {
      throw Refusal.invalid("This is not a registration: " + malformed.getMessage());
    }
  }
}
