package dev.reweave.agent.mesh;

import dev.reweave.host.LimitedLog;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Brings one family's rules and routes in line with some lines for ip. It remembers those that it
 * has run, since ip lists them in other words, and differently from version to version.
 *
 * @param family the option of ip
 * @param folder the node's, which keeps the lines that need no interface for the next boot
 */
record RouteKeeper(Host host, String family, Path folder) {
  private static final Pattern PRIORITY = Pattern.compile("(?<=priority |goto )\\d+");

  /** Root reads the agent's files for a teardown, and other commands of ip can run programs. */
  private static final Pattern OWN_LINE =
      Pattern.compile("(rule add priority \\d+|route replace) [\\w .:/-]+");

  private static final Set<Long> OF_EARLIER_RELEASE = Set.of(7710L, 7711L, 7712L, 7713L);

  /**
   * The priorities of the rules that have the mesh's protocol, those of the others, and the count
   * of its routes.
   */
  private record Listed(List<Long> marked, List<Long> foreign, long routes) {
    long countOf(Collection<String> lines) {
      return routes + marked.stream().filter(prioritiesIn(lines)::contains).count();
    }
  }

  private Path applied() {
    return Host.FOLDER.resolve("routing" + family);
  }

  private Path forBoot() {
    return folder.resolve("mesh-guard" + family);
  }

  /** Those that refuse packets, and need none of the mesh's interfaces. */
  static List<String> guardsAmong(List<String> lines) {
    return lines.stream()
        .filter(line -> !line.contains(" dev ") && !line.contains(" " + MeshNames.LINKS))
        .toList();
  }

  /** New lines come before old ones go, so no packet is without either. */
  void apply(List<String> lines) throws IOException, InterruptedException {
    Optional<String> remembered = host.read(applied());
    Set<String> before =
        new LinkedHashSet<>(
            (remembered.isPresent() ? remembered : host.read(forBoot()))
                .orElse("")
                .lines()
                .filter(OWN_LINE.asMatchPredicate())
                .toList());
    Listed listed = list();
    List<String> wanted = aheadOf(listed.foreign, lines);
    boolean intact = remembered.isPresent() && listed.countOf(before) == before.size();
    List<String> batch =
        new ArrayList<>(wanted.stream().filter(line -> !intact || !before.contains(line)).toList());
    wanted.forEach(before::remove);
    // From the last, so that what remains of them is never a rule without those that come before
    // it.
    before.stream()
        .sorted(Comparator.reverseOrder())
        .forEach(line -> batch.add(line.replaceFirst(" (add|replace) ", " delete ")));
    listed.marked.stream()
        .filter(OF_EARLIER_RELEASE::contains)
        .forEach(priority -> batch.add("rule delete priority " + priority + " protocol kernel"));
    if (batch.isEmpty()) {
      return;
    }
    // With force, since a line may be in place already.
    String said =
        host.attemptOn("ip " + family + " -force -batch -", String.join("\n", batch) + "\n")
            .output();
    host.keep(applied(), String.join("\n", wanted));
    host.keep(forBoot(), String.join("\n", guardsAmong(wanted)));
    if (list().countOf(wanted) < wanted.size()) {
      throw new IOException(
          "ip refuses some of the mesh's routes or rules: "
              + LimitedLog.oneLine(
                  said.replaceAll(".*File exists\\s+Command failed.*", "").strip()));
    }
  }

  /**
   * wg-quick puts its rules just before the first that it finds, and would take the mesh's packets.
   */
  private static List<String> aheadOf(List<Long> foreign, List<String> lines) {
    long shift =
        foreign.stream()
            .filter(priority -> priority > Routing.END - Routing.FIRST + 1)
            .mapToLong(priority -> priority - 1 - Routing.END)
            .reduce(0, Math::min);
    return lines.stream()
        .map(
            line ->
                shift == 0
                    ? line
                    : PRIORITY
                        .matcher(line)
                        .replaceAll(
                            found -> {
                              long priority = Long.parseLong(found.group());
                              return String.valueOf(
                                  priority <= Routing.END ? priority + shift : priority);
                            }))
        .sorted(Comparator.comparingLong(RouteKeeper::turnOf))
        .toList();
  }

  /** Routes first, then the target of the jumps, and then the rules in their order. */
  private static long turnOf(String line) {
    return !line.startsWith("rule")
        ? -2
        : line.contains(" nop ") ? -1 : Long.parseLong(line.split(" ", 5)[3]);
  }

  private static Set<Long> prioritiesIn(Collection<String> lines) {
    return lines.stream()
        .filter(line -> line.startsWith("rule"))
        .map(line -> Long.parseLong(line.split(" ", 5)[3]))
        .collect(Collectors.toSet());
  }

  private Listed list() throws IOException, InterruptedException {
    List<Long> marked = new ArrayList<>();
    List<Long> foreign = new ArrayList<>();
    long routes = 0;
    for (String line :
        host.attemptOn(
                "ip " + family + " -details -force -batch -",
                "rule show\nroute show table " + Routing.MEMBERS_TABLE + "\n")
            .output()
            .lines()
            .toList()) {
      int end = line.indexOf(":\t");
      if (end > 0) {
        (line.contains(" proto kernel") ? marked : foreign)
            .add(Long.valueOf(line.substring(0, end)));
      } else if (line.contains(" proto kernel")) {
        routes++;
      }
    }
    return new Listed(marked, foreign, routes);
  }
}
