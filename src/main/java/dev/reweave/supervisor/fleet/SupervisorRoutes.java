package dev.reweave.supervisor.fleet;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.host.Release;
import dev.reweave.http.spring.Problems;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.supervisor.https.HttpsListener;
import dev.reweave.supervisor.plan.lifecycle.PlanLifecycle;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The routes of the supervisor's own keys. */
@RestController
@RequestMapping("/api/v1/supervisor")
@Tag(name = "Agents")
record SupervisorRoutes(
    SupervisorKey key, HttpsListener https, Fleets fleets, PlanLifecycle plans) {

  record SupervisorIdentity(
      String publicKey,
      @Schema(description = "The supervisor's release.") String version,
      @Schema(description = "With the hash of its own certificate, if it serves one.")
          @Nullable String httpsAddress) {}

  @GetMapping
  @Operation(summary = "Read the key that nodes pin")
  SupervisorIdentity getSupervisor() {
    return new SupervisorIdentity(
        key.current().publicKey(), Release.VERSION, https.address().orElse(null));
  }

  @PostMapping("/rotate-key")
  @Operation(
      summary = "Replace a leaked key",
      description =
          "No node obeys this supervisor again until its operator has pinned the new key. So it is"
              + " refused while there are any, unless forced.")
  @Problems(ErrorCode.INVALID_STATE)
  SupervisorIdentity rotateKey(
      @RequestParam(defaultValue = "false")
          @Parameter(description = "Replaces it although members fall silent.")
          boolean force) {
    List<String> overlays = fleets.namesOfOverlaysWithMembers();
    if (!force && !overlays.isEmpty()) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "The members of "
              + Refusal.sample(overlays)
              + " have pinned this key. Each would be silent until its operator sets"
              + " reweave.node.supervisor-key to the new one. If the key has leaked, pass"
              + " force=true.");
    }
    key.rotate();
    plans.restartRunning();
    return getSupervisor();
  }

  @PostMapping("/rotate-certificate")
  @Operation(
      summary = "Replace the certificate of HTTPS, and its key",
      description =
          "Every client then needs the new address, or the new certificate.pem. Agents are not"
              + " affected.")
  @Problems({ErrorCode.INVALID_REQUEST, ErrorCode.INVALID_STATE})
  SupervisorIdentity rotateCertificate(
      @RequestParam(required = false)
          @Parameter(
              description =
                  "A name or address for it to certify, besides the host's own. Repeat it for"
                      + " several.")
          @Nullable List<String> name)
      throws IOException, GeneralSecurityException {
    https.replaceCertificate(requireNonNullElse(name, List.of()));
    return getSupervisor();
  }
}
