package dev.reweave.agent.mesh;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lets the members whose names fit a pattern open some ports.
 *
 * @param match the ports in the words of nftables, as they were before any translation; or empty
 *     for all traffic
 * @param names in which a star stands for any text
 */
record AccessRule(String match, String names) {
  static final String EXAMPLE =
      "rules such as 'tcp/22 from ops-*, udp/7000-7010 from kiwi, any from backup', or 'none'";

  private static final Pattern FORM =
      Pattern.compile("(?i)(?:any|(tcp|udp)/(\\d{1,5})(?:-(\\d{1,5}))?)\\s+from\\s+(\\S+)");

  /** Throws {@link IllegalArgumentException} unless every part is a rule. */
  static List<AccessRule> allIn(String text) {
    return text.equalsIgnoreCase("none")
        ? List.of()
        : Stream.of(text.split(",", -1)).map(String::strip).map(AccessRule::parse).toList();
  }

  private static AccessRule parse(String text) {
    Matcher form = FORM.matcher(text);
    if (!form.matches()) {
      throw new IllegalArgumentException("'" + text + "' is no rule");
    }
    if (form.group(1) == null) {
      return new AccessRule("", form.group(4));
    }
    int first = MeshSettings.port(form.group(2));
    int last = form.group(3) == null ? first : MeshSettings.port(form.group(3));
    if (last < first) {
      throw new IllegalArgumentException("the ports of '" + text + "' are in the wrong order");
    }
    return new AccessRule(
        "meta l4proto "
            + (form.group(1).equalsIgnoreCase("tcp") ? 6 : 17)
            + " ct original proto-dst "
            + first
            + (last == first ? "" : "-" + last),
        form.group(4));
  }

  /** A member that holds no name fits only the bare star. */
  boolean admits(RemoteHost member) {
    if (member.name() == null) {
      return names.equals("*");
    }
    // Not by a regular expression, on which a member's name could cause endless backtracking.
    String[] parts = names.split("\\*", -1);
    int at = member.name().startsWith(parts[0]) ? parts[0].length() : -1;
    for (int part = 1; part < parts.length - 1 && at >= 0; part++) {
      at = member.name().indexOf(parts[part], at);
      at += at < 0 ? 0 : parts[part].length();
    }
    return parts.length == 1
        ? names.equals(member.name())
        : at >= 0 && member.name().substring(at).endsWith(parts[parts.length - 1]);
  }
}
