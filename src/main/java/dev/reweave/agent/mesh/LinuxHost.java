package dev.reweave.agent.mesh;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.reweave.host.PrivateFiles;
import dev.reweave.host.Program;
import dev.reweave.host.Threads;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** This machine. */
final class LinuxHost implements Host {
  /** Services and other users than root often lack these on their PATH. */
  private static final String SYSTEM_FOLDERS = ":/usr/sbin:/sbin";

  /** The listings of a full table of members fit. */
  private static final int OUTPUT_BYTES = 2 << 20;

  /** So the program ends with the agent, however that ends. */
  private static final String UNTIL_INPUT_ENDS = "\"$@\" & exec >&- 2>&-; read -r _; kill $!";

  private static final Executor AFTER_BIRDS_TIME =
      CompletableFuture.delayedExecutor(5, TimeUnit.SECONDS, Runnable::run);

  private @Nullable Process monitor;

  static Optional<Path> find(String tool) {
    return Stream.of((System.getenv().getOrDefault("PATH", "") + SYSTEM_FOLDERS).split(":"))
        .filter(folder -> folder.startsWith("/"))
        .map(folder -> Path.of(folder, tool))
        .filter(Files::isExecutable)
        .findFirst();
  }

  @Override
  public Program.Result attempt(String line) throws IOException, InterruptedException {
    return attemptOn(line, "");
  }

  private static List<String> wordsOf(String line) throws IOException {
    List<String> words = new ArrayList<>(List.of(line.split(" ")));
    String tool = words.get(0);
    words.set(
        0, find(tool).orElseThrow(() -> new IOException(tool + " is not installed")).toString());
    return words;
  }

  @Override
  public synchronized void watchFilter(Runnable action) throws IOException {
    if (monitor != null && monitor.isAlive()) {
      return;
    }
    Process started =
        new ProcessBuilder(
                Stream.concat(
                        Stream.of("/bin/sh", "-c", UNTIL_INPUT_ENDS, "sh"),
                        wordsOf("nft monitor destroy tables").stream())
                    .toList())
            .redirectErrorStream(true)
            .start();
    monitor = started;
    Threads.daemons("filter-watch")
        .newThread(
            () -> {
              try (BufferedReader events = started.inputReader(UTF_8)) {
                events
                    .lines()
                    .filter(event -> event.startsWith("delete table inet reweave"))
                    .forEach(event -> action.run());
              } catch (IOException | UncheckedIOException ended) {
                // The next repair starts another.
              }
              IOUtils.closeQuietly(started.getOutputStream());
            })
        .start();
  }

  @Override
  public synchronized void stopWatching() {
    Optional.ofNullable(monitor).map(Process::getOutputStream).ifPresent(IOUtils::closeQuietly);
  }

  @Override
  public Program.Result attemptOn(String line, String text)
      throws IOException, InterruptedException {
    // With a LOG_LEVEL, wireguard-go would keep the pipe, and die of its end.
    return new Program(wordsOf(line), Map.of("LOG_LEVEL", "", "LC_ALL", "C"))
        .run(text, OUTPUT_BYTES);
  }

  @Override
  public boolean hasInterface(String name) throws IOException {
    return Files.readAllLines(Path.of("/proc/self/net/dev")).stream()
        .anyMatch(line -> line.strip().startsWith(name + ":"));
  }

  /** By lines, since a file under /proc has no size, and gives its value only to the first read. */
  @Override
  public Optional<String> read(Path file) throws IOException {
    return Files.exists(file)
        ? Optional.of(String.join("\n", Files.readAllLines(file)).strip())
        : Optional.empty();
  }

  @Override
  public void write(Path file, String text) throws IOException {
    if (file.startsWith("/proc")) {
      Files.writeString(file, text, StandardOpenOption.WRITE);
    } else {
      Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
      PrivateFiles.write(file, text + "\n");
    }
  }

  @Override
  public void edit(Path file, UnaryOperator<String> change) throws IOException {
    String before = Files.exists(file) ? Files.readString(file, ISO_8859_1) : "";
    String after = change.apply(before);
    if (!after.equals(before)) {
      // Not emptied first, so that no reader and no crash finds the host's own lines gone.
      try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
        open.write(after.getBytes(ISO_8859_1));
        open.setLength(after.length());
      }
    }
  }

  @Override
  public List<String> resolve(String name) throws IOException {
    return Stream.of(InetAddress.getAllByName(name)).map(InetAddress::getHostAddress).toList();
  }

  @Override
  public boolean delete(Path file) throws IOException {
    return Files.deleteIfExists(file);
  }

  @Override
  public List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
      return files.toList();
    }
  }

  /**
   * Each line of a reply starts with a code or a blank, and the last has a blank after its code.
   */
  @Override
  public List<String> askBird(String command) throws IOException {
    try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(Bird.SOCKET))) {
      AFTER_BIRDS_TIME.execute(() -> IOUtils.closeQuietly(channel));
      BufferedReader replies = new BufferedReader(Channels.newReader(channel, UTF_8));
      replies.readLine();
      channel.write(UTF_8.encode(command + "\n"));
      List<String> lines = new ArrayList<>();
      for (String line = replies.readLine(); line != null; line = replies.readLine()) {
        if (line.matches("[89]\\d{3} .*")) {
          throw new IOException("BIRD refuses '" + command + "': " + line.substring(5));
        }
        lines.add(line.replaceFirst("^\\d{4}[- ]", ""));
        if (line.matches("\\d{4} .*")) {
          break;
        }
      }
      return lines;
    }
  }

  @Override
  public Optional<Duration> ping(String link, String linkLocalAddress, Duration patience)
      throws IOException {
    NetworkInterface over = NetworkInterface.getByName(link);
    if (over == null) {
      return Optional.empty();
    }
    InetAddress peer =
        Inet6Address.getByAddress(
            null, InetAddress.getByName(linkLocalAddress).getAddress(), over.getIndex());
    long start = nanoTime();
    return peer.isReachable((int) patience.toMillis())
        ? Optional.of(Duration.ofNanos(nanoTime() - start))
        : Optional.empty();
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }

  @Override
  public void sleep(Duration time) throws InterruptedException {
    Thread.sleep(time.toMillis());
  }
}
