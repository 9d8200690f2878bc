package dev.reweave.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.reweave.host.Redaction;
import dev.reweave.host.Spelling;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.util.List;
import org.apache.hc.core5.http.NameValuePair;
import org.apache.hc.core5.net.WWWFormCodec;

/**
 * A request's query. A parameter is refused rather than ignored: to ignore one such as dryRun would
 * do harm.
 */
public record QueryParameters(List<NameValuePair> pairs) {
  public static QueryParameters of(String query) {
    return new QueryParameters(WWWFormCodec.parse(query, UTF_8));
  }

  public QueryParameters requireKnown(List<String> known) {
    for (NameValuePair pair : pairs) {
      if (!known.contains(pair.getName())) {
        throw new Refusal(
            ErrorCode.INVALID_REQUEST,
            "This route has no parameter '"
                + Redaction.ofWords(pair.getName())
                + "', so nothing was done. "
                + Spelling.nearest(pair.getName(), known)
                    .map(
                        nearest ->
                            "The nearest is '"
                                + nearest
                                + "'; it takes "
                                + String.join(", ", known)
                                + ".")
                    .orElse("It takes none."));
      }
    }
    return this;
  }

  /** The value of a parameter that takes one, or "". */
  public String single(String name) {
    List<NameValuePair> given = pairs.stream().filter(pair -> pair.getName().equals(name)).toList();
    if (given.size() > 1) {
      throw new Refusal(
          ErrorCode.INVALID_REQUEST,
          "The parameter '"
              + name
              + "' is given "
              + given.size()
              + " times, so nothing was done. Give it once.");
    }
    return given.isEmpty() ? "" : requireNonNullElse(given.get(0).getValue(), "");
  }
}
