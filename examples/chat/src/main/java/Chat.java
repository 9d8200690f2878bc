import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.embed.EmbeddedNode;
import dev.reweave.embed.LinkHandler;
import dev.reweave.embed.Peer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** A chat on one machine, whose TCP connections follow the overlay's links. See docs/java.md. */
public final class Chat implements LinkHandler {
  private static final InetAddress HOST = InetAddress.getLoopbackAddress();

  private final Map<String, Socket> connections = new ConcurrentHashMap<>();
  private final Set<String> seen = ConcurrentHashMap.newKeySet();

  /** Takes a folder, a port, and either a supervisor's URL to found a chat or an invitation. */
  public static void main(String[] arguments) throws Exception {
    Chat chat = new Chat();
    ServerSocket server = new ServerSocket(0, 50, HOST);
    inBackground(() -> chat.accept(server));
    EmbeddedNode.Builder builder =
        EmbeddedNode.builder(Path.of(arguments[0]))
            .address("http://127.0.0.1:" + arguments[1])
            .attribute("chat-port", String.valueOf(server.getLocalPort()))
            .linkHandler(chat);
    if (arguments[2].startsWith("http")) {
      builder.found("chat", arguments[2], System.getenv("REWEAVE_TOKEN"));
    } else {
      builder.join(arguments[2]);
    }
    try (EmbeddedNode node = builder.start()) {
      BufferedReader typed = linesOf(System.in);
      for (String line = typed.readLine(); line != null; line = typed.readLine()) {
        switch (line) {
          case "/invite" -> System.out.println(node.invite());
          case "/leave" -> node.leave();
          default -> chat.spread(UUID.randomUUID() + " " + node.name() + ": " + line);
        }
      }
    }
  }

  /** A step goes on only once this has returned at both ends of its new link. */
  @Override
  public void up(Peer peer) throws IOException {
    int port = Integer.parseInt(peer.attributes().get("chat-port"));
    close(connections.put(peer.key(), new Socket(HOST, port)));
    System.out.println("* linked to " + peer.name());
  }

  @Override
  public void down(Peer peer) throws IOException {
    close(connections.remove(peer.key()));
    System.out.println("* unlinked from " + peer.name());
  }

  /** Shows each message once, and passes it to every neighbour. */
  private synchronized void spread(String message) {
    String[] idAndText = message.split(" ", 2);
    if (seen.add(idAndText[0])) {
      System.out.println(idAndText[1]);
      for (Socket connection : connections.values()) {
        try {
          connection.getOutputStream().write((message + "\n").getBytes(UTF_8));
        } catch (IOException gone) {
          // Once that neighbour is back, up() is called with its new port.
        }
      }
    }
  }

  private void accept(ServerSocket server) throws IOException {
    while (true) {
      Socket connection = server.accept();
      inBackground(() -> linesOf(connection.getInputStream()).lines().forEach(this::spread));
    }
  }

  private static BufferedReader linesOf(InputStream bytes) {
    return new BufferedReader(new InputStreamReader(bytes, UTF_8));
  }

  private synchronized void close(Socket connection) throws IOException {
    if (connection != null) {
      connection.close();
    }
  }

  private interface Task {
    void run() throws IOException;
  }

  private static void inBackground(Task task) {
    Thread thread =
        new Thread(
            () -> {
              try {
                task.run();
              } catch (IOException | RuntimeException ended) {
                // The other end has gone.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
