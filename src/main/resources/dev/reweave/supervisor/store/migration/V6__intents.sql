-- The shape that an overlay is kept in. `turn` rises with every write, so that of two supervisors only one is heard.
CREATE TABLE intents (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  wish TEXT NOT NULL,
  state TEXT NOT NULL,
  detail TEXT NOT NULL,
  memory TEXT NOT NULL,
  turn BIGINT NOT NULL
);

-- Nodes that were drained under an intent, and so stay out of its shape.
CREATE TABLE drained_nodes (
  overlay_id TEXT NOT NULL REFERENCES intents ON DELETE CASCADE,
  name TEXT NOT NULL,
  plan_id TEXT NOT NULL,
  PRIMARY KEY (overlay_id, name)
);

ALTER TABLE plans ADD COLUMN by_intent BOOLEAN NOT NULL DEFAULT FALSE;
ALTER TABLE plans ADD COLUMN drains TEXT;
