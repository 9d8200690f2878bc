package dev.reweave.supervisor.requests;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Puts the limits on requests into Tomcat. */
@Configuration(proxyBeanMethods = false)
class RequestSetup {
  @Bean
  WebServerFactoryCustomizer<TomcatServletWebServerFactory> limitedRequests(
      @Value("${server.tomcat.threads.max:200}") int threads) {
    return factory -> {
      factory.setProtocol(SocketProtocol.class.getName());
      factory.addEngineValves(new RequestLimits(threads));
    };
  }
}
