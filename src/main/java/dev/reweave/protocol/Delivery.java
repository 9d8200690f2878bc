package dev.reweave.protocol;

/**
 * A message whose signature, overlay and recipient have been checked. Only {@link Envelopes} makes
 * one.
 */
public final class Delivery {
  private final String from;
  private final Message message;
  private final String sealed;

  Delivery(String from, Message message, String sealed) {
    this.from = from;
    this.message = message;
    this.sealed = sealed;
  }

  /** The sender's key. */
  public String from() {
    return from;
  }

  public Message message() {
    return message;
  }

  String sealed() {
    return sealed;
  }
}
