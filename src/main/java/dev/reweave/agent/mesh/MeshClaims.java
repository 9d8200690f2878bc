package dev.reweave.agent.mesh;

import dev.reweave.agent.members.Claim;
import dev.reweave.host.IpPrefix;
import dev.reweave.host.MemberNames;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.SigningKey;
import dev.reweave.protocol.observed.MeshAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads what a contact claims in a mesh. Whatever is malformed or out of place is no claim. */
record MeshClaims(MeshNames names) {
  List<Claim> of(Contact contact) {
    List<Claim> claims =
        new ArrayList<>(
            List.of(
                Claim.of(Claim.Kind.NAME, contact.name()),
                Claim.of(Claim.Kind.HOST_NAME, MemberNames.labelOf(contact.name()))));
    addressOf(contact).ifPresent(address -> claims.add(Claim.of(Claim.Kind.ADDRESS, address)));
    String[] key = contact.attributes().getOrDefault(MeshAttributes.KEY, "").split("\\.", -1);
    if (key.length == 2 && SigningKey.endorses(key[0], key[1], contact.key(), names.overlayId())) {
      claims.add(Claim.of(Claim.Kind.KEY, MeshNames.publicKeyOf(key[0])));
      List<IpPrefix> reserved =
          Stream.of(names.ipv6Prefix(), names.tunnelPrefix())
              .flatMap(text -> IpPrefix.parse(text).stream())
              .toList();
      Stream.of(contact.attributes().getOrDefault(MeshAttributes.ROUTES, "").split(","))
          .flatMap(text -> IpPrefix.parse(text).stream())
          .filter(
              subnet ->
                  MeshSettings.isSubnet(subnet, names.ipv4Prefix())
                      && reserved.stream().noneMatch(subnet::overlaps))
          .distinct()
          .forEach(subnet -> claims.add(Claim.of(Claim.Kind.SUBNET, subnet.toString())));
    }
    return List.copyOf(claims);
  }

  Optional<String> addressOf(Contact contact) {
    return IpPrefix.parse(contact.attributes().getOrDefault(MeshAttributes.IPV4, ""))
        .filter(address -> address.length() == 32 && names.ipv4Prefix().contains(address))
        .map(address -> address.address().getHostAddress());
  }
}
