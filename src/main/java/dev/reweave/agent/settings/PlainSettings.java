package dev.reweave.agent.settings;

import dev.reweave.host.KnownSettings;
import dev.reweave.host.SettingSource;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Settings in layers, of which the first that has a name wins. Names are as relaxed as Spring
 * Boot's.
 */
public final class PlainSettings implements SettingSource {
  /** Other programs see the environment and the system properties too. */
  private enum Origin {
    OWN,
    PROPERTY,
    VARIABLE
  }

  private record Entry(String name, String value, Origin origin, int layer) {
    boolean variable() {
      return origin == Origin.VARIABLE;
    }
  }

  private final List<Entry> entries;

  private PlainSettings(List<Entry> entries) {
    this.entries = entries;
  }

  public static PlainSettings of(Map<?, ?> settings) {
    return new PlainSettings(List.of()).thenLayer(settings, Origin.OWN);
  }

  /** Arguments of the form --name=value, over system properties, over the environment. */
  public static PlainSettings ofProcess(List<String> arguments) {
    Map<String, String> given = new LinkedHashMap<>();
    arguments.stream()
        .map(argument -> argument.substring(2).split("=", 2))
        .forEach(
            parts ->
                given.merge(
                    parts[0], parts.length > 1 ? parts[1] : "", (one, other) -> one + "," + other));
    return of(given)
        .thenLayer(settingsAmong(System.getProperties()), Origin.PROPERTY)
        .overVariables(System.getenv());
  }

  public PlainSettings overVariables(Map<?, ?> environment) {
    return thenLayer(settingsAmong(environment), Origin.VARIABLE);
  }

  /** The database is the supervisor's, with which an agent may share its environment. */
  private static Map<?, ?> settingsAmong(Map<?, ?> all) {
    Pattern setting =
        Pattern.compile(
            "(?i)(reweave|logging|management|spring(?![._]datasource)|server[._](ssl|servlet|tomcat))[._].*|server[._](port|address)");
    return all.entrySet().stream()
        .filter(entry -> setting.matcher(entry.getKey().toString()).matches())
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  /** These settings, and for the names that they lack, those given. */
  public PlainSettings over(Map<?, ?> fallback) {
    return thenLayer(fallback, Origin.OWN);
  }

  private PlainSettings thenLayer(Map<?, ?> layer, Origin origin) {
    Stream<Entry> added =
        layer.entrySet().stream()
            .map(
                entry ->
                    new Entry(
                        entry.getKey().toString(),
                        entry.getValue().toString(),
                        origin,
                        entries.size()))
            .sorted(
                Comparator.comparingInt((Entry entry) -> entry.name.length())
                    .thenComparing(Entry::name));
    return new PlainSettings(Stream.concat(entries.stream(), added).toList());
  }

  @Override
  public @Nullable String get(String name) {
    List<Entry> found =
        entries.stream()
            .filter(entry -> KnownSettings.names(entry.name, entry.variable(), name))
            .toList();
    return found.isEmpty()
        ? null
        : found.stream()
            .filter(
                entry ->
                    entry.equals(found.get(0))
                        || (entry.layer == found.get(0).layer
                            && entry.name.matches(".*(\\[\\d+]|_\\d+_?)")))
            .map(Entry::value)
            .collect(Collectors.joining(","));
  }

  @Override
  public Map<String, String> below(String name) {
    Pattern child =
        Pattern.compile("(?i)" + name.replace(".", "[._]") + "(?:[._]?\\[(.+)]|[._](.+))");
    Map<String, String> found = new TreeMap<>();
    for (Entry entry : entries) {
      Matcher rest = child.matcher(entry.name);
      if (rest.matches()) {
        String key =
            rest.group(1) != null
                ? rest.group(1)
                : entry.variable()
                    ? rest.group(2).toLowerCase(Locale.ROOT).replace('_', '.')
                    : rest.group(2).replaceAll("[^\\w.-]", "");
        found.putIfAbsent(key, entry.value);
      }
    }
    return found;
  }

  /**
   * The value of one line, such as one attribute or one element of a list, however its name is
   * spelt.
   */
  public @Nullable String exactly(String name) {
    return entries.stream()
        .filter(entry -> KnownSettings.relaxed(entry.name).equals(KnownSettings.relaxed(name)))
        .map(Entry::value)
        .findFirst()
        .orElse(null);
  }

  /** Throws a {@link Refusal} at a setting that does not exist. */
  public void requireKnown() {
    for (Entry entry : entries) {
      if (entry.origin == Origin.OWN) {
        KnownSettings.OF_AGENTS.require(entry.name);
      } else {
        KnownSettings.requireShared(entry.name, entry.variable());
      }
    }
  }

  /**
   * The first setting that only Spring Boot can follow, given the names outside reweave that others
   * can.
   */
  public Optional<String> firstOutside(Collection<String> supported) {
    return entries.stream()
        .filter(
            entry ->
                entry.value.contains("${")
                    || (!entry.name.matches("(?i)(reweave|logging[._]level)[._-].*")
                        && supported.stream()
                            .noneMatch(
                                known -> KnownSettings.names(entry.name, entry.variable(), known))))
        .map(Entry::name)
        .findFirst();
  }
}
