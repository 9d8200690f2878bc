package dev.reweave.protocol;

/**
 * An order with the proof of who gave it. {@link Envelopes} checks that proof before any handler
 * runs.
 */
public record Warrant(Message.Order order, String signer, String sealed) {}
