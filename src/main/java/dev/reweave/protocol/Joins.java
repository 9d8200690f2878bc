package dev.reweave.protocol;

import static java.util.Objects.requireNonNullElse;

import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Both sides of a link made by invitation (rules J1 to J6). */
record Joins(WorkingState state) {

  private static final int MAX_CALLBACKS = 10;

  /** Why a node cannot be linked to by invitation, or null if it can. */
  static @Nullable String obstacleTo(WorkingState state, Identity other) {
    if (other.key().equals(state.self.key()) || state.links.clashes(other)) {
      return "'"
          + state.self
          + "' knows a node '"
          + other
          + "' already. Choose another name. If that node's folder is lost for good, have each of"
          + " its neighbours run reweave evict first.";
    }
    if (state.isGone(other)) {
      return "'"
          + state.self
          + "' has evicted the key of '"
          + other
          + "'. Join the parts between two other members.";
    }
    return state.links.isFull()
        ? "'" + state.self + "' is at its limit of " + state.settings.maxLinks() + " links."
        : null;
  }

  void onJoin(String from, Message.Join join) {
    if (join.self().key().equals(from)) {
      state.reply(from, answerTo(join));
    }
  }

  /**
   * X1: silence would look like a sponsor that is down, and keep the other from any further join.
   */
  void refuseGone(String from, Message.Join join) {
    state.reply(
        from,
        new Message.Welcome(
            join.link(),
            "'"
                + state.self
                + "' has evicted this node or seen it leave, and refuses its key for ever. Join the"
                + " parts between two other members, or join anew with a new folder.",
            null,
            null,
            null));
  }

  void onWelcome(String from, Message.Welcome welcome) {
    pendingLink()
        .filter(link -> link.id().equals(welcome.link()) && link.peer().key().equals(from))
        .ifPresent(link -> finish(link, welcome));
  }

  void tick() {
    Message.Join join = state.membership.joining();
    if (join != null && !new Admissions(state).lacksOwn()) {
      Contact admitted = join.self().admittedBy(state.credentials.admission());
      pendingLink()
          .ifPresent(
              link ->
                  state.request(
                      link.peer(), new Message.Join(join.invitation(), join.proof(), admitted)));
    }
  }

  void forgetClosedInvitations() {
    state.waits.retain(Waits.Kind.CALLBACKS, state.membership.invitations()::containsKey);
  }

  /** J5: whoever holds an open invitation could have its address called anyway, by joining. */
  void onCallback(String from, Message.Callback callback) {
    Message.Join join = callback.join();
    int calls = state.waits.get(Waits.Kind.CALLBACKS, join.invitation()).ticks();
    if (join.self().key().equals(from)
        && state.membership.invitations().containsKey(join.invitation())
        && calls < MAX_CALLBACKS) {
      state.waits.count(Waits.Kind.CALLBACKS, join.invitation());
      state.request(join.self(), new Message.Probe(join.link() + " " + calls));
      state.reply(join.self().key(), new Message.CallingBack(join.invitation()));
    }
  }

  private Message.Welcome answerTo(Message.Join join) {
    Optional<String> awaited =
        state.membership.invitations().containsKey(join.invitation())
            ? lackOfAdmission(join.self())
            : Optional.empty();
    if (awaited.isPresent()) {
      return new Message.Welcome(join.link(), awaited.get(), null, true, null);
    }
    String refusal = admit(join);
    return new Message.Welcome(
        join.link(), refusal, refusal == null ? state.contact() : null, null, null);
  }

  /** J6: the newcomer has the same authorities, and will ask the same of its sponsor. */
  private Optional<String> lackOfAdmission(Contact newcomer) {
    Admissions admissions = new Admissions(state);
    return admissions.lacksOwn()
        ? Optional.of(
            "The sponsor '"
                + state.self
                + "' has yet to be admitted itself. Present its signatures there.")
        : admissions.objectionTo(newcomer);
  }

  private @Nullable String admit(Message.Join join) {
    Link made = state.links.byId.get(join.link());
    if (made != null && made.peer().id().equals(join.self().id())) {
      return null;
    }
    if (!state.membership.invitations().containsKey(join.invitation())) {
      return "The invitation is used, expired or void, as when the sponsor has pinned another"
          + " supervisor key since. Ask for a new one.";
    }
    // J3: a refusal uses the invitation up too, or a late copy of the request could undo it.
    state.membership = state.membership.changingInvitations(open -> open.remove(join.invitation()));
    String obstacle =
        Identity.isName(join.self().name())
            ? obstacleTo(state, join.self().id())
            : "The name is not printable.";
    if (obstacle == null) {
      state.links.byId.put(
          join.link(),
          Link.active(
              join.link(), join.self(), Link.Direction.of(state.settings.directed(), false)));
    }
    return obstacle == null ? null : obstacle + " Then ask for a new invitation.";
  }

  private void finish(Link link, Message.Welcome welcome) {
    Contact sponsor = welcome.self();
    if (Boolean.TRUE.equals(welcome.waits())
        || (sponsor != null
            && !isAdmitted(
                link.peer().admittedBy(requireNonNullElse(sponsor.admission(), Map.of()))))) {
      return;
    }
    state.membership = state.membership.awaiting(null);
    if (sponsor == null) {
      state.links.byId.remove(link.id());
    } else {
      state.links.change(link.id(), pending -> pending.with(Link.State.ACTIVE, null));
      state.learnFrom(link.peer().id(), sponsor);
      // The join's contact had no seal, and so has not told the sponsor this node's progress.
      state.request(link.peer(), new Message.Hello(link.id(), state.contact(), null));
    }
  }

  private boolean isAdmitted(Contact sponsor) {
    return new Admissions(state).objectionTo(sponsor).isEmpty();
  }

  private Optional<Link> pendingLink() {
    return Optional.ofNullable(state.membership.joining())
        .map(join -> state.links.byId.get(join.link()));
  }
}
