package dev.reweave.agent.members;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Contacts;
import dev.reweave.protocol.Effects;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.Listing;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.Records;
import dev.reweave.protocol.SigningKey;
import dev.reweave.protocol.observed.MeshAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Directories that exchange their messages in memory. A message and its reply each take 25 ms. */
final class SimulatedMesh {
  private static final long STEP = 25;

  final Map<String, Host> hosts = new LinkedHashMap<>();
  final RandomGenerator random;
  long now = 1_000_000;
  double loss;
  long messages;
  long bytes;

  /** Null where the time that signatures take is not worth it. */
  private final Function<SigningKey, Envelopes> signers;

  private final int limit;
  private final Map<String, Host> byKey = new HashMap<>();
  private List<Runnable> flying = new ArrayList<>();

  /** One node. An attribute "address" is its claim to one, and any admission counts as a quorum. */
  final class Host implements Examiner {
    final Set<Host> neighbours = new LinkedHashSet<>();
    final Set<String> gone = new HashSet<>();
    final SigningKey key;
    Contact contact;
    Directory directory;
    boolean running = true;
    boolean hasAuthorities;
    boolean hasLeft;

    Host(String name, Map<String, String> attributes) {
      byte[] seed = new byte[32];
      random.nextBytes(seed);
      key = new SigningKey(seed);
      declare(name, attributes, 1);
    }

    void declare(String name, Map<String, String> attributes, long revision) {
      Map<String, String> all = new HashMap<>(attributes);
      all.put(MeshAttributes.KEY, "");
      contact =
          Contacts.sealed(
              new Contact(new Identity(name, key.publicKey()), "http://" + name, all, revision),
              key);
    }

    Listing sign(Listing own) {
      return signers == null ? own : signers.apply(key).signed(own);
    }

    void start(List<Entry> stored) {
      directory =
          new Directory(
              contact,
              neighbours.size() == 1 ? neighbours.iterator().next().contact.key() : "",
              stored,
              this,
              limit,
              this::sign,
              random::nextLong,
              now);
      running = true;
    }

    void restart(Map<String, String> attributes) {
      declare(contact.name(), attributes, contact.revision() + 1);
      start(directory.table.entries());
    }

    Roster roster() {
      return Roster.of(directory.table.entries(), gone, hasAuthorities);
    }

    List<String> names() {
      return roster().members().stream().map(member -> member.contact().name()).toList();
    }

    Member view(Host other) {
      return roster().members().stream()
          .filter(member -> member.contact().key().equals(other.contact.key()))
          .findFirst()
          .orElseThrow();
    }

    /** Hands it listings as a neighbour would. */
    Optional<Message> hear(Host from, Listing... listings) {
      return directory.onListings(
          from.contact.key(),
          new Message.Listings(
              "",
              Stream.of(listings)
                  .map(listing -> new Message.Listings.Ranked(listing, List.of()))
                  .toList(),
              0),
          now);
    }

    Listing listing() {
      return directory.table.own().entry.listing();
    }

    @Override
    public boolean isGenuine(Listing listing) {
      return signers == null || signers.apply(key).isGenuine(listing);
    }

    @Override
    public boolean isNamed(String name) {
      return name.equals("backup");
    }

    @Override
    public boolean hasAuthorities() {
      return hasAuthorities;
    }

    @Override
    public boolean isAdmitted(Contact other) {
      return hasAuthorities && other.attributes().containsKey("admitted");
    }

    @Override
    public List<Claim> claimsOf(Contact other) {
      return Stream.concat(
              Stream.of(Claim.of(Claim.Kind.NAME, other.name())),
              Stream.ofNullable(other.attributes().get("address"))
                  .map(address -> Claim.of(Claim.Kind.ADDRESS, address)))
          .toList();
    }
  }

  SimulatedMesh(RandomGenerator random, int limit, boolean signs) {
    this.random = random;
    this.limit = limit;
    signers = signs ? key -> new Envelopes(key, "net") : null;
  }

  /** The founder has no sponsor. */
  Host join(String name, Host sponsor, Map<String, String> attributes) {
    Host host = new Host(name, attributes);
    hosts.put(hosts.containsKey(name) ? name + hosts.size() : name, host);
    byKey.put(host.contact.key(), host);
    if (sponsor != null) {
      link(host, sponsor);
    }
    host.start(List.of());
    return host;
  }

  Host join(String name, Host sponsor) {
    return join(name, sponsor, Map.of());
  }

  static void link(Host one, Host other) {
    one.neighbours.add(other);
    other.neighbours.add(one);
  }

  static void unlink(Host one, Host other) {
    one.neighbours.remove(other);
    other.neighbours.remove(one);
  }

  static void evict(Host by, Host evicted) {
    by.neighbours.remove(evicted);
    by.gone.add(evicted.contact.key());
  }

  void run(long millis) {
    for (long end = now + millis; now < end; ) {
      now += STEP;
      List<Runnable> arriving = flying;
      flying = new ArrayList<>();
      arriving.forEach(Runnable::run);
      for (Host host : now % 250 == 0 ? hosts.values() : List.<Host>of()) {
        if (host.running) {
          send(
              host,
              host.directory.follow(
                  new Directory.Place(
                      host.contact,
                      host.neighbours.stream().map(other -> other.contact).toList(),
                      host.gone,
                      host.hasLeft),
                  now));
        }
      }
    }
  }

  private void send(Host from, List<Effects.Send> sends) {
    for (Effects.Send send : sends) {
      Host to = byKey.get(send.toKey());
      carry(
          send.message(),
          to,
          () ->
              to.directory
                  .onListings(from.contact.key(), (Message.Listings) send.message(), now)
                  .ifPresent(
                      reply -> {
                        send(to, to.directory.gossip.due(now));
                        carry(
                            reply,
                            from,
                            () -> {
                              from.directory.gossip.onListed(
                                  to.contact.key(), (Message.Listed) reply, now);
                              send(from, from.directory.gossip.due(now));
                            });
                      }));
    }
  }

  private void carry(Message message, Host to, Runnable arrive) {
    messages++;
    bytes += signers == null ? 0 : Records.write(message).length();
    if (random.nextDouble() >= loss) {
      flying.add(
          () -> {
            if (to.running) {
              arrive.run();
            }
          });
    }
  }
}
