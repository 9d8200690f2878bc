package dev.reweave.format.table;

import dev.reweave.format.text.Format;
import dev.reweave.format.text.Malformed;
import dev.reweave.topology.Components;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** Recognises links between ports, such as s1-p2 or s1:eth0, where nodes are meant. */
public final class PortNames {
  private static final int LEAST_LINKS = 3;
  private static final Pattern WITH_PORT =
      Pattern.compile("([^:]+):.+|(.+)[-./_][A-Za-z]+\\d[\\d/]*");

  private PortNames() {}

  /** No name is in two links, and yet the links join up once the ports are cut off. */
  public static void refuse(List<String> names, LongList links, Format format) {
    if (links.size() < LEAST_LINKS || names.size() != 2 * links.size()) {
      return;
    }
    List<List<String>> pairs =
        links
            .longStream()
            .mapToObj(
                link ->
                    List.of(
                        nodeOf(names.get(Links.tail(link))), nodeOf(names.get(Links.head(link)))))
            .toList();
    if (links
                .longStream()
                .flatMap(link -> LongStream.of(Links.tail(link), Links.head(link)))
                .distinct()
                .count()
            == names.size()
        && pairs.stream().noneMatch(ends -> ends.get(0).equals(ends.get(1)))
        && new Components(Topology.ofPairs(false, pairs)).parts().size() == 1) {
      String example =
          names.stream().filter(WITH_PORT.asMatchPredicate()).findFirst().orElseThrow();
      throw Malformed.at(
          1,
          "the links' ends seem to be ports, such as %s of %s, and no two links meet. Write only the nodes' names; if these are nodes, pass format=%s."
              .formatted(
                  Malformed.quote(example),
                  Malformed.quote(nodeOf(example)),
                  format.name().toLowerCase(Locale.ROOT)));
    }
  }

  private static String nodeOf(String end) {
    Matcher port = WITH_PORT.matcher(end);
    return !port.matches() ? end : port.group(1) == null ? port.group(2) : port.group(1);
  }
}
