package dev.reweave.node.enrolment;

import dev.reweave.host.Causes;
import dev.reweave.host.PemFiles;
import dev.reweave.protocol.Delivery;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Invitation;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.SigningKey;
import dev.reweave.web.BoundedHttp;
import dev.reweave.web.client.HttpClientSetup;
import dev.reweave.web.client.ProxySettings;
import dev.reweave.web.client.TextPoster;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Calls an invitation's sponsor, for a node that does not run yet. */
public record SponsorClient(SigningKey key, Invitation invitation, @Nullable Path caFile) {
  /**
   * The signed reply, if one comes in time. Throws only if the sponsor's certificate is not
   * trusted.
   */
  public Optional<Delivery> ask(Message request, Duration limit) throws IOException {
    Envelopes envelopes = new Envelopes(key, invitation.overlayId());
    String sponsor = invitation.sponsor().key();
    HttpClientSetup setup =
        new HttpClientSetup(
            caFile == null ? null : PemFiles.trusting(caFile),
            ProxySettings.ofEnvironment(),
            1,
            null);
    try (TextPoster http = new TextPoster(setup)) {
      BoundedHttp.Answer answer =
          http.post(
              invitation.address(),
              Envelopes.PATH,
              envelopes.seal(sponsor, request),
              limit,
              TextPoster.atMost(Envelopes.MAX_PEER_BYTES));
      return Optional.of(envelopes.openReply(answer.body(), sponsor, request));
    } catch (IOException | Envelopes.Invalid unanswered) {
      if (Causes.isUntrustedCertificate(unanswered)) {
        throw new IOException(
            "The certificate of "
                + invitation.address()
                + " is not trusted ("
                + Causes.describe(unanswered)
                + ").",
            unanswered);
      }
      return Optional.empty();
    }
  }
}
