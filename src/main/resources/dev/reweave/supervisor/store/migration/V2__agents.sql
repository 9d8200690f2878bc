CREATE TABLE secrets (
  name TEXT PRIMARY KEY,
  secret TEXT NOT NULL
);

-- One row for each AGENTS overlay. network_id is the overlay id that its messages are bound to.
CREATE TABLE fleets (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  network_id TEXT NOT NULL UNIQUE,
  epoch BIGINT NOT NULL,
  comparison TEXT
);

CREATE TABLE members (
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  name TEXT NOT NULL,
  public_key TEXT NOT NULL,
  address TEXT NOT NULL,
  max_links INTEGER,
  reachable BOOLEAN NOT NULL,
  last_seen BIGINT,
  PRIMARY KEY (overlay_id, name)
);

-- Agents apply steps out of order: applied_ahead lists the applied ones after the first gap.
ALTER TABLE plans ADD COLUMN applied_ahead TEXT NOT NULL DEFAULT '[]';
ALTER TABLE plans ADD COLUMN stopping_as TEXT;
ALTER TABLE plans ADD COLUMN waiting_for TEXT;
