package dev.reweave.refusal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ParameterNamesTest {
  @Test
  void adviceNamesFlagsButLeavesQuotedNamesAlone() {
    String advice =
        "'a maxDegree b' can't. The node's limit is low; raise maxDegree, or pass partial=true,"
            + " directed=false or strategy=best.";

    assertThat(ParameterNames.in(advice))
        .containsExactly("maxDegree", "partial", "directed", "strategy");
    assertThat(ParameterNames.asFlags(advice))
        .isEqualTo(
            "'a maxDegree b' can't. The node's limit is low; raise --max-degree, or pass --partial,"
                + " --no-directed or --strategy=best.");
    assertThat(ParameterNames.in("No node is called 'x partial=true'. It is directed.")).isEmpty();
  }
}
