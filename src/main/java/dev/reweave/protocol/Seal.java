package dev.reweave.protocol;

import java.util.List;

/**
 * A node's signature of its own contact, which lets anyone pass that contact on (rule C1).
 *
 * @param atStart the progress at the start that made the contact's revision
 * @param progress how often the node's links had changed when it signed
 * @param features what its agent can do beyond the first release of the protocol
 */
record Seal(long atStart, long progress, List<String> features, String signature) {
  /** The agent understands {@link Message.Forwarded}. */
  static final String FORWARDED = "forwarded";

  /** The agent understands {@link Message.Fetch} and {@link Message.Callback}. */
  static final String RELAY = "relay";

  /** The agent understands {@link Message.Certificates}. */
  static final String CERTIFICATES = "certificates";

  /** The agent's answer to a greeting repeats the greeter's progress. */
  static final String FRESH_PROOFS = "fresh-proofs";

  /** The agent understands {@link Message.ListContacts}. */
  static final String CONTACTS = "contacts";

  static Seal blank(long atStart, long progress) {
    return new Seal(
        atStart, progress, List.of(FORWARDED, RELAY, CERTIFICATES, FRESH_PROOFS, CONTACTS), "");
  }
}
