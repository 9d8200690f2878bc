package dev.reweave.agent.members;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Listing;
import dev.reweave.protocol.Node;
import dev.reweave.protocol.trust.Authorities;
import dev.reweave.protocol.trust.Certificate;
import dev.reweave.protocol.trust.Statement;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Judges contacts as one running node does. */
public final class NodeExaminer implements Examiner {
  private final Supplier<Node> node;
  private final Envelopes envelopes;
  private final MeshRules mesh;

  public NodeExaminer(Supplier<Node> node, Envelopes envelopes, MeshRules mesh) {
    this.node = node;
    this.envelopes = envelopes;
    this.mesh = mesh;
  }

  /** Whether the node would take it as a member on anyone's word. */
  public boolean isMember(Contact contact) {
    return !node.get().stored().membership().gone().contains(contact.key())
        && envelopes.isGenuine(contact)
        && (!hasAuthorities() || isAdmitted(contact));
  }

  @Override
  public boolean isGenuine(Listing listing) {
    return envelopes.isGenuine(listing);
  }

  @Override
  public boolean hasAuthorities() {
    return node.get().authorities() != null;
  }

  @Override
  public boolean isAdmitted(Contact contact) {
    Authorities authorities = node.get().authorities();
    return authorities != null
        && new Certificate(
                new Statement.Admission(contact.name(), contact.key()),
                requireNonNullElse(contact.admission(), Map.of()))
            .checkedAgainst(authorities, envelopes.verifier())
            .hasQuorumOf(authorities);
  }

  @Override
  public List<Claim> claimsOf(Contact contact) {
    return mesh.claimsOf(contact);
  }

  @Override
  public boolean isNamed(String name) {
    return mesh.isNamed(name);
  }
}
