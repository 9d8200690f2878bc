package dev.reweave.node.runtime;

import static java.util.Objects.requireNonNull;

import dev.reweave.host.Causes;
import dev.reweave.host.PrivateFiles;
import dev.reweave.node.NodeFolder;
import dev.reweave.node.authority.Receipt;
import dev.reweave.protocol.Invitation;
import dev.reweave.protocol.Membership;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.Node;
import dev.reweave.protocol.NodeSettings;
import dev.reweave.protocol.Operator;
import dev.reweave.protocol.Records;
import dev.reweave.protocol.SigningKey;
import dev.reweave.web.ProblemCode;
import dev.reweave.web.Secrets;
import dev.reweave.web.errors.RequestFault;
import io.swagger.v3.oas.annotations.media.Schema;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Mints, lists and withdraws invitations. The state machine knows only those that work once. One
 * for many hosts is kept here, and each of its uses opens one of those (rule J7).
 */
public final class OpenInvitations {
  public static final int MOST_VALID_SECONDS = 30 * 86_400;
  public static final int MOST_USES = 1000;
  private static final int MOST_SHARED = 16;
  private static final int ID_CHARACTERS = 8;
  private static final String FILE = "invitations.json";

  private final NodeFolder folder;
  private final DurableNode durable;
  private final Map<String, String> sharedSettings;
  private Map<String, Shared> shared;

  /** An invitation, which is a secret. */
  public record Invited(
      String invitation,
      @Schema(description = "Names it in the list, and is no secret.") String id,
      Instant expiresAt,
      @Schema(description = "What the authorities must do before the join can finish.")
          List<String> advice) {}

  /** An invitation that can still be used. */
  public record OpenInvitation(String id, Instant expiresAt, int usesLeft) {}

  /** Names the invitation to withdraw. */
  public record Withdrawal(String id) {}

  /**
   * The tickets are the public keys of the ordinary invitations that it has opened, and the
   * returned ones were given back.
   */
  record Shared(long expiresAt, int uses, List<String> tickets, List<String> returned) {
    Shared opening(String ticket) {
      return new Shared(
          expiresAt, uses, Stream.concat(tickets.stream(), Stream.of(ticket)).toList(), returned);
    }

    Shared returning(String ticket) {
      return new Shared(
          expiresAt,
          uses,
          tickets.stream().filter(other -> !other.equals(ticket)).toList(),
          Stream.concat(returned.stream(), Stream.of(ticket)).toList());
    }
  }

  record Stored(Map<String, Shared> invitations) {}

  OpenInvitations(NodeFolder folder, DurableNode durable, Map<String, String> sharedSettings)
      throws IOException {
    this.folder = folder;
    this.durable = durable;
    this.sharedSettings = sharedSettings;
    Path file = folder.path().resolve(FILE);
    try {
      shared =
          Files.exists(file)
              ? Records.read(Files.readString(file), Stored.class).invitations()
              : Map.of();
    } catch (IllegalArgumentException | CharacterCodingException damaged) {
      throw new IOException(
          file + " is damaged. Delete it, which withdraws the invitations for many hosts.",
          damaged);
    }
  }

  public synchronized Invited invite(@Nullable Integer validSeconds, @Nullable Integer uses) {
    requireInRange("validSeconds", validSeconds, MOST_VALID_SECONDS);
    requireInRange("uses", uses, MOST_USES);
    Node node = durable.node();
    // With authorities an invitation admits nobody by itself, and must outlast their signing.
    Duration usual = node.authorities() == null ? Duration.ofHours(1) : Duration.ofDays(7);
    NodeSettings settings = node.settings();
    Invitation invitation =
        new Invitation(
            folder.charter().overlay(),
            folder.charter().overlayId(),
            settings.directed(),
            settings.supervisorKey(),
            settings.self().id(),
            settings.self().address(),
            Secrets.fresh(),
            System.currentTimeMillis()
                + (validSeconds == null ? usual.toMillis() : 1000L * validSeconds),
            true,
            node.authorities(),
            sharedSettings.isEmpty() ? null : sharedSettings,
            uses == null || uses == 1 ? null : uses);
    String key = invitation.publicKey();
    if (invitation.uses() == null) {
      MembershipActions.act(durable, operator -> operator.invite(key, invitation.expiresAt()));
    } else {
      // This only asks whether the node may invite.
      MembershipActions.act(
          durable,
          operator -> {
            operator.invite(key, invitation.expiresAt());
            return operator.withdraw(key);
          });
      if (unexpired().size() >= MOST_SHARED) {
        throw new RequestFault(
            ProblemCode.INVALID_STATE,
            MOST_SHARED + " invitations for many hosts are open. Withdraw some.");
      }
      change(
          all ->
              all.put(
                  key,
                  new Shared(
                      invitation.expiresAt(),
                      requireNonNull(invitation.uses()),
                      List.of(),
                      List.of())));
    }
    return new Invited(
        invitation.toText(),
        idOf(key),
        Instant.ofEpochMilli(invitation.expiresAt()),
        adviceOn(invitation));
  }

  private static void requireInRange(String name, @Nullable Integer value, int most) {
    if (value != null && (value < 1 || value > most)) {
      throw new RequestFault(
          ProblemCode.INVALID_REQUEST, "'" + name + "' must be from 1 to " + most + ".");
    }
  }

  private List<String> adviceOn(Invitation invitation) {
    return Stream.concat(
            Stream.ofNullable(invitation.authorities())
                .map(
                    authorities ->
                        "The newcomer needs the signatures of %d of the %d authorities before the invitation expires, at %s."
                            .formatted(
                                authorities.quorum(),
                                authorities.keys().size(),
                                Instant.ofEpochMilli(invitation.expiresAt()))),
            Receipt.adviceOnAdmission(folder.charter(), durable.node()).stream())
        .toList();
  }

  /** In hexadecimal, since a key may start with a dash. */
  private static String idOf(String key) {
    return HexFormat.of().formatHex(Base64.getUrlDecoder().decode(key)).substring(0, ID_CHARACTERS);
  }

  private Map<String, Long> ordinary() {
    return durable.node().stored().membership().invitations();
  }

  public synchronized List<OpenInvitation> list() {
    Map<String, OpenInvitation> open = new HashMap<>();
    ordinary()
        .forEach(
            (key, expiry) ->
                open.put(key, new OpenInvitation(idOf(key), Instant.ofEpochMilli(expiry), 1)));
    unexpired()
        .forEach(
            (key, many) -> {
              many.tickets.forEach(open::remove);
              open.put(
                  key,
                  new OpenInvitation(
                      idOf(key),
                      Instant.ofEpochMilli(many.expiresAt),
                      many.uses - many.tickets.size()));
            });
    return open.values().stream().sorted(Comparator.comparing(OpenInvitation::expiresAt)).toList();
  }

  /** Returns those that are left. */
  public synchronized List<OpenInvitation> withdraw(Withdrawal request) {
    String key =
        Stream.concat(unexpired().keySet().stream(), ordinary().keySet().stream())
            .filter(open -> idOf(open).equals(request.id()))
            .findFirst()
            .orElseThrow(
                () ->
                    new RequestFault(
                        ProblemCode.NOT_FOUND,
                        "No open invitation has the id '" + request.id() + "'."));
    Shared many = shared.get(key);
    for (String open :
        many == null
            ? List.of(key)
            : many.tickets.stream().filter(ordinary()::containsKey).toList()) {
      MembershipActions.act(durable, operator -> operator.withdraw(open));
    }
    if (many != null) {
      change(all -> all.remove(key));
    }
    return list();
  }

  /** The envelope has shown that the invitation has signed the sender's key. */
  synchronized Message answer(Message.Redeem request) {
    String key = request.join().invitation();
    String ticket = request.ticket();
    Shared many = unexpired().get(key);
    if (many == null || !SigningKey.isPublicKey(ticket)) {
      return new Message.Redeemed(
          ticket, "The invitation has expired or was withdrawn. Ask for a new one.");
    }
    boolean known = many.tickets.contains(ticket);
    if (request.giveBack() && known && many.returned.size() < many.uses && close(ticket)) {
      change(all -> all.put(key, many.returning(ticket)));
    }
    if (request.giveBack() || known) {
      return new Message.Redeemed(ticket, null);
    }
    if (many.tickets.size() >= many.uses
        || many.returned.contains(ticket)
        || ordinary().containsKey(ticket)) {
      return new Message.Redeemed(ticket, "The invitation is used up. Ask for a new one.");
    }
    try {
      // The first call only asks. The use is counted before it is opened, so that a crash cannot
      // add one.
      new Operator(durable.node()).invite(ticket, many.expiresAt);
      change(all -> all.put(key, many.opening(ticket)));
      durable.apply(node -> new Operator(node).invite(ticket, many.expiresAt));
      return new Message.Redeemed(ticket, null);
    } catch (Operator.Refused refused) {
      return new Message.Redeemed(ticket, "The sponsor refuses: " + refused.getMessage());
    }
  }

  /**
   * Tells whether the ticket was still open. That is read under the node's lock, since a join may
   * be using it just now.
   */
  private boolean close(String ticket) {
    AtomicBoolean wasOpen = new AtomicBoolean();
    durable.apply(
        node -> {
          wasOpen.set(node.stored().membership().invitations().containsKey(ticket));
          return new Operator(node).withdraw(ticket);
        });
    return wasOpen.get();
  }

  /** Rule L1: leaving voids these too. */
  synchronized void voidIfLeaving() {
    if (!shared.isEmpty()
        && durable.node().stored().membership().status() != Membership.Status.MEMBER) {
      change(Map::clear);
    }
  }

  private Map<String, Shared> unexpired() {
    Map<String, Shared> open = new TreeMap<>(shared);
    open.values().removeIf(many -> many.expiresAt <= System.currentTimeMillis());
    return open;
  }

  private void change(Consumer<Map<String, Shared>> edit) {
    Map<String, Shared> next = unexpired();
    edit.accept(next);
    try {
      PrivateFiles.write(folder.path().resolve(FILE), Records.write(new Stored(next)));
    } catch (IOException failed) {
      throw new RequestFault(
          ProblemCode.UNAVAILABLE,
          "The node cannot write to its folder: " + Causes.describe(failed));
    }
    shared = next;
  }
}
