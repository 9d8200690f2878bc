package dev.reweave.refusal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The one exception for what is refused. The message names the cause and the remedy, for the user
 * to read.
 */
public final class Refusal extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final ErrorCode code;
  private final transient Map<String, Object> facts;

  public Refusal(ErrorCode code, String detail) {
    this(code, detail, Map.of());
  }

  /** The facts say for programs what the detail says for people. */
  public Refusal(ErrorCode code, String detail, Map<String, Object> facts) {
    super(detail);
    this.code = code;
    this.facts = facts;
  }

  public static Refusal invalid(String detail) {
    return new Refusal(ErrorCode.INVALID_REQUEST, detail);
  }

  /** A refusal about some nodes, whose names take the place of {@code {nodes}}. */
  public static Refusal naming(ErrorCode code, String detail, List<String> nodes) {
    return new Refusal(
        code,
        detail.replace("{nodes}", sample(nodes)),
        Map.of("nodes", nodes.stream().limit(100).toList()));
  }

  public ErrorCode code() {
    return code;
  }

  public String detail() {
    return requireNonNull(getMessage());
  }

  public Map<String, Object> facts() {
    return facts;
  }

  /** For a caller that would try another way, which does not help while the work is put off. */
  public void throwIfPassing() {
    if (code == ErrorCode.BUSY || code == ErrorCode.UNAVAILABLE) {
      throw this;
    }
  }

  /** Lists the first few of some names for a message, and counts the rest. */
  public static String sample(List<String> names) {
    int shown = Math.min(10, names.size());
    String first = names.stream().limit(shown).collect(Collectors.joining("', '", "'", "'"));
    return shown == names.size() ? first : first + " and " + (names.size() - shown) + " more";
  }
}
