package dev.reweave.agent.enrolment;

import dev.reweave.agent.settings.PlainSettings;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Compares a command's arguments with a folder that exists, where they would change nothing. */
public final class Differences {
  private final NodeFolder folder;
  private final List<String> found = new ArrayList<>();

  public Differences(NodeFolder folder) {
    this.folder = folder;
  }

  /** An argument that was not given is null, and agrees with anything. */
  public Differences of(
      String what, @Nullable Object given, Function<NodeFolder.Charter, Object> stored) {
    return of(what, given, stored.apply(folder.charter()));
  }

  public Differences of(String what, @Nullable Object given, Object stored) {
    if (given != null && !given.equals(stored)) {
      found.add(what + " is '" + stored + "', not '" + given + "'");
    }
    return this;
  }

  public Differences ofSettings(Map<String, String> given) throws IOException {
    PlainSettings stored = PlainSettings.of(folder.settings());
    new TreeMap<>(given)
        .forEach(
            (name, value) -> {
              String present = stored.exactly(name);
              if (!value.strip().equals(present)) {
                found.add(
                    present == null
                        ? name + " is not set"
                        : name.matches("(?i).*(token|password).*")
                            ? name + " is another"
                            : name + " is '" + present + "', not '" + value + "'");
              }
            });
    return this;
  }

  public void requireNone() {
    if (!found.isEmpty()) {
      throw Refusal.invalid(
          "Nothing was changed, since "
              + folder.path()
              + " holds a node already, and there "
              + String.join(", and ", found)
              + ". To change a setting, edit its node.properties and restart it. For a new node,"
              + " choose another folder.");
    }
  }
}
