package dev.reweave.protocol;

/** Signed contacts for the tests of other packages. */
public final class Contacts {
  private Contacts() {}

  public static Contact sealed(Contact contact, SigningKey key) {
    return new Envelopes(key, "net").signed(contact.with(contact.revision(), Seal.blank(0, 0)));
  }
}
