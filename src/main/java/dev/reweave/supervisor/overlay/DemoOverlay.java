package dev.reweave.supervisor.overlay;

import dev.reweave.supervisor.store.Database;
import dev.reweave.topology.Topology;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.stereotype.Component;

/** Gives a new database the overlay {@code demo}, a square grid. Once deleted, it stays deleted. */
@Component
class DemoOverlay implements SmartInitializingSingleton {
  private static final int SIDE = 6;

  private final Database database;
  private final Overlays overlays;

  DemoOverlay(Database database, Overlays overlays) {
    this.database = database;
    this.overlays = overlays;
  }

  @Override
  public void afterSingletonsInstantiated() {
    database.inTransaction(
        () -> {
          boolean first =
              database
                      .sql("INSERT INTO markers (name) VALUES ('demo') ON CONFLICT DO NOTHING")
                      .update()
                  == 1;
          if (first) {
            overlays.create("demo", Overlay.Mode.EMBEDDED, grid(), List.of());
          }
          return first;
        });
  }

  private static Topology grid() {
    List<List<String>> links = new ArrayList<>();
    for (int node = 1; node <= SIDE * SIDE; node++) {
      if (node % SIDE != 0) {
        links.add(List.of("n" + node, "n" + (node + 1)));
      }
      if (node > SIDE) {
        links.add(List.of("n" + (node - SIDE), "n" + node));
      }
    }
    return Topology.ofPairs(false, links);
  }
}
