package dev.reweave.agent.links;

import dev.reweave.host.LimitedLog;
import dev.reweave.host.Program;
import dev.reweave.protocol.Records;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * The link handler that runs the operator's program. What peers say reaches it in the environment
 * alone.
 */
public record HookProgram(Path program, Neighbour self, Path folder) implements LinkDriver {
  private static final LimitedLog LOG = LimitedLog.forEvents(HookProgram.class);

  @Override
  public void up(Neighbour peer) throws IOException, InterruptedException {
    run("up", peer);
  }

  @Override
  public void retiring(Neighbour peer) throws IOException, InterruptedException {
    run("retiring", peer);
  }

  @Override
  public void down(Neighbour peer) throws IOException, InterruptedException {
    run("down", peer);
  }

  private void run(String event, Neighbour peer) throws IOException, InterruptedException {
    Program.Result result =
        new Program(List.of(program.toString(), event), variablesOf(self, peer))
            .runWithOutputIn(folder);
    result
        .output()
        .lines()
        .forEach(line -> LOG.write("Hook {} {} says: {}", event, Records.write(peer.name()), line));
    result.requireSuccess();
  }

  static Map<String, String> variablesOf(Neighbour self, Neighbour peer) {
    Map<String, String> variables = new TreeMap<>();
    describe("REWEAVE_NODE", self, variables);
    describe("REWEAVE_PEER", peer, variables);
    return variables;
  }

  private static void describe(String prefix, Neighbour node, Map<String, String> variables) {
    variables.put(prefix, node.name());
    variables.put(prefix + "_KEY", node.key());
    variables.put(prefix + "_ADDRESS", node.address());
    node.attributes()
        .forEach(
            (name, value) ->
                variables.put(
                    prefix + "_ATTR_" + name.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_"),
                    value));
  }
}
