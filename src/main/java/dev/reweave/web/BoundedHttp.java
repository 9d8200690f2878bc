package dev.reweave.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodySubscribers;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Posts text to another server: no redirects, no proxy, and limits on the answer's time and size.
 */
public final class BoundedHttp {
  private final HttpClient client;

  /** An answer's status and body. */
  public record Answer(int status, String body) {}

  /** Trusts the JDK's authorities, unless a context is given. */
  public BoundedHttp(@Nullable SSLContext trust) {
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .proxy(HttpClient.Builder.NO_PROXY)
            .connectTimeout(Duration.ofSeconds(3))
            .executor(Runnable::run);
    client = (trust == null ? builder : builder.sslContext(trust)).build();
  }

  /** Whether a text is a server's address: http or https, a host, and perhaps a port and a path. */
  public static boolean isAddress(String address) {
    try {
      URI uri = new URI(address);
      return Set.of("http", "https").contains(String.valueOf(uri.getScheme()))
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
      throws IOException, InterruptedException {
    if (!isAddress(address)) {
      throw new IOException(address + " is not an http or https address");
    }
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(address.replaceAll("/$", "") + path))
            .header("Content-Type", "text/plain;charset=UTF-8")
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build();
    CompletableFuture<HttpResponse<String>> exchange =
        client.sendAsync(request, head -> new Capped(BodySubscribers.ofString(UTF_8), maxBytes));
    try {
      HttpResponse<String> response = exchange.get(timeLimit.toMillis(), TimeUnit.MILLISECONDS);
      return new Answer(response.statusCode(), response.body());
    } catch (ExecutionException | TimeoutException failed) {
      throw new IOException(String.valueOf(requireNonNullElse(failed.getCause(), failed)), failed);
    } finally {
      exchange.cancel(true);
    }
  }

  private static final class Capped implements HttpResponse.BodySubscriber<String> {
    private final HttpResponse.BodySubscriber<String> text;
    private long bytesLeft;

    Capped(HttpResponse.BodySubscriber<String> text, int maxBytes) {
      this.text = text;
      bytesLeft = maxBytes;
    }

    @Override
    public void onNext(List<ByteBuffer> buffers) {
      bytesLeft -= buffers.stream().mapToLong(ByteBuffer::remaining).sum();
      if (bytesLeft < 0) {
        text.onError(new IOException("The answer is too large"));
      } else {
        text.onNext(buffers);
      }
    }

    @Override
    public CompletionStage<String> getBody() {
      return text.getBody();
    }

    @Override
    public void onSubscribe(Flow.Subscription subscription) {
      text.onSubscribe(subscription);
    }

    @Override
    public void onError(Throwable fault) {
      text.onError(fault);
    }

    @Override
    public void onComplete() {
      text.onComplete();
    }
  }
}
