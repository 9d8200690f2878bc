package dev.reweave.agent.store;

import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.Records;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * The difference between two states, as JSON: the fields that differ, and of a field that is a map
 * only the entries that do. Null takes an entry out.
 */
final class StateChanges {
  /** By reflection, so that no field that the state gains can be forgotten here. */
  private static final List<RecordComponent> FIELDS =
      List.of(NodeState.class.getRecordComponents());

  private StateChanges() {}

  static String between(NodeState before, NodeState after) {
    Map<String, @Nullable Object> change = new TreeMap<>();
    for (RecordComponent field : FIELDS) {
      Object old = valueOf(field, before);
      Object now = valueOf(field, after);
      if (!Objects.equals(old, now)) {
        change.put(
            field.getName(),
            old instanceof Map<?, ?> oldEntries && now instanceof Map<?, ?> entries
                ? entriesBetween(oldEntries, entries)
                : now);
      }
    }
    return Records.write(change);
  }

  /** Alters a whole state, and returns it. */
  static ObjectNode apply(ObjectNode change, ObjectNode state) {
    for (RecordComponent field : FIELDS) {
      String name = field.getName();
      if (Map.class.isAssignableFrom(field.getType())
          && state.get(name) instanceof ObjectNode entries
          && change.get(name) instanceof ObjectNode changed) {
        entries.setAll(changed).removeNulls();
      } else if (change.has(name)) {
        state.set(name, change.get(name));
      }
    }
    return state;
  }

  private static @Nullable Object valueOf(RecordComponent field, NodeState state) {
    try {
      return field.getAccessor().invoke(state);
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError(field.getName(), impossible);
    }
  }

  private static Map<Object, @Nullable Object> entriesBetween(Map<?, ?> before, Map<?, ?> after) {
    Map<Object, @Nullable Object> changed = new TreeMap<>();
    before.keySet().stream()
        .filter(key -> !after.containsKey(key))
        .forEach(key -> changed.put(key, null));
    after.forEach(
        (key, value) -> {
          if (!value.equals(before.get(key))) {
            changed.put(key, value);
          }
        });
    return changed;
  }
}
