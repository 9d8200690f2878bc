package dev.reweave.embed;

import static java.util.Objects.requireNonNull;

import dev.reweave.agent.enrolment.Enrolment;
import dev.reweave.agent.enrolment.FirstJoin;
import dev.reweave.agent.enrolment.NewNode;
import dev.reweave.agent.enrolment.SupervisorClient;
import dev.reweave.agent.jetty.NodeServer;
import dev.reweave.agent.links.LinkDriver;
import dev.reweave.agent.runtime.MembershipActions;
import dev.reweave.agent.settings.PlainSettings;
import dev.reweave.agent.settings.ServerSettings;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.host.KnownSettings;
import dev.reweave.http.client.ServerClient;
import dev.reweave.protocol.Invitation;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One member of an overlay, inside this program. It serves the same routes as the small agent, and
 * keeps its key and links in the same kind of folder.
 *
 * <pre>{@code
 * try (EmbeddedNode node = EmbeddedNode.builder(Path.of("alpha")).linkHandler(handler).start()) {
 *   node.awaitTermination();
 * }
 * }</pre>
 *
 * <p>A wrong setting or a refused request is an {@link IllegalArgumentException}, and an action
 * that the node's state does not allow is an {@link IllegalStateException}. Each names its cause.
 */
public final class EmbeddedNode implements AutoCloseable {
  private final NodeServer server;

  private EmbeddedNode(NodeServer server) {
    this.server = server;
  }

  /**
   * For the node in a folder, or with {@link Builder#found} or {@link Builder#join} for a new one.
   */
  public static Builder builder(Path folder) {
    return new Builder(folder);
  }

  public String name() {
    return server.runtime().folder().charter().name();
  }

  /** Where programs on this host reach the node's routes. */
  public String localUrl() {
    return server.localUrl();
  }

  /** The present neighbours. */
  public List<Peer> peers() {
    return server.runtime().views().peers().stream().map(HandlerDriver::peerOf).toList();
  }

  /**
   * An invitation for one newcomer. It is a secret, and works for an hour, or a week with
   * authorities.
   */
  public String invite() throws InterruptedException {
    return act(membership -> server.runtime().invitations().invite(null, null)).invitation();
  }

  /** Links this running member to an invitation's sponsor, as after a split. */
  public void join(String invitation) throws InterruptedException {
    act(membership -> membership.join(new MembershipActions.JoinRequest(invitation)));
  }

  /**
   * Detaches this node for good. Have the supervisor drain it first, so that one neighbour is left.
   */
  public void leave() throws InterruptedException {
    act(MembershipActions::leave);
  }

  /** Drops a neighbour that is gone for good, and refuses its key for ever. It must not answer. */
  public void evict(String neighbour) throws InterruptedException {
    act(membership -> membership.evict(new MembershipActions.EvictionRequest(neighbour, false)));
  }

  /** Blocks until the node is closed. */
  public void awaitTermination() throws InterruptedException {
    server.awaitEnd();
  }

  /**
   * Stops the node. Its links stay, and no handler is told, so that traffic can outlast a restart.
   */
  @Override
  public void close() throws IOException {
    server.close();
  }

  private interface Action<T> {
    T on(MembershipActions membership) throws InterruptedException;
  }

  private <T> T act(Action<T> action) throws InterruptedException {
    try {
      return action.on(server.runtime().membership());
    } catch (Refusal refused) {
      throw refused.code() == ErrorCode.INVALID_REQUEST || refused.code() == ErrorCode.NOT_FOUND
          ? new IllegalArgumentException(refused.detail(), refused)
          : new IllegalStateException(refused.detail(), refused);
    }
  }

  /**
   * Starts a node. What makes a new folder is passed over once the folder holds a node, so a
   * program can run the same lines at every start.
   */
  public static final class Builder {
    private final Path folder;
    private final List<LinkDriver> handlers = new ArrayList<>();
    private final Map<String, String> settings = new HashMap<>();
    private String name;
    private @Nullable Function<String, NewNode> newNode;
    private @Nullable FirstStep firstStep;

    private interface FirstStep {
      void take(Enrolment enrolment) throws IOException;
    }

    private Builder(Path folder) {
      this.folder = folder;
      name = String.valueOf(folder.toAbsolutePath().normalize().getFileName());
    }

    /** Adds a handler. Several are told in the order in which they were added, after any hook. */
    public Builder linkHandler(LinkHandler handler) {
      handlers.add(new HandlerDriver(requireNonNull(handler)));
      return this;
    }

    /**
     * Overrides a line of node.properties, such as reweave.node.max-links. A new folder gets it
     * too.
     */
    public Builder setting(String setting, String value) {
      settings.put(setting, requireNonNull(value));
      return this;
    }

    /**
     * Something that neighbours read in {@link Peer#attributes}, such as this program's own port.
     */
    public Builder attribute(String attribute, String value) {
      return setting(KnownSettings.ATTRIBUTES + "[" + attribute + "]", value);
    }

    /** A new node's name; by default its folder's. */
    public Builder name(String nodeName) {
      name = nodeName;
      return this;
    }

    /** The URL at which other nodes reach a new node, such as http://host:9100. */
    public Builder address(String url) {
      newNode = named -> NewNode.of(named, url);
      return this;
    }

    /**
     * Makes a new node one that accepts no connection. Its own routes listen on this port of
     * 127.0.0.1.
     */
    public Builder outboundOnly(int localPort) {
      newNode = named -> NewNode.outboundOnly(named, localPort);
      return this;
    }

    /**
     * Has a new node start an undirected overlay. The token is null for a supervisor that needs
     * none. For one on another host, give its address as {@code https://HOST:8443#SHA256}.
     */
    public Builder found(String overlay, String supervisorUrl, @Nullable String token) {
      firstStep =
          enrolment -> {
            try (ServerClient supervisor =
                ServerClient.of(
                    supervisorUrl,
                    token,
                    new ServerSettings(PlainSettings.of(settings)).caFile().orElse(null))) {
              enrolment.found(overlay, false, new SupervisorClient(supervisor));
            }
          };
      return this;
    }

    /** Has a new node join the overlay of an invitation's sponsor. */
    public Builder join(String invitation) {
      firstStep = enrolment -> enrolment.join(Invitation.parse(invitation), true);
      return this;
    }

    /** Returns once the node listens. The handlers then hear of its links. */
    public EmbeddedNode start() throws IOException, InterruptedException {
      if (firstStep != null && !NodeFolder.exists(folder)) {
        if (newNode == null) {
          throw new IllegalArgumentException(
              "A new node needs address(…), or outboundOnly(…) if others cannot reach it.");
        }
        ServerSettings.requireSupported(PlainSettings.of(settings));
        firstStep.take(
            new Enrolment(
                newNode.apply(name).withOperators(settings),
                folder,
                LoggerFactory.getLogger(EmbeddedNode.class)::warn));
      } else if (firstStep != null && FirstJoin.isOpenIn(folder)) {
        firstStep.take(
            Enrolment.resumedIn(folder, LoggerFactory.getLogger(EmbeddedNode.class)::warn));
      }
      NodeFolder opened = new NodeFolder(folder);
      return new EmbeddedNode(
          NodeServer.start(
              opened, PlainSettings.of(settings).over(opened.settings()), List.copyOf(handlers)));
    }
  }
}
