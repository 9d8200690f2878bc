package dev.reweave.agent.mesh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Keeps the mesh's nftables tables loaded, and as they were loaded. */
final class FilterKeeper {
  private final Host host;
  private final Path forBoot;
  private String loaded = "";
  private String listed = "";

  FilterKeeper(Host host, Path folder) {
    this.host = host;
    forBoot = folder.resolve("mesh-guard.nft");
  }

  void apply(HostState.Filters wanted) throws IOException, InterruptedException {
    if (!loaded.equals(wanted.main()) || !listed.equals(list())) {
      host.runOn("nft -f -", wanted.main());
      // A kernel may lack this family, and then only tells its LAN an address at which nothing
      // answers.
      host.attemptOn("nft -f -", wanted.arp());
      loaded = wanted.main();
      listed = host.run("nft list table inet reweave");
      host.keep(forBoot, wanted.guard());
    }
  }

  private String list() throws IOException, InterruptedException {
    return host.attempt("nft list table inet reweave").output();
  }

  void remove() throws IOException, InterruptedException {
    host.attempt("nft delete table inet reweave");
    host.attempt("nft delete table arp reweave");
    OtherFirewalls.of(host).admit(List.of());
    host.delete(forBoot);
    loaded = "";
  }
}
