package dev.reweave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.agent.AgentKind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The built jar as a server process on loopback, which a test can kill and start again. */
public final class JarProcess implements AutoCloseable {
  /** Each JVM that runs tests has a range of its own. */
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger(15_000 + 2000 * Integer.parseInt(System.getProperty("fork", "1")));

  private static final List<String> QUICK_START =
      List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  public final Api api;
  private final ProcessBuilder builder;
  private final Path log;
  private Process process;

  /** An agent is the small one. */
  public JarProcess(Path folder, int port, List<String> jvmFlags, String... arguments) {
    this(jarFor(arguments), folder, port, jvmFlags, arguments);
  }

  public JarProcess(
      AgentKind jar, Path folder, int port, List<String> jvmFlags, String... arguments) {
    api = new Api("http://127.0.0.1:" + port);
    log = folder.resolve(port + ".log");
    builder =
        command(jar, jvmFlags, arguments)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
  }

  public static JarProcess supervisor(Path folder, String... settings) {
    return supervisor(folder, QUICK_START, settings);
  }

  public static JarProcess supervisor(Path folder, List<String> jvmFlags, String... settings) {
    int port = freePorts(1);
    return new JarProcess(
        folder,
        port,
        jvmFlags,
        Stream.concat(Stream.of("--server.port=" + port), Stream.of(settings))
            .toArray(String[]::new));
  }

  /** As the launcher chooses. */
  private static AgentKind jarFor(String... arguments) {
    return arguments.length > 0
            && arguments[0].matches("node|found|invite|join|leave|evict|identity|present")
        ? AgentKind.SMALL
        : AgentKind.FULL;
  }

  public static ProcessBuilder command(List<String> jvmFlags, String... arguments) {
    return command(jarFor(arguments), jvmFlags, arguments);
  }

  private static ProcessBuilder command(
      AgentKind kind, List<String> jvmFlags, String... arguments) {
    List<String> words =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    words.addAll(jvmFlags);
    words.addAll(List.of("-jar", kind.jar.toString()));
    words.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(words);
    builder.environment().keySet().removeIf(name -> name.startsWith("REWEAVE_"));
    return builder;
  }

  /** How a command ended. */
  public record Result(int status, String out, String err) {}

  /** Runs a command of the jar to its end. */
  public static Result run(Path folder, String... arguments)
      throws IOException, InterruptedException {
    return run(folder, QUICK_START, arguments);
  }

  public static Result run(Path folder, List<String> jvmFlags, String... arguments)
      throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    int status =
        command(jvmFlags, arguments)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start()
            .waitFor();
    return new Result(status, Files.readString(out), Files.readString(err));
  }

  /** The first of some consecutive ports, below the range that outgoing connections take. */
  public static int freePorts(int count) {
    for (int tries = 0; tries < 100; tries++) {
      int first = NEXT_PORT.getAndAdd(count);
      if (IntStream.range(first, first + count).allMatch(JarProcess::isFree)) {
        return first;
      }
    }
    throw new IllegalStateException("No free ports");
  }

  private static boolean isFree(int port) {
    try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return probe.isBound();
    } catch (IOException taken) {
      return false;
    }
  }

  public JarProcess launch() {
    try {
      process = builder.start();
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
    return this;
  }

  public JarProcess awaitHealth() {
    await()
        .atMost(Duration.ofMinutes(5))
        .ignoreExceptions()
        .failFast(() -> assertThat(process.isAlive()).as(log()).isTrue())
        .until(() -> api.get("/actuator/health").status() == 200);
    return this;
  }

  public JarProcess start() {
    return launch().awaitHealth();
  }

  public Map<String, String> environment() {
    return builder.environment();
  }

  public long pid() {
    return process.pid();
  }

  public Duration cpuTime() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  public String log() throws IOException {
    return Files.readString(log);
  }

  /** As kill -9 does. */
  public void kill() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }

  @Override
  public void close() {
    kill();
  }
}
