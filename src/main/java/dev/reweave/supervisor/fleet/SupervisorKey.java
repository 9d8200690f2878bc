package dev.reweave.supervisor.fleet;

import dev.reweave.host.Secrets;
import dev.reweave.protocol.SigningKey;
import dev.reweave.supervisor.store.StoredSecrets;
import org.springframework.stereotype.Component;

/** The key that nodes pin. It can order primitives, and nothing else. */
@Component
class SupervisorKey {
  private static final String NAME = "signing-key";

  private final StoredSecrets secrets;

  SupervisorKey(StoredSecrets secrets) {
    this.secrets = secrets;
    secrets.getOrCreate(NAME, Secrets::fresh);
  }

  SigningKey current() {
    return new SigningKey(Secrets.bytesOf(secrets.get(NAME)));
  }

  void rotate() {
    secrets.replace(NAME, Secrets.fresh());
  }
}
