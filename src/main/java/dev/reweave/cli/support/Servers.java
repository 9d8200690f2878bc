package dev.reweave.cli.support;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.agent.settings.PlainSettings;
import dev.reweave.agent.settings.ServerSettings;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.host.Addresses;
import dev.reweave.host.PemFiles;
import dev.reweave.http.client.HttpClientSetup;
import dev.reweave.http.client.ProxySettings;
import dev.reweave.http.client.ServerClient;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** How commands reach a supervisor, or the agent that runs in a folder. */
public final class Servers {
  /** Enough for several agents that start at once on a small machine. */
  private static final Duration START_PATIENCE = Duration.ofSeconds(60);

  @Option(
      names = "--ca-file",
      paramLabel = "FILE",
      order = 102,
      defaultValue = "${env:REWEAVE_CA_FILE}",
      description =
          "A PEM file of the certificate authorities to trust; REWEAVE_CA_FILE by default.")
  private @Nullable Path caFile;

  public Optional<Path> caFile() {
    return Optional.ofNullable(caFile).filter(file -> !file.toString().isEmpty());
  }

  public ServerClient supervisor(String url) throws IOException {
    return ServerClient.of(url, System.getenv("REWEAVE_TOKEN"), caFile().orElse(null));
  }

  /** Posts to the agent that runs in a folder, on this host and with that node's own token. */
  public JsonNode postToAgent(Path folder, String route, Object body)
      throws IOException, InterruptedException {
    ServerClient agent = agent(folder, START_PATIENCE);
    try {
      return agent.post("/node/v1/membership/" + route, body);
    } catch (Refusal refusal) {
      throw !Integer.valueOf(401).equals(refusal.facts().get("status"))
          ? refusal
          : Refusal.invalid(
              "The agent at "
                  + agent.url()
                  + " refuses this folder's token. Set REWEAVE_NODE_TOKEN to the one that it was"
                  + " started with.");
    }
  }

  /** Only the agent that holds the folder is sent its token. */
  public ServerClient agent(Path path, Duration patience) throws IOException, InterruptedException {
    NodeFolder folder = new NodeFolder(path);
    PlainSettings settings = PlainSettings.of(folder.settings());
    String address = settings.text("reweave.node.address", "");
    Optional<Path> trusted = caFile().or(new ServerSettings(settings)::caFile);
    // The agent is called on loopback, and its certificate names its public address.
    HttpClientSetup setup =
        new HttpClientSetup(
            trusted.isEmpty() ? null : PemFiles.trusting(trusted.get()),
            ProxySettings.NONE,
            1,
            Addresses.faultOf(address).isEmpty() ? URI.create(address).getHost() : null);
    String token =
        requireNonNullElse(
            System.getenv("REWEAVE_NODE_TOKEN"), settings.text("reweave.node.token", ""));
    // A starting agent makes its token, so the file is read only once it is up.
    String url = new OwnAgent(folder, setup).await(patience);
    return new ServerClient(url, token.isEmpty() ? folder.tokenFile().read() : token, setup);
  }
}
