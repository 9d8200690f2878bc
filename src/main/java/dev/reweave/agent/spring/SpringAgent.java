package dev.reweave.agent.spring;

import dev.reweave.agent.store.NodeFolder;
import dev.reweave.host.KnownSettings;
import dev.reweave.http.spring.SpringServers;
import dev.reweave.http.spring.WebConventions;
import java.io.IOException;
import java.nio.file.Path;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.PropertiesPropertySource;
import org.springframework.web.context.support.StandardServletEnvironment;

/** One node's server under Spring Boot. */
@SpringBootApplication(proxyBeanMethods = false)
@Import(WebConventions.class)
public class SpringAgent {
  /** Starts the node in a folder. Arguments and the environment override its node.properties. */
  public static ConfigurableApplicationContext start(Path path, String... arguments)
      throws IOException {
    NodeFolder folder = new NodeFolder(path);
    StandardServletEnvironment environment = new StandardServletEnvironment();
    environment
        .getPropertySources()
        .addLast(new PropertiesPropertySource(KnownSettings.NODE_FILE, folder.settings()));
    SpringApplication application =
        SpringServers.of(SpringAgent.class, "node", KnownSettings.OF_AGENTS);
    application.setEnvironment(environment);

    application.addInitializers(
        context -> context.getBeanFactory().registerSingleton("nodeFolder", folder));
    return application.run(arguments);
  }
}
