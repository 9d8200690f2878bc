package dev.reweave.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * Posts text to another server: no redirects, no proxy, and limits on the answer's time and size.
 * It uses the JDK's blocking client, since the newer one costs several times the CPU for each small
 * call.
 */
public final class BoundedHttp {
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

  private final @Nullable SSLSocketFactory sockets;

  /** An answer's status and body. */
  public record Answer(int status, String body) {}

  /** Trusts the JDK's authorities, unless a context is given. */
  public BoundedHttp(@Nullable SSLContext trust) {
    sockets = trust == null ? null : trust.getSocketFactory();
  }

  /** Whether a text is a server's address: http or https, a host, and perhaps a port and a path. */
  public static boolean isAddress(String address) {
    try {
      URI uri = new URI(address);
      return ("http".equals(uri.getScheme()) || "https".equals(uri.getScheme()))
          && uri.getHost() != null
          && uri.getPort() <= 0xFFFF
          && uri.getRawUserInfo() == null
          && uri.getRawQuery() == null
          && uri.getRawFragment() == null;
    } catch (URISyntaxException malformed) {
      return false;
    }
  }

  /** Blocks until the whole answer is in, or the time is up. */
  public Answer post(String address, String path, String body, Duration timeLimit, int maxBytes)
      throws IOException {
    long deadline = System.nanoTime() + timeLimit.toNanos();
    HttpURLConnection connection = open(address, path, (int) timeLimit.toMillis());
    // The read timeout alone would let a server send its headers one byte at a time for ever.
    Future<?> cutOff =
        DEADLINES.schedule(connection::disconnect, timeLimit.toNanos(), TimeUnit.NANOSECONDS);
    try {
      connection.getOutputStream().write(body.getBytes(UTF_8));
      int status = connection.getResponseCode();
      cutOff.cancel(false);
      InputStream answer = status < 400 ? connection.getInputStream() : connection.getErrorStream();
      return new Answer(status, answer == null ? "" : read(answer, deadline, maxBytes));
    } catch (IOException | RuntimeException failed) {
      connection.disconnect();
      throw new IOException(failed.toString(), failed);
    } finally {
      cutOff.cancel(false);
    }
  }

  private HttpURLConnection open(String address, String path, int millis) throws IOException {
    if (!isAddress(address)) {
      throw new IOException(address + " is not an http or https address");
    }
    HttpURLConnection connection =
        (HttpURLConnection)
            URI.create(address.endsWith("/") ? address + path.substring(1) : address + path)
                .toURL()
                .openConnection(Proxy.NO_PROXY);
    if (sockets != null && connection instanceof HttpsURLConnection secure) {
      secure.setSSLSocketFactory(sockets);
    }
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout(millis);
    connection.setReadTimeout(millis);
    connection.setDoOutput(true);
    connection.setRequestProperty("Content-Type", "text/plain");
    return connection;
  }

  /** Reading to the end hands the connection back for reuse. */
  private static String read(InputStream answer, long deadline, int maxBytes) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] buffer = new byte[2048];
    for (int count = answer.read(buffer); count >= 0; count = answer.read(buffer)) {
      bytes.write(buffer, 0, count);
      if (bytes.size() > maxBytes || System.nanoTime() - deadline > 0) {
        throw new IOException("The answer is too large or too slow");
      }
    }
    answer.close();
    return bytes.toString(UTF_8);
  }
}
