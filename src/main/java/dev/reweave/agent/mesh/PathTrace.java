package dev.reweave.agent.mesh;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.host.IpPrefix;
import dev.reweave.host.Program;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds where the packets for a member end, by echoes to its transport address with a rising hop
 * limit.
 */
record PathTrace(Host host, List<RemoteHost> hosts) {
  private static final int MOST_HOPS = 64;
  private static final Pattern LINK = Pattern.compile(" dev (" + MeshNames.LINKS + "\\S+)");
  private static final Pattern EXPIRED = Pattern.compile("From (\\S+) .*Time exceeded");

  /** For a member that does not answer at its mesh address. */
  String causeOfSilence(RemoteHost target) throws IOException, InterruptedException {
    String name = target.label();
    Matcher link = LINK.matcher(host.attempt("ip route get " + target.transport()).output());
    if (!link.find()) {
      return "The mesh has no route to "
          + name
          + ". That host is down, or cut off by failing links or by a member with transit=false;"
          + " 'reweave status' shows which.";
    }
    String first =
        labelOf(other -> MeshNames.linkTo(other.member().contact().key()).equals(link.group(1)))
            .orElse(link.group(1));
    String noSession =
        "it has no session with this host, so UDP port "
            + HostState.INNER_PORT
            + " is not let in on rw-* at one of the two, or it does not count this host as a"
            + " member.";
    String last = null;
    for (int hops = 1, silent = 0; hops <= MOST_HOPS && silent < 3; hops++) {
      Program.Result echo = host.attempt("ping -n -c 1 -W 2 -t " + hops + " " + target.transport());
      Matcher expired = EXPIRED.matcher(echo.output());
      if (echo.status() == 0) {
        if (hops == 1) {
          return first.equals(name)
              ? "Packets for " + name + " arrive, but " + noSession
              : "Packets for "
                  + name
                  + " end at "
                  + first
                  + ", which answers in its place. Evict it, or have it drained.";
        }
        String before = requireNonNullElse(last, first);
        return "Packets for %s end at the hop after %s. Either that host poses as %1$s, which 'reweave doctor --peer %1$s' on %2$s shows, or %3$s"
            .formatted(name, before, noSession);
      }
      silent = expired.find() ? 0 : silent + 1;
      if (silent == 0) {
        Optional<IpPrefix> from = IpPrefix.parse(expired.group(1));
        last =
            hops == 1
                ? first
                : labelOf(other -> IpPrefix.parse(other.transport()).equals(from))
                    .orElse(expired.group(1));
      }
    }
    return last == null
        ? "Packets for "
            + name
            + " end at the first hop, "
            + first
            + ". Run 'reweave doctor' there."
        : "Packets for "
            + name
            + " get as far as "
            + last
            + ", and end there or at its next hop. It must forward between its interfaces rw-*, and"
            + " 'reweave doctor --peer "
            + name
            + "' there says more.";
  }

  private Optional<String> labelOf(Predicate<RemoteHost> test) {
    return hosts.stream().filter(test).map(RemoteHost::label).findFirst();
  }
}
