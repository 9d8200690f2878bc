package dev.reweave.agent.store;

import dev.reweave.host.KnownSettings;
import dev.reweave.host.PrivateFiles;
import dev.reweave.host.Secrets;
import dev.reweave.host.TokenFile;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.Records;
import dev.reweave.protocol.SigningKey;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A node's own files, which docs/agents.md describes. */
public final class NodeFolder {
  /** Of the files that commands read. The log has its own, so that older commands keep working. */
  private static final int FORMAT_VERSION = 1;

  private static final String CHARTER = FolderFiles.CHARTER;
  private static final String STATE = FolderFiles.STATE;
  private static final String KEY = "key";
  private static final String SETTINGS = KnownSettings.NODE_FILE;
  private static final String FIRST_LINKS = "first-links.json";

  private final Path path;
  private final Charter charter;
  private final FolderFiles files;

  /** What never changes about a node. {@code overlayId} is what its messages are bound to. */
  public record Charter(String name, String overlay, String overlayId, boolean directed) {}

  record Versioned(int formatVersion, Charter charter) {}

  record Version(int formatVersion) {}

  record FirstLinks(List<String> to) {}

  /** Opens a folder that {@link #create} has finished. */
  public NodeFolder(Path path) throws IOException {
    this.path = path;
    files = new FolderFiles(path);
    if (!exists(path)) {
      throw new IOException(
          path
              + " is not a node's folder: it has no "
              + CHARTER
              + ". Check the path; found, join and init make such folders.");
    }
    int version = files.read(CHARTER, Version.class).formatVersion();
    if (version != FORMAT_VERSION) {
      throw new IOException(
          path
              + " has format version "
              + version
              + ", and this release reads "
              + FORMAT_VERSION
              + ". Use a newer release.");
    }
    charter = files.read(CHARTER, Versioned.class).charter();
  }

  public static boolean exists(Path path) {
    return Files.exists(path.resolve(CHARTER));
  }

  public static NodeFolder create(
      Path path, Charter charter, String secret, NodeState state, Map<String, String> settings)
      throws IOException {
    if (exists(path)) {
      throw new IOException(path + " holds a node already. Choose another folder.");
    }
    PrivateFiles.makeFolder(path);
    Secrets.writeDurably(path.resolve(KEY), secret + "\n");

    Secrets.writeDurably(path.resolve(STATE), Records.write(state));
    Secrets.writeDurably(path.resolve(SETTINGS), propertiesText(settings));
    // Last, since it marks the folder as whole.
    Secrets.writeDurably(
        path.resolve(CHARTER), Records.write(new Versioned(FORMAT_VERSION, charter)) + "\n");
    return new NodeFolder(path);
  }

  private static String propertiesText(Map<String, String> settings) throws IOException {
    Properties properties = new Properties();
    properties.putAll(settings);
    StringWriter text = new StringWriter();
    properties.store(text, null);
    return text.toString()
        .lines()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.replace("\\://", "://"))
        .sorted()
        .collect(
            Collectors.joining(
                "\n", "# This node's settings, which are read when it starts.\n", "\n"));
  }

  /** Name and value must need no escapes. */
  public void addSetting(String name, String value) throws IOException {
    Secrets.writeDurably(
        path.resolve(SETTINGS),
        Files.readString(path.resolve(SETTINGS)).stripTrailing()
            + "\n"
            + name
            + "="
            + value
            + "\n");
  }

  /** Removes what {@link #create} wrote, for a node that never became a member. */
  public void discard() throws IOException {
    for (String file : List.of(CHARTER, KEY, STATE, SETTINGS, FIRST_LINKS, "lock")) {
      Files.deleteIfExists(path.resolve(file));
    }
    try (Stream<Path> rest = Files.list(path)) {
      if (rest.count() == 1) {
        Files.deleteIfExists(path.resolve(".gitignore"));
      }
    }
  }

  public TokenFile tokenFile() {
    return new TokenFile(path.resolve("token"), "reweave.node");
  }

  public Path path() {
    return path;
  }

  public Charter charter() {
    return charter;
  }

  public SigningKey key() throws IOException {
    try {
      return new SigningKey(Secrets.bytesOf(secret()));
    } catch (IllegalArgumentException | CharacterCodingException broken) {
      throw files.damaged(KEY, "is damaged: it must hold 32 bytes as base64url");
    } catch (NoSuchFileException absent) {
      throw files.damaged(KEY, "is missing");
    }
  }

  /** The seed of its key. */
  public String secret() throws IOException {
    return Files.readString(path.resolve(KEY)).strip();
  }

  /**
   * Notes the neighbours that init has given the node, which its state forgets with the first plan.
   */
  public void noteFirstLinks() throws IOException {
    Secrets.writeDurably(
        path.resolve(FIRST_LINKS),
        Records.write(new FirstLinks(firstLinks().orElseThrow())) + "\n");
  }

  /**
   * The heads of its links, and for an undirected overlay all their other ends, sorted. Release
   * 0.1.0 noted none.
   */
  public Optional<List<String>> firstLinks() throws IOException {
    StateStore store = new StateStore(path);
    if (Files.exists(path.resolve(FIRST_LINKS))) {
      return Optional.of(files.read(FIRST_LINKS, FirstLinks.class).to());
    }
    return store.hasMovedToLog()
        ? Optional.empty()
        : Optional.of(
            store.read().links().values().stream()
                .filter(link -> link.direction() != Link.Direction.IN)
                .map(link -> link.peer().name())
                .sorted()
                .toList());
  }

  /** How many lines of the file give a setting. Only the last counts. */
  public long linesFor(String name) throws IOException {
    return Files.readString(path.resolve(SETTINGS))
        .lines()
        .filter(
            line ->
                KnownSettings.names(line.strip().split("[\\s=:]", 2)[0], false, name)
                    && !line.matches("[^=]*\\[\\d+].*"))
        .count();
  }

  public Properties settings() throws IOException {
    Properties settings = new Properties();
    try {
      settings.load(
          new StringReader(Files.readString(path.resolve(SETTINGS)).replace("\uFEFF", "")));
    } catch (CharacterCodingException otherEncoding) {
      throw new IOException(
          path.resolve(SETTINGS) + " is not UTF-8. Save it in that encoding.", otherEncoding);
    }
    settings.replaceAll((name, value) -> value.toString().strip());
    return settings;
  }

  /** The URL at which programs on the node's own host reach its agent. */
  public String localUrl() throws IOException {
    return LocalUrl.of(path, settings());
  }
}
