package dev.reweave.http.spring;

import dev.reweave.host.KnownSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Properties;
import org.springframework.boot.SpringApplication;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;

/** Sets up the Spring application of either server. */
public final class SpringServers {
  private SpringServers() {}

  /**
   * Its defaults lie beside its class. Under Spring Boot's own file names they would override those
   * of an application that uses the library.
   */
  public static SpringApplication of(Class<?> server, String profile, KnownSettings known) {
    Properties defaults = new Properties();
    try {
      for (Class<?> owner : List.of(SpringServers.class, server)) {
        PropertiesLoaderUtils.fillProperties(
            defaults, new ClassPathResource("defaults.properties", owner));
      }
    } catch (IOException missing) {
      throw new UncheckedIOException(missing);
    }
    SpringApplication application = new SpringApplication(server);
    application.setDefaultProperties(defaults);
    application.setAdditionalProfiles(profile);
    application.addInitializers(
        context -> UnknownSettings.refuseIn(context.getEnvironment(), known));
    return application;
  }
}
