package dev.reweave.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.host.Addresses;
import dev.reweave.host.Utf8;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.apache.hc.client5.http.classic.methods.HttpPost;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.routing.DefaultRoutePlanner;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.client5.http.ssl.TlsSocketStrategy;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.util.TimeValue;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/**
 * Posts text to another server: no redirects, no proxy, and limits on the answer's time and size.
 * Of the JDK's clients, the older cannot be stopped in mid-chunk, and the newer costs several times
 * the CPU for each small call.
 */
public final class BoundedHttp {
  private static final int MAX_HEADERS = 100;
  private static final int MAX_HEADER_CHARACTERS = 8192;

  /** Callers bound their own threads, so the pool only has to stay out of their way. */
  private static final int MAX_CONNECTIONS = 1024;

  /** Below the minute for which an agent keeps a connection open. */
  private static final TimeValue KEEP_IDLE = TimeValue.ofSeconds(30);

  /** A check costs a millisecond, and no server restarts faster than this. */
  private static final TimeValue CHECK_AFTER_IDLE = TimeValue.ofMilliseconds(500);

  private static final ScheduledThreadPoolExecutor DEADLINES =
      new ScheduledThreadPoolExecutor(
          2,
          task -> {
            Thread thread = new Thread(task, "http-deadlines");
            thread.setDaemon(true);
            return thread;
          });

  static {
    DEADLINES.setRemoveOnCancelPolicy(true);
  }

  /** Made at the first call, since it starts a thread. */
  private final Supplier<CloseableHttpClient> client;

  /** An answer's status and body. */
  public record Answer(int status, String body) {}

  /** Trusts the JDK's authorities, unless a context is given. */
  public BoundedHttp(@Nullable SSLContext trust) {
    client = SingletonSupplier.of(() -> newClient(trust));
  }

  private static CloseableHttpClient newClient(@Nullable SSLContext trust) {
    // Loading the JDK's authorities is slow, and most overlays never need them.
    Supplier<TlsSocketStrategy> tls =
        SingletonSupplier.of(
            () ->
                trust == null
                    ? DefaultClientTlsStrategy.createSystemDefault()
                    : new DefaultClientTlsStrategy(trust));
    return HttpClients.custom()
        .setConnectionManager(
            PoolingHttpClientConnectionManagerBuilder.create()
                .setTlsSocketStrategy(
                    (socket, host, port, attachment, context) ->
                        tls.get().upgrade(socket, host, port, attachment, context))
                .setConnectionFactory(
                    ManagedHttpClientConnectionFactory.builder()
                        .http1Config(
                            Http1Config.custom()
                                .setMaxHeaderCount(MAX_HEADERS)
                                .setMaxLineLength(MAX_HEADER_CHARACTERS)
                                .build())
                        .build())
                .setDefaultConnectionConfig(
                    ConnectionConfig.custom().setValidateAfterInactivity(CHECK_AFTER_IDLE).build())
                .setMaxConnTotal(MAX_CONNECTIONS)
                .setMaxConnPerRoute(MAX_CONNECTIONS)
                .build())
        .evictIdleConnections(KEEP_IDLE)
        .disableRedirectHandling()
        .disableAutomaticRetries()
        .disableContentCompression()
        .disableCookieManagement()
        .disableAuthCaching()
        .disableConnectionState()
        .setRoutePlanner(new DefaultRoutePlanner(null))
        .build();
  }

  /** Whether a text is a server's address: http or https, a host, and perhaps a port and a path. */
  public static boolean isAddress(String address) {
    return Addresses.faultOf(address).isEmpty();
  }

  /** Blocks until the whole answer is in, or the time is up. */
  public Answer post(String address, String path, String body, Duration timeLimit, int maxBytes)
      throws IOException {
    if (!isAddress(address)) {
      throw new IOException(address + " is not an http or https address");
    }
    HttpPost request =
        new HttpPost(address.endsWith("/") ? address + path.substring(1) : address + path);
    request.setEntity(new ByteArrayEntity(body.getBytes(UTF_8), ContentType.TEXT_PLAIN));
    // Cancelling closes the socket, which ends a wait wherever it is; a read timeout starts again
    // with each byte.
    ScheduledFuture<?> cutOff =
        DEADLINES.schedule(request::cancel, timeLimit.toNanos(), TimeUnit.NANOSECONDS);
    try {
      return client
          .get()
          .execute(
              request,
              response -> new Answer(response.getCode(), textOf(response, maxBytes, request)));
    } catch (IOException | RuntimeException failed) {
      if (cutOff.getDelay(TimeUnit.NANOSECONDS) <= 0) {
        throw new SocketTimeoutException(
            "Timeout: no whole answer within " + timeLimit.toMillis() + " ms");
      }
      throw new IOException(failed.toString(), failed);
    } finally {
      cutOff.cancel(false);
    }
  }

  private static String textOf(ClassicHttpResponse response, int maxBytes, HttpPost request)
      throws IOException {
    HttpEntity entity = response.getEntity();
    byte[] bytes =
        entity == null
            ? new byte[0]
            : entity.getContent().readNBytes((int) Math.min(Integer.MAX_VALUE, maxBytes + 1L));
    if (bytes.length > maxBytes) {
      // Otherwise the client would read the rest, to keep the connection.
      request.cancel();
      throw new IOException("The answer is too large");
    }
    return Utf8.decode(bytes);
  }
}
