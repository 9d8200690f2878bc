package dev.reweave.protocol;

import static java.util.Objects.requireNonNullElse;

import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Both sides of a link made by invitation (rules J1 to J6). */
record Joins(Turn turn) {
  /** Where the node counts the calls that each invitation has asked for. */
  private static final String CALLBACKS = "callbacks of ";

  private static final int MAX_CALLBACKS = 10;

  /** Why a node cannot be linked to by invitation, or null if it can. */
  static @Nullable String obstacleTo(Turn turn, Identity other) {
    if (other.key().equals(turn.self.key()) || turn.links.clashes(other)) {
      return "'"
          + turn.self
          + "' knows a node '"
          + other
          + "' already. Choose another name. If that node's folder is lost for good, have each of"
          + " its neighbours run reweave evict first.";
    }
    if (turn.isGone(other)) {
      return "'" + turn.self + "' has evicted the key of '" + other + "'.";
    }
    return turn.links.isFull()
        ? "'" + turn.self + "' is at its limit of " + turn.settings.maxLinks() + " links."
        : null;
  }

  void receive(String from, Message message) {
    if (message instanceof Message.Join join && join.self().key().equals(from)) {
      turn.reply(from, answerTo(join));
    } else if (message instanceof Message.Callback callback
        && callback.join().self().key().equals(from)) {
      callBack(callback.join());
    } else if (message instanceof Message.Welcome welcome) {
      pendingLink()
          .filter(link -> link.id().equals(welcome.link()) && link.peer().key().equals(from))
          .ifPresent(link -> onWelcome(link, welcome));
    }
  }

  void tick() {
    Message.Join join = turn.membership.joining();
    if (join != null && !new Admissions(turn).lacksOwn()) {
      Contact admitted = join.self().admittedBy(turn.credentials.admission());
      pendingLink()
          .ifPresent(
              link ->
                  turn.request(
                      link.peer(), new Message.Join(join.invitation(), join.proof(), admitted)));
    }
  }

  void forgetClosedInvitations() {
    turn.waits
        .keySet()
        .removeIf(
            name ->
                name.startsWith(CALLBACKS)
                    && !turn.membership
                        .invitations()
                        .containsKey(name.substring(CALLBACKS.length())));
  }

  /** J5: whoever holds an open invitation could have its address called anyway, by joining. */
  private void callBack(Message.Join join) {
    Wait calls = turn.waits.getOrDefault(CALLBACKS + join.invitation(), Wait.NEW);
    if (turn.membership.invitations().containsKey(join.invitation())
        && calls.ticks() < MAX_CALLBACKS) {
      turn.waits.put(CALLBACKS + join.invitation(), calls.later());
      turn.request(join.self(), new Message.Probe(join.link() + " " + calls.ticks()));
      turn.reply(join.self().key(), new Message.CallingBack(join.invitation()));
    }
  }

  private Message.Welcome answerTo(Message.Join join) {
    Optional<String> awaited =
        turn.membership.invitations().containsKey(join.invitation())
            ? lackOfAdmission(join.self())
            : Optional.empty();
    if (awaited.isPresent()) {
      return new Message.Welcome(join.link(), awaited.get(), null, true);
    }
    String refusal = admit(join);
    return new Message.Welcome(join.link(), refusal, refusal == null ? turn.contact() : null);
  }

  /** J6: the newcomer has the same authorities, and will ask the same of its sponsor. */
  private Optional<String> lackOfAdmission(Contact newcomer) {
    Admissions admissions = new Admissions(turn);
    return admissions.lacksOwn()
        ? Optional.of(
            "The sponsor '"
                + turn.self
                + "' has yet to be admitted itself. Present its signatures there.")
        : admissions.objectionTo(newcomer);
  }

  private @Nullable String admit(Message.Join join) {
    Link made = turn.links.byId.get(join.link());
    if (made != null && made.peer().id().equals(join.self().id())) {
      return null;
    }
    if (!turn.membership.invitations().containsKey(join.invitation())) {
      return "The invitation is used, expired or void. Ask for a new one.";
    }
    // J3: a refusal uses the invitation up too, or a late copy of the request could undo it.
    turn.membership = turn.membership.changingInvitations(open -> open.remove(join.invitation()));
    String obstacle =
        Identity.isName(join.self().name())
            ? obstacleTo(turn, join.self().id())
            : "The name is not printable.";
    if (obstacle == null) {
      turn.links.byId.put(
          join.link(),
          Link.active(
              join.link(), join.self(), Link.Direction.of(turn.settings.directed(), false)));
    }
    return obstacle == null ? null : obstacle + " Then ask for a new invitation.";
  }

  private void onWelcome(Link link, Message.Welcome welcome) {
    Contact sponsor = welcome.self();
    if (welcome.waits() != null
        || (sponsor != null
            && !isAdmitted(
                link.peer().admittedBy(requireNonNullElse(sponsor.admission(), Map.of()))))) {
      return;
    }
    turn.membership = turn.membership.awaiting(null);
    if (sponsor == null) {
      turn.links.byId.remove(link.id());
    } else {
      turn.links.change(link.id(), pending -> pending.with(Link.State.ACTIVE, null));
      turn.learnFrom(link.peer().id(), sponsor);
      // The join's contact had no seal, and so has not told the sponsor what this agent can do.
      if (turn.settings.signer() != null) {
        turn.request(link.peer(), new Message.Hello(link.id(), turn.contact()));
      }
    }
  }

  private boolean isAdmitted(Contact sponsor) {
    return new Admissions(turn).objectionTo(sponsor).isEmpty();
  }

  private Optional<Link> pendingLink() {
    return Optional.ofNullable(turn.membership.joining())
        .map(join -> turn.links.byId.get(join.link()));
  }
}
