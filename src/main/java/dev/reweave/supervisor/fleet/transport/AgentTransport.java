package dev.reweave.supervisor.fleet.transport;

import dev.reweave.http.client.HttpAnswer;
import java.util.concurrent.CompletableFuture;

/** Carries sealed messages to agents. It knows nothing of keys, so nothing has to trust it. */
public interface AgentTransport {
  /** Calls wait only behind others of their own lane. */
  enum Lane {
    /** Steps and what else someone waits for. Their callers bound them. */
    ORDERS,

    /** Surveys of nodes that are expected to answer. */
    SURVEYS,

    /** Surveys of nodes that let the last one time out. */
    STRAGGLERS
  }

  /** Never blocks. The result always comes, and is an exception if no answer did. */
  CompletableFuture<HttpAnswer> post(String address, String sealed, Lane lane);
}
