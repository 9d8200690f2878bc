package dev.reweave.cli;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.host.PrivateFiles;
import dev.reweave.web.FolderLock;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.sqlite.SQLiteConfig;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "restore",
    description = {
      "Puts a backup in the place of a stopped supervisor's SQLite database.",
      "The replaced database is kept in a folder beside it."
    })
final class RestoreCommand implements Callable<Integer> {
  private static final String DATABASE = "reweave.db";

  @Parameters(index = "0", paramLabel = "FILE", description = "What backup has written.")
  private Path copy = Path.of("");

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "The supervisor's data folder; by default REWEAVE_DATA_DIR, else data.")
  private Path folder = Path.of(requireNonNullElse(System.getenv("REWEAVE_DATA_DIR"), "data"));

  @Override
  public Integer call() throws IOException {
    requireBackup();
    Files.createDirectories(folder);
    try (FolderLock unused = new FolderLock(folder)) {
      Path draft = folder.resolve(DATABASE + ".part");
      Files.deleteIfExists(draft);
      PrivateFiles.create(draft);
      try (OutputStream bytes = Files.newOutputStream(draft)) {
        Files.copy(copy, bytes);
      }
      // Root restores, and the service runs as the folder's owner.
      PrivateFiles.giveToFolderOwner(draft);
      PrivateFiles.giveToFolderOwner(folder.resolve("lock"));
      setAside();
      PrivateFiles.publish(draft, folder.resolve(DATABASE));
    }
    System.err.printf("Restored %s. Start the supervisor.%n", folder.resolve(DATABASE));
    return 0;
  }

  /** With its write-ahead log, which SQLite would otherwise apply to the restored file. */
  private void setAside() throws IOException {
    List<Path> files =
        Stream.of("", "-wal", "-shm")
            .map(ending -> folder.resolve(DATABASE + ending))
            .filter(Files::exists)
            .toList();
    if (!files.isEmpty()) {
      Path aside = Files.createTempDirectory(folder, "replaced-");
      for (Path file : files) {
        Files.move(file, aside.resolve(file.getFileName()));
      }
      System.err.printf("The replaced database is in %s.%n", aside);
    }
  }

  private void requireBackup() throws IOException {
    if (!Files.isRegularFile(copy)) {
      throw new IOException("There is no file " + copy + ".");
    }
    try (Connection backup =
            new SQLiteConfig().createConnection("jdbc:sqlite:" + copy.toUri() + "?immutable=1");
        Statement query = backup.createStatement();
        ResultSet check =
            query.executeQuery(
                "SELECT quick_check FROM pragma_quick_check, flyway_schema_history")) {
      if (!check.next() || !check.getString(1).equals("ok")) {
        throw new SQLException("it is damaged");
      }
    } catch (SQLException unusable) {
      throw new IOException(
          copy + " is not a whole backup, so nothing was changed: " + unusable.getMessage());
    }
  }
}
