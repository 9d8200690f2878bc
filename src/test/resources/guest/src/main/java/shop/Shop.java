package shop;

import dev.reweave.embed.EmbeddedNode;
import java.nio.file.Path;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;

/** Takes a supervisor's URL, two addresses for its nodes, and its own settings. */
@SpringBootApplication
public class Shop {
  public static void main(String[] arguments) throws Exception {
    try (ConfigurableApplicationContext shop = SpringApplication.run(Shop.class, arguments);
        EmbeddedNode first =
            EmbeddedNode.builder(Path.of("a"))
                .address(arguments[1])
                .found("shop", arguments[0], null)
                .start();
        EmbeddedNode second =
            EmbeddedNode.builder(Path.of("b")).address(arguments[2]).join(first.invite()).start()) {
      System.out.println(
          "Tables: "
              + shop.getBean(JdbcTemplate.class)
                  .queryForList(
                      "SELECT name FROM sqlite_master WHERE type = 'table' ORDER BY name",
                      String.class));
      System.out.println("Name: " + shop.getEnvironment().getProperty("spring.application.name"));
      System.out.println("Shutdown: " + shop.getEnvironment().getProperty("server.shutdown"));
      System.out.println("Joined: " + second.name());
      System.in.read();
    }
  }
}
