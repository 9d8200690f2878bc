package dev.reweave.agent.authority;

import dev.reweave.agent.store.NodeFolder;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.Node;
import dev.reweave.protocol.trust.Authorities;
import dev.reweave.protocol.trust.Certificate;
import dev.reweave.protocol.trust.Statement;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a node's operator is told about the signatures that it holds and lacks. */
public record Receipt(boolean complete, List<String> progress, List<String> warnings) {

  public static Receipt of(
      NodeFolder.Charter charter, Node before, Node after, List<Certificate> presented) {
    List<Statement> statements = presented.stream().map(Certificate::statement).distinct().toList();
    return new Receipt(
        statements.stream().allMatch(statement -> shortfallOf(statement, after).isEmpty()),
        statements.stream().map(statement -> progressOf(statement, after)).toList(),
        statements.stream()
            .flatMap(statement -> warningsOf(statement, charter, before, after))
            .toList());
  }

  /** How to get a node admitted, if its own authorities have yet to. */
  public static Optional<String> adviceOnAdmission(NodeFolder.Charter charter, Node node) {
    Identity self = node.settings().self().id();
    return shortfallOf(new Statement.Admission(self.name(), self.key()), node)
        .map(
            shortfall ->
                "The admission of '%s' %s Each authority runs: reweave authority admit %s --key FILE%nThen hand the lines to the node with: reweave present FOLDER SIGNATURE..."
                    .formatted(self, shortfall, lineOf(charter, self)));
  }

  private static String progressOf(Statement statement, Node node) {
    String subject =
        statement instanceof Statement.Appointment appointment
            ? "Version " + appointment.authorities().version() + " of the authorities"
            : (statement instanceof Statement.Admission
                    ? "The admission of '"
                    : "The revocation of '")
                + statement.fields().get(0)
                + "'";
    if (node.authorities() == null) {
      return subject
          + " is kept, with the signatures of "
          + String.join(", ", node.credentials().admission().keySet())
          + ". This node has no authorities by which to count them.";
    }
    return subject
        + " "
        + shortfallOf(statement, node)
            .orElse(
                statement instanceof Statement.Admission
                    ? "has its quorum."
                    : "has its quorum, and spreads from this node whenever it runs.");
  }

  private static Optional<String> shortfallOf(Statement statement, Node node) {
    Authorities authorities = node.authorities();
    if (authorities == null
        || !(statement instanceof Statement.Admission
            || node.credentials().lacks(statement, authorities))) {
      return Optional.empty();
    }
    Set<String> signers = node.credentials().signaturesOf(statement).keySet();
    int shortfall = authorities.shortfallOf(signers);
    return shortfall == 0
        ? Optional.empty()
        : Optional.of(
            "lacks %d of %d signatures. These have yet to sign: %s."
                .formatted(
                    shortfall,
                    authorities.quorum(),
                    authorities.keys().stream()
                        .filter(key -> !signers.contains(key))
                        .collect(Collectors.joining(", "))));
  }

  private static Stream<String> warningsOf(
      Statement statement, NodeFolder.Charter charter, Node before, Node after) {
    if (statement instanceof Statement.Revocation revoked) {
      Collection<Link> links = before.stored().links().values();
      return !links.isEmpty()
              && links.stream().allMatch(link -> link.peer().key().equals(revoked.key()))
          ? Stream.of(
              "'"
                  + revoked.name()
                  + "' is this node's only neighbour, so its revocation cuts this node off, and"
                  + " cannot spread from here. Link this node to another member, by a plan or an"
                  + " invitation.")
          : Stream.empty();
    }
    return statement instanceof Statement.Appointment appointment
        ? whatLapsesUnder(appointment.authorities(), charter, after)
        : Stream.empty();
  }

  private static Stream<String> whatLapsesUnder(
      Authorities next, NodeFolder.Charter charter, Node node) {
    Stream<String> own =
        next.shortfallOf(node.credentials().admission().keySet()) == 0
            ? Stream.empty()
            : Stream.of(
                "These authorities have not admitted this node, so it would get no new neighbour."
                    + " Have them admit it, and any other member that GET /overlays/{name}/nodes"
                    + " shows without their signatures.");
    return Stream.concat(
        own,
        node.credentials().decided().stream()
            .map(Certificate::statement)
            .distinct()
            .filter(
                known ->
                    known instanceof Statement.Revocation && node.credentials().lacks(known, next))
            .map(
                known ->
                    "Newcomers would not take this revocation, so have the new authorities sign it"
                        + " again: "
                        + lineOf(
                            charter, new Identity(known.fields().get(0), known.fields().get(1)))));
  }

  private static String lineOf(NodeFolder.Charter charter, Identity node) {
    return new Lines.Named(charter.overlay(), charter.overlayId(), node).toLine();
  }
}
