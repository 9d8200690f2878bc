package dev.reweave.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.Api;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.host.Secrets;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.SigningKey;
import dev.reweave.supervisor.fleet.SimulatedAgents;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Folders of the node "a" in the overlay "net", and messages to it. */
public final class Folders {
  public static final SigningKey SUPERVISOR = SimulatedAgents.key("supervisor");

  private static final String SECRET = Secrets.fresh();
  public static final Identity SELF =
      new Identity("a", new SigningKey(Secrets.bytesOf(SECRET)).publicKey());

  private Folders() {}

  public static NodeFolder create(Path path, List<Link> links, Map<String, String> more)
      throws IOException {
    Map<String, String> settings =
        new HashMap<>(
            Map.of(
                "reweave.node.address",
                "http://127.0.0.1:1",
                "reweave.node.supervisor-key",
                SUPERVISOR.publicKey(),
                "server.port",
                "0"));
    settings.putAll(more);
    return NodeFolder.create(
        path,
        new NodeFolder.Charter("a", "net", "net", false),
        SECRET,
        NodeState.initial(links),
        settings);
  }

  public static Identity id(String name) {
    return new Identity(name, SimulatedAgents.key(name).publicKey());
  }

  public static byte[] sealed(SigningKey from, String to, Message message) {
    return new Envelopes(from, "net").seal(to, message).getBytes(UTF_8);
  }

  public static Api.Reply send(Api agent, SigningKey from, Message message) {
    return agent.send("POST", Envelopes.PATH, sealed(from, SELF.key(), message));
  }
}
