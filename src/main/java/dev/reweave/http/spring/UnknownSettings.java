package dev.reweave.http.spring;

import dev.reweave.host.KnownSettings;
import org.springframework.core.env.CommandLinePropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Stops a start at a setting that does not exist, which Spring would ignore. */
public final class UnknownSettings {
  private UnknownSettings() {}

  public static void refuseIn(ConfigurableEnvironment environment, KnownSettings known) {
    for (PropertySource<?> source : environment.getPropertySources()) {
      if (source instanceof EnumerablePropertySource<?> listed) {
        boolean own =
            source instanceof CommandLinePropertySource
                || source.getName().equals(KnownSettings.NODE_FILE);
        for (String name : listed.getPropertyNames()) {
          if (own) {
            known.require(name);
          } else {
            KnownSettings.requireShared(name, source instanceof SystemEnvironmentPropertySource);
          }
        }
      }
    }
  }
}
