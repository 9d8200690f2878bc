package dev.reweave.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Api;
import dev.reweave.Certificates;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.JarProcess;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.host.Secrets;
import dev.reweave.http.client.HttpClientSetup;
import dev.reweave.http.client.TextPoster;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Founding;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.Records;
import dev.reweave.protocol.SigningKey;
import dev.reweave.supervisor.fleet.Registration;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.ssl.SslBundles;

/**
 * A supervisor and two agents that all serve TLS, and trust one certificate, through SSL bundles.
 */
class TlsTest {
  @ParameterizedTest
  @EnumSource(AgentKind.class)
  @Tag("slow")
  void stepIsAppliedOverTls(AgentKind kind, @TempDir Path folder) throws Exception {
    String[] tls = bundlesIn(folder);
    List<AgentKind.Running> agents = new ArrayList<>();
    try (InProcess supervisor = InProcess.supervisor(folder.resolve("data"), tls)) {
      Api api = apiOf(supervisor);
      String supervisorKey = api.get("supervisor").json(200).get("publicKey").asString();
      int port = JarProcess.freePorts(2);
      List<String> secrets = List.of(Secrets.fresh(), Secrets.fresh());
      List<Contact> contacts =
          List.of(contact("n0", secrets.get(0), port), contact("n1", secrets.get(1), port + 1));
      for (int id = 0; id < 2; id++) {
        NodeFolder node =
            NodeFolder.create(
                folder.resolve("n" + id),
                new NodeFolder.Charter("n" + id, "safe", "id", false),
                secrets.get(id),
                Founding.states(Graphs.of("n0-n1"), contacts).get(id),
                Map.of(
                    "server.port",
                    String.valueOf(port + id),
                    "reweave.node.address",
                    contacts.get(id).address(),
                    "reweave.node.supervisor-key",
                    supervisorKey));
        agents.add(kind.start(node.path(), tls));
      }
      api.post(
              "registrations",
              Records.write(
                  new Registration(
                      "safe",
                      "id",
                      false,
                      List.of(
                          new Registration.RegisteredNode(
                              "n0", contacts.get(0).key(), contacts.get(0).address())),
                      List.of())))
          .json(201);
      api.awaitState(api.plan("safe", Graphs.of("n0-n1 n0-n1"), "execute=true"), "COMPLETED");
      assertThat(
              new Api(api.client(), contacts.get(1).address(), List.of())
                  .get("/node/v1/links")
                  .json(200)
                  .get("links"))
          .hasSize(2);
      assertThatThrownBy(
              () ->
                  new TextPoster(HttpClientSetup.direct(null))
                      .post(
                          contacts.get(0).address(),
                          Envelopes.PATH,
                          "",
                          Duration.ofSeconds(30),
                          TextPoster.atMost(100)))
          .hasMessageContaining("SSL");
    } finally {
      for (AgentKind.Running agent : agents) {
        agent.close();
      }
    }
  }

  private static Api apiOf(InProcess supervisor) {
    var trust = supervisor.context().getBean(SslBundles.class).getBundle("mesh").createSslContext();
    return new Api(
        HttpClient.newBuilder().sslContext(trust).build(),
        "https://127.0.0.1:" + supervisor.port(),
        List.of());
  }

  private static Contact contact(String name, String secret, int port) {
    return new Contact(
        new Identity(name, new SigningKey(Secrets.bytesOf(secret)).publicKey()),
        "https://127.0.0.1:" + port);
  }

  private static String[] bundlesIn(Path folder) throws Exception {
    Certificates.pemSettingsFor("127.0.0.1", folder, false);
    return new String[] {
      "--spring.ssl.bundle.pem.own.keystore.certificate=file:" + folder.resolve("ca.pem"),
      "--spring.ssl.bundle.pem.own.keystore.private-key=file:" + folder.resolve("key.pem"),
      "--server.ssl.bundle=own",
      "--spring.ssl.bundle.pem.mesh.truststore.certificate=file:" + folder.resolve("ca.pem"),
      "--reweave.trust-bundle=mesh"
    };
  }
}
