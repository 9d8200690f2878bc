package dev.reweave.protocol;

import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A node, where to reach it, and what it says about itself.
 *
 * @param revision rises whenever the node may have changed its address or attributes
 * @param seal absent until the node has spoken, and from agents that do not sign contacts
 */
public record Contact(
    Identity id,
    String address,
    Map<String, String> attributes,
    long revision,
    @Nullable Seal seal) {
  /** Progress comes before revision, so that a stale copy of a node does not displace it. */
  private static final Comparator<Contact> OLDEST_FIRST =
      Comparator.comparingLong(Contact::progress).thenComparingLong(Contact::revision);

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
    boolean unspoken = known.seal == null && known.revision == 0;
    return id.equals(known.id)
        && (unspoken ? !equals(known) : OLDEST_FIRST.compare(this, known) > 0);
  }

  /** Whether the node's agent understands {@link Message.Forwarded}. */
  public boolean takesForwarded() {
    return seal != null && seal.features().contains(Seal.FORWARDED);
  }

  long progress() {
    return seal == null ? -1 : seal.progress();
  }

  Contact with(long nextRevision, Seal nextSeal) {
    return new Contact(id, address, attributes, nextRevision, nextSeal);
  }
}
