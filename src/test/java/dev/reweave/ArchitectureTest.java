package dev.reweave;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleName;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchCondition;
import com.tngtech.archunit.lang.ConditionEvents;
import com.tngtech.archunit.lang.SimpleConditionEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.reweave");
  private static final List<String> PACKAGES =
      List.of(
          "topology",
          "primitive",
          "planner",
          "format",
          "protocol",
          "node",
          "supervisor",
          "web",
          "host",
          "embed",
          "cli");

  /** The packages whose public types other programs may use. Any new one is internal. */
  static final List<String> OFFERED_PACKAGES =
      List.of(
          "topology",
          "primitive",
          "planner",
          "format",
          "protocol",
          "node",
          "web",
          "embed",
          "cli",
          "supervisor",
          "supervisor.agents",
          "supervisor.execution",
          "supervisor.overlay",
          "supervisor.plan",
          "supervisor.store");

  /** Internal packages that Reweave's other packages may use too. */
  private static final List<String> SHARED_PACKAGES =
      List.of(
          "node.authority",
          "node.enrolment",
          "node.http",
          "node.mesh",
          "node.store",
          "node.runtime",
          "node.settings",
          "web.access",
          "web.client",
          "web.errors",
          "web.events",
          "web.limits",
          "protocol.trust",
          "protocol.observed",
          "planner.constraints",
          "format.latency",
          "topology.latency",
          "topology.reach",
          "topology.resilience",
          "topology.walk");

  @ParameterizedTest
  @CsvSource({
    "topology, ''",
    "primitive, topology",
    "planner, primitive topology",
    "format, topology",
    "host, topology",
    "web, host topology",
    "embed, node planner protocol web host primitive topology",
    "protocol, primitive topology",
    "node, embed protocol web host primitive topology",
    "supervisor, planner format protocol web host primitive topology"
  })
  void packageUsesOnlyWhatItMay(String name, String allowed) {
    List<String> others = new ArrayList<>(PACKAGES);
    others.removeAll(List.of((name + " " + allowed).split(" ")));
    noClasses()
        .that()
        .resideInAnyPackage(patterns(List.of(name)))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(patterns(others))
        .check(CLASSES);
  }

  @Test
  void coreHasNoSpringClockSocketOrUnseededRandomness() {
    noClasses()
        .that()
        .resideInAnyPackage(patterns(PACKAGES.subList(0, 5)))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.springframework..", "jakarta..", "java.net..", "java.time..", "java.nio.file..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(SecureRandom.class, UUID.class, java.util.concurrent.ThreadLocalRandom.class)
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Math.class, "random")
        .orShould()
        .callConstructor(Random.class)
        .orShould()
        .callConstructor(SplittableRandom.class)
        .check(CLASSES);
  }

  /** Not through any other class either, or the small jar and the library would lack it. */
  @Test
  void smallAgentAndLibraryNeedNoSpring() {
    classes()
        .that()
        .resideInAnyPackage("..embed", "..cli.small", "..cli.member")
        .or(
            resideInAPackage("dev.reweave.node..")
                .and(not(resideInAPackage("..node.spring")))
                .and(not(simpleName("Agent"))))
        .should(
            new ArchCondition<>("reach no Spring") {
              @Override
              public void check(JavaClass start, ConditionEvents events) {
                Set<JavaClass> seen = new HashSet<>(List.of(start));
                for (Deque<JavaClass> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
                  for (Dependency use : open.pop().getDirectDependenciesFromSelf()) {
                    JavaClass used = use.getTargetClass();
                    if (used.getName()
                        .matches(
                            "(org.springframework|jakarta|org.apache.(tomcat|catalina)|io.micrometer).*")) {
                      events.add(
                          SimpleConditionEvent.violated(
                              start, start.getName() + ": " + use.getDescription()));
                    } else if (used.getName().startsWith("dev.reweave") && seen.add(used)) {
                      open.add(used);
                    }
                  }
                }
              }
            })
        .check(CLASSES);
  }

  @Test
  void runtimeKnowsOfTheLibraryOnlyWhatHandlersUse() {
    noClasses()
        .that()
        .resideInAPackage("dev.reweave.node..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("dev.reweave.embed.(?!LinkHandler$|Peer$).*")
        .check(CLASSES);
  }

  @Test
  void internalPackagesSaySoAndStayBehindTheirOwn() throws IOException {
    for (String name : CLASSES.stream().map(JavaClass::getPackageName).distinct().toList()) {
      String own = name.substring("dev.reweave.".length());
      String info =
          Files.readString(Path.of("src/main/java", name.replace('.', '/'), "package-info.java"));
      boolean offered = OFFERED_PACKAGES.contains(own);
      assertThat(info.contains("Internal:"))
          .as("%s says that it is internal", name)
          .isNotEqualTo(offered);
      if (!offered && own.contains(".") && !SHARED_PACKAGES.contains(own)) {
        classes()
            .that()
            .resideInAPackage(name)
            .should()
            .onlyHaveDependentClassesThat()
            .resideInAnyPackage(patterns(List.of(own.substring(0, own.indexOf('.')))))
            .check(CLASSES);
      }
    }
  }

  /**
   * The threat model states the size. Raise the limit only for a rule that a node cannot do
   * without.
   */
  @ParameterizedTest
  @CsvSource({
    "protocol primitive, 4300",
    "node host web/access web/client web/errors web/events web/limits, 9500"
  })
  void trustedCodeStaysSmall(String packages, long most) throws IOException {
    long lines = 0;
    for (String name : packages.split(" ")) {
      try (Stream<Path> files = Files.walk(Path.of("src/main/java/dev/reweave", name))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          lines +=
              Files.readAllLines(file).stream()
                  .filter(line -> !line.matches("\\s*((import|package) .*|/?\\*.*|//.*)?"))
                  .count();
        }
      }
    }
    assertThat(lines).isBetween(most - 500, most);
  }

  @Test
  void routesOfPlansAndTheirWorkersHoldNoSql() {
    noClasses()
        .that()
        .resideInAnyPackage("..plan", "..plan.routes", "..plan.service", "..plan.workers")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.sql..", "org.springframework.jdbc..")
        .check(CLASSES);
  }

  @Test
  void servicesOfPlansKnowNoHttp() {
    noClasses()
        .that()
        .resideInAnyPackage("..plan.service", "..plan.conditions")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("jakarta.servlet..", "org.springframework.web..")
        .check(CLASSES);
  }

  @Test
  void supervisorFeaturesHaveNoCycles() {
    slices().matching("dev.reweave.supervisor.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  private static String[] patterns(List<String> names) {
    return names.stream().map(name -> "dev.reweave." + name + "..").toArray(String[]::new);
  }
}
