package dev.reweave.http;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.http.client.HttpAnswer;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.ParameterNames;
import dev.reweave.refusal.Refusal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hc.core5.http.impl.EnglishReasonPhraseCatalog;
import tools.jackson.databind.json.JsonMapper;

/** Writes a refusal as a problem of RFC 9457, for every server. */
public final class ProblemJson {
  public static final String MEDIA_TYPE = "application/problem+json";

  private static final String STATUS = "status";

  private ProblemJson() {}

  /** For an error that a framework or a server has raised, which keeps its own status. */
  public static Refusal ofStatus(int status, String detail) {
    ErrorCode code =
        Arrays.stream(ErrorCode.values())
            .filter(known -> known.status() == status && status != 400)
            .findFirst()
            .orElse(status >= 500 ? ErrorCode.INTERNAL_ERROR : ErrorCode.INVALID_REQUEST);
    return new Refusal(code, detail, Map.of(STATUS, status));
  }

  /** The headers that go with a status, besides the media type. */
  public static Map<String, String> headersOf(int status) {
    return switch (status) {
      case 429, 503 -> Map.of("Retry-After", "2");
      case 401 -> Map.of("WWW-Authenticate", "Bearer");
      default -> Map.of();
    };
  }

  public static HttpAnswer of(Refusal refusal) {
    return new HttpAnswer(
        statusOf(refusal), JsonMapper.shared().writeValueAsString(fieldsOf(refusal)));
  }

  public static int statusOf(Refusal refusal) {
    return refusal.facts().get(STATUS) instanceof Integer own ? own : refusal.code().status();
  }

  public static Map<String, Object> fieldsOf(Refusal refusal) {
    int status = statusOf(refusal);
    Map<String, Object> fields = new TreeMap<>(refusal.facts());
    fields.putAll(
        Map.of(
            STATUS,
            status,
            "code",
            refusal.code().name(),
            "detail",
            refusal.detail(),
            "title",
            requireNonNullElse(
                EnglishReasonPhraseCatalog.INSTANCE.getReason(status, Locale.ROOT), "Error")));
    List<String> parameters = ParameterNames.in(refusal.detail());
    if (!parameters.isEmpty()) {
      fields.put("parameters", parameters);
    }
    return fields;
  }
}
