package dev.reweave.supervisor.fleet;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.Message;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the nodes remember of each other: where a silent one may be, and who is out of date. */
final class ReportedContacts {

  private final Map<String, Message.Report> reports;
  private final Predicate<Contact> isGenuine;

  /** One contact from each report that names the node, so that a liar cannot cause much work. */
  private final Map<Identity, List<Contact>> remembered = new HashMap<>();

  private final Map<Identity, List<String>> reporters = new HashMap<>();

  /** A signed contact, and the member that should see it. */
  record News(String recipient, Contact contact) {}

  ReportedContacts(Map<String, Message.Report> reports, Predicate<Contact> isGenuine) {
    this.reports = reports;
    this.isGenuine = isGenuine;
    reports.forEach(
        (reporter, report) ->
            contactsIn(report)
                .collect(
                    Collectors.toMap(Contact::id, Function.identity(), ReportedContacts::later))
                .forEach(
                    (id, contact) -> {
                      remembered.computeIfAbsent(id, first -> new ArrayList<>()).add(contact);
                      reporters.computeIfAbsent(id, first -> new ArrayList<>()).add(reporter);
                    }));
  }

  /** The members that say they have a link or a step with this one. */
  List<String> reportersOf(Member member) {
    return reporters.getOrDefault(new Identity(member.name(), member.key()), List.of());
  }

  /**
   * Where neighbours last heard from a node. Only for one that signs no contacts is their bare word
   * taken.
   */
  Optional<String> addressOf(Member member) {
    List<Contact> heard =
        remembered.getOrDefault(new Identity(member.name(), member.key()), List.of());
    // Nearly every silent node is merely away, and then no signature needs checking.
    if (heard.stream().allMatch(contact -> contact.address().equals(member.address()))) {
      return Optional.empty();
    }
    return heard.stream()
        .filter(isGenuine)
        .reduce(ReportedContacts::later)
        .or(
            () ->
                heard.stream()
                    .filter(contact -> contact.revision() > 0)
                    .reduce(ReportedContacts::later))
        .map(Contact::address);
  }

  List<News> news() {
    return reports.entrySet().stream()
        .flatMap(
            entry ->
                Stream.concat(
                        rivalOf(entry.getValue().self()).stream(), movesUnknownTo(entry.getValue()))
                    .map(contact -> new News(entry.getKey(), contact)))
        .toList();
  }

  /** The node itself judges whether this shows a copy of it, or only that its report came first. */
  private Optional<Contact> rivalOf(Contact own) {
    return remembered.getOrDefault(own.id(), List.of()).stream()
        .filter(own::lacks)
        .filter(isGenuine)
        .reduce(ReportedContacts::later);
  }

  private Stream<Contact> movesUnknownTo(Message.Report report) {
    return contactsIn(report)
        .flatMap(
            known ->
                Stream.ofNullable(reports.get(known.name()))
                    .map(Message.Report::self)
                    .filter(
                        own ->
                            (!own.address().equals(known.address())
                                    || !Objects.equals(own.admission(), known.admission()))
                                && own.supersedes(known)))
        .distinct()
        .filter(isGenuine);
  }

  private static Stream<Contact> contactsIn(Message.Report report) {

    return Stream.of(
            report.links().stream().map(Link::peer),
            Stream.ofNullable(report.lastNeighbour()),
            report.cast().stream())
        .flatMap(Function.identity());
  }

  private static Contact later(Contact one, Contact other) {
    return other.supersedes(one) ? other : one;
  }
}
