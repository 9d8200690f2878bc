package dev.reweave.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Signs one node's contacts, and checks anyone's (rule C1). */
final class ContactSignatures {
  private final SigningKey key;
  private final String overlayId;

  /** A node sends the same contact many times. */
  private volatile @Nullable Signed lastSigned;

  private record Signed(Contact blank, Contact sealed) {}

  ContactSignatures(SigningKey key, String overlayId) {
    this.key = key;
    this.overlayId = overlayId;
  }

  Contact sign(Contact blank) {
    Signed last = lastSigned;
    if (last == null || !last.blank.equals(blank)) {
      Seal seal = requireNonNull(blank.seal());
      String signature = key.sign(textOf(blank, seal).getBytes(UTF_8));
      last =
          new Signed(
              blank,
              blank.with(
                  blank.revision(),
                  new Seal(seal.atStart(), seal.progress(), seal.features(), signature)));
      lastSigned = last;
    }
    return last.sealed;
  }

  boolean isGenuine(Contact contact) {
    Seal seal = contact.seal();
    if (seal == null) {
      return false;
    }
    String text = textOf(contact, seal);
    // Half a surrogate pair would be encoded as '?', and so pass under the signature of one.
    return UTF_8.newEncoder().canEncode(text)
        && SigningKey.verifies(contact.key(), text.getBytes(UTF_8), seal.signature());
  }

  private String textOf(Contact contact, Seal seal) {
    List<String> fields =
        new ArrayList<>(
            List.of(
                overlayId,
                contact.name(),
                contact.key(),
                contact.address(),
                String.valueOf(contact.revision()),
                String.valueOf(seal.atStart()),
                String.valueOf(seal.progress()),
                String.valueOf(seal.features().size())));
    fields.addAll(seal.features());
    contact.attributes().forEach((name, value) -> fields.addAll(List.of(name, value)));
    return fields.stream()
        .map(field -> field.getBytes(UTF_8).length + ":" + field + ",")
        .collect(Collectors.joining("", "reweave-contact\n", ""));
  }
}
