package dev.reweave.protocol;

import dev.reweave.topology.reach.Reach;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A node, where to reach it, and what it says about itself.
 *
 * @param address empty for an outbound-only node
 * @param revision rises whenever the node may have changed its address or attributes
 * @param seal absent until the node has spoken, and from agents that do not sign contacts
 */
public record Contact(
    Identity id,
    String address,
    Map<String, String> attributes,
    long revision,
    @Nullable Seal seal) {
  /** The revision of an address that only another node has given. */
  private static final long HEARSAY = -1;

  public Contact {
    attributes = Collections.unmodifiableMap(new TreeMap<>(attributes));
  }

  public Contact(Identity id, String address, Map<String, String> attributes, long revision) {
    this(id, address, attributes, revision, null);
  }

  /** A node that has yet to speak for itself. */
  public Contact(Identity id, String address) {
    this(id, address, Map.of(), 0);
  }

  public String key() {
    return id.key();
  }

  public String name() {
    return id.name();
  }

  /** Whether this is a later word than another of the same node (rule C2). */
  public boolean supersedes(Contact known) {
    if (!id.equals(known.id) || equals(known)) {
      return false;
    }
    if (known.seal == null) {
      return seal != null || known.revision <= 0 || revision > known.revision;
    }
    return seal != null
        && new Lineage(revision, seal.atStart(), seal.progress(), null).includes(known);
  }

  /** Whether the node has signed another contact that this one neither is nor follows on. */
  public boolean lacks(Contact known) {
    return known.seal != null && !equals(known) && !supersedes(known);
  }

  Contact asHearsay() {
    return new Contact(id, address, Map.of(), HEARSAY);
  }

  boolean hearsay() {
    return revision == HEARSAY;
  }

  /** Whether the node's agent understands {@link Message.Forwarded}. */
  public boolean takesForwarded() {
    return seal != null && seal.features().contains(Seal.FORWARDED);
  }

  public Reach reach() {
    if (address.isEmpty()) {
      return Reach.OUTBOUND_ONLY;
    }
    return seal != null && seal.features().contains(Seal.RELAY) ? Reach.RELAY : Reach.DIRECT;
  }

  long progress() {
    return seal == null ? -1 : seal.progress();
  }

  Contact with(long nextRevision, Seal nextSeal) {
    return new Contact(id, address, attributes, nextRevision, nextSeal);
  }
}
