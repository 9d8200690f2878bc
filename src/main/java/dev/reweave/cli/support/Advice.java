package dev.reweave.cli.support;

/** Rewords the API's advice, which names parameters and routes, for the command line. */
public final class Advice {
  private Advice() {}

  public static String inFlags(String advice) {
    return advice
        .replace(" maxDegree=", " --max-degree=")
        .replace(" maxDegree", " --max-degree")
        .replace(" strategy=", " --strategy=")
        .replace(" commonNodes=true", " --common-nodes")
        .replace(" largestComponent=true", " --largest-component")
        .replace(" nodeKey=", " --node-key=")
        .replace(" sourceColumn", " --source-column")
        .replace(" targetColumn", " --target-column")
        .replace(" parallelEdges=", " --parallel-edges=")
        .replace(" format=", " --format=")
        .replace(" directed=true", " --directed")
        .replace(" directed=false", " --no-directed")
        .replace(" partial=true", " --partial")
        .replace("Post the target again", "Apply the target again")
        .replace("PUT a shape here", "Run 'reweave intent set'")
        .replace("GET /api/v1/overlays lists", "'reweave status' lists")
        .replaceAll("DELETE /api/v1/overlays/([\\w.-]+)/intent", "'reweave intent clear $1'")
        .replace(
            "Send this server's token as 'Authorization: Bearer <token>'",
            "Set REWEAVE_TOKEN to its token");
  }
}
