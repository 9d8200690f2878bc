package dev.reweave.cli.operate;

import dev.reweave.host.MemberNames;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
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
    List<String> nameless = namelessAmong(members.stream().map(Answers.Member::name).toList());
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    members.forEach(
        member -> member.meshAddresses().forEach(json.withArrayProperty(member.name())::add));
    out.result(
        json,
        () ->
            members.stream()
                .filter(member -> !nameless.contains(member.name()))
                .forEach(
                    member ->
                        member
                            .meshAddresses()
                            .forEach(
                                address ->
                                    out.line(
                                        address + " " + MemberNames.of(member.name(), overlay)))));
    if (!nameless.isEmpty()) {
      out.warnings(
          List.of(
              "The host names of "
                  + Refusal.sample(nameless)
                  + " would be other members' too, so they are left out."));
    }
    if (members.stream().allMatch(member -> member.meshAddresses().isEmpty())) {
      out.note(
          "No member has a mesh address. Only an overlay that was founded with --wireguard has"
              + " any.");
    }
    out.warnings(collisionsAmong(members));
    return 0;
  }

  /** Of several with one label, only the one that is spelt so keeps it. */
  static List<String> namelessAmong(List<String> names) {
    Map<String, Long> counts =
        names.stream().collect(Collectors.groupingBy(MemberNames::labelOf, Collectors.counting()));
    return names.stream()
        .filter(
            name ->
                counts.getOrDefault(MemberNames.labelOf(name), 0L) > 1
                    && !MemberNames.labelOf(name).equals(name))
        .toList();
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
