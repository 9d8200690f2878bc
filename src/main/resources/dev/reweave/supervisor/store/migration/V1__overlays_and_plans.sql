-- Plain SQL that both SQLite and PostgreSQL accept. Times are milliseconds since the epoch.

CREATE TABLE markers (
  name TEXT PRIMARY KEY
);

CREATE TABLE overlays (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  mode TEXT NOT NULL,
  directed BOOLEAN NOT NULL,
  revision BIGINT NOT NULL,
  snapshot_revision BIGINT NOT NULL,
  node_count INTEGER NOT NULL,
  edge_count INTEGER NOT NULL,
  warnings TEXT NOT NULL,
  running_plan TEXT
);

-- An overlay's topology is its snapshot with the steps in its journal applied.
CREATE TABLE overlay_snapshots (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  topology BYTEA NOT NULL
);

CREATE TABLE overlay_journal (
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  revision BIGINT NOT NULL,
  steps BYTEA NOT NULL,
  PRIMARY KEY (overlay_id, revision)
);

CREATE TABLE plans (
  id TEXT PRIMARY KEY,
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  ordinal BIGINT NOT NULL,
  state TEXT NOT NULL,
  phase TEXT,
  strategy TEXT NOT NULL,
  max_degree INTEGER,
  base_revision BIGINT NOT NULL,
  execute_when_ready BOOLEAN NOT NULL,
  steps_per_second DOUBLE PRECISION,
  idempotency_key TEXT,
  request_digest TEXT,
  figures TEXT,
  warnings TEXT NOT NULL,
  applied INTEGER NOT NULL,
  failure TEXT,
  lease TEXT,
  created_at BIGINT NOT NULL,
  updated_at BIGINT NOT NULL,
  UNIQUE (overlay_id, ordinal),
  UNIQUE (overlay_id, idempotency_key)
);

CREATE INDEX plans_by_state ON plans (state);

CREATE TABLE plan_topologies (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  side TEXT NOT NULL,
  topology BYTEA NOT NULL,
  PRIMARY KEY (plan_id, side)
);

CREATE TABLE plan_steps (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  chunk INTEGER NOT NULL,
  steps BYTEA NOT NULL,
  PRIMARY KEY (plan_id, chunk)
);

CREATE TABLE plan_events (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  id BIGINT NOT NULL,
  type TEXT NOT NULL,
  data TEXT NOT NULL,
  PRIMARY KEY (plan_id, id)
);
