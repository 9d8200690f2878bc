package dev.reweave.agent.enrolment;

import dev.reweave.agent.mesh.MeshMember;
import dev.reweave.agent.mesh.MeshSettings;
import dev.reweave.agent.settings.PlainSettings;
import dev.reweave.agent.settings.ServerSettings;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.host.IpPrefix;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Delivery;
import dev.reweave.protocol.Invitation;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.observed.MeshAttributes;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** A new folder's exchange with its sponsor. The caller holds the folder's lock. */
record Joining(
    NodeFolder folder, Invitation invitation, boolean checkAddress, Consumer<String> notices) {
  private static final String ADDRESS = MeshSettings.PREFIX + "address";

  Message.Welcome run() throws IOException {
    FirstJoin first = new FirstJoin(folder);
    Optional<FirstJoin.Begun> begun = first.begun();
    if (begun.isPresent()) {
      // The sponsor may have made that link already. If it has never opened the ticket, it refuses.
      Message.Welcome earlier = attempt(begun.get(), true);
      if (earlier.refusal() == null || earlier.waits() != null) {
        return earlier;
      }
    }
    Message.Join join = redemption().newJoin();
    first.begin(invitation.sponsorContact(), join);
    Message.Welcome welcome =
        attempt(new FirstJoin.Begun(invitation.sponsorContact(), join), false);
    Optional<IpPrefix> free = Optional.ofNullable(welcome.freeAddress()).flatMap(IpPrefix::parse);
    if (free.isEmpty()
        || welcome.refusal() == null
        || PlainSettings.of(folder.settings()).get(ADDRESS) != null) {
      return welcome;
    }
    // Rule J9: the address that its key has drawn is taken, and the ticket is still open.
    folder.addSetting(ADDRESS, free.get().address().getHostAddress());
    Message.Join again = new Message.Join(join.invitation(), join.proof(), self());
    first.begin(invitation.sponsorContact(), again);
    return attempt(new FirstJoin.Begun(invitation.sponsorContact(), again), true);
  }

  /** In a mesh the sponsor must see its address. */
  private Contact self() throws IOException {
    Contact own = NewNode.in(folder).contact();
    Map<String, String> attributes = new HashMap<>(own.attributes());
    MeshMember.of(folder).ifPresent(member -> attributes.put(MeshAttributes.IPV4, member.ipv4()));
    return new Contact(own.id(), own.address(), attributes, own.revision());
  }

  private Message.Welcome attempt(FirstJoin.Begun begun, boolean resumed) throws IOException {
    Message.Join join = begun.join();
    SponsorClient sponsor = clientOf(begun.sponsor());
    if (!resumed && !redemption().open(join)) {
      throw unanswered(begun.sponsor());
    }
    NewNode node = NewNode.in(folder);
    // An invitation that is not open gets no call, and then only its refusal matters.
    List<String> unchecked = new ArrayList<>();
    try {
      if (checkAddress && !node.address().isEmpty()) {

        new AddressCheck(node, sponsor, join, unchecked::add).run();
      }
    } catch (Refusal unreachable) {
      if (!resumed) {
        redemption().giveBack(join);
      }
      throw unreachable;
    }
    Delivery reply = sponsor.ask(join).orElseThrow(() -> unanswered(begun.sponsor()));
    Message.Welcome welcome =
        new FirstJoin(folder).finish(reply).orElseThrow(() -> unanswered(begun.sponsor()));
    if (!resumed && (welcome.refusal() == null || welcome.waits() != null)) {
      unchecked.forEach(notices);
    }
    return welcome;
  }

  private Redemption redemption() throws IOException {
    SponsorClient sponsor = clientOf(invitation.sponsorContact());
    return new Redemption(
        invitation, self(), request -> sponsor.ask(request).map(Delivery::message));
  }

  private SponsorClient clientOf(Contact sponsor) throws IOException {
    return new SponsorClient(
        folder.key(),
        folder.charter().overlayId(),
        sponsor,
        new ServerSettings(PlainSettings.of(folder.settings())).caFile().orElse(null));
  }

  private static IOException unanswered(Contact sponsor) {
    return new IOException(
        "The sponsor does not answer at "
            + sponsor.address()
            + ". The folder is kept, so run the same join again once it does.");
  }
}
