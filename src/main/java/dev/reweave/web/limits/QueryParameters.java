package dev.reweave.web.limits;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.host.Spelling;
import dev.reweave.web.ProblemCode;
import dev.reweave.web.errors.RequestFault;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Refuses a parameter that a route does not take. Ignoring one such as dryRun would do harm. */
public final class QueryParameters {
  private QueryParameters() {}

  /** Returns the decoded values, by name. */
  public static Map<String, String> requireKnown(String query, List<String> known) {
    Map<String, String> values = new HashMap<>();
    for (String pair : query.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      String name = decoded(parts[0]);
      if (!pair.isEmpty() && !known.contains(name)) {
        throw new RequestFault(
            ProblemCode.INVALID_REQUEST,
            "This route has no parameter '"
                + name
                + "', so nothing was done. "
                + Spelling.nearest(name, known)
                    .map(
                        nearest ->
                            "The nearest is '"
                                + nearest
                                + "'; it takes "
                                + String.join(", ", known)
                                + ".")
                    .orElse("It takes none."));
      }
      values.put(name, parts.length > 1 ? decoded(parts[1]) : "");
    }
    return values;
  }

  private static String decoded(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return text;
    }
  }
}
