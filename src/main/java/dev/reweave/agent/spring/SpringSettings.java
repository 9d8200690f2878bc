package dev.reweave.agent.spring;

import dev.reweave.host.SettingSource;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;

/** The settings as Spring Boot binds them, with its profiles and placeholders. */
record SpringSettings(Binder binder) implements SettingSource {
  @Override
  public @Nullable String get(String name) {
    return binder
        .bind(name, String.class)
        .orElseGet(
            () ->
                binder
                    .bind(name, Bindable.listOf(String.class))
                    .map(all -> String.join(",", all))
                    .orElse(null));
  }

  @Override
  public Map<String, String> below(String name) {
    return binder.bind(name, Bindable.mapOf(String.class, String.class)).orElseGet(Map::of);
  }
}
