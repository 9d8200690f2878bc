package dev.reweave.agent.jetty;

import dev.reweave.agent.Agent;
import dev.reweave.agent.links.LinkDriver;
import dev.reweave.agent.settings.PlainSettings;
import dev.reweave.agent.settings.ServerSettings;
import dev.reweave.agent.store.LocalUrl;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.agent.transport.MemoryBudget;
import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.host.Redaction;
import dev.reweave.host.Threads;
import dev.reweave.http.ProblemJson;
import dev.reweave.http.access.AccessRules;
import dev.reweave.refusal.ErrorCode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.ExecutorThreadPool;
import org.jspecify.annotations.Nullable;

/** A running node on Jetty: the small agent, or a node inside a program. */
public final class NodeServer implements AutoCloseable {
  private static final long HEAP_AT_REST = 14L << 20;

  /** The head of a request and a buffer. TLS adds three buffers of its own. */
  private static final int BYTES_FOR_CONNECTION = 32 << 10;

  /** Event streams and operators' requests hold one each. */
  private static final int MAX_THREADS = 100;

  private static final long FIRST_BYTE_MILLIS = 10_000;
  private static final long IDLE_MILLIS = 60_000;

  private final Agent runtime;
  private final Server server;
  private final NodeHandler handler;
  private final CountDownLatch ended = new CountDownLatch(1);
  private String localUrl = "";

  /**
   * Returns once the node listens. Throws a {@link Refusal} for a setting that it cannot follow.
   */
  public static NodeServer start(
      NodeFolder folder, PlainSettings settings, List<LinkDriver> handlers)
      throws IOException, InterruptedException {
    ServerSettings http = ServerSettings.requireSupported(settings);

    SSLContext certificate = http.serving();
    MemoryBudget budget =
        MemoryBudget.ofHeap(HEAP_AT_REST, BYTES_FOR_CONNECTION * (certificate == null ? 1 : 3));
    Agent runtime =
        Agent.open(
            folder, settings, new Agent.Front(budget, http.trusting(), handlers, reason -> {}));
    NodeServer node = null;
    try {
      node =
          new NodeServer(
              runtime,
              new NodeHandler(
                  runtime,
                  new AccessRules(settings, folder.tokenFile()),
                  budget,
                  http.contextPath()));
      node.listen(http, certificate);
      runtime.start();
      return node;
    } catch (IOException | RuntimeException failed) {
      if (node == null) {
        runtime.close();
      } else {
        node.close();
      }
      throw failed;
    }
  }

  private NodeServer(Agent runtime, NodeHandler handler) {
    this.runtime = runtime;
    this.handler = handler;
    // Jetty's own pools of threads and of buffers would load the JVM's management classes.
    ExecutorThreadPool threads = new ExecutorThreadPool(Threads.pool("http", MAX_THREADS), 0);
    threads.setName("http");
    threads.setDaemon(true);
    server = new Server(threads, null, ByteBufferPool.NON_POOLING);
    server.setHandler(handler);
    server.setErrorHandler(NodeServer::answerAsProblem);
  }

  private static boolean answerAsProblem(Request request, Response response, Callback callback) {
    int status = response.getStatus();
    String detail =
        status >= 500
            ? ErrorCode.INTERNAL_ERROR.meaning()
            : "This is not a valid HTTP request. "
                + LimitedLog.oneLine(
                    Redaction.ofWords(
                        String.valueOf(request.getAttribute(ErrorHandler.ERROR_MESSAGE))))
                + ".";
    new JettyCall(request, response, callback)
        .send(ProblemJson.of(ProblemJson.ofStatus(status, detail)));
    return true;
  }

  private void listen(ServerSettings settings, @Nullable SSLContext certificate)
      throws IOException {
    InetAddress address = InetAddress.getByName(settings.address());
    ServerConnector connector =
        new ServerConnector(server, 1, 1, protocolsFor(certificate)) {
          @Override
          protected void onEndPointOpened(EndPoint connection) {
            super.onEndPointOpened(connection);
            if (connection.getRemoteSocketAddress() instanceof InetSocketAddress remote) {
              runtime.connections().opened(remote, connection::isOpen, connection::close);
            }
          }
        };
    connector.setHost(address.getHostAddress());
    connector.setPort(settings.port());
    connector.setIdleTimeout(FIRST_BYTE_MILLIS);
    connector.setAcceptQueueSize(1024);
    server.addConnector(connector);
    try {
      server.start();
    } catch (Exception failed) {
      throw new IOException(
          "Cannot listen on "
              + settings.address()
              + ":"
              + settings.port()
              + ": "
              + Causes.describe(failed)
              + ". Stop what listens there, or change server.address and server.port.");
    }
    localUrl =
        LocalUrl.note(
            runtime.folder().path(),
            certificate != null,
            address,
            connector.getLocalPort(),
            settings.contextPath());
    String portFile = settings.source().text("reweave.port-file", "");
    if (!portFile.isEmpty()) {
      Files.writeString(Path.of(portFile), String.valueOf(connector.getLocalPort()));
    }
  }

  private static ConnectionFactory[] protocolsFor(@Nullable SSLContext certificate) {
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    http.setSendDateHeader(false);
    http.setUseInputDirectByteBuffers(false);
    http.setUseOutputDirectByteBuffers(false);
    // Jetty would keep nearly 100 KiB for each connection.
    http.setHeaderCacheSize(0);
    http.addCustomizer(
        (request, headers) -> {
          request.getConnectionMetaData().getConnection().getEndPoint().setIdleTimeout(IDLE_MILLIS);
          return request;
        });
    if (certificate == null) {
      return new ConnectionFactory[] {new HttpConnectionFactory(http)};
    }
    // Commands call on loopback, under a certificate for the public address.
    http.addCustomizer(new SecureRequestCustomizer(false));
    SslContextFactory.Server tls = new SslContextFactory.Server();
    tls.setSslContext(certificate);
    return new ConnectionFactory[] {
      new SslConnectionFactory(tls, "http/1.1"), new HttpConnectionFactory(http)
    };
  }

  public Agent runtime() {
    return runtime;
  }

  /** Where programs on this host reach it. */
  public String localUrl() {
    return localUrl;
  }

  public void awaitEnd() throws InterruptedException {
    ended.await();
  }

  @Override
  public void close() throws IOException {
    try (runtime) {
      runtime.stop();
      handler.endStreams();
      server.stop();
    } catch (Exception failed) {
      throw new IOException("The node did not stop cleanly: " + Causes.describe(failed), failed);
    } finally {
      ended.countDown();
    }
  }
}
