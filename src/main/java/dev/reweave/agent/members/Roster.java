package dev.reweave.agent.members;

import static java.util.Objects.requireNonNull;

import dev.reweave.protocol.Contact;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Who the other members are, and what each holds (rule M5).
 *
 * @param former those to which no link leads now, unless they have left or this host refuses them
 * @param contested the former members that hold what a present one claims
 */
public record Roster(List<Member> members, List<Member> former, List<Contact> contested) {
  public static final Roster EMPTY = new Roster(List.of(), List.of(), List.of());

  /** As a folder has it, whether or not its agent is running. */
  public static Roster storedIn(Path folder, Set<String> gone, boolean hasAuthorities)
      throws IOException {
    List<Entry> stored = new MemberFile(folder).read();
    return stored.isEmpty() ? EMPTY : of(stored, gone, hasAuthorities);
  }

  /** The first entry is the node's own, whose claims come before all others. */
  static Roster of(List<Entry> entries, Set<String> gone, boolean hasAuthorities) {
    Entry own = entries.get(0);
    List<Entry> others =
        entries.stream()
            .skip(1)
            .filter(entry -> !gone.contains(entry.contact().key()))
            .map(
                entry ->
                    entry.admitted() || !hasAuthorities
                        ? entry
                        : entry.claiming(
                            entry.claims().stream()
                                .filter(
                                    claim ->
                                        claim.kind() != Claim.Kind.NAME
                                            && claim.kind() != Claim.Kind.HOST_NAME)
                                .toList()))
            .sorted(
                Comparator.comparingLong(Entry::rank).thenComparing(entry -> entry.contact().key()))
            .toList();
    Map<Claim, Map.Entry<Long, Entry>> first = new HashMap<>();
    for (Entry entry : Stream.concat(Stream.of(own), others.stream()).toList()) {
      entry
          .claims()
          .forEach(
              claim ->
                  first.merge(
                      claim.ranked(0),
                      Map.entry(entry.equals(own) ? -1 : claim.rank(), entry),
                      (earlier, later) -> later.getKey() < earlier.getKey() ? later : earlier));
    }
    List<Member> members = new ArrayList<>();
    List<Member> former = new ArrayList<>();
    Set<Contact> contested = new LinkedHashSet<>();
    for (Entry entry : others) {
      List<Claim> held = new ArrayList<>();
      List<Claim> lost = new ArrayList<>();
      for (Claim claim : entry.claims()) {
        Entry holder =
            claim.kind() == Claim.Kind.SUBNET
                ? entry
                : requireNonNull(first.get(claim.ranked(0))).getValue();
        (holder.equals(entry) ? held : lost).add(claim);
        if (holder.absentSince() != 0 && entry.absentSince() == 0) {
          contested.add(holder.contact());
        }
      }
      if (entry.absentSince() == 0
          || !entry.listing().neighbours().isEmpty()
          || entry.listing().serial() == 0) {
        (entry.absentSince() == 0 ? members : former)
            .add(new Member(entry.contact(), List.copyOf(held), List.copyOf(lost)));
      }
    }
    return new Roster(List.copyOf(members), List.copyOf(former), List.copyOf(contested));
  }
}
