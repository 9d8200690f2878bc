package dev.reweave.supervisor.plan.service;

import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;

/** A link that a target has more or fewer of. */
public record LinkChange(Kind change, String source, String target) {
  enum Kind {
    ADD,
    REMOVE
  }

  public static LinkChange of(boolean added, long link, NodeNames names) {
    return new LinkChange(
        added ? Kind.ADD : Kind.REMOVE, names.name(Links.tail(link)), names.name(Links.head(link)));
  }
}
