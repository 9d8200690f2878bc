package dev.reweave.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.Graphs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** The procedures of docs/trust.md, one after another on one overlay of real agents. */
@ExtendWith(OutputCaptureExtension.class)
class TrustTest {
  @TempDir Path folder;
  private final Map<String, String> keys = new HashMap<>();
  private Hosts hosts;

  @Test
  void overlayAdoptsAuthoritiesReplacesKeysAndRevokes(CapturedOutput output) throws IOException {
    try (Hosts started = new Hosts(folder, output)) {
      hosts = started;
      Stream.of("w", "x", "y", "z")
          .forEach(name -> keys.put(name, hosts.lineOf("authority keygen %s", hosts.at(name))));
      assertThat(hosts.run(1, "authority keygen %s", hosts.at("x"))).contains("exists already");
      hosts.run(
          0,
          "found --name net --supervisor %s --out %s --address %s",
          hosts.api.url(),
          hosts.at("a"),
          hosts.url(0));
      hosts.start("a");
      join("b", "a", 1);
      hosts.start("b");
      join("c", "b", 2);
      hosts.start("c");
      hosts.awaitLinks("a-b b-c");

      leaveNameConflict();
      waitForSponsorThatNobodyAdmitted();
      adoptAuthorities();
      joinOnceAdmitted();
      keepToPolicy();
      replaceAuthorityKey();
      rotateSupervisorKey();
      revokeNodeThatAnswers();
    }
  }

  private void leaveNameConflict() throws IOException {
    hosts.run(
        0,
        "join %s --out %s --node a --address %s",
        hosts.lineOf("invite %s", hosts.at("c")),
        hosts.at("twin"),
        hosts.url(4));
    assertThat(hosts.api.post("overlays/net/sync").json(200).at("/warnings/0").asString())
        .contains(
            "'c' has a neighbour 'a' at " + hosts.url(4),
            "--node ANOTHER",
            "evict FOLDER --force a");
    assertThat(hosts.api.topology("net")).isEqualTo(Graphs.of("a-b b-c"));
    hosts.run(0, "evict %s --force a", hosts.at("c"));
    assertThat(hosts.api.post("overlays/net/sync").json(200).get("warnings")).isEmpty();
  }

  private void waitForSponsorThatNobodyAdmitted() {
    assertThat(
            hosts.run(
                0,
                "join %s --out %s --address %s --set reweave.node.authorities=%s --set"
                    + " reweave.node.quorum=1",
                hosts.lineOf("invite %s", hosts.at("c")),
                hosts.at("wary"),
                hosts.url(5),
                keysOf("x")))
        .contains("Once it is admitted", "yet to admit the sponsor");
    hosts.run(0, "evict %s --force wary", hosts.at("c"));
  }

  private void adoptAuthorities() throws IOException {
    assertThat(present("a", "admit", "a", "x", "y")).contains("no authorities by which to count");
    present("b", "admit", "b", "x", "y");
    present("c", "admit", "c", "x", "z");
    for (String node : List.of("a", "b", "c")) {
      hosts.start(
          node, "reweave.node.authorities=" + keysOf("x", "y", "z"), "reweave.node.quorum=2");
      hosts.awaitLinks("a-b b-c");
    }
    hosts.reach("a-b b-c a-c", "live");
  }

  private void joinOnceAdmitted() throws IOException {
    assertThat(join("d", "c", 3))
        .contains(
            "Once it is admitted", "lacks 2 of 2", hosts.lineOf("identity %s", hosts.at("d")));
    assertThat(present("d", "admit", "d", "x"))
        .contains("lacks 1 of 2", keys.get("y"), keys.get("z"))
        .doesNotContain(keys.get("x"));
    assertThat(hosts.run(1, "present %s %s", hosts.at("d"), signature("admit", "a", "x")))
        .contains("Present it at that node");
    hosts.start("d", "reweave.node.keep=c");
    hosts.awaitMembers("a", "b", "c");
    assertThat(present("d", "admit", "d", "y")).contains("has its quorum");
    hosts.awaitLinks("a-b b-c a-c c-d");
  }

  private void keepToPolicy() {
    hosts
        .api
        .post("overlays/net/plans", Graphs.of("a-b b-c a-c a-d"))
        .problem(422, "NODE_POLICY", "'d' protects");
    hosts
        .api
        .post(
            "overlays/net/primitives", "{'type':'DELEGATION','actor':'c','peer':'a','subject':'d'}")
        .problem(422, "PRIMITIVE_REJECTED", "reweave.node.keep");
    assertThat(
            hosts
                .api
                .get("overlays/net/nodes")
                .json(200)
                .at("/items/3/trust/policy/keep/0")
                .asString())
        .isEqualTo("c");
  }

  private void replaceAuthorityKey() {
    assertThat(appoint("x")).contains("lacks 1 of 2", "have not admitted this node");
    present("c", "admit", "c", "w");
    assertThat(appoint("y")).contains("has its quorum").doesNotContain("Warning");
    await()
        .until(
            () ->
                new Api(hosts.url(3))
                        .get("/node/v1/status")
                        .json(200)
                        .at("/authorities/version")
                        .asInt()
                    == 2);
    assertThat(hosts.run(1, "present %s %s", hosts.at("a"), signature("revoke", "d", "z")))
        .contains("not one of this node's authorities");
  }

  private void rotateSupervisorKey() throws IOException {
    String key =
        hosts.api.post("supervisor/rotate-key?force=true").json(200).get("publicKey").asString();
    assertThat(hosts.api.post("overlays/net/sync").json(200).get("warnings").toString())
        .contains("pinned another supervisor key");
    for (String node : List.of("a", "b", "c", "d")) {
      hosts.start(node, "reweave.node.supervisor-key=" + key);
    }
    hosts.reach("a-b b-c a-c c-d a-d", "live");
    assertThat(hosts.run(1, "leave %s", hosts.at("d"))).contains("policy is now set aside");
    hosts.run(0, "leave --cancel %s", hosts.at("d"));
  }

  private void revokeNodeThatAnswers() throws IOException {
    assertThat(hosts.lineOf("identity %s d", hosts.at("a")))
        .isEqualTo(hosts.lineOf("identity %s d --supervisor %s", hosts.at("b"), hosts.api.url()));
    assertThat(hosts.run(0, "evict %s --force d --supervisor %s", hosts.at("a"), hosts.api.url()))
        .contains("Still to run at 'c': reweave evict FOLDER --force d");
    assertThat(hosts.api.post("overlays/net/sync").json(200).get("warnings").toString())
        .contains("still has links to 'c'");
    assertThat(
            hosts.run(
                0,
                "present %s %s --supervisor %s",
                hosts.at("d"),
                signature("revoke", "c", "w"),
                hosts.api.url()))
        .contains("Without 'c' the overlay is split");

    hosts.stop("b");
    assertThat(present("b", "revoke", "d", "w", "y")).contains("has its quorum");
    hosts.start("b");
    hosts.awaitLinks("a-b b-c a-c");
    assertThat(
            new Api(hosts.url(2)).get("/node/v1/status").json(200).at("/revoked/0/name").asString())
        .isEqualTo("d");
  }

  private String join(String name, String sponsor, int port) {
    return hosts.run(
        0,
        "join %s --out %s --address %s",
        hosts.lineOf("invite %s", hosts.at(sponsor)),
        hosts.at(name),
        hosts.url(port));
  }

  private String appoint(String authority) {
    return hosts.run(
        0,
        "present %s %s",
        hosts.at("c"),
        hosts.lineOf(
            "authority appoint %s --authorities %s --quorum 2 --as-version 2 --key %s",
            hosts.lineOf("identity %s", hosts.at("a")),
            keysOf("w", "x", "y"),
            hosts.at(authority)));
  }

  private String present(String at, String verb, String node, String... authorities) {
    return hosts.run(
        0,
        "present %s %s",
        hosts.at(at),
        Stream.of(authorities)
            .map(authority -> signature(verb, node, authority))
            .collect(Collectors.joining("\n")));
  }

  private String signature(String verb, String node, String authority) {
    return hosts.lineOf(
        "authority %s %s --key %s",
        verb, hosts.lineOf("identity %s", hosts.at(node)), hosts.at(authority));
  }

  private String keysOf(String... authorities) {
    return Stream.of(authorities).map(keys::get).collect(Collectors.joining(","));
  }
}
