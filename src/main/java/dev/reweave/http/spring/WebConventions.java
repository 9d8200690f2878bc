package dev.reweave.http.spring;

import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.boot.web.server.context.WebServerPortFileWriter;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.format.FormatterRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Brings the shared web layer into a server. */
@Configuration(proxyBeanMethods = false)
@ComponentScan
public class WebConventions implements WebMvcConfigurer {
  /** Among other things, these match enum values in any letter case. */
  @Override
  public void addFormatters(FormatterRegistry registry) {
    ApplicationConversionService.addApplicationConverters(registry);
  }

  /** Tells the image's health check which port to ask. */
  @Bean
  @ConditionalOnProperty("reweave.port-file")
  WebServerPortFileWriter portFile(Environment settings) {
    return new WebServerPortFileWriter(settings.getRequiredProperty("reweave.port-file"));
  }

  /** A node's name may hold a slash, and is still one segment of a path. */
  @Bean
  TomcatConnectorCustomizer encodedSlashes() {
    return connector -> {
      connector.setEncodedSolidusHandling("passthrough");
      connector.setEncodedReverseSolidusHandling("passthrough");
    };
  }
}
