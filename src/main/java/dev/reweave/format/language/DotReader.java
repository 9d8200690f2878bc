package dev.reweave.format.language;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.text.Malformed;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Streams Graphviz's DOT language. An edge to a subgraph is an edge to each of its nodes. */
public final class DotReader {
  private static final int MEMBER_BYTES = 32;

  private final DotTokens tokens;
  private final TopologyBuilder builder;
  private final Map<String, IntSet> namedSubgraphs = new HashMap<>();
  private boolean directed;

  public DotReader(Reader text, TopologyBuilder builder) throws IOException {
    tokens = new DotTokens(text);
    this.builder = builder;
  }

  public void read() throws IOException {
    if (tokens.take("strict")) {
      builder.mergeParallelLinks();
    }
    directed = tokens.take("digraph");
    if (!directed) {
      tokens.expect("graph");
    }
    builder.direction(directed, tokens.line());
    if (!tokens.at("{")) {
      tokens.id();
    }
    readBody(null, 0);
    tokens.take(";");
    if (tokens.at("graph") || tokens.at("digraph") || tokens.at("strict")) {
      throw Malformed.secondGraph(tokens.line());
    }
    if (!tokens.atEnd()) {
      throw tokens.unexpected("the end of the file");
    }
  }

  private void readBody(@Nullable IntSet members, int depth) throws IOException {
    if (depth > builder.limits.depth()) {
      throw Malformed.tooDeep(builder.limits);
    }
    tokens.expect("{");
    while (!tokens.take("}")) {
      if (tokens.take("graph") || tokens.take("node") || tokens.take("edge")) {
        if (!tokens.at("[")) {
          throw tokens.unexpected("'[' after a keyword");
        }
        readLabel();
      } else if (!tokens.take(";")) {
        readStatement(members, depth);
      }
    }
  }

  private void readStatement(@Nullable IntSet members, int depth) throws IOException {
    boolean subgraph = tokens.at("{") || tokens.at("subgraph");
    IntSet tails = readEnd(members, depth);
    boolean edge = false;
    while (tokens.at("--") || tokens.at("->")) {
      int line = tokens.line();
      tokens.expect(directed ? "->" : "--");
      IntSet heads = readEnd(members, depth);
      for (int tail : tails.toIntArray()) {
        heads.forEach(head -> builder.link(tail, head, line));
      }
      tails = heads;
      edge = true;
    }
    int line = tokens.line();
    String label = readLabel();
    if (!edge && !subgraph) {
      tails.forEach(node -> builder.nodes.label(node, label, line));
    }
  }

  /** The nodes of a subgraph or a list; none for an assignment such as rankdir=LR. */
  private IntSet readEnd(@Nullable IntSet members, int depth) throws IOException {
    IntSet nodes = new IntOpenHashSet(2);
    if (tokens.take("subgraph") || tokens.at("{")) {
      if (!tokens.at("{")) {
        String name = tokens.id();
        builder.reserve(4L * MEMBER_BYTES + 2L * name.length());
        nodes = namedSubgraphs.computeIfAbsent(name, any -> new IntOpenHashSet(2));
      }
      if (tokens.at("{")) {
        readBody(nodes, depth + 1);
      }
    } else {
      do {
        int line = tokens.line();
        String name = tokens.id();
        if (tokens.take("=")) {
          tokens.id();
        } else {
          nodes.add(builder.nodes.mention(name, line));
        }
        while (tokens.take(":")) {
          tokens.id();
        }
      } while (tokens.take(","));
    }
    if (members != null) {
      builder.reserve((long) MEMBER_BYTES * nodes.size());
      members.addAll(nodes);
    }
    return nodes;
  }

  /** Passes over any attribute lists, and returns their label. */
  private @Nullable String readLabel() throws IOException {
    String label = null;
    while (tokens.take("[")) {
      while (!tokens.take("]")) {
        String key = tokens.id();
        String value = tokens.take("=") ? tokens.id() : "";
        if (key.equals("dir") && !value.equals(directed ? "forward" : "none")) {
          builder.warnings.add(
              "The attribute dir only draws arrowheads, and changes no link; write a link for each"
                  + " direction",
              "dir=" + Malformed.quote(value) + " on line " + tokens.line());
        }
        label = key.equals("label") && !value.equals("\\N") ? value : label;
        if (!tokens.take(",")) {
          tokens.take(";");
        }
      }
    }
    return label;
  }
}
