package dev.reweave.host;

import java.util.Locale;

/** The names by which hosts know the members of a mesh. */
public final class MemberNames {
  private static final int LONGEST_LABEL = 63;

  private MemberNames() {}

  /**
   * A member chooses its name, and must not take another host's, such as localhost or a public one.
   */
  public static String of(String member, String overlay) {
    return labelOf(member) + "." + labelOf(overlay) + ".internal";
  }

  /** Two members with one label would have one host name. */
  public static String labelOf(String name) {
    String label = name.replaceAll("[^A-Za-z0-9-]", "-").toLowerCase(Locale.ROOT);
    return label.substring(0, Math.min(label.length(), LONGEST_LABEL));
  }
}
