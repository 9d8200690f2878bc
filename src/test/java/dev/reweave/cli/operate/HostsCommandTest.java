package dev.reweave.cli.operate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.host.MemberNames;
import java.util.List;
import org.junit.jupiter.api.Test;

class HostsCommandTest {
  @Test
  void noTwoMembersGetOneName() {
    assertThat(HostsCommand.namelessAmong(List.of("db.1", "db-1", "Web", "WEB", "Kiwi")))
        .containsExactly("db.1", "Web", "WEB");
    assertThat(MemberNames.of("example.com", "My mesh")).isEqualTo("example-com.my-mesh.internal");
  }
}
