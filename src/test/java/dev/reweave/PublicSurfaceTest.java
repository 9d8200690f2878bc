package dev.reweave;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * What is public is released, so the surface changes only on purpose. To add to the list, run this
 * with {@code -DupdateSurface=true}. Nothing ever leaves it.
 */
class PublicSurfaceTest {
  private static final Path LIST = Path.of("src/test/resources/public-surface.txt");

  @Test
  void equalsTheCheckedInList() throws IOException {
    Set<String> found = new TreeSet<>();
    for (JavaClass type : ArchitectureTest.CLASSES) {
      if (ArchitectureTest.OFFERED_PACKAGES.contains(
              type.getPackageName().substring("dev.reweave.".length()))
          && isVisible(type.reflect())) {
        describe(type.reflect(), found);
      }
    }
    if (Boolean.getBoolean("updateSurface")) {
      Set<String> both = new TreeSet<>(Files.readAllLines(LIST));
      both.addAll(found);
      Files.write(LIST, both);
    }
    Set<String> listed = new TreeSet<>(Files.readAllLines(LIST));

    assertThat(listed.stream().filter(line -> !found.contains(line)))
        .as("released, and now gone")
        .isEmpty();
    assertThat(found.stream().filter(line -> !listed.contains(line)))
        .as("public, and not in %s", LIST)
        .isEmpty();
  }

  private static boolean isVisible(Class<?> type) {
    return type == null || (isVisible(type.getModifiers()) && isVisible(type.getEnclosingClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static void describe(Class<?> type, Set<String> lines) {
    String name = type.getName().substring("dev.reweave.".length());
    lines.add(name);
    for (Field field : type.getDeclaredFields()) {
      if (isVisible(field.getModifiers())) {
        lines.add(name + " " + field.getName());
      }
    }
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (isVisible(constructor.getModifiers())) {
        lines.add(name + " new" + parametersOf(constructor));
      }
    }
    for (Method method : type.getDeclaredMethods()) {
      if (isVisible(method.getModifiers())
          && !method.isSynthetic()
          && !method.getName().matches("equals|hashCode|toString|values|valueOf")) {
        lines.add(
            name
                + " "
                + method.getName()
                + parametersOf(method)
                + " "
                + method.getReturnType().getSimpleName());
      }
    }
  }

  private static String parametersOf(Executable code) {
    return Stream.of(code.getParameterTypes())
        .map(Class::getSimpleName)
        .collect(Collectors.joining(",", "(", ")"));
  }
}
