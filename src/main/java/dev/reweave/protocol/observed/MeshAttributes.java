package dev.reweave.protocol.observed;

/** The attributes by which a member of the built-in WireGuard mesh describes itself. */
public final class MeshAttributes {
  public static final String IPV4 = "mesh-ipv4";
  public static final String IPV6 = "mesh-ipv6";
  public static final String PORT = "mesh-port";

  /**
   * Its key for encryption from end to end, a dot, and that key's signature of the node's. Release
   * 0.1.0 has none.
   */
  public static final String KEY = "mesh-key";

  /** The subnets that it offers, with commas between. */
  public static final String ROUTES = "mesh-routes";

  /** A random word that changes whenever its WireGuard starts afresh. */
  public static final String BOOT = "mesh-boot";

  private MeshAttributes() {}
}
