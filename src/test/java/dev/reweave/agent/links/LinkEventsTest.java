package dev.reweave.agent.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.agent.store.HookedPeers;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.Link;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The hook's bookkeeping, with a program that notes each event and waits while a file is there. */
@DisabledOnOs(OS.WINDOWS)
class LinkEventsTest {
  @TempDir Path path;
  private HookedPeers folder;
  private Handlers program;

  @BeforeEach
  void writeProgram() throws IOException {
    folder = new HookedPeers(path);
    Files.createFile(path.resolve("events"));
    Path script =
        Files.writeString(
            path.resolve("hook"),
            """
            #!/bin/sh
            cd "$(dirname "$0")"
            echo "$1 $REWEAVE_PEER" >> events
            while test -e "hold-$REWEAVE_PEER_ATTR_GROUP"; do sleep 0.05; done
            """);
    assertThat(script.toFile().setExecutable(true)).isTrue();
    program =
        new Handlers(
            List.of(new HookProgram(script, Neighbour.of(contact("a", "")), script.getParent())),
            Duration.ofMinutes(1),
            Duration.ofMinutes(1));
  }

  private LinkEvents begin() throws IOException {
    LinkEvents events = new LinkEvents(program, folder, 2);
    events.beginUpkeep();
    return events;
  }

  private static Optional<String> faultOf(LinkEvents events, String peer) throws Exception {
    CompletableFuture<Optional<String>> done = new CompletableFuture<>();
    events.whenCaughtUp("key-" + peer, new LinkEvents.Topic("step", ""), done::complete);
    return done.get(1, TimeUnit.MINUTES);
  }

  @Test
  void failureAndTimeoutAreNamedAndFloodIsCutShort() throws Exception {
    Files.writeString(
        path.resolve("hook"),
        "#!/bin/sh\n"
            + "[ $REWEAVE_PEER = slow ] && exec sleep 60\n"
            + "head -c 3000000 /dev/zero; echo; echo no tunnel >&2; exit 3\n");
    program = new Handlers(program.all(), Duration.ofSeconds(2), Duration.ofSeconds(2));
    try (LinkEvents hook = begin()) {
      hook.follow(
          List.of(
              link("b", "", Link.State.ACTIVE, null), link("slow", "", Link.State.ACTIVE, null)),
          Set.of());
      assertThat(faultOf(hook, "b")).contains("exit status 3: no tunnel");
      assertThat(faultOf(hook, "slow")).contains("not done after 2000 ms");
    }
  }

  @Test
  void peersWhoseDownKeepsFailingAreKeptOnlyUpToTheirLimit() throws Exception {
    program =
        new Handlers(
            List.of(
                new LinkDriver() {
                  @Override
                  public void up(Neighbour peer) {}

                  @Override
                  public void down(Neighbour peer) {
                    throw new IllegalStateException("never");
                  }
                }),
            Duration.ofMinutes(1),
            Duration.ofMinutes(1));
    try (LinkEvents hook = begin()) {
      for (int peer = 0; peer < LinkEvents.MOST_LEFTOVERS + 20; peer++) {
        hook.follow(List.of(link("n" + peer, "", Link.State.ACTIVE, null)), Set.of());
        assertThat(faultOf(hook, "n" + peer)).isEmpty();
      }
      assertThat(folder.read())
          .hasSizeBetween(LinkEvents.MOST_LEFTOVERS / 2, LinkEvents.MOST_LEFTOVERS + 1);
    }
  }

  @Test
  void linkThatGoesBeforeUpkeepBeginsIsNeverBroughtUp() throws Exception {
    try (LinkEvents hook = new LinkEvents(program, folder, 2)) {
      hook.follow(List.of(link("evictor", "", Link.State.ACTIVE, null)), Set.of());
      hook.follow(List.of(link("b", "", Link.State.ACTIVE, null)), Set.of());
      hook.beginUpkeep();
      assertThat(faultOf(hook, "b")).isEmpty();
    }
    assertThat(events()).containsExactly("up b");
  }

  private static Contact contact(String name, String group) {
    return new Contact(
        new Identity(name, "key-" + name), "http://" + name, Map.of("group", group), 0);
  }

  private static Link link(String peer, String group, Link.State state, String pin) {
    return new Link(peer, contact(peer, group), Link.Direction.BOTH, state, pin, 0);
  }

  private List<String> events() throws IOException {
    return Files.readAllLines(path.resolve("events"));
  }

  @Test
  void startRunsFewHooksAtOnceAndStepDoesNotWaitForThem() throws Exception {
    Path hold = Files.createFile(path.resolve("hold-old"));
    List<Link> links =
        new ArrayList<>(
            IntStream.range(0, 10)
                .mapToObj(id -> link("n" + id, "old", Link.State.ACTIVE, null))
                .toList());
    try (LinkEvents hook = begin()) {
      hook.follow(links, Set.of("step"));
      await().until(() -> events().size() >= 2);
      List<String> started = events();
      String queued =
          links.stream()
              .map(Link::id)
              .filter(peer -> !started.contains("up " + peer))
              .findFirst()
              .orElseThrow();
      links.add(link("fresh", "new", Link.State.PENDING, "step"));
      links.replaceAll(
          link ->
              link.id().equals(queued) ? link(queued, "new", Link.State.RETIRING, "step") : link);
      hook.follow(links, Set.of("step"));
      for (String peer : List.of("fresh", queued)) {
        assertThat(faultOf(hook, peer)).isEmpty();
      }
      assertThat(events()).hasSize(4);
      Files.delete(hold);
      await().atMost(Duration.ofMinutes(1)).until(() -> events().size() == 11);
    }
  }

  @Test
  void linkGoesUpRetiresAndIsTakenDownAfterRestart() throws Exception {
    try (LinkEvents hook = begin()) {
      for (Link.State state : List.of(Link.State.ACTIVE, Link.State.ACTIVE, Link.State.RETIRING)) {
        hook.follow(List.of(link("b", "", state, null)), Set.of());
        assertThat(faultOf(hook, "b")).isEmpty();
      }
    }
    try (LinkEvents hook = new LinkEvents(program, folder, 2)) {
      hook.follow(List.of(), Set.of());
      hook.beginUpkeep();
      await().until(() -> folder.read().isEmpty());
    }
    assertThat(events()).containsExactly("up b", "retiring b", "down b");
  }
}
