package dev.reweave.supervisor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Api;
import dev.reweave.Graphs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The journeys in which what a client sends is read, warned of or refused. */
interface InputJourneys {
  Api api();

  @Test
  default void nodesRefuseHostileSteps() {
    String name = api().create(Graphs.of("a/1-b b-c"));
    String overlay = "overlays/" + name;
    String waiting = api().plan(name, Graphs.of("a/1-c b-c"), "");
    String sybil = "{'type':'INTRODUCTION','actor':'a/1','peer':'b','subject':'sybil'}";
    assertThat(
            api().post(overlay + "/nodes/a%2F1/validate", sybil).json(200).get("reason").asString())
        .isEqualTo("UNKNOWN_REFERENCE");
    api().post(overlay + "/primitives", sybil).problem(422, "PRIMITIVE_REJECTED", "'sybil'");
    assertThat(
            api()
                .post(overlay + "/primitives", "{'type':'FUSION','actor':'b','peer':'c'}")
                .json(422)
                .at("/verdict/reason")
                .asString())
        .isEqualTo("WOULD_DISCONNECT");
    api().awaitState(waiting, "READY");
    api()
        .post(
            overlay + "/primitives", "{'type':'DELEGATION','actor':'b','peer':'c','subject':'a/1'}")
        .json(200);
    assertThat(api().topology(name)).isEqualTo(Graphs.of("a/1-c b-c"));
    api().awaitState(waiting, "STALE");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          overlays?name=demo | a b | 409 | OVERLAY_EXISTS | demo
          overlays?name=a%20b | a b | 400 | INVALID_REQUEST | letters
          overlays | a b | 400 | INVALID_REQUEST | name
          overlays?name=x | [['a','b'],['c','d']] | 422 | DISCONNECTED | largestComponent
          overlays?name=x | {'shape':'ring'} | 400 | INVALID_REQUEST | target
          overlays/demo/plans | {'edges':[[ | 400 | MALFORMED_TOPOLOGY | Line 1
          overlays/demo/plans | {'shape':'blob'} | 400 | INVALID_REQUEST | ring
          overlays/demo/plans | {'add':[],'remvoe':[]} | 400 | INVALID_REQUEST | remvoe
          overlays/demo/plans?strategy=fast | {'shape':'ring'} | 400 | INVALID_REQUEST | BEST
          overlays/demo/plans?maxDegree=5 | {'shape':'star'} | 422 | DEGREE_LIMIT | 'n1' has 35 links in the target
          overlays/demo/plans?maxDegree=0 | {'shape':'ring'} | 400 | INVALID_REQUEST | maxDegree
          overlays/demo/primitives | {'type':'MAGIC','actor':'a','peer':'b'} | 400 | INVALID_REQUEST | FUSION
          overlays/demo/primitives | {'type':'DELEGATION','actor':'a','peer':'b'} | 400 | INVALID_REQUEST | subject
          overlays/demo/nodes/x/validate | {'type':'FUSION','actor':'x','peer':'b'} | 404 | NOT_FOUND | node
          plans/x/execute?stepsPerSecond=NaN | `` | 400 | INVALID_REQUEST | stepsPerSecond
          nothing | `` | 404 | NOT_FOUND | route
          overlays/demo/plans?max-degree=3 | {'shape':'ring'} | 400 | INVALID_REQUEST | The nearest is 'maxDegree'
          overlays/demo/plans?dryRun=true&execute=true | {'shape':'ring'} | 400 | INVALID_REQUEST | no parameter 'dryRun'
          plans/x/execute?stepPerSecond=1 | `` | 400 | INVALID_REQUEST | The nearest is 'stepsPerSecond'
          plans/x/cancel?force | `` | 400 | INVALID_REQUEST | It takes none
          plans/x | `` | 405 | INVALID_REQUEST | POST
          """)
  default void refusalsNameTheirCause(
      String path, String body, int status, String code, String words) {
    api().post(path, body).problem(status, code, words);
  }

  @Test
  default void addingLinkThatExistsWarnsUnlessItIsRemovedToo() {
    String plans = "overlays/" + api().create(Graphs.of("a-b b-c")) + "/plans";
    assertThat(
            api().post(plans, "{'add':[['b','a'],['a','c']]}").json(201).get("warnings").toString())
        .contains("from 'a' to 'b' exists already");
    assertThat(
            api().post(plans, "{'add':[['b','a']],'remove':[['a','b']]}").json(201).get("warnings"))
        .isEmpty();
  }

  @Test
  default void readsMultipartUploads() {
    String upload =
        "--cut\r\n"
            + "Content-Disposition: form-data; name='file'; filename='links'\r\n\r\n"
            + "a b\n"
            + "b c\r\n"
            + "--cut--\r\n";
    assertThat(
            api()
                .with("Content-Type", "multipart/form-data; boundary=cut")
                .post("topologies/inspect", upload)
                .json(200)
                .get("edgeCount")
                .asInt())
        .isEqualTo(2);
  }
}
