package dev.reweave.agent.members;

import dev.reweave.protocol.Contact;
import java.util.List;

/** What the mesh tells the table about members. */
public interface MeshRules {
  /** For a node that is in none. */
  MeshRules NONE = new MeshRules() {};

  /** Always in the same order. */
  default List<Claim> claimsOf(Contact contact) {
    return List.of();
  }

  /** Whether this host's own settings give that very name a right. */
  default boolean isNamed(String name) {
    return false;
  }
}
