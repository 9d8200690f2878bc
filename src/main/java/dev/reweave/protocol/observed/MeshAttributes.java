package dev.reweave.protocol.observed;

/** The attributes by which a member of the built-in WireGuard mesh describes itself. */
public final class MeshAttributes {
  public static final String IPV4 = "mesh-ipv4";
  public static final String IPV6 = "mesh-ipv6";
  public static final String PORT = "mesh-port";

  private MeshAttributes() {}
}
