package dev.reweave.agent.members;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Listing;
import dev.reweave.protocol.Message;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The members that this host knows, within a fixed room (rules M2 and M4). It does no I/O, and is
 * not safe for several threads. Times are in milliseconds of the epoch.
 */
final class MemberTable {
  /** A listing must fit a message. */
  private static final int MOST_BYTES = 56_000;

  /** So long a former member's last listing keeps older ones out. */
  private static final long REMEMBERED = Duration.ofDays(90).toMillis();

  private static final long RECENT = Duration.ofDays(1).toMillis();
  private static final long HIGHEST_GIVEN_RANK = 1L << 48;
  private static final Comparator<Row> YOUNGEST_FIRST =
      Comparator.comparingLong((Row row) -> row.entry.rank()).reversed();

  private final Examiner examiner;
  private final int limit;
  private final Map<Long, Row> rows = new HashMap<>();
  private Row own;
  private LinkGraph graph;
  private long rank;
  private long version;
  private long versionOfMembers;

  /**
   * What has come of some listings, by their ids.
   *
   * @param news what the other neighbours should hear
   * @param outdated those of which the table has a later one
   */
  record Outcome(Set<Long> news, Set<Long> outdated, boolean declined) {}

  /**
   * The first entry is the node's own. The table has room for twice the limit, so that a flood is
   * the larger half.
   */
  MemberTable(List<Entry> stored, Examiner examiner, int limit) {
    this.examiner = examiner;
    this.limit = limit;
    own = new Row(stored.get(0));
    for (Entry entry : stored) {
      put(
          new Row(
              new Entry(
                  entry.listing(),
                  entry.claims(),
                  entry.rank(),
                  entry.admitted() || examiner.isAdmitted(entry.contact()),
                  entry.absentSince())));
    }
    rows.put(own.id, own);
    graph = LinkGraph.of(own, rows);
  }

  private void put(Row row) {
    rows.put(row.id, row);
    rank =
        row.entry.claims().stream()
            .mapToLong(Claim::rank)
            .reduce(Math.max(rank, row.entry.rank()), Math::max);
    version++;
  }

  /** Returns the news that follows from it. */
  Set<Long> replaceOwn(Listing listing, long now) {
    List<Claim> claims = own.entry.claims();
    if (!listing.contact().equals(own.entry.contact())) {
      claims = ranked(examiner.claimsOf(listing.contact()), claims, List.of());
      versionOfMembers++;
    }
    own = new Row(new Entry(listing, claims, 0, true, 0));
    put(own);
    Set<Long> news = new HashSet<>(Set.of(own.id));
    settle(Set.of(), Set.of(), news, now);
    return news;
  }

  /** With {@code adoptRanks}, who came first is as the sender has seen it. */
  Outcome offer(List<Message.Listings.Ranked> offers, boolean adoptRanks, long now) {
    Set<Long> news = new HashSet<>();
    Set<Long> outdated = new HashSet<>();
    Set<Long> strangers = new HashSet<>();
    Set<Long> grown = new HashSet<>();
    for (Message.Listings.Ranked offer : offers) {
      Listing listing = offer.listing();
      long id = Listing.idOf(listing.contact().key());
      Row known = rows.get(id);
      if (known != null && known.entry.listing().supersedes(listing)) {
        outdated.add(id);
      } else if (id != own.id && (known == null || listing.supersedes(known.entry.listing()))) {
        rowOf(listing, known, adoptRanks ? offer.ranks() : List.of())
            .ifPresent(
                row -> {
                  if (known == null) {
                    strangers.add(id);
                  } else if (!known.entry.contact().equals(listing.contact())) {
                    versionOfMembers++;
                  }
                  if (known != null && row.places > known.places) {
                    grown.add(id);
                  }
                  put(row);
                  news.add(id);
                });
      }
    }
    if (adoptRanks && !strangers.isEmpty()) {
      // For those whom this node introduces in turn, it came after these.
      own.entry = own.entry.rankedAt(++rank);
    }
    if (!news.isEmpty()) {
      settle(strangers, grown, news, now);
    }
    return new Outcome(news, outdated, !rows.keySet().containsAll(strangers));
  }

  private Optional<Row> rowOf(Listing listing, @Nullable Row known, List<Long> given) {
    if (!examiner.isGenuine(listing)) {
      return Optional.empty();
    }
    Contact contact = listing.contact();
    boolean admitted = (known != null && known.entry.admitted()) || examiner.isAdmitted(contact);
    // As with links, a member from before the authorities stays.
    if (!admitted
        && known == null
        && examiner.hasAuthorities()
        && !own.confirms(Listing.idOf(contact.key()))) {
      return Optional.empty();
    }
    List<Claim> claims =
        known == null
            ? ranked(examiner.claimsOf(contact), List.of(), given)
            : known.entry.contact().equals(contact)
                ? known.entry.claims()
                : ranked(examiner.claimsOf(contact), known.entry.claims(), List.of());
    // A stranger counts as absent until the search has reached it.
    return Optional.of(
            new Row(
                known == null
                    ? new Entry(
                        listing,
                        claims,
                        claims.stream().mapToLong(Claim::rank).min().orElse(++rank),
                        admitted,
                        1)
                    : new Entry(
                        listing, claims, known.entry.rank(), admitted, known.entry.absentSince())))
        .filter(row -> row.bytes <= MOST_BYTES);
  }

  /** Each claim has a rank of its own, or an old member could take what a younger one holds. */
  private List<Claim> ranked(List<Claim> claims, List<Claim> before, List<Long> given) {
    Map<Claim, Claim> kept = new HashMap<>();
    before.forEach(claim -> kept.put(claim.ranked(0), claim));
    long fresh = ++rank;
    return IntStream.range(0, claims.size())
        .mapToObj(
            at ->
                kept.getOrDefault(
                    claims.get(at),
                    claims
                        .get(at)
                        .ranked(
                            given.size() == claims.size()
                                ? Math.max(0, Math.min(given.get(at), HIGHEST_GIVEN_RANK))
                                : fresh)))
        .toList();
  }

  private void settle(Set<Long> strangers, Set<Long> grown, Set<Long> news, long now) {
    graph = LinkGraph.of(own, rows);
    if (graph.places() > 2 * limit) {
      List<Row> crowd = graph.crowd();
      // Without a crowd, those go that have just come or grown.
      drop(
          crowd.isEmpty()
              ? graph.rows().stream()
                  .filter(row -> !row.isPresent() || grown.contains(row.id))
                  .toList()
              : crowd,
          YOUNGEST_FIRST,
          graph.places() - 2 * limit);
      graph = LinkGraph.of(own, rows);
    }
    rows.values().removeIf(row -> strangers.contains(row.id) && !graph.reaches(row.id));
    List<Row> former = new ArrayList<>();
    for (Row row : rows.values()) {
      if (graph.reaches(row.id) != row.isPresent()) {
        row.entry = row.entry.absentSince(row.isPresent() ? now : 0);
        versionOfMembers++;
        if (row.isPresent()) {
          news.add(row.id);
        }
      }
      if (!row.isPresent()) {
        former.add(row);
      }
    }
    forgetExcess(former, now);
    news.retainAll(rows.keySet());
  }

  /** One that has only just gone may have been cut off for its name's sake, so it stays longest. */
  private void forgetExcess(List<Row> former, long now) {
    drop(
        former,
        Comparator.comparing((Row row) -> now - row.entry.absentSince() < RECENT)
            .thenComparingInt(row -> -row.places)
            .thenComparing(YOUNGEST_FIRST),
        former.stream().mapToInt(row -> row.places).sum() - limit / 2);
    drop(
        former.stream().filter(row -> now - row.entry.absentSince() > REMEMBERED).toList(),
        YOUNGEST_FIRST,
        Integer.MAX_VALUE);
  }

  /** Spares the first holder of each name that has a right here. */
  private void drop(List<Row> among, Comparator<Row> order, int places) {
    if (places <= 0 || among.isEmpty()) {
      return;
    }
    Collection<Row> spared =
        rows.values().stream()
            .filter(row -> examiner.isNamed(row.entry.contact().name()))
            .collect(
                Collectors.toMap(
                    row -> row.entry.contact().name(),
                    row -> row,
                    BinaryOperator.minBy(
                        Comparator.comparingLong(row -> row.entry.claims().get(0).rank()))))
            .values();
    int freed = 0;
    for (Row row :
        among.stream()
            .filter(other -> other != own && !spared.contains(other))
            .sorted(order)
            .toList()) {
      if (freed < places) {
        rows.remove(row.id);
        versionOfMembers++;
        freed += row.places;
      }
    }
  }

  /** Lets all later claims come before those of a former member. */
  void forfeit(String key) {
    find(Listing.idOf(key))
        .filter(row -> !row.isPresent())
        .ifPresent(
            row -> {
              row.entry = row.entry.rankedAt(++rank);
              put(row);
              versionOfMembers++;
            });
  }

  /**
   * Whether a join must be refused. The largest group may be one member's flood, which must not
   * keep others out.
   */
  boolean isFull() {
    return graph.places() - graph.largestGroup() >= limit;
  }

  int places() {
    return graph.places();
  }

  Optional<Row> find(long id) {
    return Optional.ofNullable(rows.get(id));
  }

  Row own() {
    return own;
  }

  /** In an order in which a neighbour can take them. */
  List<Row> present() {
    return graph.rows();
  }

  /** The node's own first. */
  List<Entry> entries() {
    return Stream.concat(Stream.of(own), rows.values().stream().filter(row -> row != own))
        .map(row -> row.entry)
        .toList();
  }

  /** Rises with every change. */
  long version() {
    return version;
  }

  /** Rises with those that may alter a {@link Roster}. */
  long versionOfMembers() {
    return versionOfMembers;
  }
}
