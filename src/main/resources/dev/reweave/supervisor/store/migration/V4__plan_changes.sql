-- Plans of one overlay share a base topology, and each stores only how its ends differ from it.
-- A plan in plan_topologies moves here when it is first read. Links are packed as in a topology.
CREATE TABLE plan_bases (
  id TEXT PRIMARY KEY,
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  created_at BIGINT NOT NULL,
  topology BYTEA NOT NULL
);

CREATE INDEX plan_bases_by_overlay ON plan_bases (overlay_id, created_at);

-- A plan's source is its base with the gained links and without the lost ones.
CREATE TABLE plan_sources (
  plan_id TEXT PRIMARY KEY REFERENCES plans ON DELETE CASCADE,
  base_id TEXT NOT NULL REFERENCES plan_bases DEFERRABLE INITIALLY DEFERRED,
  node_count INTEGER NOT NULL,
  link_count INTEGER NOT NULL,
  missing INTEGER NOT NULL,
  excess INTEGER NOT NULL,
  gained BYTEA NOT NULL,
  lost BYTEA NOT NULL
);

CREATE INDEX plan_sources_by_base ON plan_sources (base_id);

-- The missing links and then the excess ones, in chunks.
CREATE TABLE plan_changes (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  chunk INTEGER NOT NULL,
  links BYTEA NOT NULL,
  PRIMARY KEY (plan_id, chunk)
);

CREATE INDEX plans_by_overlay_and_state ON plans (overlay_id, state);

-- Single steps that agents may be applying. No plan of their overlay starts meanwhile.
CREATE TABLE posted_steps (
  id TEXT PRIMARY KEY,
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  expires_at BIGINT NOT NULL
);

-- Written and emptied to learn whether a full disk has room again.
CREATE TABLE write_probe (
  filler BYTEA NOT NULL
);

-- The nodes that no step names, what a partial plan leaves for later, and the wish to stop at the barrier.
ALTER TABLE plans ADD COLUMN avoided TEXT NOT NULL DEFAULT '[]';
ALTER TABLE plans ADD COLUMN deferred TEXT;
ALTER TABLE plans ADD COLUMN until_barrier BOOLEAN NOT NULL DEFAULT FALSE;
