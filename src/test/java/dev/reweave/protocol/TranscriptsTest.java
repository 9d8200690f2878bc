package dev.reweave.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Replays the files in resources/transcripts. A line that starts with $ is a command, and the lines
 * below it are what each node then stores and sends. To accept a change, run with
 * -DupdateTranscripts, and read the difference.
 */
class TranscriptsTest {
  private final StringBuilder seen = new StringBuilder();
  private Cluster cluster;

  static Stream<Path> transcripts() throws IOException {
    return Files.list(Path.of("src/test/resources/transcripts")).sorted();
  }

  @ParameterizedTest
  @MethodSource("transcripts")
  void nodesDoWhatIsWritten(Path file) throws IOException {
    for (String line : Files.readAllLines(file)) {
      if (line.matches("[#$] .*")) {
        seen.append(line).append('\n');
      }
      if (line.startsWith("$ ")) {
        run(line.substring(2).split(" ", 2));
      }
    }
    if (Boolean.getBoolean("updateTranscripts")) {
      Files.writeString(file, seen);
    }
    assertThat(file).hasContent(seen.toString());
    assertThat(cluster.isQuiet()).as("no step or pin is left").isTrue();
  }

  private void run(String[] command) {
    String[] words = command[command.length - 1].split(" ");
    switch (command[0]) {
      case "start" -> start(command[1]);
      case "keep" -> cluster.trust(words[0], Signers.policy(0, words[1]));
      case "order" -> cluster.order(command[1]);
      case "deliver" ->
          cluster.flow(
              packet ->
                  words.length < 2
                      || !packet.message().getClass().getSimpleName().equals(words[1])
                      || (words.length > 2 && !packet.to().equals(Cluster.key(words[2]))));
      case "lose" -> cluster.wire.clear();
      case "tick" -> cluster.tick(Integer.parseInt(words[0]));
      case "restart" -> cluster.restart(Cluster.key(words[0]));
      case "kill" -> cluster.kill(words[0]);
      case "join" -> cluster.join(words[0], words[1]);
      case "leave" -> cluster.operate(words[0], Operator::leave);
      case "evict" -> cluster.evict(words[0], words[1]);
      default -> throw new IllegalArgumentException("No command " + command[0]);
    }
  }

  private void start(String links) {
    cluster = new Cluster(links).greet();
    cluster.onSend =
        packet -> note(packet.from() + " -> " + packet.to() + ": " + describe(packet.message()));
    cluster.onStore = (key, state) -> note(key + " stores " + describe(state));
  }

  private void note(String line) {
    seen.append("  ").append(line.replace("key-", "")).append('\n');
  }

  private static String describe(NodeState state) {
    return Stream.concat(
            state.links().values().stream()
                .map(
                    link ->
                        link.peer().name()
                            + " "
                            + link.state()
                            + (link.pin() == null ? "" : " pinned"))
                .sorted(),
            state.transactions().values().stream().map(step -> "step " + step.phase()))
        .collect(Collectors.joining(", ", "[", "]"));
  }

  private static String describe(Message message) {
    if (message instanceof Message.Vote vote) {
      return "Vote " + (vote.yes() ? "yes" : vote.verdict().reason());
    }
    if (message instanceof Message.Outcome outcome) {
      return "Outcome "
          + outcome.status()
          + (outcome.verdict() == null ? "" : " " + outcome.verdict().reason());
    }
    return message.getClass().getSimpleName()
        + (message instanceof Message.Settled settled && settled.committed()
            ? " as committed"
            : "");
  }
}
