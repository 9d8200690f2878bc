package dev.reweave.node.spring;

import dev.reweave.node.authority.Receipt;
import dev.reweave.node.runtime.MembershipActions;
import dev.reweave.node.runtime.MembershipActions.EvictionRequest;
import dev.reweave.node.runtime.MembershipActions.JoinRequest;
import dev.reweave.node.runtime.MembershipActions.Signatures;
import dev.reweave.node.runtime.MembershipActions.Standing;
import dev.reweave.node.runtime.NodeRuntime;
import dev.reweave.node.runtime.OpenInvitations;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.web.Problems;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** What only this node's operator may do. These routes need the node's token, even on loopback. */
@RestController
@RequestMapping("/node/v1/membership")
@Tag(
    name = "Membership",
    description = "For this node's operator alone: always needs the node's token")
class MembershipRoutes {
  private final MembershipActions actions;
  private final OpenInvitations invitations;

  MembershipRoutes(NodeRuntime runtime) {
    actions = runtime.membership();
    invitations = runtime.invitations();
  }

  @PostMapping("/invitations")
  @Operation(summary = "Mint an invitation", description = "It is a secret.")
  @Problems({ErrorCode.INVALID_REQUEST, ErrorCode.UNAUTHORIZED, ErrorCode.INVALID_STATE})
  OpenInvitations.Invited invite(
      @RequestParam(required = false)
          @Parameter(description = "An hour by default, and a week with authorities.")
          @Min(1)
          @Max(OpenInvitations.MOST_VALID_SECONDS)
          @Nullable Integer validSeconds,
      @RequestParam(required = false)
          @Parameter(description = "How many hosts may join with it; 1 by default.")
          @Min(1)
          @Max(OpenInvitations.MOST_USES)
          @Nullable Integer uses) {
    return invitations.invite(validSeconds, uses);
  }

  @GetMapping("/open-invitations")
  @Operation(summary = "List the invitations that have not expired, without their secrets")
  @Problems(ErrorCode.UNAUTHORIZED)
  List<OpenInvitations.OpenInvitation> listInvitations() {
    return invitations.list();
  }

  @PostMapping("/withdrawals")
  @Operation(
      summary = "Withdraw an invitation",
      description = "The hosts that have joined with it stay. It answers with those that are left.")
  @Problems({ErrorCode.UNAUTHORIZED, ErrorCode.NOT_FOUND})
  List<OpenInvitations.OpenInvitation> withdraw(@RequestBody OpenInvitations.Withdrawal request) {
    return invitations.withdraw(request);
  }

  @PostMapping("/signatures")
  @Operation(
      summary = "Present signatures of authorities",
      description =
          "Admissions, revocations and appointments. They may come one at a time; if one is"
              + " refused, none is kept.")
  @Problems({ErrorCode.INVALID_REQUEST, ErrorCode.UNAUTHORIZED, ErrorCode.INVALID_STATE})
  Receipt present(@RequestBody Signatures request) {
    return actions.present(request);
  }

  @PostMapping("/join")
  @Operation(
      summary = "Link this member to an invitation's sponsor",
      description =
          "Heals an overlay that a death has split. If the two are linked already, nothing"
              + " changes.")
  @Problems({
    ErrorCode.INVALID_REQUEST,
    ErrorCode.UNAUTHORIZED,
    ErrorCode.INVALID_STATE,
    ErrorCode.UNAVAILABLE
  })
  Standing join(@RequestBody JoinRequest request) throws InterruptedException {
    return actions.join(request);
  }

  @PostMapping("/leave")
  @Operation(
      summary = "Detach this node for good",
      description =
          "Refused while it has more than one neighbour or a step in flight. In the second case it"
              + " takes no new step from then on, so a repeat will succeed.")
  @Problems({ErrorCode.UNAUTHORIZED, ErrorCode.INVALID_STATE})
  Standing leave() throws InterruptedException {
    return actions.leave();
  }

  @PostMapping("/stay")
  @Operation(summary = "Take back a leave that was refused")
  @Problems({ErrorCode.UNAUTHORIZED, ErrorCode.INVALID_STATE})
  Standing stay() {
    return actions.stay();
  }

  @PostMapping("/evictions")
  @Operation(
      summary = "Evict a neighbour that is gone for good",
      description =
          "Refused if it answers a probe, unless forced. Its key stays refused here for ever.")
  @Problems({ErrorCode.UNAUTHORIZED, ErrorCode.NOT_FOUND, ErrorCode.INVALID_STATE})
  Standing evict(@RequestBody EvictionRequest request) throws InterruptedException {
    return actions.evict(request);
  }
}
