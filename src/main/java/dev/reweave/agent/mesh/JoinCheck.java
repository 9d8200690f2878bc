package dev.reweave.agent.mesh;

import dev.reweave.agent.members.Member;
import dev.reweave.agent.members.MemberExchange;
import dev.reweave.agent.members.Roster;
import dev.reweave.host.MemberNames;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rule J9: a sponsor in a mesh lets no one join with the name or the address of a member that it
 * knows.
 */
public record JoinCheck(MeshMember self) {
  /** Nothing if the state machine may answer. */
  public Optional<Message.Welcome> objectionTo(
      Message.Join join, Node node, Roster roster, boolean full) {
    Contact newcomer = join.self();
    // A neighbour whose agent has yet to start is in no table.
    List<Contact> known =
        Stream.of(
                Stream.of(node.settings().self()),
                node.stored().neighbours().stream(),
                roster.members().stream().map(Member::contact))
            .flatMap(Function.identity())
            .toList();
    if (known.stream().anyMatch(member -> member.key().equals(newcomer.key()))) {
      return Optional.empty();
    }
    if (full) {
      return refusal(
          join,
          "The mesh is at its limit of "
              + MemberExchange.LIMIT
              + " members. Have one leave, and ask for a new invitation.",
          null);
    }
    Optional<Contact> namesake =
        known.stream()
            .filter(
                member ->
                    MemberNames.labelOf(member.name()).equals(MemberNames.labelOf(newcomer.name())))
            .findFirst();
    if (namesake.isPresent()) {
      return refusal(
          join,
          "The mesh has a member '"
              + namesake.get().name()
              + "' already. Choose another name with --node, and ask for a new invitation. If that"
              + " member's folder is lost for good, have each of its neighbours run reweave evict"
              + " first.",
          null);
    }
    Map<String, String> taken = new HashMap<>();
    known.forEach(member -> taken.putIfAbsent(addressOf(member), member.name()));
    String address = addressOf(newcomer);
    if (!taken.containsKey(address)) {
      return Optional.empty();
    }
    boolean drawn = address.equals(self.names.ipv4(newcomer.key()));
    String free = drawn ? self.names.freeIpv4(newcomer.key(), taken.keySet()).orElse(null) : null;
    if (drawn && free == null) {
      return refusal(
          join,
          "The mesh's prefix "
              + self.names.ipv4Prefix()
              + " has no free address. Have a member leave, and ask for a new invitation.",
          null);
    }
    return refusal(
        join,
        "'"
            + taken.get(address)
            + "' has the mesh address "
            + address
            + " already. Give a free one with --mesh-address"
            + (drawn ? "." : ", and ask for a new invitation."),
        free);
  }

  /** A newcomer of release 0.1.0 does not tell its address. */
  private String addressOf(Contact contact) {
    return new MeshClaims(self.names)
        .addressOf(contact)
        .orElseGet(() -> self.names.ipv4(contact.key()));
  }

  private static Optional<Message.Welcome> refusal(
      Message.Join join, String text, @Nullable String freeAddress) {
    return Optional.of(new Message.Welcome(join.link(), text, null, null, freeAddress));
  }
}
