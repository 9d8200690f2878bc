package dev.reweave.agent.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Api;
import dev.reweave.agent.AgentKind;
import dev.reweave.agent.Folders;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Invitation;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.SigningKey;
import dev.reweave.supervisor.fleet.SimulatedAgents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rule J7, against a holder of the invitation who repeats and replays its messages. */
class OpenInvitationsTest {
  private static final SigningKey HOLDER = SimulatedAgents.key("x");

  @TempDir Path scratch;
  private AgentKind.Running sponsor;
  private Api operator;
  private Invitation invitation;

  @BeforeEach
  void inviteTwoHosts() throws IOException {
    Path folder = scratch.resolve("a");
    Folders.create(folder, List.of(), Map.of());
    sponsor = AgentKind.SMALL.start(folder);
    operator =
        sponsor
            .api()
            .with("Authorization", "Bearer " + Files.readString(folder.resolve("token")).strip());
    invitation =
        Invitation.parse(
            operator
                .post("/node/v1/membership/invitations?uses=2")
                .json(200)
                .get("invitation")
                .asString());
  }

  @AfterEach
  void stop() throws IOException {
    sponsor.close();
  }

  /** The sponsor's refusal, or null. */
  private String redeem(String ticket, boolean giveBack) throws Envelopes.Invalid {
    Message request =
        new Message.Redeem(
            invitation.joinAs(new Contact(Folders.id("x"), "http://127.0.0.1:1")),
            SimulatedAgents.key(ticket).publicKey(),
            giveBack);
    String reply = Folders.send(sponsor.api(), HOLDER, request).text();
    return ((Message.Redeemed) new Envelopes(HOLDER, "net").open(reply).message()).refusal();
  }

  private List<String> usesLeft() {
    return operator
        .get("/node/v1/membership/open-invitations")
        .json(200)
        .findValuesAsString("usesLeft");
  }

  @Test
  void repeatedTicketCountsOnce() throws Exception {
    assertThat(redeem("first", false)).isNull();
    assertThat(redeem("first", false)).isNull();
    assertThat(usesLeft()).containsExactly("1");
    assertThat(redeem("second", false)).isNull();
    assertThat(redeem("third", false)).contains("used up");
  }

  @Test
  void ticketThatWasGivenBackCannotBeReplayed() throws Exception {
    redeem("first", false);
    redeem("first", true);
    assertThat(usesLeft()).containsExactly("2");
    assertThat(redeem("first", false)).contains("used up");
    assertThat(usesLeft()).containsExactly("2");
  }

  @Test
  void onlyAsManyTicketsAsUsesCanBeGivenBack() throws Exception {
    for (String ticket : List.of("first", "second", "third")) {
      assertThat(redeem(ticket, false)).isNull();
      redeem(ticket, true);
    }
    assertThat(usesLeft()).containsExactly("1");
  }

  @Test
  void leavingCancelsTheInvitation() throws Exception {
    operator.post("/node/v1/membership/leave").json(200);
    assertThat(usesLeft()).isEmpty();
  }
}
