package dev.reweave.host;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The names of Reweave's settings, so that a misspelt one is not ignored in silence. */
public final class KnownSettings {
  public static final String ATTRIBUTES = "reweave.node.attributes";

  public static final List<String> OF_AGENTS =
      prefixed(
          "trust-bundle",
          "port-file",
          "node.token",
          "node.read-token",
          "node.proxy-authenticates",
          "node.address",
          "node.outbound-only",
          "node.supervisor-key",
          "node.max-links",
          "node.messages-per-second",
          "node.attributes",
          "node.hook",
          "node.hook-timeout",
          "node.hook-concurrency",
          "node.check",
          "node.check-interval",
          "node.check-timeout",
          "node.measure",
          "node.wireguard.enabled",
          "node.wireguard.prefix",
          "node.wireguard.address",
          "node.wireguard.port",
          "node.wireguard.routes",
          "node.wireguard.accept-routes",
          "node.keep",
          "node.min-neighbours",
          "node.authorities",
          "node.quorum",
          "node.authorities-version");

  private static final List<String> OF_SUPERVISORS =
      prefixed(
          "token",
          "read-token",
          "proxy-authenticates",
          "data-dir",
          "planning.threads",
          "planning.queue",
          "retention.keep",
          "retention.interval",
          "agents.concurrency",
          "agents.patience",
          "agents.check-interval",
          "agents.link-retry",
          "limits.body",
          "limits.nodes",
          "limits.links",
          "limits.name-length",
          "limits.depth");

  /** Of both servers, since they may share an environment. A test compares it with the manual. */
  public static final List<String> ALL =
      Stream.concat(OF_SUPERVISORS.stream(), OF_AGENTS.stream()).toList();

  /** The launcher and the commands read these, and a server often starts from the same shell. */
  private static final Set<String> OF_COMMANDS =
      Set.of(
          "REWEAVE_SUPERVISOR",
          "REWEAVE_JAR",
          "REWEAVE_AGENT_JAR",
          "REWEAVE_JAVA_OPTS",
          "REWEAVE_CA_FILE",
          "REWEAVE_INVITATION");

  private KnownSettings() {}

  /** A warning for a name under reweave that is no setting. */
  public static Optional<String> warningAbout(String name, boolean variable) {
    return !name.matches("(?i)reweave[._-].*")
            || OF_COMMANDS.contains(name)
            || ALL.stream().anyMatch(known -> names(name, variable, known))
        ? Optional.empty()
        : Optional.of(
            "There is no setting "
                + name
                + ", so it is ignored. The nearest is "
                + Spelling.nearest(name, ALL).orElseThrow()
                + ".");
  }

  /**
   * Whether a name means a setting, or an element or attribute of it. As in Spring Boot, case and
   * dashes do not matter, and in a variable an underscore stands for a dot or a dash.
   */
  public static boolean names(String name, boolean variable, String setting) {
    String given =
        variable
            ? Spelling.bare(name.replaceFirst("_\\d+_?$", ""))
            : relaxed(name.replaceFirst("\\[\\d+]$", ""));
    String known = variable ? Spelling.bare(setting) : relaxed(setting);
    return given.equals(known)
        || (setting.equals(ATTRIBUTES) && given.startsWith(variable ? known : known + "."));
  }

  /** The form in which two spellings of a name are equal. */
  public static String relaxed(String name) {
    return name.toLowerCase(Locale.ROOT).replace('[', '.').replaceAll("[-_\\]]", "");
  }

  private static List<String> prefixed(String... names) {
    return Stream.of(names).map(name -> "reweave." + name).toList();
  }
}
