package dev.reweave.agent.mesh;

import dev.reweave.host.IpPrefix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Tells which of the subnets that a host offers it can reach. */
record OwnSubnets(Host host, MeshMember self) {
  /**
   * One that has had a route of its own is not behind the default route, so it is lost with that.
   */
  List<IpPrefix> attached() throws IOException, InterruptedException {
    Path file = self.folder.resolve("mesh-subnets");
    List<String> hadRoute = host.read(file).orElse("").lines().toList();
    List<String> withRoute = new ArrayList<>();
    List<IpPrefix> attached = new ArrayList<>();
    for (IpPrefix subnet : self.settings.routes()) {
      boolean routed =
          host.attemptOn(
                  "ip -" + (subnet.bits() == 32 ? 4 : 6) + " -batch -",
                  "route show match %s\nroute show root %1$s\n".formatted(subnet))
              .output()
              .lines()
              .anyMatch(
                  route ->
                      !route.contains(" linkdown")
                          && IpPrefix.parse(route.split(" ", 2)[0])
                              .filter(prefix -> prefix.length() >= MeshSettings.SHORTEST_ROUTE)
                              .isPresent());
      if (routed || hadRoute.contains(subnet.toString())) {
        withRoute.add(subnet.toString());
      }
      if (routed || !hadRoute.contains(subnet.toString())) {
        attached.add(subnet);
      }
    }
    host.keep(file, String.join("\n", withRoute));
    return attached;
  }
}
