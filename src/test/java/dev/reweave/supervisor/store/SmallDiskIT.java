package dev.reweave.supervisor.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.JarProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The supervisor on file systems of the test's own. */
@Tag("slow")
class SmallDiskIT {
  @TempDir Path folder;
  private Path disk;

  private void mount(String options) throws Exception {
    assumeTrue(System.getProperty("user.name").equals("root"), "Mounting needs root");
    Path point = Files.createDirectory(folder.resolve("disk"));
    assumeTrue(
        new ProcessBuilder("mount", "-t", "tmpfs", "-o", options, "tmpfs", point.toString())
                .start()
                .waitFor()
            == 0,
        "Nothing can be mounted");
    disk = point;
  }

  @AfterEach
  void unmount() throws Exception {
    if (disk != null) {
      new ProcessBuilder("umount", "--lazy", disk.toString()).start().waitFor();
    }
  }

  @Test
  void startsWhereTheTemporaryFolderIsNoexec() throws Exception {
    mount("size=20m,noexec");
    try (JarProcess server =
        JarProcess.supervisor(
                folder, List.of("-XX:TieredStopAtLevel=1", "-Djava.io.tmpdir=" + disk))
            .start()) {
      server.api.get("overlays/demo").json(200);
    }
  }

  @Test
  void refusedUploadLeavesRoomToDeleteAndDeletingFreesTheDisk() throws Exception {
    mount("size=16m");
    try (InProcess server = InProcess.supervisor(disk)) {
      Api api = server.api();
      long free = disk.toFile().getUsableSpace();
      api.post("overlays?name=huge", Graphs.rings(400_000, 6, false, 1))
          .problem(503, "UNAVAILABLE", "full");
      int stored = 0;
      while (api.post("overlays?name=o" + stored, Graphs.rings(50_000, 3, false, stored)).status()
          == 201) {
        stored++;
      }
      assertThat(stored).isGreaterThan(2);
      IntStream.range(0, stored)
          .forEach(
              overlay -> assertThat(api.delete("overlays/o" + overlay).status()).isEqualTo(204));
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> disk.toFile().getUsableSpace() > free - (3 << 20));
    }
  }
}
