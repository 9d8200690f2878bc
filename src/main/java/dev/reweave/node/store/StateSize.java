package dev.reweave.node.store;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.Transaction;
import java.util.Map;

/** An upper bound on the bytes of JSON that other nodes have put into a node's state. */
public final class StateSize {
  /** Field names, numbers, a seal, and the ids of a link and of its pin. */
  private static final int BYTES_FOR_CONTACT = 480;

  private StateSize() {}

  /** It rises only with a new link, step or contact, so that a step in flight can always end. */
  public static long of(NodeState state) {
    long bytes = 0;
    for (Link link : state.links().values()) {
      bytes += of(link.peer());
    }
    for (Transaction step : state.transactions().values()) {
      bytes += 2L * of(step.terms().warrant().sealed());
      bytes += step.terms().cast().stream().mapToLong(StateSize::of).sum();
    }
    return bytes;
  }

  private static long of(Contact contact) {
    return BYTES_FOR_CONTACT
        + of(contact.name())
        + of(contact.key())
        + of(contact.address())
        + of(contact.attributes())
        + of(requireNonNullElse(contact.admission(), Map.of()));
  }

  private static long of(Map<String, String> fields) {
    long bytes = 0;
    for (Map.Entry<String, String> field : fields.entrySet()) {
      bytes += 6 + of(field.getKey()) + of(field.getValue());
    }
    return bytes;
  }

  private static long of(String text) {
    long bytes = 0;
    for (int at = 0; at < text.length(); at++) {
      char unit = text.charAt(at);
      bytes += unit < ' ' ? 6 : unit > '~' ? 3 : unit == '"' || unit == '\\' ? 2 : 1;
    }
    return bytes;
  }
}
