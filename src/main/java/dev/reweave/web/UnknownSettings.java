package dev.reweave.web;

import dev.reweave.host.KnownSettings;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.stereotype.Component;

/** Warns of each {@code reweave.*} setting that does not exist, which Spring would ignore. */
@Component
class UnknownSettings implements InitializingBean {
  private final ConfigurableEnvironment environment;

  UnknownSettings(ConfigurableEnvironment environment) {
    this.environment = environment;
  }

  @Override
  public void afterPropertiesSet() {
    warnings().forEach(LoggerFactory.getLogger(UnknownSettings.class)::warn);
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (PropertySource<?> source : environment.getPropertySources()) {
      if (source instanceof EnumerablePropertySource<?> listed) {
        for (String name : listed.getPropertyNames()) {
          KnownSettings.warningAbout(name, source instanceof SystemEnvironmentPropertySource)
              .ifPresent(warnings::add);
        }
      }
    }
    return warnings;
  }
}
