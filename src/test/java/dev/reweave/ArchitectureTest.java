package dev.reweave;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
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
          "cli");

  @ParameterizedTest
  @CsvSource({
    "topology, ''",
    "primitive, topology",
    "planner, primitive topology",
    "format, topology",
    "web, ''",
    "protocol, primitive topology",
    "node, protocol web primitive topology",
    "supervisor, planner format protocol web primitive topology"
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

  @Test
  void supervisorFeaturesHaveNoCycles() {
    slices().matching("dev.reweave.supervisor.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  private static String[] patterns(List<String> names) {
    return names.stream().map(name -> "dev.reweave." + name + "..").toArray(String[]::new);
  }
}
