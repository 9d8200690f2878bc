package dev.reweave.agent.enrolment;

import dev.reweave.host.Causes;
import dev.reweave.host.PemFiles;
import dev.reweave.http.client.HttpAnswer;
import dev.reweave.http.client.HttpClientSetup;
import dev.reweave.http.client.ProxySettings;
import dev.reweave.http.client.TextPoster;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Delivery;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.SigningKey;
import dev.reweave.refusal.ErrorCode;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hc.core5.http.NoHttpResponseException;
import org.jspecify.annotations.Nullable;

/** Calls a sponsor, for a node that does not run yet. */
record SponsorClient(SigningKey key, String overlayId, Contact sponsor, @Nullable Path caFile) {
  /** Many hosts may join at once, and each request may be repeated. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final Duration CALL_LIMIT = Duration.ofSeconds(20);
  private static final int SILENT_CALLS = 3;

  /**
   * The signed reply, if one comes. It waits for a sponsor that is busy, and throws only if its
   * certificate is not trusted.
   */
  Optional<Delivery> ask(Message request) throws IOException {
    Envelopes envelopes = new Envelopes(key, overlayId);
    HttpClientSetup setup =
        new HttpClientSetup(
            caFile == null ? null : PemFiles.trusting(caFile),
            ProxySettings.ofEnvironment(),
            1,
            null);
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    try (TextPoster http = new TextPoster(setup)) {
      for (int silences = 0; silences < SILENT_CALLS && System.nanoTime() - deadline < 0; ) {
        try {
          HttpAnswer answer =
              http.post(
                  sponsor.address(),
                  Envelopes.PATH,
                  envelopes.seal(sponsor.key(), request),
                  CALL_LIMIT,
                  TextPoster.atMost(Envelopes.MAX_PEER_BYTES));
          if (answer.status() != ErrorCode.BUSY.status()) {
            return Optional.of(envelopes.openReply(answer.body(), sponsor.key(), request));
          }
        } catch (IOException unanswered) {
          requireTrusted(unanswered);
          // A busy agent drops connections that it has accepted.
          silences +=
              Causes.find(unanswered, NoHttpResponseException.class).isPresent()
                      || Causes.describe(unanswered).contains("reset")
                  ? 0
                  : 1;
        }
        Thread.sleep(ThreadLocalRandom.current().nextLong(100, 1000));
      }
      return Optional.empty();
    } catch (Envelopes.Invalid unsigned) {
      return Optional.empty();
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("The join was interrupted.");
    }
  }

  private void requireTrusted(IOException failed) throws IOException {
    if (Causes.isUntrustedCertificate(failed)) {
      throw new IOException(
          "The certificate of "
              + sponsor.address()
              + " is not trusted ("
              + Causes.describe(failed)
              + "). The folder is kept. Give it a reweave.trust-bundle, or delete it and join again"
              + " with --ca-file.",
          failed);
    }
  }
}
