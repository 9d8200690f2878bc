package dev.reweave.agent.enrolment;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Message;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Stands in for a newcomer's agent on its port, and has the sponsor call its address (rule J5).
 * Where that cannot be done it only warns, since the address may well be right.
 */
record AddressCheck(
    NewNode node, SponsorClient sponsor, Message.Join join, Consumer<String> notices) {
  private static final int CALLS = 3;
  private static final Duration WAIT_FOR_CALL = Duration.ofSeconds(2);

  private static final String NO_REPLY = "HTTP/1.1 204 No Content\r\nConnection: close\r\n\r\n";

  /** Throws a {@link Refusal} if the sponsor calls, and nothing arrives. */
  void run() throws IOException {

    try (ServerSocket port = new ServerSocket()) {
      if (!listens(port)) {
        return;
      }
      for (int call = 0; call < CALLS; call++) {
        if (!sponsorCalls() && call == 0) {
          warn("the sponsor does not call it");
          return;
        }
        if (callArrives(port)) {
          return;
        }
      }
      throw Refusal.invalid(
          ("The sponsor '%s' cannot reach this node at %s, so it has not joined, and the invitation"
               + " is still good. Behind NAT or a firewall, join with --outbound-only in place of"
               + " --address. If the address will work later, add --skip-address-check.")
              .formatted(sponsor.sponsor().name(), node.address()));
    }
  }

  private boolean listens(ServerSocket port) {
    Map<String, String> settings = node.ownSettings();
    String host = settings.getOrDefault("server.address", "0.0.0.0");
    String number = settings.getOrDefault("server.port", "");
    try {
      port.bind(new InetSocketAddress(host, Integer.parseInt(number)));
      port.setSoTimeout((int) WAIT_FOR_CALL.toMillis());
      return true;
    } catch (IOException | IllegalArgumentException failed) {
      warn(
          "this command cannot listen on port "
              + number
              + " ("
              + failed.getMessage()
              + "). If another node listens there, change server.port and reweave.node.address in"
              + " the new node.properties");
      return false;
    }
  }

  private boolean sponsorCalls() throws IOException {
    return sponsor.ask(new Message.Callback(join)).isPresent();
  }

  /** Any connection counts, since an agent with a certificate would be called in TLS. */
  private static boolean callArrives(ServerSocket port) throws IOException {
    try {
      dismiss(port.accept());
      return true;
    } catch (SocketTimeoutException none) {
      return false;
    }
  }

  /** Spares the sponsor a line in its log. */
  private static void dismiss(Socket call) {
    try (call) {
      call.setSoTimeout((int) WAIT_FOR_CALL.toMillis());
      call.getOutputStream().write(NO_REPLY.getBytes(US_ASCII));
      call.getInputStream().readNBytes(Envelopes.MAX_PEER_BYTES);
    } catch (IOException ended) {
      // The call has shown all that it was for.
    }
  }

  private void warn(String cause) {
    notices.accept(
        "Warning: %s is not checked, since %s. If other nodes cannot reach it, this node needs --outbound-only."
            .formatted(node.address(), cause));
  }
}
