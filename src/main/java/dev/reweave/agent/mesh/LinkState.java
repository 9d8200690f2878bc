package dev.reweave.agent.mesh;

/**
 * What the mesh wants for one neighbour. All of it follows from the two keys, so no attribute can
 * keep a former neighbour connected.
 *
 * @param name of its VXLAN interface
 * @param publicKey the neighbour's, for WireGuard
 */
record LinkState(String name, String publicKey, int vxlanId, End own, End far) {
  /** The addresses of one end. */
  record End(String tunnel, String linkLocal, String hardware) {}
}
