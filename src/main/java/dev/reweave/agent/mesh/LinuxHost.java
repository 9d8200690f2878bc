package dev.reweave.agent.mesh;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.host.PrivateFiles;
import dev.reweave.host.Program;
import dev.reweave.host.Threads;
import java.io.BufferedReader;
import java.io.IOException;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** This machine. */
final class LinuxHost implements Host {
  /** Services and other users than root often lack these on their PATH. */
  private static final String SYSTEM_FOLDERS = ":/usr/sbin:/sbin";

  /** The listings of a full table of members fit. */
  private static final int OUTPUT_BYTES = 2 << 20;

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
    // With a LOG_LEVEL, wireguard-go would keep the pipe, and die of its end.
    return new Program(
            wordsOf(line), Map.of("WG_ENDPOINT_RESOLUTION_RETRIES", "0", "LOG_LEVEL", ""))
        .run(OUTPUT_BYTES);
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
        new ProcessBuilder(wordsOf("nft monitor destroy tables")).redirectErrorStream(true).start();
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
                started.destroy();
              }
            })
        .start();
  }

  @Override
  public synchronized void stopWatching() {
    Optional.ofNullable(monitor).ifPresent(Process::destroy);
  }

  @Override
  public Program.Result attemptOn(String line, String text)
      throws IOException, InterruptedException {
    Path file = Files.createTempFile(Files.createDirectories(FOLDER), "input", "");
    try {
      return attempt(line + " " + Files.writeString(file, text));
    } finally {
      Files.deleteIfExists(file);
    }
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
      PrivateFiles.write(file, text + "\n");
    }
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
  public Optional<Duration> ping(String link, String linkLocalAddress) throws IOException {
    NetworkInterface over = NetworkInterface.getByName(link);
    if (over == null) {
      return Optional.empty();
    }
    InetAddress peer =
        Inet6Address.getByAddress(
            null, InetAddress.getByName(linkLocalAddress).getAddress(), over.getIndex());
    long start = nanoTime();
    return peer.isReachable(1900)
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
