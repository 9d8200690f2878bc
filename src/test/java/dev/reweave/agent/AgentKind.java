package dev.reweave.agent;

import dev.reweave.Api;
import dev.reweave.agent.jetty.NodeServer;
import dev.reweave.agent.settings.PlainSettings;
import dev.reweave.agent.spring.SpringAgent;
import dev.reweave.agent.store.NodeFolder;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The two servers that a node can stand on. */
public enum AgentKind {
  FULL("target/reweave.jar"),
  SMALL("target/reweave-agent.jar");

  public final Path jar;

  /** An agent in the test's own JVM. */
  public record Running(Api api, Closeable server) implements Closeable {
    @Override
    public void close() throws IOException {
      server.close();
    }
  }

  AgentKind(String jar) {
    this.jar = Path.of(jar).toAbsolutePath();
  }

  public Running start(Path path, String... arguments) throws IOException {
    NodeFolder folder = new NodeFolder(path);
    try {
      Closeable server =
          this == FULL
              ? SpringAgent.start(
                  path,
                  Stream.concat(Stream.of("--logging.level.org=WARN"), Stream.of(arguments))
                      .toArray(String[]::new))
              : NodeServer.start(
                      folder,
                      PlainSettings.ofProcess(List.of(arguments)).over(folder.settings()),
                      List.of())
                  ::close;
      return new Running(new Api(folder.localUrl()), server);
    } catch (InterruptedException stopped) {
      throw new IllegalStateException(stopped);
    }
  }
}
