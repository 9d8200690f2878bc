package dev.reweave.agent.members;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Listing;
import java.util.List;

/** What a table must be told about a listing, since it checks no signature itself. */
interface Examiner {
  boolean isGenuine(Listing listing);

  boolean hasAuthorities();

  /** Whether it shows the quorum of the authorities in force. */
  boolean isAdmitted(Contact contact);

  /** Always in the same order. */
  List<Claim> claimsOf(Contact contact);

  /** Whether this host's own settings give that very name a right. */
  boolean isNamed(String name);
}
