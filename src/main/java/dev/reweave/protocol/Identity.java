package dev.reweave.protocol;

/** A node is its key; the name is a label that must agree with it. */
public record Identity(String name, String key) {
  /** An agent's name goes into logs, environments and SQL text, which not every character can. */
  public static boolean isName(String name) {
    return !name.isEmpty()
        && name.codePointCount(0, name.length()) <= 256
        && name.codePoints()
            .noneMatch(
                point ->
                    Character.isISOControl(point)
                        || Character.getType(point) == Character.SURROGATE);
  }

  /** Whether the two share a name or a key, but not both. */
  boolean clashesWith(Identity other) {
    return name.equals(other.name) != key.equals(other.key);
  }

  @Override
  public String toString() {
    return name;
  }
}
