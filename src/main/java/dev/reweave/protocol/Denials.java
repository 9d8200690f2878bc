package dev.reweave.protocol;

import java.util.List;
import java.util.function.Predicate;

/**
 * What a node does when a neighbour says that it does not hold their links (rules P9, V8 and X5).
 */
record Denials(WorkingState state) {
  private static final int REMEMBERED_EVICTORS = 16;

  /** X5: a host that was off during its eviction has no other way to learn of it. */
  void tellEvicted(String key, Message.Hello hello) {
    List<String> named =
        hello.settled() == null ? List.of() : List.copyOf(hello.settled().keySet());
    state.reply(
        key,
        new Message.Unlinked(
            hello.link(), named, hello.self().progress(), state.contact().progress(), true));
  }

  /**
   * P9: a lying actor can leave a link that only this end holds. The answer counts only if nothing
   * has changed here since the question, and if it does not come from an old copy of the other
   * node. An eviction is for good, and so no word of it is too old.
   */
  void onUnlinked(String from, Message.Unlinked unlinked) {
    if (Boolean.TRUE.equals(unlinked.evicted())) {
      state.links.with(from, unlinked.link()).ifPresent(link -> noteEvictor(link.peer().id()));
      drop(link -> link.pin() == null && link.peer().key().equals(from));
    } else if (unlinked.asked() == state.contact().progress()) {
      drop(
          link ->
              link.pin() == null
                  && link.peer().key().equals(from)
                  && unlinked.lacking().contains(link.id())
                  && link.peer().progress() <= unlinked.progress());
    }
  }

  /**
   * V8: a neighbour that denies its links can come back in the place of an honest one, and do it
   * again. So the policy goes on counting from the neighbours that the node had before.
   */
  void drop(Predicate<Link> denied) {
    int before = state.links.neighbourCount();
    long lasting = lastingNeighbours();
    state.links.byId.values().removeIf(denied);
    // A link that stays for now may be one that a step in flight is about to take.
    if (state.links.neighbourCount() < before || lastingNeighbours() < lasting) {
      state.neighbourFloor = Math.max(state.neighbourFloor, before);
    }
  }

  /** Ends the floor once the node has that many neighbours again, or all that its policy wants. */
  void reviewFloor() {
    if (state.neighbourFloor > 0
        && lastingNeighbours()
            >= Math.min(state.neighbourFloor, state.settings.trust().policy().minNeighbours())) {
      state.neighbourFloor = 0;
    }
  }

  private void noteEvictor(Identity evictor) {
    if (!state.evictedBy.contains(evictor)) {
      state.evictedBy.add(evictor);
    }
    if (state.evictedBy.size() > REMEMBERED_EVICTORS) {
      state.evictedBy.remove(0);
    }
  }

  private long lastingNeighbours() {
    return state.links.lasting().map(link -> link.peer().id()).distinct().count();
  }
}
