package dev.reweave.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.node.relay.Fetchers;
import dev.reweave.node.relay.Mailboxes;
import dev.reweave.protocol.Envelopes;
import dev.reweave.web.BoundedHttp;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/**
 * Has the connections of outbound-only nodes follow this node's state, at either of their ends. It
 * stops before the web server does, which would wait for every open fetch.
 */
@Component
class KeptConnections implements SmartLifecycle {
  private final DurableNode durable;
  private final Inbox inbox;
  private final Mailboxes mailboxes;
  private final Fetchers fetchers;
  private volatile boolean running;

  KeptConnections(
      DurableNode durable,
      Inbox inbox,
      Mailboxes mailboxes,
      BoundedHttp http,
      Envelopes envelopes) {
    this.durable = durable;
    this.inbox = inbox;
    this.mailboxes = mailboxes;
    fetchers = new Fetchers(http, envelopes, durable.node(), this::answer);
  }

  @Override
  public void start() {
    running = true;
    durable.watch(
        node -> {
          fetchers.follow(node.relays());
          mailboxes.retain(node::isRelayOf);
        });
  }

  @Override
  public void stop() {
    running = false;
    fetchers.close();
    mailboxes.close();
  }

  @Override
  public boolean isRunning() {
    return running;
  }

  private BoundedHttp.Answer answer(String sealed, String relay) {
    try {
      // An outbound-only node relays for no one, so its answers never come later.
      return inbox.answer(new ByteArrayInputStream(sealed.getBytes(UTF_8)), relay).join();
    } catch (Problem problem) {
      return problem.toAnswer();
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      return new Problem(ProblemCode.UNAVAILABLE, "The node is stopping.").toAnswer();
    }
  }
}
