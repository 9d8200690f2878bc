package dev.reweave.protocol;

import dev.reweave.protocol.trust.Authorities;
import dev.reweave.protocol.trust.Certificate;
import dev.reweave.protocol.trust.Statement;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.util.Map;
import java.util.TreeMap;

/** Collects the signatures that a node's operator hands to it, one at a time (rule T6). */
record SignatureCollector(WorkingState state) {
  /** Throws {@link Refusal} unless the node can use the signature. */
  void take(Statement statement, String authority, String signature) {
    Operator.require(
        state.settings.trust().verifier().verifies(statement, authority, signature),
        "The signature does not match. Copy all of its line, or have the authority sign again.");
    Map<String, String> signatures = new TreeMap<>(state.credentials.signaturesOf(statement));
    signatures.put(authority, signature);
    if (statement instanceof Statement.Admission admission) {
      admit(admission, signatures, authority);
    } else {
      collect(statement, signatures, authority);
    }
  }

  /** Any authority's signature is kept, since other nodes may trust it, or this one later. */
  private void admit(Statement.Admission admission, Map<String, String> signatures, String latest) {
    Operator.require(
        new Identity(admission.name(), admission.key()).equals(state.self),
        "This admits '"
            + admission.name()
            + "' with the key "
            + admission.key()
            + ", and this node is '"
            + state.self
            + "' with "
            + state.self.key()
            + ". Present it at that node.");
    Authorities authorities = state.authorities();
    if (signatures.size() > Authorities.MOST && authorities != null) {
      signatures.keySet().removeIf(key -> !key.equals(latest) && !authorities.keys().contains(key));
    }
    Operator.require(
        signatures.size() <= Authorities.MOST,
        "This node holds " + Authorities.MOST + " signatures already, which is the most.");
    state.credentials = state.credentials.holding(new Certificate(admission, signatures));
    new Greetings(state).announce();
    new Joins(state).tick();
  }

  private void collect(Statement statement, Map<String, String> signatures, String latest) {
    Authorities authorities = state.authorities();
    if (authorities == null) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "This node has no reweave.node.authorities, and so cannot judge this. Present it at one"
              + " that has.");
    }
    if (!state.credentials.lacks(statement, authorities)) {
      Operator.require(
          !(statement instanceof Statement.Appointment appointment)
              || appointment.authorities().equals(authorities),
          "The authorities here have the version "
              + authorities.version()
              + ". Have them sign a higher one.");
      return;
    }
    Operator.require(
        authorities.keys().contains(latest), latest + " is not one of this node's authorities.");
    signatures.keySet().retainAll(authorities.keys());
    Certificate collected = new Certificate(statement, signatures);
    state.credentials = state.credentials.holding(collected);
    new Certification(state).take(collected);
  }
}
