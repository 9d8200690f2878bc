package dev.reweave.agent.mesh;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.agent.members.Claim;
import dev.reweave.agent.members.Member;
import dev.reweave.agent.members.Roster;
import dev.reweave.agent.settings.PlainSettings;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.host.Secrets;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.SigningKey;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Members of one mesh, each with a key that follows from its name. */
final class Members {
  static final MeshNames NAMES = member("any").names;

  private Members() {}

  private static byte[] seedOf(String name) {
    return Secrets.sha256().digest(name.getBytes(UTF_8));
  }

  static String keyOf(String name) {
    return new SigningKey(seedOf(name)).publicKey();
  }

  /** Each setting as name=value, without the prefix. */
  static MeshMember member(String name, String... settings) {
    Map<String, String> lines = new HashMap<>(Map.of(MeshSettings.PREFIX + "enabled", "true"));
    Stream.of(settings)
        .map(line -> line.split("=", 2))
        .forEach(
            parts ->
                lines.put(
                    (parts[0].equals("transit") ? "reweave.node." : MeshSettings.PREFIX) + parts[0],
                    parts[1]));
    return new MeshMember(
        new NodeFolder.Charter(name, "orchard", "net", false),
        seedOf(name),
        Path.of("folder"),
        MeshSettings.from(PlainSettings.of(lines)).orElseThrow());
  }

  static Contact contact(String name, String... settings) {
    return new Contact(
        new Identity(name, keyOf(name)),
        "http://" + name + ":9100",
        member(name, settings).attributes("first"),
        1);
  }

  /** In the order in which they came, each with all that it claims. */
  static Roster rosterOf(Contact... contacts) {
    return new Roster(
        IntStream.range(0, contacts.length)
            .mapToObj(
                at ->
                    new Member(
                        contacts[at],
                        new MeshClaims(NAMES)
                            .of(contacts[at]).stream()
                                .map(claim -> new Claim(claim.kind(), claim.value(), at))
                                .toList(),
                        List.of()))
            .toList(),
        List.of(),
        List.of());
  }

  static List<RemoteHost> hostsOf(Contact... contacts) {
    return RemoteHost.allIn(rosterOf(contacts), NAMES);
  }
}
