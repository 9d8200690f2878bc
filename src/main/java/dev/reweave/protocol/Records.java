package dev.reweave.protocol;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.reweave.primitive.Verdict;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * Records to and from JSON. Unknown fields are ignored, and null is accepted only where it is
 * declared.
 */
public final class Records {
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .addMixIn(Verdict.class, WireVerdict.OfVerdict.class)
          .changeDefaultPropertyInclusion(
              inclusion -> inclusion.withValueInclusion(JsonInclude.Include.NON_NULL))
          .build();
  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          return Arrays.stream(type.getRecordComponents())
              .peek(component -> component.getAccessor().setAccessible(true))
              .map(
                  component ->
                      new Field(
                          component,
                          component.getAnnotatedType().isAnnotationPresent(Nullable.class)))
              .toList();
        }
      };

  private record Field(RecordComponent component, boolean nullable) {}

  private Records() {}

  public static String write(Object record) {
    return JSON.writeValueAsString(record);
  }

  /** Throws {@link IllegalArgumentException} unless the text is a whole record of the type. */
  public static <T> T read(String json, Class<T> type) {
    return whole(() -> JSON.readValue(json, type), type);
  }

  private static <T> T whole(Supplier<T> parse, Class<T> type) {
    try {
      T value = parse.get();
      requireWhole(value, type.getSimpleName());
      return value;
    } catch (JacksonException broken) {
      throw new IllegalArgumentException(broken.getOriginalMessage(), broken);
    } catch (ReflectiveOperationException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  private static void requireWhole(@Nullable Object value, String name)
      throws ReflectiveOperationException {
    if (value == null) {
      throw new IllegalArgumentException("'" + name + "' is missing");
    }
    if (value instanceof Record) {
      for (Field field : FIELDS.get(value.getClass())) {
        Object part = field.component().getAccessor().invoke(value);
        if (part != null || !field.nullable()) {
          requireWhole(part, field.component().getName());
        }
      }
    } else if (value instanceof Map<?, ?> map) {
      requireWhole(map.values(), name);
    } else if (value instanceof Collection<?> parts) {
      for (Object part : parts) {
        requireWhole(part, name);
      }
    }
  }
}
