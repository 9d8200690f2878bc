package dev.reweave.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Files that a crash leaves whole, and that only their owner can read. Without POSIX permissions, a
 * file is as private as its folder.
 */
public final class PrivateFiles {
  private static final Set<PosixFilePermission> OWNER_ONLY =
      PosixFilePermissions.fromString("rw-------");

  private PrivateFiles() {}

  /** When this returns, the new content survives a loss of power; until then, the old one does. */
  public static void write(Path file, String content) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    Files.deleteIfExists(draft);
    create(draft);
    Files.write(draft, content.getBytes(UTF_8));
    publish(draft, file);
  }

  /**
   * Makes a folder for secrets, and keeps them out of git. Of a folder that holds other files too,
   * git ignores only the secrets.
   */
  public static Path makeFolder(Path folder) throws IOException {
    Files.createDirectories(folder);
    Path ignored = folder.resolve(".gitignore");
    if (!Files.exists(ignored)) {
      try (Stream<Path> files = Files.list(folder)) {
        Files.writeString(
            ignored,
            files.findAny().isEmpty()
                ? "*\n"
                : "/key*\n/*token*\n/reweave.db*\n/replaced-*\n/.gitignore\n");
      }
    }
    return folder;
  }

  public static void makePrivate(Path file) throws IOException {
    if (isPosix(file)) {
      Files.setPosixFilePermissions(file, OWNER_ONLY);
    }
  }

  /** Makes an empty file, which is private before it holds a byte. */
  public static void create(Path file) throws IOException {
    if (isPosix(file)) {
      Files.createFile(file, PosixFilePermissions.asFileAttribute(OWNER_ONLY));
    } else {
      Files.createFile(file);
    }
  }

  /** Forces a finished draft to disk, and gives it its name in one step. */
  public static void publish(Path draft, Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
      channel.force(true);
    }
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
    // Only POSIX systems let a folder be opened.
    if (isPosix(file)) {
      try (FileChannel folder =
          FileChannel.open(requireNonNull(file.toAbsolutePath().getParent()))) {
        folder.force(true);
      }
    }
  }

  public static void giveToFolderOwner(Path file) throws IOException {
    UserPrincipal owner = Files.getOwner(requireNonNull(file.toAbsolutePath().getParent()));
    if (isPosix(file)
        && !Files.getOwner(file).equals(owner)
        && "root".equals(System.getProperty("user.name"))) {
      Files.getFileAttributeView(file, FileOwnerAttributeView.class, LinkOption.NOFOLLOW_LINKS)
          .setOwner(owner);
    }
  }

  public static boolean isReadableByAll(Path file) throws IOException {
    return isPosix(file)
        && Files.getPosixFilePermissions(file).contains(PosixFilePermission.OTHERS_READ);
  }

  private static boolean isPosix(Path file) {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
