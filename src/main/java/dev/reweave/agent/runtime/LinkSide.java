package dev.reweave.agent.runtime;

import dev.reweave.agent.links.CheckProgram;
import dev.reweave.agent.links.Handlers;
import dev.reweave.agent.links.HookProgram;
import dev.reweave.agent.links.LinkDriver;
import dev.reweave.agent.links.LinkEvents;
import dev.reweave.agent.links.LinkFeed;
import dev.reweave.agent.links.LinkMonitor;
import dev.reweave.agent.links.Neighbour;
import dev.reweave.agent.links.StepChecks;
import dev.reweave.agent.links.StepGate;
import dev.reweave.agent.settings.AgentSettings;
import dev.reweave.agent.store.HookedPeers;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Effects;
import dev.reweave.protocol.LinkHealth;
import dev.reweave.protocol.Node;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.observed.Health;
import dev.reweave.protocol.observed.Observations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * All that stands between the state machine and the real links: handlers, their events and their
 * checks.
 */
public final class LinkSide implements AutoCloseable {
  private final @Nullable LinkEvents events;
  private final @Nullable LinkMonitor monitor;
  private final @Nullable StepChecks checks;
  private final StepGate gate;
  private final Handlers handlers;
  private Map<String, Health> shown = Map.of();

  /** The results of checks go to the state machine through {@code input}. */
  public LinkSide(
      Handlers handlers,
      Path folder,
      AgentSettings settings,
      NodeState stored,
      Predicate<Contact> agentAnswers,
      Consumer<Function<Node, Effects>> input)
      throws IOException {
    this.handlers = handlers;
    int concurrency = settings.hookConcurrency();
    events =
        handlers.all().isEmpty()
            ? null
            : new LinkEvents(handlers, new HookedPeers(folder), concurrency);
    monitor =
        events == null
            ? null
            : new LinkMonitor(
                handlers, events, settings.checks().interval(), concurrency, agentAnswers);
    checks =
        events == null || !handlers.haveCheck()
            ? null
            : new StepChecks(
                handlers,
                events,
                concurrency,
                (check, fault) -> input.accept(node -> LinkHealth.checked(node, check, fault)));
    gate = new StepGate(events, checks, stored);
  }

  Optional<String> launchFault() {
    return handlers.launchFault();
  }

  /** The operator's programs come before the handlers of the front. */
  public static Handlers handlersOf(
      Path folder, AgentSettings settings, Neighbour self, List<LinkDriver> ofFront)
      throws IOException {
    List<LinkDriver> all = new ArrayList<>();
    programOf(folder, "hook", settings.hook())
        .ifPresent(program -> all.add(new HookProgram(program, self, folder)));
    programOf(folder, "check", settings.checks().program())
        .ifPresent(program -> all.add(new CheckProgram(program, self)));
    all.addAll(ofFront);
    return new Handlers(all, settings.hookTimeout(), settings.checks().timeout());
  }

  private static Optional<Path> programOf(Path folder, String setting, String path)
      throws IOException {
    if (path.isEmpty()) {
      return Optional.empty();
    }
    Path program = folder.resolve(path).toAbsolutePath();
    if (!Files.isExecutable(program) || Files.isDirectory(program)) {
      throw new IOException(
          "reweave.node." + setting + " must be an executable file, and " + program + " is not.");
    }
    return Optional.of(program);
  }

  public StepGate gate() {
    return gate;
  }

  public void beginUpkeep() {
    Optional.ofNullable(events).ifPresent(LinkEvents::beginUpkeep);
  }

  /**
   * Starts the checks that are due, and passes any change of health on. Only the ticker calls it.
   */
  public void tick(DurableNode durable, LinkFeed feed) {
    if (monitor == null) {
      return;
    }
    monitor.tick(durable.node().stored().links().values());
    Map<String, Health> now = new HashMap<>();
    monitor.statuses().forEach((key, status) -> now.put(key, status.health()));
    if (!now.equals(shown)) {
      Set<String> failing =
          now.keySet().stream()
              .filter(key -> now.get(key) == Health.FAILING)
              .collect(Collectors.toSet());
      durable.apply(node -> LinkHealth.failing(node, failing));
      feed.publish(now);
      shown = now;
    }
  }

  public List<Observations.LinkStatus> statuses() {
    return monitor == null ? List.of() : List.copyOf(monitor.statuses().values());
  }

  @Override
  public void close() {
    Optional.ofNullable(monitor).ifPresent(LinkMonitor::close);
    Optional.ofNullable(checks).ifPresent(StepChecks::close);
    Optional.ofNullable(events).ifPresent(LinkEvents::close);
  }
}
