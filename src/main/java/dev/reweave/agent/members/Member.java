package dev.reweave.agent.members;

import dev.reweave.protocol.Contact;
import java.util.List;
import java.util.Optional;

/**
 * Another member, as this host sees it.
 *
 * @param lost its claims that another key made first
 */
public record Member(Contact contact, List<Claim> held, List<Claim> lost) {
  /** Its name, address or key, if it holds one. */
  public Optional<String> holds(Claim.Kind kind) {
    return held.stream().filter(claim -> claim.kind() == kind).map(Claim::value).findFirst();
  }
}
