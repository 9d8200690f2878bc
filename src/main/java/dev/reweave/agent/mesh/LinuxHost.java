package dev.reweave.agent.mesh;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.host.PrivateFiles;
import dev.reweave.host.Program;
import java.io.BufferedReader;
import java.io.IOException;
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

/** This machine. */
final class LinuxHost implements Host {
  /** Services and other users than root often lack these on their PATH. */
  private static final String SYSTEM_FOLDERS = ":/usr/sbin:/sbin";

  static Optional<Path> find(String tool) {
    return Stream.of((System.getenv().getOrDefault("PATH", "") + SYSTEM_FOLDERS).split(":"))
        .filter(folder -> folder.startsWith("/"))
        .map(folder -> Path.of(folder, tool))
        .filter(Files::isExecutable)
        .findFirst();
  }

  @Override
  public Program.Result attempt(String line) throws IOException, InterruptedException {
    List<String> words = new ArrayList<>(List.of(line.split(" ")));
    String tool = words.get(0);
    words.set(
        0, find(tool).orElseThrow(() -> new IOException(tool + " is not installed")).toString());
    // With a LOG_LEVEL, wireguard-go would keep the pipe, and die of its end.
    return new Program(words, Map.of("WG_ENDPOINT_RESOLUTION_RETRIES", "0", "LOG_LEVEL", "")).run();
  }

  @Override
  public void runOn(String line, String text) throws IOException, InterruptedException {
    Path file = Files.createTempFile(Files.createDirectories(FOLDER), "input", "");
    try {
      run(line + " " + Files.writeString(file, text));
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
