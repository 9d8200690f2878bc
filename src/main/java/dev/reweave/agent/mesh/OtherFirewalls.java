package dev.reweave.agent.mesh;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The nftables chains of other programs. A packet must pass every chain of its hook, so where
 * Docker or ufw drop what is forwarded, the mesh adds a rule for its own interfaces. Its own filter
 * still judges those packets.
 */
record OtherFirewalls(Host host, List<String> dropping, boolean translates) {
  private static final String COMMENT = "comment \"reweave\"";
  private static final Pattern CHAIN =
      Pattern.compile(
          "(?m)^table (\\S+ \\S+) \\{|^\\s+chain (\\S+) \\{\\s+type (\\w+) hook (\\w+) .*policy"
              + " (\\w+);");

  /** Those of iptables are among them, unless it is the legacy one. */
  static OtherFirewalls of(Host host) throws IOException, InterruptedException {
    List<String> dropping = new ArrayList<>();
    boolean translates = false;
    String table = "";
    for (MatchResult found :
        CHAIN.matcher(host.attempt("nft list chains").output()).results().toList()) {
      if (found.group(1) != null) {
        table = found.group(1);
      } else if (table.matches("(ip|ip6|inet) [\\w.-]+")
          && !table.equals("inet reweave")
          && found.group(2).matches("[\\w.-]+")) {
        translates |= found.group(3).equals("nat");
        if (found.group(4).equals("forward") && found.group(5).equals("drop")) {
          dropping.add(table + " " + found.group(2));
        }
      }
    }
    return new OtherFirewalls(host, dropping, translates);
  }

  /**
   * Each match names only interfaces, since iptables can no longer read a chain with a rule that it
   * could not have written.
   */
  void admit(List<String> matches) throws IOException, InterruptedException {
    for (String chain : dropping) {
      List<String> present =
          host.run("nft -a list chain " + chain).lines().map(String::strip).toList();
      Stream<String> added =
          matches.stream()
              .filter(match -> present.stream().noneMatch(rule -> isFor(match, rule)))
              .map(match -> "insert rule " + chain + " " + match + " accept " + COMMENT);
      Stream<String> removed =
          present.stream()
              .filter(
                  rule ->
                      rule.contains(COMMENT)
                          && matches.stream().noneMatch(match -> isFor(match, rule)))
              .map(
                  rule ->
                      "delete rule "
                          + chain
                          + " handle "
                          + rule.substring(rule.lastIndexOf(' ') + 1));
      String changes = Stream.concat(added, removed).collect(Collectors.joining("\n"));
      if (!changes.isEmpty()) {
        host.runOn("nft -f -", changes + "\n");
      }
    }
  }

  private static boolean isFor(String match, String rule) {
    return rule.matches(
        Pattern.quote(match)
            + "( "
            + COMMENT
            + "| xt match \\S+| counter packets \\d+ bytes \\d+)* accept.*");
  }
}
