package dev.reweave.protocol;

import dev.reweave.topology.Components;
import dev.reweave.topology.Topology;
import java.util.List;
import java.util.Random;

/**
 * The members' honest operators in a simulation: they invite, leave, and evict the one node that
 * dies.
 */
record Operators(Cluster cluster, Random random) {
  void act() {
    String name = anyLiving();
    try {
      switch (random.nextInt(10)) {
        case 0, 1 ->
            invite(
                cluster.nodes.size() < 7 && random.nextBoolean()
                    ? "new" + cluster.nodes.size()
                    : anyLiving(),
                name);
        case 2, 3 -> {
          cluster.log(() -> name + " tries to leave");
          cluster.operate(name, Operator::leave);
        }
        case 4 -> cluster.operate(name, Operator::stay);
        case 5 -> cluster.operate(name, operator -> operator.expireInvitations(100));
        default -> {
          if (cluster.dead.isEmpty() && random.nextInt(4) == 0) {
            cluster.kill(name);
          } else {
            cluster.dead.forEach(dead -> cluster.evict(name, dead.substring(4)));
          }
        }
      }
    } catch (Operator.Refused refused) {
      cluster.log(refused::getMessage);
    }
  }

  /**
   * Evicts the dead everywhere, lets all settle, and keeps the largest part of the members that
   * remain.
   */
  void cleanUp() {
    for (Node survivor : cluster.living()) {
      cluster.dead.forEach(
          dead -> cluster.evict(survivor.settings().self().name(), dead.substring(4)));
    }
    Topology left = cluster.settle().topology();
    List<String> kept = left.nodeCount() == 0 ? List.of() : new Components(left).parts().get(0);
    cluster.nodes.values().removeIf(node -> !kept.contains(node.settings().self().name()));
    cluster.dead.clear();
    cluster.bridgesToTheDead.clear();
    kept.forEach(name -> cluster.operate(name, Operator::stay));
  }

  /** Only members invite, and only members heal. */
  private void invite(String name, String sponsor) {
    if (!cluster.newcomers.contains(Cluster.key(sponsor))
        && !cluster.newcomers.contains(Cluster.key(name))) {
      cluster.join(name, sponsor);
    }
  }

  private String anyLiving() {
    return cluster.living().get(random.nextInt(cluster.living().size())).settings().self().name();
  }
}
