package dev.reweave.agent.members;

import dev.reweave.Graphs;
import dev.reweave.agent.members.SimulatedMesh.Host;
import dev.reweave.protocol.Listing;
import dev.reweave.topology.Links;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Prints what the table of members costs, for docs/benchmarks.md. */
class MembersBenchmark {
  private static final int MEMBERS = 1000;

  /** Attributes of the size that a mesh gives them. */
  private static Map<String, String> attributesOf(int number) {
    return Map.of(
        "address",
        "10.208.%d.%d".formatted(number / 256, number % 256),
        "rest",
        "%0200d".formatted(number));
  }

  @Test
  void thousandMembers(@TempDir Path folder) throws IOException {
    SimulatedMesh mesh = new SimulatedMesh(new Random(1), MemberExchange.LIMIT, true);
    List<Host> all =
        IntStream.range(0, MEMBERS)
            .mapToObj(number -> mesh.join("member-" + number, null, attributesOf(number)))
            .toList();
    for (long link : Graphs.rings(MEMBERS, 2, false, 1).links()) {
      SimulatedMesh.link(all.get(Links.tail(link)), all.get(Links.head(link)));
    }
    // All start with whole tables, as after a restart.
    List<Entry> entries =
        all.stream()
            .map(
                host ->
                    new Entry(
                        host.sign(
                            Listing.of(
                                host.contact,
                                1,
                                host.neighbours.stream()
                                    .map(other -> Listing.idOf(other.contact.key()))
                                    .toList(),
                                List.of())),
                        host.claimsOf(host.contact),
                        1,
                        false,
                        0))
            .toList();
    for (int at = 0; at < MEMBERS; at++) {
      List<Entry> stored = new ArrayList<>(entries);
      Collections.swap(stored, 0, at);
      all.get(at).start(stored);
    }
    mesh.run(5000);
    report(mesh, "A minute at rest", () -> mesh.run(60_000));
    report(
        mesh,
        "A join, until all know the newcomer",
        () -> {
          Host newcomer = mesh.join("newcomer", all.get(0), attributesOf(MEMBERS));
          long id = Listing.idOf(newcomer.contact.key());
          while (!all.stream().allMatch(host -> host.directory.table.find(id).isPresent())) {
            mesh.run(250);
          }
        });
    report(
        mesh,
        "and further until it knows all",
        () -> {
          while (mesh.hosts.get("newcomer").directory.table.present().size() <= MEMBERS) {
            mesh.run(250);
          }
        });
    MemberFile file = new MemberFile(folder);
    file.write(entries);
    mesh.hosts.clear();
    long before = usedHeap();
    List<MemberTable> tables = new ArrayList<>();
    while (tables.size() < 20) {
      tables.add(new MemberTable(file.read(), all.get(0), MemberExchange.LIMIT));
    }
    System.out.printf(
        Locale.ROOT,
        "A table takes %.1f MB of heap, and %.1f MB in its file%n",
        (usedHeap() - before) / 1e6 / tables.size(),
        Files.size(folder.resolve("members.ndjson")) / 1e6);
    Reference.reachabilityFence(all);
  }

  /** Each listing is as large as one place allows. */
  @Test
  void fullTable(@TempDir Path folder) throws IOException {
    SimulatedMesh mesh = new SimulatedMesh(new Random(1), MemberExchange.LIMIT, false);
    MemberFile file = new MemberFile(folder);
    List<Host> all =
        IntStream.range(0, 5 * MemberExchange.LIMIT / 2)
            .mapToObj(
                number -> mesh.join("m" + number, null, Map.of("rest", "€" + "x".repeat(1250))))
            .toList();
    file.write(
        all.stream()
            .map(
                host ->
                    new Entry(Listing.bare(host.contact), host.claimsOf(host.contact), 1, false, 0))
            .toList());
    long before = usedHeap();
    MemberTable table = new MemberTable(file.read(), all.get(0), MemberExchange.LIMIT);
    System.out.printf(
        Locale.ROOT,
        "A full table takes %.1f MB of heap, at %d place for each%n",
        (usedHeap() - before) / 1e6,
        table.own().places);
    Reference.reachabilityFence(all);
  }

  private static long usedHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static void report(SimulatedMesh mesh, String what, Runnable run) {
    long[] before = {
      mesh.now,
      mesh.messages,
      mesh.bytes,
      ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime()
    };
    run.run();
    System.out.printf(
        Locale.ROOT,
        "| %s | %.2f s | %.1f messages | %.1f kB | %.1f ms of CPU | a host%n",
        what,
        (mesh.now - before[0]) / 1e3,
        (mesh.messages - before[1]) / (double) MEMBERS,
        (mesh.bytes - before[2]) / 1e3 / MEMBERS,
        (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before[3])
            / 1e6
            / MEMBERS);
  }
}
