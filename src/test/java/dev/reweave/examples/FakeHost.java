package dev.reweave.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A host for the WireGuard hook, whose network programs are scripts with their state in files. */
final class FakeHost {
  private static final Path HOOK = Path.of("examples/wireguard/hook").toAbsolutePath();

  private static final String IP =
      """
      case $* in
        '-oneline link show')
          for name in $(ls links); do
            label=$(cat "links/$name/alias")
            echo "7: $name: <POINTOPOINT,NOARP> mtu 1420 \\\\    link/none ${label:+\\\\    alias $label}"
          done ;;
        'link add '*) mkdir -p "links/$3/peers" && touch "links/$3/alias" ;;
        'link delete '*) rm -r "links/$3" ;;
        'link set '*' alias '*) echo "$5" >"links/$3/alias" ;;
        'address replace '*' dev lo') echo "$3" >address ;;
        '-4 rule add '*) echo "${*:4}" >>rules ;;
        '-4 -details rule show '*) grep -sF "${*:5}" rules || true ;;
        '-4 route replace '*) echo "${*:4}" >"route-$7" ;;
      esac
      """;

  private static final String WG =
      """
      cd "links/$2/peers"
      case $* in
        'show '*) ls | tr _ / ;;
        *' remove') rm "${4//\\//_}" ;;
        *' endpoint '*) echo "${10}" >"${8//\\//_}" ;;
        *) echo roaming >"${8//\\//_}" ;;
      esac
      """;

  private static final String BIRDC =
      """
      [[ -e $2 ]]
      if [[ ${*:3} == 'show babel neighbors' ]]; then
        for name in $(ls links); do echo "fe80::1 $name 96 1 16 1.5"; done
      elif [[ ${*:3} == 'show babel entries' && -e distant ]]; then
        [[ -e links/rw1-2 ]] && echo "10.77.0.2/32 bob 96" || echo "10.77.0.2/32 $(<distant) 192"
      fi
      """;

  private static final String BIRD =
      """
      [[ -s $2 && ! -e $4 ]]
      touch "$4"
      """;

  private final Path root;
  final Path birdFolder;
  final Map<String, String> environment = new HashMap<>();

  /**
   * A neighbour: who it is to Reweave, and what it says about itself. The one called "hidden" has
   * no address.
   */
  record Peer(String identity, String index, String wgKey) {}

  /** How one run of the hook ended. */
  record Outcome(int status, String output) {}

  /** The host as it is after a reboot. */
  FakeHost(Path root) throws IOException {
    this.root = root;
    birdFolder = root.resolve("run/re weave");
    Files.createDirectories(root.resolve("links"));
    install("ip", IP);
    install("wg", WG);
    install("birdc", BIRDC);
    install("bird", BIRD);
    install("sysctl", "echo \"$2\" >sysctl");
    install("wireguard-go", "exit 1");
    install("ping", "[[ -e links/${6#*%} ]] && echo '64 bytes: icmp_seq=1 time=12.5 ms'");
    environment.put("PATH", root.resolve("bin") + ":" + System.getenv("PATH"));
    environment.put("BIRD_DIR", birdFolder.toString());
    environment.put("REWEAVE_NODE_ATTR_WG_INDEX", "1");
    environment.put("WG_CLAIMS_DIR", root.resolveSibling("claims").toString());
  }

  private void install(String name, String script) throws IOException {
    Path program = Files.createDirectories(root.resolve("bin")).resolve(name);
    Files.writeString(program, "#!/usr/bin/env bash\nset -e\n" + script);
    Files.setPosixFilePermissions(program, PosixFilePermissions.fromString("rwx------"));
  }

  /** Has a router two hops away announce 10.77.0.2. Over a tunnel of its own, "bob" does. */
  void announceFromAfar(String router) throws IOException {
    Files.writeString(root.resolve("distant"), router);
  }

  void startBirdByHand() throws IOException {
    Files.createFile(Files.createDirectories(birdFolder).resolve("bird.ctl"));
  }

  /** Leaves the tunnel as a hook that set no alias made it. */
  void dropAlias(String tunnel) throws IOException {
    Files.writeString(root.resolve("links/" + tunnel + "/alias"), "");
  }

  Process start(String event, Peer peer) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
                event.equals("check")
                    ? List.of(HOOK.resolveSibling("check").toString())
                    : List.of(HOOK.toString(), event))
            .directory(root.toFile())
            .redirectErrorStream(true);
    Map<String, String> variables = builder.environment();
    variables.keySet().removeIf(name -> name.startsWith("WG_"));
    variables.putAll(environment);
    variables.put("REWEAVE_PEER_KEY", peer.identity());
    variables.put(
        "REWEAVE_PEER_ADDRESS",
        peer.identity().equals("hidden") ? "" : "https://" + peer.identity() + ".example:9100");
    variables.put("REWEAVE_PEER_ATTR_WG_INDEX", peer.index());
    variables.put("REWEAVE_PEER_ATTR_WG_KEY", peer.wgKey());
    return builder.start();
  }

  Outcome run(String event, Peer peer) throws IOException, InterruptedException {
    Process hook = start(event, peer);
    String output = new String(hook.getInputStream().readAllBytes());
    return new Outcome(hook.waitFor(), output);
  }

  List<String> tunnels() throws IOException {
    return namesIn(root.resolve("links"));
  }

  /** Every key that may send, as "tunnel key endpoint". */
  List<String> authorised() throws IOException {
    Stream.Builder<String> found = Stream.builder();
    for (String tunnel : tunnels()) {
      String peers = "links/" + tunnel + "/peers/";
      for (String key : namesIn(root.resolve(peers))) {
        found.add(tunnel + " " + key.replace('_', '/') + " " + read(peers + key));
      }
    }
    return found.build().toList();
  }

  String read(String file) throws IOException {
    return Files.readString(root.resolve(file)).strip();
  }

  private static List<String> namesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }
}
