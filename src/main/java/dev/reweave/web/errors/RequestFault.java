package dev.reweave.web.errors;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.web.BoundedHttp;
import dev.reweave.web.ProblemCode;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hc.core5.http.impl.EnglishReasonPhraseCatalog;
import tools.jackson.databind.json.JsonMapper;

/** A problem, for code that must run without Spring. The detail names the cause and the remedy. */
public final class RequestFault extends RuntimeException {
  public static final String MEDIA_TYPE = "application/problem+json";

  private static final long serialVersionUID = 1;

  private final ProblemCode code;
  private final int status;

  public RequestFault(ProblemCode code, String detail) {
    this(code, code.status(), detail);
  }

  private RequestFault(ProblemCode code, int status, String detail) {
    super(detail, null, false, false);
    this.code = code;
    this.status = status;
  }

  /** For an error that a framework or a server has raised. */
  public static RequestFault ofStatus(int status, String detail) {
    ProblemCode code =
        Arrays.stream(ProblemCode.values())
            .filter(known -> known.status() == status && status != 400)
            .findFirst()
            .orElse(status >= 500 ? ProblemCode.INTERNAL_ERROR : ProblemCode.INVALID_REQUEST);
    return new RequestFault(code, status, detail);
  }

  /** The headers that go with a status, besides the media type. */
  public static Map<String, String> headersOf(int status) {
    return switch (status) {
      case 429, 503 -> Map.of("Retry-After", "2");
      case 401 -> Map.of("WWW-Authenticate", "Bearer");
      default -> Map.of();
    };
  }

  public ProblemCode code() {
    return code;
  }

  public String detail() {
    return String.valueOf(getMessage());
  }

  public BoundedHttp.Answer toAnswer() {
    String title =
        requireNonNullElse(
            EnglishReasonPhraseCatalog.INSTANCE.getReason(status, Locale.ROOT), "Error");
    return new BoundedHttp.Answer(
        status,
        JsonMapper.shared()
            .writeValueAsString(
                new TreeMap<String, Object>(
                    Map.of(
                        "status",
                        status,
                        "title",
                        title,
                        "code",
                        code.name(),
                        "detail",
                        detail()))));
  }
}
