package dev.reweave.protocol;

import dev.reweave.protocol.trust.Certificate;
import dev.reweave.rules.Reach;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A node, where to reach it, and what it says about itself.
 *
 * @param address empty for an outbound-only node
 * @param revision rises whenever the node may have changed its address or attributes
 * @param seal absent until the node has spoken
 * @param admission authorities' signatures by their keys, which need no seal; absent if there is
 *     none
 */
public record Contact(
    Identity id,
    String address,
    Map<String, String> attributes,
    long revision,
    @Nullable Seal seal,
    @Nullable Map<String, String> admission) {
  /** The revision of an address that only another node has given. */
  private static final long UNVERIFIED = -1;

  public Contact {
    attributes = Collections.unmodifiableMap(new TreeMap<>(attributes));
    admission = admission == null || admission.isEmpty() ? null : Certificate.bounded(admission);
  }

  public Contact(Identity id, String address, Map<String, String> attributes, long revision) {
    this(id, address, attributes, revision, null, null);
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

  /** Whether the node has signed another contact that this one neither is nor supersedes. */
  public boolean lacks(Contact known) {
    return known.seal != null && !equals(known) && !supersedes(known);
  }

  Contact updatedBy(Contact told) {
    return told.supersedes(this) ? told : this;
  }

  Contact asUnverified() {
    return new Contact(id, address, Map.of(), UNVERIFIED);
  }

  boolean unverified() {
    return revision == UNVERIFIED;
  }

  /** Whether the node has signed this, as it does from its first start on. */
  public boolean hasSeal() {
    return seal != null;
  }

  /** How many attributes, features and signatures it holds. */
  public int parts() {
    return attributes.size()
        + (seal == null ? 0 : seal.features().size())
        + (admission == null ? 0 : admission.size());
  }

  public Reach reach() {
    return Reach.of(address);
  }

  long progress() {
    return seal == null ? -1 : seal.progress();
  }

  Contact with(long nextRevision, Seal nextSeal) {
    return new Contact(id, address, attributes, nextRevision, nextSeal, admission);
  }

  Contact admittedBy(Map<String, String> signatures) {
    return new Contact(id, address, attributes, revision, seal, signatures);
  }
}
