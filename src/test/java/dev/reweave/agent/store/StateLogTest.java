package dev.reweave.agent.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Seeded;
import dev.reweave.host.PrivateFiles;
import dev.reweave.host.Secrets;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.Records;
import dev.reweave.protocol.SimulatedStates;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The folder's state, through the changes of simulated runs, and through crashes. */
class StateLogTest {
  private static final List<NodeState> STATES = SimulatedStates.ofBusiestNode(new Random(3));

  @TempDir Path path;
  private Path log;
  private StateStore folder;

  @BeforeEach
  void create() throws IOException {
    log = path.resolve("state.log");
    folder = new StateStore(path);
    NodeFolder.create(
        path,
        new NodeFolder.Charter("a", "net", "net", false),
        Secrets.fresh(),
        STATES.get(0),
        Map.of());
  }

  private NodeState reopened() throws IOException {
    return new StateStore(path).read();
  }

  private void storeFirst(int count) throws IOException {
    for (NodeState state : STATES.subList(0, count)) {
      folder.store(state);
    }
  }

  @Test
  void everyStateOfSimulatedRunsIsReadBack() {
    Seeded.check(
        "state log",
        20,
        random -> {
          try {
            for (NodeState state : SimulatedStates.ofBusiestNode(random)) {
              folder = random.nextInt(10) == 0 ? new StateStore(path) : folder;
              folder.store(state);
              assertThat(reopened()).isEqualTo(state);
            }
          } catch (IOException failed) {
            throw new UncheckedIOException(failed);
          }
        });
  }

  @Test
  void writeThatIsTornAtAnyByteLeavesTheStateBefore() throws IOException {
    storeFirst(3);
    int before = (int) Files.size(log);
    folder.store(STATES.get(3));
    byte[] whole = Files.readAllBytes(log);
    assertThat(whole.length).isGreaterThan(before);
    for (int kept = before; kept < whole.length; kept++) {
      byte[] cut = Arrays.copyOf(whole, kept);
      // A file system may have stored the new length, and not the bytes.
      for (byte[] torn : List.of(cut, Arrays.copyOf(cut, whole.length))) {
        Files.write(log, torn);
        assertThat(reopened()).isEqualTo(STATES.get(2));
      }
    }
    new StateStore(path).store(STATES.get(4));
    assertThat(reopened()).isEqualTo(STATES.get(4));
  }

  @Test
  void damageBeforeTheLastRecordIsNeverTakenForAnOlderState() throws IOException {
    storeFirst(2);
    long damageable = Files.size(log);
    folder.store(STATES.get(2));
    byte[] whole = Files.readAllBytes(log);
    // The line feed before the last record is, to a reader, a part of that record.
    for (int at = 0; at < damageable - 1; at++) {
      byte[] damaged = whole.clone();
      damaged[at] ^= 0x40;
      Files.write(log, damaged);
      assertThatThrownBy(this::reopened)
          .hasMessageContainingAll("state.log is damaged", "evict it");
    }
  }

  @Test
  void onlyOneRecordCanBeTorn() throws IOException {
    storeFirst(2);
    Files.writeString(log, "00000000 {}\n00000000 {}", StandardOpenOption.APPEND);
    assertThatThrownBy(this::reopened).hasMessageContaining("line 4 fails its checksum");
  }

  @Test
  void logIsKeptAsideWhenTheFirstStateIsPutBack() throws IOException {
    storeFirst(3);
    folder.storeFirst(STATES.get(0));
    new StateStore(path).store(STATES.get(0));
    try (DirectoryStream<Path> aside = Files.newDirectoryStream(path, "state.log.*")) {
      assertThat(new StateLog(aside.iterator().next()).read()).isEqualTo(STATES.get(2));
    }
  }

  @Test
  void migrationThatIsCutShortLeavesTheFirstFormatInForce() throws IOException {
    Files.writeString(path.resolve("state.log.new"), "reweave-st");
    assertThat(reopened()).isEqualTo(STATES.get(0));
    new StateLog(log).store(STATES.get(1));
    // An earlier release may run in between.
    PrivateFiles.write(path.resolve("state.json"), Records.write(STATES.get(2)));
    Files.writeString(path.resolve("state.json.new"), "\"The st");
    assertThat(reopened()).isEqualTo(STATES.get(2));

    folder.store(STATES.get(3));
    assertThat(reopened()).isEqualTo(STATES.get(3));
    assertThatThrownBy(
            () -> Records.read(Files.readString(path.resolve("state.json")), NodeState.class))
        .hasMessageContaining("newer release");
  }

  @Test
  void logStaysBoundedAndPrivate() throws IOException {
    long grown = 0;
    for (int turn = 0; grown < 1 << 20; turn++) {
      long before = Files.exists(log) ? Files.size(log) : 0;
      folder.store(STATES.get(turn % STATES.size()));
      grown += Math.max(0, Files.size(log) - before);
      assertThat(Files.size(log)).isLessThan(300 << 10);
    }
    assertThat(PrivateFiles.isReadableByAll(log)).isFalse();
  }

  @Test
  void logThatIsReplacedOrDeletedUnderTheNodeIsWrittenWhole() throws IOException {
    storeFirst(1);
    byte[] old = Files.readAllBytes(log);
    storeFirst(3);
    Files.write(log, old);
    folder.store(STATES.get(3));
    assertThat(reopened()).isEqualTo(STATES.get(3));

    Files.delete(log);
    assertThatThrownBy(this::reopened).hasMessageContaining("state.log is missing");
    assertThatThrownBy(() -> folder.store(STATES.get(4))).isInstanceOf(IOException.class);
    folder.store(STATES.get(4));
    assertThat(reopened()).isEqualTo(STATES.get(4));
  }

  @Test
  void logOfNewerReleaseIsRefused() throws IOException {
    storeFirst(1);
    Files.writeString(log, "reweave-state 3\n");
    assertThatThrownBy(this::reopened).hasMessageContainingAll("version 3", "newer release");
  }
}
