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
import dev.reweave.web.Secrets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the nodes of an overlay have reported, and the topology that follows from it. */
public final class Census {
  private final SortedMap<String, Member> members;
  private final SortedMap<String, Message.Report> reports;

  private final Set<String> conflicts = new TreeSet<>();
  private final SortedMap<String, String> troubles = new TreeMap<>();

  Census(SortedMap<String, Member> members, SortedMap<String, Message.Report> reports) {
    this.members = members;
    this.reports = reports;
  }

  /**
   * Asks every member, and every neighbour of theirs that the supervisor did not know. Then it
   * passes on the contacts that some lack.
   */
  static Census take(FleetClient client, long epoch) {
    Message.Survey survey = new Message.Survey(Secrets.fresh(), epoch);
    Census census = new Census(new TreeMap<>(client.members), new TreeMap<>());
    Set<String> soughtElsewhere = new HashSet<>();
    for (List<Member> wave = List.copyOf(client.members.values()); !wave.isEmpty(); ) {
      List<CompletableFuture<Optional<Message.Report>>> replies =
          wave.stream().map(member -> client.ask(member, survey, Message.Report.class)).toList();
      List<Member> found = new ArrayList<>();
      for (int at = 0; at < wave.size(); at++) {
        census.note(wave.get(at), replies.get(at).join().orElse(null), found);
      }
      wave = found.isEmpty() ? census.perhapsMoved(client, soughtElsewhere) : found;
    }
    census.forwardContacts(client);
    census.dropDeparted();
    census.troubles.putAll(client.troubles);
    census.troubles.keySet().retainAll(census.members.keySet());
    census.troubles.keySet().removeAll(census.reports.keySet());
    return census;
  }

  /**
   * Silent members, at the addresses that their neighbours give. A halted one is not left for its
   * copy, since its operator must choose between them.
   */
  private List<Member> perhapsMoved(FleetClient client, Set<String> soughtAlready) {
    ReportedContacts contacts = new ReportedContacts(reports, client::isGenuine);
    return members.values().stream()
        .filter(member -> !heardFrom(member.name()) && !client.halted.contains(member.name()))
        .flatMap(
            member ->
                contacts
                    .addressOf(member)
                    .filter(address -> !address.equals(member.address()))
                    .map(member::at)
                    .stream())
        .filter(member -> soughtAlready.add(member.name()))
        .toList();
  }

  private void forwardContacts(FleetClient client) {
    new ReportedContacts(reports, client::isGenuine)
        .news().stream()
            .map(
                news ->
                    client.ask(
                        requireNonNull(members.get(news.recipient())),
                        new Message.Forwarded(news.contact()),
                        Message.class))
            .toList()
            .forEach(CompletableFuture::join);
    client.halted.forEach(this::noteSilence);
  }

  private void noteSilence(String name) {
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

  private void note(Member member, Message.@Nullable Report report, List<Member> found) {
    if (report == null) {
      noteSilence(member.name());
      return;
    }
    members.put(member.name(), member.answering(report));
    reports.put(member.name(), report);
    Stream<Contact> linked =
        report.links().stream().filter(link -> link.state() != Link.State.PENDING).map(Link::peer);
    for (Contact peer : Stream.concat(linked, Stream.ofNullable(report.lastNeighbour())).toList()) {
      Member neighbour = Member.unseen(peer.name(), peer.key(), peer.address());
      if (members.putIfAbsent(peer.name(), neighbour) == null) {
        found.add(neighbour);
      } else if (!isMember(peer)) {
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
