package dev.reweave.agent.mesh;

import dev.reweave.host.LimitedLog;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Brings one family's rules and routes in line with some lines for ip. It remembers those that it
 * has run, since ip lists them in other words, and differently from version to version.
 *
 * @param family the option of ip
 * @param folder the node's, which keeps the lines that need no interface for the next boot
 */
record RouteKeeper(Host host, String family, Path folder) {
  private static final Pattern RULE = Pattern.compile("(?m)^(\\d+):\t");
  private static final Pattern ROUTE = Pattern.compile("(?m)^[^\t\n]* proto kernel[^\t\n]*$");

  private record Listed(List<Long> priorities, long count) {}

  private Path applied() {
    return Host.FOLDER.resolve("routing" + family);
  }

  private Path forBoot() {
    return folder.resolve("mesh-guard" + family);
  }

  /** Those that refuse packets, and need none of the mesh's interfaces. */
  static List<String> guardsAmong(List<String> lines) {
    return lines.stream()
        .filter(line -> !line.contains(" dev ") && !line.contains(" iif " + MeshNames.LINKS))
        .toList();
  }

  /** New lines come before old ones go, so no packet is without either. */
  void apply(List<String> wanted) throws IOException, InterruptedException {
    Optional<String> remembered = host.read(applied());
    Set<String> before =
        new LinkedHashSet<>(
            (remembered.isPresent() ? remembered : host.read(forBoot()))
                .orElse("")
                .lines()
                .toList());
    Listed listed = list();
    boolean intact = remembered.isPresent() && listed.count == before.size();
    List<String> batch =
        new ArrayList<>(wanted.stream().filter(line -> !intact || !before.contains(line)).toList());
    wanted.forEach(before::remove);
    before.forEach(line -> batch.add(line.replaceFirst(" (add|replace) ", " delete ")));
    listed.priorities.stream()
        .filter(
            priority ->
                wanted.stream()
                    .noneMatch(line -> line.startsWith("rule add priority " + priority + " ")))
        .forEach(priority -> batch.add("rule delete priority " + priority));
    if (batch.isEmpty()) {
      return;
    }
    // With force, since a line may be in place already.
    String said =
        host.attemptOn("ip " + family + " -force -batch", String.join("\n", batch) + "\n").output();
    host.write(applied(), String.join("\n", wanted));
    String guards = String.join("\n", guardsAmong(wanted));
    if (guards.isEmpty()) {
      host.delete(forBoot());
    } else if (!host.read(forBoot()).equals(Optional.of(guards))) {
      host.write(forBoot(), guards);
    }
    if (list().count < wanted.size()) {
      throw new IOException(
          "ip refuses some of the mesh's routes or rules: "
              + LimitedLog.oneLine(
                  said.replaceAll(".*File exists\\s+Command failed.*", "").strip()));
    }
  }

  private Listed list() throws IOException, InterruptedException {
    String text =
        host.attemptOn(
                "ip " + family + " -force -batch",
                "rule show\nroute show table " + Routing.MEMBERS_TABLE + "\n")
            .output();
    List<Long> priorities =
        RULE.matcher(text)
            .results()
            .map(rule -> Long.parseLong(rule.group(1)))
            .filter(Routing::isOwnPriority)
            .toList();
    return new Listed(priorities, priorities.size() + ROUTE.matcher(text).results().count());
  }
}
