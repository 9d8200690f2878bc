package dev.reweave.http.spring;

import jakarta.servlet.DispatcherType;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.boot.tomcat.ConfigurableTomcatWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.boot.web.server.autoconfigure.servlet.ForwardedHeaderFilterCustomizer;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.web.filter.ForwardedHeaderFilter;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** What happens to a request before it reaches its route. */
@Configuration(proxyBeanMethods = false)
class ServletSetup implements WebMvcConfigurer {
  @Override
  public void addInterceptors(InterceptorRegistry registry) {
    registry.addInterceptor(new UnknownParameters());
  }

  /**
   * A default for Spring Boot's own setting would clash with a user's value under its older name.
   */
  @Bean
  @ConditionalOnExpression(
      "!environment.containsProperty('server.forward-headers-strategy') &&"
          + " !environment.containsProperty('server.request.header.forwarded.strategy')")
  FilterRegistrationBean<ForwardedHeaderFilter> proxyHeaders() {
    FilterRegistrationBean<ForwardedHeaderFilter> registration =
        new FilterRegistrationBean<>(new ProxyHeaders());
    registration.setDispatcherTypes(DispatcherType.REQUEST);
    // After an agent's signed route, whose rate limit must not take a sender's word for its
    // address.
    registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 2);
    return registration;
  }

  /** With the strategy framework. A default for use-prefix would stop Tomcat's own strategy. */
  @Bean
  @Primary
  ForwardedHeaderFilterCustomizer keepPrefix(Environment settings) {
    return filter -> {
      filter.setUseForwardedPrefix(
          settings.getProperty("server.request.header.forwarded.use-prefix", Boolean.class, true));
      filter.setRelativeRedirects(true);
    };
  }

  /** A later valve answers first, so this must follow Spring Boot's, which writes HTML. */
  @Bean
  WebServerFactoryCustomizer<ConfigurableTomcatWebServerFactory> problemsFromTomcat() {
    return factory ->
        factory.addContextCustomizers(
            context -> context.getParent().getPipeline().addValve(new ProblemValve()));
  }
}
