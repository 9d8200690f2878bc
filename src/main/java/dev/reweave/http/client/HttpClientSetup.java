package dev.reweave.http.client;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Optional;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.apache.hc.client5.http.auth.UsernamePasswordCredentials;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.config.TlsConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.routing.DefaultRoutePlanner;
import org.apache.hc.client5.http.protocol.HttpClientContext;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.client5.http.ssl.HostnameVerificationPolicy;
import org.apache.hc.client5.http.ssl.NoopHostnameVerifier;
import org.apache.hc.client5.http.ssl.TlsSocketStrategy;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.impl.io.DefaultHttpResponseParser;
import org.apache.hc.core5.http.io.SessionInputBuffer;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;
import org.jspecify.annotations.Nullable;

/**
 * How Reweave's HTTP clients behave: no redirects, no repeats, and bounded headers. Of the JDK's
 * own, the older cannot be stopped in mid-chunk and repeats a POST unasked, and the newer costs
 * several times the CPU for each small call.
 *
 * @param trust null for the JDK's authorities
 * @param certifiedHost what a certificate may name in place of the URL's host
 */
public record HttpClientSetup(
    @Nullable SSLContext trust,
    ProxySettings proxies,
    int maxConnections,
    @Nullable String certifiedHost) {
  /** For a certificate that is pinned, and so need name no host. */
  static final String ANY_HOST = "*";

  private static final int MAX_HEAD_BYTES = 16 << 10;
  private static final Timeout CONNECT_LIMIT = Timeout.ofSeconds(10);

  /** Below the minute for which an agent keeps a connection open. */
  private static final TimeValue KEEP_IDLE = TimeValue.ofSeconds(30);

  /** A check costs a millisecond, and no server restarts faster than this. */
  private static final TimeValue CHECK_AFTER_IDLE = TimeValue.ofMilliseconds(500);

  CloseableHttpClient newClient() {
    // Loading the JDK's authorities is slow, and most overlays never need them.
    Supplier<TlsSocketStrategy> tls = new Lazy<>(this::newTls);
    return HttpClients.custom()
        .setConnectionManager(
            PoolingHttpClientConnectionManagerBuilder.create()
                .setTlsSocketStrategy(
                    (socket, host, port, attachment, context) ->
                        tls.get()
                            .upgrade(
                                socket,
                                certifiedHost == null || certifiedHost.equals(ANY_HOST)
                                    ? host
                                    : certifiedHost,
                                port,
                                attachment,
                                context))
                .setConnectionFactory(
                    ManagedHttpClientConnectionFactory.builder()
                        // The count is for trailers. The parser bounds the headers, in total.
                        .http1Config(
                            Http1Config.custom()
                                .setMaxHeaderCount(2)
                                .setMaxLineLength(MAX_HEAD_BYTES / 2)
                                .build())
                        .responseParserFactory(usual -> new HeadParser())
                        .build())
                .setDefaultConnectionConfig(
                    ConnectionConfig.custom()
                        .setConnectTimeout(CONNECT_LIMIT)
                        .setValidateAfterInactivity(CHECK_AFTER_IDLE)
                        .build())
                .setDefaultTlsConfig(TlsConfig.custom().setHandshakeTimeout(CONNECT_LIMIT).build())
                .setMaxConnTotal(maxConnections)
                .setMaxConnPerRoute(maxConnections)
                .build())
        .evictIdleConnections(KEEP_IDLE)
        .disableRedirectHandling()
        .disableAutomaticRetries()
        .disableContentCompression()
        .disableCookieManagement()
        // Or the list of public suffixes is loaded all the same.
        .setDefaultCookieSpecRegistry(name -> null)
        .disableAuthCaching()
        .disableConnectionState()
        .setDefaultRequestConfig(
            RequestConfig.custom()
                .setProtocolUpgradeEnabled(false)
                .setAuthenticationEnabled(!proxies.equals(ProxySettings.NONE))
                .build())
        .setDefaultCredentialsProvider((scope, context) -> credentialsFor(scope.getHost(), context))
        .setRoutePlanner(
            new DefaultRoutePlanner(null) {
              @Override
              protected @Nullable HttpHost determineProxy(HttpHost target, HttpContext context)
                  throws HttpException {
                return proxyFor(target)
                    .map(uri -> new HttpHost(uri.getScheme(), uri.getHost(), uri.getPort()))
                    .orElse(null);
              }
            })
        .build();
  }

  private TlsSocketStrategy newTls() {
    if (trust == null) {
      return DefaultClientTlsStrategy.createSystemDefault();
    }
    return ANY_HOST.equals(certifiedHost)
        ? new DefaultClientTlsStrategy(
            trust, HostnameVerificationPolicy.CLIENT, NoopHostnameVerifier.INSTANCE)
        : new DefaultClientTlsStrategy(trust);
  }

  private Optional<URI> proxyFor(HttpHost target) throws HttpException {
    try {
      return proxies.proxyFor(target.getSchemeName(), target.getHostName(), target.getPort());
    } catch (IOException malformed) {
      throw new HttpException(String.valueOf(malformed.getMessage()));
    }
  }

  /** Only the proxy itself is given its password. */
  private @Nullable UsernamePasswordCredentials credentialsFor(
      @Nullable String asker, HttpContext context) {
    try {
      return proxyFor(HttpClientContext.cast(context).getHttpRoute().getTargetHost())
          .filter(proxy -> proxy.getUserInfo() != null && proxy.getHost().equalsIgnoreCase(asker))
          .map(
              proxy ->
                  (proxy.getUserInfo() + (proxy.getUserInfo().contains(":") ? "" : ":"))
                      .split(":", 2))
          .map(parts -> new UsernamePasswordCredentials(parts[0], parts[1].toCharArray()))
          .orElse(null);
    } catch (HttpException malformed) {
      return null;
    }
  }

  /** Counts the bytes of each response's head, since limits on lines and their number multiply. */
  private static final class HeadParser extends DefaultHttpResponseParser {
    HeadParser() {
      super(
          Http1Config.custom().setMaxHeaderCount(100).setMaxLineLength(MAX_HEAD_BYTES / 2).build());
    }

    @Override
    public ClassicHttpResponse parse(SessionInputBuffer buffer, InputStream input)
        throws IOException, HttpException {
      return super.parse(
          buffer,
          new FilterInputStream(input) {
            private int left = MAX_HEAD_BYTES;

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
              if (left <= 0) {
                throw new IOException("The answer's headers are too large");
              }
              int read = super.read(bytes, offset, Math.min(length, left));
              left -= read;
              return read;
            }
          });
    }
  }

  /**
   * With no proxy. Callers bound their own threads, so the pool only has to stay out of their way.
   */
  public static HttpClientSetup direct(@Nullable SSLContext trust) {
    return new HttpClientSetup(trust, ProxySettings.NONE, 1024, null);
  }
}
