package dev.reweave.agent.links;

import dev.reweave.host.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The link handler that runs the operator's check, with the hook's variables. */
public record CheckProgram(Path program, Neighbour self) implements LinkDriver {
  private static final Pattern MILLIS = Pattern.compile("(\\d{1,5}(?:[.,]\\d{1,9})?) ?(?:ms)?");

  @Override
  public void up(Neighbour peer) {}

  @Override
  public void down(Neighbour peer) {}

  /** Output that is not a number of milliseconds is ignored. */
  @Override
  public Optional<Duration> check(Neighbour peer) throws IOException, InterruptedException {
    Program.Result result =
        new Program(List.of(program.toString()), HookProgram.variablesOf(self, peer)).run();
    Matcher printed = MILLIS.matcher(result.requireSuccess().lastLine().strip());
    return printed.matches()
        ? Optional.of(
            Duration.ofNanos(
                Math.round(Double.parseDouble(printed.group(1).replace(',', '.')) * 1e6)))
        : Optional.empty();
  }

  @Override
  public boolean checks() {
    return true;
  }
}
