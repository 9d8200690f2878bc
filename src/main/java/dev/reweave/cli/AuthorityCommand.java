package dev.reweave.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.agent.authority.Lines;
import dev.reweave.host.PrivateFiles;
import dev.reweave.host.Secrets;
import dev.reweave.protocol.SigningKey;
import dev.reweave.protocol.trust.Authorities;
import dev.reweave.protocol.trust.Statement;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** None of these opens a connection, so a key can stay on a machine without a network. */
@Command(
    name = "authority",
    description = "Makes an authority's key, and signs with it. Needs no network.")
final class AuthorityCommand {
  private static final String KEY_FILE = "The authority's private key.";
  private static final String IDENTITY = "What the command identity printed for the node.";
  private static final int LONGEST_KEY_FILE = 1024;

  @Command(name = "keygen", description = "Writes a private key, and prints the public one.")
  void keygen(@Parameters(paramLabel = "FILE", description = "Must not exist yet.") Path file)
      throws IOException {
    if (Files.exists(file)) {
      throw Refusal.invalid(
          file + " exists already, and may hold a key that is in use. Choose another file.");
    }
    // A leading dash would make the public key look like an option.
    String secret =
        Stream.generate(Secrets::fresh)
            .filter(fresh -> !keyOf(fresh).publicKey().startsWith("-"))
            .findFirst()
            .orElseThrow();
    PrivateFiles.write(file, secret + "\n");
    System.out.println(keyOf(secret).publicKey());
  }

  @Command(name = "admit", description = "Prints a signature that admits a node.")
  void admit(
      @Parameters(paramLabel = "IDENTITY", description = IDENTITY) String identity,
      @Option(names = "--key", required = true, paramLabel = "FILE", description = KEY_FILE)
          Path key)
      throws IOException {
    Lines.Named named = Lines.identityIn(identity);
    sign(
        new Statement.Admission(named.node().name(), named.node().key()),
        named,
        key,
        "the admission of '" + named.node() + "'");
  }

  @Command(name = "revoke", description = "Prints a signature that revokes a node for ever.")
  void revoke(
      @Parameters(paramLabel = "IDENTITY", description = IDENTITY) String identity,
      @Option(names = "--key", required = true, paramLabel = "FILE", description = KEY_FILE)
          Path key)
      throws IOException {
    Lines.Named named = Lines.identityIn(identity);
    sign(
        new Statement.Revocation(named.node().name(), named.node().key()),
        named,
        key,
        "the revocation of '" + named.node() + "'");
  }

  @Command(
      name = "appoint",
      description = "Prints a signature that replaces an overlay's authorities.")
  void appoint(
      @Parameters(paramLabel = "IDENTITY", description = "That of any member, to name the overlay.")
          String identity,
      @Option(
              names = "--authorities",
              required = true,
              split = ",",
              paramLabel = "KEY",
              description = "All public keys that count from then on.")
          List<String> keys,
      @Option(
              names = "--quorum",
              required = true,
              paramLabel = "N",
              description = "How many of them it takes.")
          int quorum,
      @Option(
              names = "--as-version",
              required = true,
              paramLabel = "N",
              description = "Above the present one, which starts at 1.")
          long version,
      @Option(names = "--key", required = true, paramLabel = "FILE", description = KEY_FILE)
          Path key)
      throws IOException {
    if (!keys.stream().allMatch(SigningKey::isPublicKey)) {
      throw Refusal.invalid(
          "--authorities takes the public keys that authority keygen printed, with commas"
              + " between.");
    }
    sign(
        new Statement.Appointment(new Authorities(keys, quorum, version)),
        Lines.identityIn(identity),
        key,
        "version " + version + " of the authorities");
  }

  private static void sign(Statement statement, Lines.Named in, Path keyFile, String what)
      throws IOException {
    System.out.println(
        new Lines.Signed(in.overlayId(), read(keyFile).certify(statement, in.overlayId()))
            .toLine());
    System.err.printf(
        "Signed %s in the overlay '%s', whose id is %s.%n", what, in.overlay(), in.overlayId());
  }

  private static SigningKey read(Path file) throws IOException {
    try (InputStream bytes = Files.newInputStream(file)) {
      return keyOf(new String(bytes.readNBytes(LONGEST_KEY_FILE), UTF_8).replace("\uFEFF", ""));
    } catch (IllegalArgumentException damaged) {
      throw Refusal.invalid(file + " does not hold a key that authority keygen has written.");
    } catch (NoSuchFileException absent) {
      throw Refusal.invalid(
          file + " does not exist. Give the file that authority keygen has written.");
    }
  }

  private static SigningKey keyOf(String secret) {
    return new SigningKey(Secrets.bytesOf(secret));
  }
}
