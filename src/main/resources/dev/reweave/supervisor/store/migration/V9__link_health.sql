-- What the agents last said of their links, in JSON. The failing ones stand apart too, since they are read often.
CREATE TABLE link_health (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  report TEXT NOT NULL,
  failing TEXT NOT NULL
);

-- Pairs whose link has failed, with the lower name first. No shape links them again before `retry_at`.
CREATE TABLE failed_pairs (
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  source TEXT NOT NULL,
  target TEXT NOT NULL,
  failures INTEGER NOT NULL,
  failed_at BIGINT NOT NULL,
  retry_at BIGINT NOT NULL,
  message TEXT NOT NULL,
  PRIMARY KEY (overlay_id, source, target)
);

-- Large values that belong to an overlay, such as its forbidden links. `version` changes with every write.
CREATE TABLE overlay_attachments (
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  kind TEXT NOT NULL,
  version TEXT NOT NULL,
  content BYTEA NOT NULL,
  PRIMARY KEY (overlay_id, kind)
);

-- The mean round trip before and after a plan, in JSON, where the round trips were known.
ALTER TABLE plans ADD COLUMN latency TEXT;
