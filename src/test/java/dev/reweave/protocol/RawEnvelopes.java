package dev.reweave.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.UnaryOperator;

/** Signs JSON that Reweave itself would never write. */
public final class RawEnvelopes {
  private RawEnvelopes() {}

  public static byte[] seal(
      SigningKey from, String to, Message message, UnaryOperator<String> change) {
    String json = change.apply(new Envelopes(from, "net").seal(to, message).split("\n", 2)[1]);
    return (from.sign(("reweave-message\n" + json).getBytes(UTF_8)) + "\n" + json).getBytes(UTF_8);
  }
}
