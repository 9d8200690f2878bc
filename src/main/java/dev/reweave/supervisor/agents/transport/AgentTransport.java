package dev.reweave.supervisor.agents.transport;

import dev.reweave.web.BoundedHttp;
import java.util.concurrent.CompletableFuture;

/** Carries sealed messages to agents. It knows nothing of keys, so nothing has to trust it. */
public interface AgentTransport {
  /** Never blocks. The result always comes, and is an exception if no answer did. */
  CompletableFuture<BoundedHttp.Answer> post(String address, String sealed);
}
