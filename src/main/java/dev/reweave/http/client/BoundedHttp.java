package dev.reweave.http.client;

import java.io.IOException;
import java.time.Duration;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Posts text to another server: no redirects, no proxy, and limits on the answer's time and size.
 */
public final class BoundedHttp {
  /** Callers bound their own threads, so the pool only has to stay out of their way. */
  private static final int MAX_CONNECTIONS = 1024;

  private final TextPoster poster;

  /** An answer's status and body. */
  public record Answer(int status, String body) {}

  /** Trusts the JDK's authorities, unless a context is given. */
  public BoundedHttp(@Nullable SSLContext trust) {
    poster = new TextPoster(new HttpClientSetup(trust, ProxySettings.NONE, MAX_CONNECTIONS, null));
  }

  /** Blocks until the whole answer is in, or the time is up. */
  public Answer post(String address, String path, String body, Duration timeLimit, int maxBytes)
      throws IOException {
    return poster.post(address, path, body, timeLimit, TextPoster.atMost(maxBytes));
  }
}
