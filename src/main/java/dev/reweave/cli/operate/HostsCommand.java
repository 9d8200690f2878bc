package dev.reweave.cli.operate;

import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The members' mesh addresses. */
@Command(
    name = "hosts",
    description = "Prints the members' names and mesh addresses in the format of /etc/hosts.")
public final class HostsCommand extends OperatorCommand {
  @Parameters(index = "0", paramLabel = "OVERLAY", description = "The overlay's name.")
  private String overlay = "";

  @Override
  int run(SupervisorApi api, Output out) throws IOException {
    List<Answers.Member> members =
        api.all(SupervisorApi.overlayPath(overlay) + "/nodes", Answers.Member.class);
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    members.forEach(
        member -> member.meshAddresses().forEach(json.withArrayProperty(member.name())::add));
    out.result(
        json,
        () ->
            members.forEach(
                member ->
                    member
                        .meshAddresses()
                        .forEach(address -> out.line(address + " " + hostNameOf(member.name())))));
    if (members.stream().allMatch(member -> member.meshAddresses().isEmpty())) {
      out.note(
          "No member has a mesh address. Only an overlay that was founded with --wireguard has"
              + " any.");
    }
    out.warnings(collisionsAmong(members));
    return 0;
  }

  /**
   * A member chooses its name, and must not take over another host's, such as localhost or a public
   * one.
   */
  private String hostNameOf(String member) {
    String label = member.replaceAll("[^A-Za-z0-9-]", "-");
    return label
        + "."
        + overlay.replaceAll("[^A-Za-z0-9-]", "-")
        + ".internal"
        + (label.matches("(?i)localhost|ip6-.*") ? "" : " " + label);
  }

  static List<String> collisionsAmong(List<Answers.Member> members) {
    Map<String, List<String>> holders = new TreeMap<>();
    members.forEach(
        member ->
            member
                .meshAddresses()
                .forEach(
                    address ->
                        holders
                            .computeIfAbsent(address, first -> new ArrayList<>())
                            .add(member.name())));
    return holders.entrySet().stream()
        .filter(shared -> shared.getValue().size() > 1)
        .map(
            shared ->
                Refusal.sample(shared.getValue())
                    + " have the same mesh address "
                    + shared.getKey()
                    + ". Set reweave.node.wireguard.address at the newer one, and restart its"
                    + " agent.")
        .toList();
  }
}
