package dev.reweave.agent.members;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Effects;
import dev.reweave.protocol.Listing;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.observed.MeshAttributes;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the neighbours' tables in line with this one (rule M3): news goes on at once, and digests
 * find what was missed. It does no I/O. Times are in milliseconds.
 */
final class Gossip {
  private static final int PAGE_BYTES = 24_000;

  /** The least time between two rounds to a neighbour, in which further news gathers. */
  private static final long PAUSE = 100;

  private static final long SHORTEST_WAIT = 2000;
  private static final long LONGEST_WAIT = 60_000;

  /** What one neighbour can make this node check, in listings. The burst fills an empty table. */
  private static final int BURST = 5000;

  private static final int PER_SECOND = 200;
  private static final int COST_OF_MESSAGE = 8;

  /**
   * News makes the table search all its links, which costs as much as one listing for so many
   * places.
   */
  private static final int PLACES_FOR_LISTING = 200;

  private final MemberTable table;
  private final LongSupplier nonces;
  private final Map<String, Partner> partners = new HashMap<>();

  private static final class Partner {
    final Set<Long> owed = new HashSet<>();

    /**
     * A round ends before the next begins, so that no flood of news keeps the rest waiting for
     * ever.
     */
    final Deque<Long> round = new ArrayDeque<>();

    Contact contact;
    Message.@Nullable Listings unanswered;
    long sendAt;
    long compareAt;
    long waitForAnswer = SHORTEST_WAIT;
    long waitToCompare = SHORTEST_WAIT;

    /** When its allowance will be whole again. */
    long restedAt;

    Partner(Contact contact) {
      this.contact = contact;
    }
  }

  /** The nonces also salt the digests, so no one must be able to foresee them. */
  Gossip(MemberTable table, LongSupplier nonces) {
    this.table = table;
    this.nonces = nonces;
  }

  static boolean isSpokenBy(Contact neighbour) {
    return neighbour.attributes().containsKey(MeshAttributes.KEY);
  }

  /** A neighbour that is new, or has started again, compares its table at once. */
  void follow(List<Contact> neighbours) {
    List<Contact> speaking = neighbours.stream().filter(Gossip::isSpokenBy).toList();
    partners.keySet().retainAll(speaking.stream().map(Contact::key).collect(Collectors.toSet()));
    for (Contact neighbour : speaking) {
      Partner partner = partners.get(neighbour.key());
      if (partner == null || partner.contact.revision() < neighbour.revision()) {
        Partner fresh = new Partner(neighbour);
        fresh.restedAt = partner == null ? 0 : partner.restedAt;
        fresh.owed.add(table.own().id);
        partners.put(neighbour.key(), fresh);
      }
    }
  }

  void spread(Set<Long> news) {
    partners.values().forEach(partner -> partner.owed.addAll(news));
  }

  List<Effects.Send> due(long now) {
    List<Effects.Send> sends = new ArrayList<>();
    for (Partner partner : partners.values()) {
      // What a flood has pushed out of the table is owed no longer.
      partner.owed.removeIf(id -> table.find(id).isEmpty());
      if (now >= partner.sendAt
          && (partner.unanswered != null
              || !partner.round.isEmpty()
              || !partner.owed.isEmpty()
              || now >= partner.compareAt)) {
        if (partner.unanswered == null) {
          partner.unanswered = nextFor(partner, now);
        } else {
          partner.waitForAnswer = Math.min(LONGEST_WAIT / 4, 2 * partner.waitForAnswer);
        }
        partner.sendAt = now + partner.waitForAnswer;
        sends.add(
            new Effects.Send(partner.contact.key(), partner.contact.address(), partner.unanswered));
      }
    }
    return sends;
  }

  private Message.Listings nextFor(Partner partner, long now) {
    if (partner.round.isEmpty()) {
      table.present().stream()
          .map(row -> row.id)
          .filter(partner.owed::remove)
          .forEach(partner.round::add);
      partner.round.addAll(partner.owed);
      partner.owed.clear();
    }
    List<Message.Listings.Ranked> page = new ArrayList<>();
    for (int bytes = 0;
        !partner.round.isEmpty() && page.size() < Message.Listings.MOST;
        partner.round.remove()) {
      Optional<Row> row = table.find(partner.round.element());
      bytes += row.map(found -> found.bytes).orElse(0);
      if (bytes > PAGE_BYTES && !page.isEmpty()) {
        break;
      }
      row.ifPresent(found -> page.add(found.entry.ranked()));
    }
    boolean compares = partner.round.isEmpty() && now >= partner.compareAt;
    return new Message.Listings(
        Long.toHexString(nonces.getAsLong()),
        page,
        compares ? Math.min(Message.Listings.MOST_BUCKETS, 1 + table.present().size() / 4) : 0);
  }

  void onListed(String from, Message.Listed reply, long now) {
    Partner partner = partners.get(from);
    Message.Listings asked = partner == null ? null : partner.unanswered;
    if (partner == null || asked == null || !asked.nonce().equals(reply.nonce())) {
      return;
    }
    partner.unanswered = null;
    partner.waitForAnswer = SHORTEST_WAIT;
    partner.sendAt = partner.round.isEmpty() ? now + PAUSE : now;
    if (asked.buckets() > 0) {
      List<Integer> own = digestsFor(asked);
      List<Long> differing =
          table.present().stream()
              .map(row -> row.id)
              .filter(
                  id -> {
                    int bucket = Math.floorMod(id, own.size());
                    return reply.digests().size() == own.size()
                        && !own.get(bucket).equals(reply.digests().get(bucket));
                  })
              .toList();
      partner.owed.addAll(differing);
      partner.waitToCompare =
          differing.isEmpty() ? SHORTEST_WAIT : Math.min(LONGEST_WAIT, 2 * partner.waitToCompare);
      partner.compareAt = now + LONGEST_WAIT;
    }
    if (reply.declined()) {
      partner.compareAt = Math.min(partner.compareAt, now + partner.waitToCompare);
    }
  }

  /**
   * Nothing for a stranger, or for a neighbour that has sent too much, which then tries again
   * later.
   */
  Optional<Message> onListings(String from, Message.Listings told, boolean adoptRanks, long now) {
    Partner partner = partners.get(from);
    if (partner == null
        ? !isFarewell(from, told)
        : partner.restedAt - now > 1000L * BURST / PER_SECOND) {
      return Optional.empty();
    }
    MemberTable.Outcome outcome = table.offer(told.listings(), adoptRanks, now);
    spread(outcome.news());
    if (partner != null) {
      partner.restedAt =
          Math.max(partner.restedAt, now)
              + 1000L
                  * (COST_OF_MESSAGE + told.listings().size() + table.places() / PLACES_FOR_LISTING)
                  / PER_SECOND;
      told.listings()
          .forEach(ranked -> partner.owed.remove(Listing.idOf(ranked.listing().contact().key())));
      partner.owed.addAll(outcome.outdated());
    }
    return Optional.of(new Message.Listed(told.nonce(), outcome.declined(), digestsFor(told)));
  }

  /** A member that has left is no neighbour any more when its last listing comes. */
  private boolean isFarewell(String from, Message.Listings told) {
    return told.listings().size() == 1
        && told.listings().get(0).listing().contact().key().equals(from)
        && told.listings().get(0).listing().neighbours().isEmpty()
        && table.find(Listing.idOf(from)).filter(row -> row.neighbours.length > 0).isPresent();
  }

  private List<Integer> digestsFor(Message.Listings asked) {
    int[] digests = new int[asked.buckets()];
    for (Row row : digests.length == 0 ? List.<Row>of() : table.present()) {
      long mixed = asked.nonce().hashCode();
      for (long part :
          new long[] {row.id, row.entry.contact().revision(), row.entry.listing().serial()}) {
        mixed = HashCommon.murmurHash3(mixed + part);
      }
      digests[Math.floorMod(row.id, digests.length)] += (int) mixed;
    }
    return Arrays.stream(digests).boxed().toList();
  }
}
