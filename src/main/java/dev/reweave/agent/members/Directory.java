package dev.reweave.agent.members;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Effects;
import dev.reweave.protocol.Listing;
import dev.reweave.protocol.Message;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;

/**
 * One node's part in the exchange of listings, without I/O or threads. Times are in milliseconds of
 * the epoch.
 */
final class Directory {
  /** A plan changes links faster than all hosts should hear of it. */
  private static final long BETWEEN_LISTINGS = 2000;

  /** So long a newcomer takes its sponsor's word on who came first. */
  private static final long INTRODUCTION = 60_000;

  final MemberTable table;
  final Gossip gossip;
  private final UnaryOperator<Listing> signer;
  private final OwnLinks links;
  private final long introducedAt;
  private final String sponsor;
  private OwnLinks.Ids listed;
  private long listedAt;

  /** What the node's state says of its place. A node that has left has its last neighbour here. */
  record Place(Contact self, List<Contact> neighbours, Set<String> gone, boolean hasLeft) {}

  /** The sponsor's key is empty for a node that has none. */
  Directory(
      Contact self,
      String sponsor,
      List<Entry> stored,
      Examiner examiner,
      int limit,
      UnaryOperator<Listing> signer,
      LongSupplier nonces,
      long now) {
    this.signer = signer;
    this.sponsor = sponsor;
    table =
        new MemberTable(
            stored.isEmpty()
                ? List.of(new Entry(Listing.bare(self), examiner.claimsOf(self), 0, true, 0))
                : stored,
            examiner,
            limit);
    gossip = new Gossip(table, nonces);
    listed = OwnLinks.Ids.of(table.own());
    links = new OwnLinks(listed, now);
    introducedAt = stored.size() > 1 ? 0 : now + INTRODUCTION;
  }

  /** Returns the messages that are due. */
  List<Effects.Send> follow(Place place, long now) {
    if (place.hasLeft() && !listed.equals(OwnLinks.Ids.NONE)) {
      // Its last neighbour takes nothing more from it but its own listing.
      gossip.follow(List.of());
    }
    gossip.follow(place.neighbours());
    OwnLinks.Ids ids =
        place.hasLeft() ? OwnLinks.Ids.NONE : links.follow(place.neighbours(), place.gone(), now);
    Listing last = table.own().entry.listing();
    boolean sameContact =
        last.serial() > 0
            && last.contact().revision() == place.self().revision()
            && Objects.equals(last.contact().admission(), place.self().admission());
    if (!sameContact
        || (!ids.equals(listed) && (place.hasLeft() || now - listedAt >= BETWEEN_LISTINGS))) {
      gossip.spread(
          table.replaceOwn(
              signer.apply(
                  Listing.of(
                      sameContact ? last.contact() : place.self(),
                      last.serial() + 1,
                      ids.neighbours(),
                      ids.beyond())),
              now));
      listed = ids;
      listedAt = now;
    }
    offerBare(
        place.neighbours().stream()
            .filter(neighbour -> neighbour.hasSeal() && !Gossip.isSpokenBy(neighbour))
            .toList(),
        now);
    return gossip.due(now);
  }

  /**
   * Takes what a neighbour of release 0.1.0 passes on. Those that are new count once they are
   * listed, and it names them again.
   */
  void onPage(String from, List<Contact> page, long now) {
    page.stream()
        .map(contact -> Listing.idOf(contact.key()))
        .filter(id -> id != table.own().id)
        .forEach(id -> links.notePaged(from, id, now));
    offerBare(page, now);
  }

  private void offerBare(List<Contact> contacts, long now) {
    gossip.spread(
        table
            .offer(
                contacts.stream()
                    .filter(contact -> listed.has(Listing.idOf(contact.key())))
                    .map(contact -> new Message.Listings.Ranked(Listing.bare(contact), List.of()))
                    .toList(),
                false,
                now)
            .news());
  }

  Optional<Message> onListings(String from, Message.Listings told, long now) {

    return gossip.onListings(from, told, from.equals(sponsor) && now < introducedAt, now);
  }
}
