package dev.reweave.format;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.AnnotationBasedArgumentsProvider;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.ArgumentsSource;
import org.junit.jupiter.params.support.ParameterDeclarations;

/**
 * Runs a test for each line of a table whose columns are parted by ¦, and which knows no quotes.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@ArgumentsSource(Cases.Lines.class)
@interface Cases {
  String value();

  /** Splits the table into arguments. */
  class Lines extends AnnotationBasedArgumentsProvider<Cases> {
    @Override
    protected Stream<Arguments> provideArguments(
        ParameterDeclarations parameters, ExtensionContext context, Cases cases) {
      return cases
          .value()
          .lines()
          .map(line -> Arguments.of(Arrays.stream(line.split("¦")).map(String::strip).toArray()));
    }
  }
}
