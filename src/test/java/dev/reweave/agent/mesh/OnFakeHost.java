package dev.reweave.agent.mesh;

import dev.reweave.agent.links.Neighbour;
import dev.reweave.protocol.Contact;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;

/** The host kiwi in memory, with the neighbour lime and the further member pear. */
abstract class OnFakeHost {
  static final Contact LIME = Members.contact("lime", "address=10.208.0.2");
  static final Contact PEAR =
      Members.contact("pear", "address=10.208.0.3", "routes=192.168.7.0/24");
  static final Neighbour PEER = Neighbour.of(LIME);
  static final String LINK = MeshNames.linkTo(LIME.key());
  static final Path SYSCTL = Path.of("/proc/sys/net");

  final FakeHost host = new FakeHost();
  WireGuardMesh mesh;

  @BeforeEach
  void start() throws Exception {
    Stream.of(
            "ipv6/conf/all/forwarding",
            "ipv6/conf/default/forwarding",
            "ipv6/conf/eth0/forwarding",
            "ipv4/ip_forward",
            "ipv4/conf/eth0/forwarding")
        .forEach(name -> host.files.put(SYSCTL.resolve(name), "0"));
    host.files.put(SYSCTL.resolve("ipv6/conf/eth0/accept_ra"), "1");
    host.files.put(Path.of("/proc/self/status"), "Uid:\t0\t117\t0");
    restart();
    mesh.up(PEER);
  }

  void restart(String... settings) throws InterruptedException {
    host.log.clear();
    mesh = new WireGuardMesh(Members.member("kiwi", settings), host, Runnable::run);
    mesh.resume(List.of(PEER), Members.rosterOf(LIME, PEAR));
    mesh.tend(true);
  }

  void repair() throws InterruptedException {
    host.sleep(Duration.ofSeconds(11));
    mesh.tend(false);
  }

  String costs() {
    return host.files.getOrDefault(Host.FOLDER.resolve(LINK + ".conf"), "");
  }

  String sysctl(String name) {
    return host.files.get(SYSCTL.resolve(name));
  }

  Map<String, String> peerOf(Contact contact) {
    return host.wireGuard
        .get(MeshNames.MEMBERS)
        .get(Members.hostsOf(contact).get(0).wireGuardKey());
  }
}
