package dev.reweave.cli.support;

import dev.reweave.agent.store.FolderLocks;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.host.Secrets;
import dev.reweave.http.client.HttpAnswer;
import dev.reweave.http.client.HttpClientSetup;
import dev.reweave.http.client.ServerClient;
import dev.reweave.http.client.TextPoster;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.SigningKey;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.time.Duration;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/**
 * Finds the agent that holds a folder. While that is stopped, any user of the host can listen on
 * its port.
 */
record OwnAgent(NodeFolder folder, HttpClientSetup setup) {
  private static final Duration PROOF_PATIENCE = Duration.ofSeconds(20);

  /** Returns the agent's URL, which its start may change. */
  String await(Duration patience) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    for (int tries = 0; ; tries++) {
      String url = folder.localUrl();
      if (listens(url)) {
        requireOwn(url);
        return url;
      }
      if (System.nanoTime() - deadline > 0) {
        throw new IOException(
            "No agent listens at " + url + ". Start it with: reweave node " + folder.path());
      }
      if (tries == 0) {
        System.err.printf(
            "Waiting up to %d s for the agent at %s to start.%n", patience.toSeconds(), url);
      }
      Thread.sleep(250);
    }
  }

  private boolean listens(String url) throws IOException {
    try (ServerClient agent = new ServerClient(url, null, setup)) {
      agent.get("/actuator/health/liveness");
      return true;
    } catch (Refusal refusal) {
      // The full agent listens a moment before it has started.
      return !Integer.valueOf(503).equals(refusal.facts().get("status"));
    } catch (IOException failed) {
      if (Causes.isUntrustedCertificate(failed)) {
        throw failed;
      }
      return Causes.find(failed, ConnectException.class).isEmpty()
          && Causes.find(failed, UnknownHostException.class).isEmpty();
    }
  }

  /**
   * The lock shows that an agent runs in the folder, and a signed answer to a fresh probe that it
   * is this one.
   */
  private void requireOwn(String url) throws IOException {
    SigningKey key = folder.key();
    String doubt = "no agent runs in that folder";
    if (FolderLocks.isHeld(folder.path())) {
      Envelopes envelopes = new Envelopes(key, folder.charter().overlayId());
      Message probe = new Message.Probe(Secrets.fresh());
      doubt = "it does not answer with that node's key";
      try (TextPoster http = new TextPoster(setup)) {
        HttpAnswer answer =
            http.post(
                url,
                Envelopes.PATH,
                envelopes.seal(key.publicKey(), probe),
                PROOF_PATIENCE,
                TextPoster.atMost(Envelopes.MAX_PEER_BYTES));
        if (answer.status() >= 400) {
          doubt =
              "it answers: "
                  + LimitedLog.oneLine(
                      JsonMapper.shared().readTree(answer.body()).path("detail").asString(""));
        }
        envelopes.openReply(answer.body(), key.publicKey(), probe);
        return;
      } catch (IOException | Envelopes.Invalid | JacksonException unproven) {
        // The doubt stands.
      }
    }
    throw new IOException(
        "Nothing was done. What listens at "
            + url
            + " is not known to be the agent of "
            + folder.path()
            + ", since "
            + doubt.replaceFirst("\\.?$", ".")
            + " If it is another program, stop it or change server.port, and then run: reweave node"
            + " "
            + folder.path());
  }
}
