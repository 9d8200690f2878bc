package dev.reweave.web;

import dev.reweave.host.Addresses;

/** Tells loopback hosts, on which a server needs no token, from others. */
public class Access {
  private Access() {}

  /** Whether a URL's host, with or without a port, can only be this machine. */
  public static boolean isLoopbackHost(String host) {
    return Addresses.isLoopbackHost(host);
  }
}
