package dev.reweave.supervisor.agents;

import static java.util.Objects.requireNonNull;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.Membership;
import dev.reweave.protocol.Message;
import dev.reweave.topology.Components;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** What the nodes of an overlay have reported, and the topology that follows from it. */
public final class Census {
  private final SortedMap<String, Member> members = new TreeMap<>();
  private final SortedMap<String, Message.Report> reports = new TreeMap<>();
  private final Set<String> conflicts = new TreeSet<>();
  private final SortedMap<String, String> troubles = new TreeMap<>();

  /** Each member counts as silent until it has reported. */
  Census(Collection<Member> known) {
    known.forEach(member -> members.put(member.name(), member.silent()));
  }

  /** Ends the census, given what came from some nodes instead of a report. */
  void close(Map<String, String> causesOfSilence) {
    dropDeparted();
    troubles.putAll(causesOfSilence);
    troubles.keySet().retainAll(members.keySet());
    troubles.keySet().removeAll(reports.keySet());
  }

  Member member(String name) {
    return requireNonNull(members.get(name));
  }

  ReportedContacts contacts(Predicate<Contact> isGenuine) {
    return new ReportedContacts(reports, isGenuine);
  }

  void noteSilence(String name) {
    reports.remove(name);
    members.computeIfPresent(name, (same, member) -> member.silent());
  }

  /** A node that left or was evicted stops being a member once no one reports a link to it. */
  private void dropDeparted() {
    Set<String> linked =
        reports.values().stream()
            .flatMap(report -> report.links().stream())
            .map(link -> link.peer().key())
            .collect(Collectors.toSet());
    members.values().removeIf(member -> hasDeparted(member) && !linked.contains(member.key()));
    reports.keySet().retainAll(members.keySet());
  }

  private boolean hasDeparted(Member member) {
    Message.Report own = reports.get(member.name());
    return own == null
        ? reports.values().stream().anyMatch(report -> report.gone().contains(member.key()))
        : own.status() == Membership.Status.LEFT;
  }

  /** The connected parts of the members that no one has evicted, largest first. */
  List<List<String>> survivingParts(Topology topology) {
    return new Components(
            topology.on(
                NodeNames.of(
                    members.values().stream()
                        .filter(member -> !hasDeparted(member))
                        .map(Member::name)
                        .toList())))
        .parts();
  }

  void note(Member member, Message.Report report) {
    members.put(member.name(), member.answering(report));
    reports.put(member.name(), report);
    Stream<Contact> linked =
        report.links().stream().filter(link -> link.state() != Link.State.PENDING).map(Link::peer);
    for (Contact peer : Stream.concat(linked, Stream.ofNullable(report.lastNeighbour())).toList()) {
      members.putIfAbsent(peer.name(), Member.unseen(peer));
      if (!isMember(peer)) {
        conflicts.add(
            "'"
                + member.name()
                + "' has a neighbour '"
                + peer.name()
                + "' whose name belongs to another key. It is left out; have it leave, and join"
                + " under a new name.");
      }
    }
  }

  public boolean heardFrom(String node) {
    return reports.containsKey(node);
  }

  /** Whether some node knows that an order has committed. */
  public boolean isApplied(String orderId) {
    return reports.values().stream().anyMatch(report -> report.applied().contains(orderId));
  }

  /** What came instead of a node's report, if anything did. No signature vouches for it. */
  public Optional<String> causeOfSilence(String node) {
    return Optional.ofNullable(troubles.get(node));
  }

  List<String> warnings() {
    return Comparison.firstOf(
        Stream.concat(
            conflicts.stream(),
            troubles.entrySet().stream()
                .map(
                    trouble ->
                        "'" + trouble.getKey() + "' gives no report. " + trouble.getValue())));
  }

  Collection<Member> members() {
    return members.values();
  }

  /** A step that has committed counts as done. Between two silent nodes, the copy stands. */
  Topology topology(Topology copy) {
    NodeNames names = NodeNames.of(members.keySet());
    List<Message.Report.Decided> decided =
        reports.values().stream().flatMap(report -> report.decided().stream()).toList();
    Set<String> created =
        decided.stream().map(Message.Report.Decided::id).collect(Collectors.toSet());
    Set<String> consumed =
        decided.stream()
            .flatMap(step -> Stream.ofNullable(step.consumed()))
            .collect(Collectors.toSet());
    Map<String, Long> links = new HashMap<>();
    reports.forEach(
        (name, report) -> {
          for (Link link : report.links()) {
            if (created.contains(link.id())
                || (link.state() != Link.State.PENDING
                    && !consumed.contains(link.id())
                    && farEndMayHold(link))) {
              long outward = Links.of(names.id(name), names.id(link.peer().name()));
              if (isMember(link.peer())) {
                links.put(
                    link.id(),
                    link.direction() == Link.Direction.IN ? Links.reversed(outward) : outward);
              }
            }
          }
        });
    LongStream unreported =
        Arrays.stream(copy.on(names).links())
            .filter(
                link ->
                    !heardFrom(names.name(Links.tail(link)))
                        && !heardFrom(names.name(Links.head(link))));
    return new Topology(
        names,
        copy.directed(),
        LongStream.concat(links.values().stream().mapToLong(Long::longValue), unreported)
            .toArray());
  }

  private boolean isMember(Contact contact) {
    Member member = members.get(contact.name());
    return member != null && member.key().equals(contact.key());
  }

  private boolean farEndMayHold(Link link) {
    Message.Report far = reports.get(link.peer().name());
    return far == null || far.links().stream().anyMatch(end -> end.id().equals(link.id()));
  }
}
