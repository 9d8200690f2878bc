package dev.reweave.protocol;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A class of its own, so that it can run beside the search of undirected overlays. */
@Tag("slow")
class DirectedInterleavingsTest {
  @Test
  void threeNodesWithAnyLinksKeepTheInvariants() {
    InterleavingsTest.search(3, 6, true, InterleavingsTest.Settings.NONE);
  }
}
