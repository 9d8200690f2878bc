package dev.reweave.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.NodeState;
import dev.reweave.web.Secrets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
class LinkHookTest {
  @TempDir Path path;
  private NodeFolder folder;
  private HookProgram program;

  @BeforeEach
  void writeProgram() throws IOException {
    folder =
        NodeFolder.create(
            path,
            new NodeFolder.Charter("a", "net", "net", false),
            Secrets.fresh(),
            NodeState.initial(List.of()),
            Map.of());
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
    program = new HookProgram(script, Duration.ofMinutes(1), contact("a", ""));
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
    try (LinkHook hook = new LinkHook(program, folder, 2)) {
      hook.follow(links);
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
      hook.follow(links);
      for (String peer : List.of("fresh", queued)) {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        hook.whenCaughtUp("key-" + peer, "step", done::complete);
        assertThat(done.get(30, TimeUnit.SECONDS)).isTrue();
      }
      assertThat(events()).hasSize(4);
      Files.delete(hold);
      await().atMost(Duration.ofMinutes(1)).until(() -> events().size() == 11);
    }
  }

  @Test
  void linkGoesUpRetiresAndIsTakenDownAfterRestart() throws Exception {
    try (LinkHook hook = new LinkHook(program, folder, 2)) {
      for (Link.State state : List.of(Link.State.ACTIVE, Link.State.ACTIVE, Link.State.RETIRING)) {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        hook.follow(List.of(link("b", "", state, null)));
        hook.whenCaughtUp("key-b", "test", done::complete);
        assertThat(done.get(1, TimeUnit.MINUTES)).isTrue();
      }
    }
    try (LinkHook hook = new LinkHook(program, folder, 2)) {
      hook.follow(List.of());
      await().until(() -> folder.hookedPeers().isEmpty());
    }
    assertThat(events()).containsExactly("up b", "retiring b", "down b");
  }
}
