-- A sample database. Its signing key was made for this file, and guards nothing.
BEGIN TRANSACTION;
CREATE TABLE fleets (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  network_id TEXT NOT NULL UNIQUE,
  epoch BIGINT NOT NULL,
  comparison TEXT
);
CREATE TABLE "flyway_schema_history" (
    "installed_rank" INT NOT NULL PRIMARY KEY,
    "version" VARCHAR(50),
    "description" VARCHAR(200) NOT NULL,
    "type" VARCHAR(20) NOT NULL,
    "script" VARCHAR(1000) NOT NULL,
    "checksum" INT,
    "installed_by" VARCHAR(100) NOT NULL,
    "installed_on" TEXT NOT NULL DEFAULT (strftime('%Y-%m-%d %H:%M:%f','now')),
    "execution_time" INT NOT NULL,
    "success" BOOLEAN NOT NULL
);
INSERT INTO "flyway_schema_history" VALUES(1,'1','overlays and plans','SQL','V1__overlays_and_plans.sql',-378523326,'','2026-12-21 21:05:44.456',8,1);
INSERT INTO "flyway_schema_history" VALUES(2,'2','agents','SQL','V2__agents.sql',-865597182,'','2026-12-21 21:05:44.482',5,1);
INSERT INTO "flyway_schema_history" VALUES(3,'3','lease heartbeats','SQL','V3__lease_heartbeats.sql',-231691363,'','2026-12-21 21:05:44.498',4,1);
INSERT INTO "flyway_schema_history" VALUES(4,'4','plan changes','SQL','V4__plan_changes.sql',-1736288950,'','2026-12-21 21:05:44.520',5,1);
CREATE TABLE markers (
  name TEXT PRIMARY KEY
);
INSERT INTO "markers" VALUES('demo');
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
CREATE TABLE overlay_journal (
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  revision BIGINT NOT NULL,
  steps BYTEA NOT NULL,
  PRIMARY KEY (overlay_id, revision)
);
INSERT INTO "overlay_journal" VALUES('cfc999b9-c910-46c6-acdb-de6f76b155ff',2,X'0000000001000000000000000200000000020000000100000004');
CREATE TABLE overlay_snapshots (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  topology BYTEA NOT NULL
);
INSERT INTO "overlay_snapshots" VALUES('cfc999b9-c910-46c6-acdb-de6f76b155ff',X'0000000500016100016200016300017A0002C3B6000000000000000001000000010000000200000002000000040000000300000004');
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
INSERT INTO "overlays" VALUES('cfc999b9-c910-46c6-acdb-de6f76b155ff','kept','EMBEDDED',0,2,0,5,6,'[]',NULL);
CREATE TABLE plan_bases (
  id TEXT PRIMARY KEY,
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  created_at BIGINT NOT NULL,
  topology BYTEA NOT NULL
);
INSERT INTO "plan_bases" VALUES('01aebe9f-2ecf-4466-8bbf-8d2b613f4c94','cfc999b9-c910-46c6-acdb-de6f76b155ff',1797887148817,X'0000000500016100016200016300017A0002C3B6000000000000000001000000010000000200000002000000040000000300000004');
CREATE TABLE plan_changes (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  chunk INTEGER NOT NULL,
  links BYTEA NOT NULL,
  PRIMARY KEY (plan_id, chunk)
);
INSERT INTO "plan_changes" VALUES('b89fb21c-b6a1-41ff-8e65-9fb0c8959067',0,X'0000000000000002000000010000000400000000000000010000000100000002');
CREATE TABLE plan_events (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  id BIGINT NOT NULL,
  type TEXT NOT NULL,
  data TEXT NOT NULL,
  PRIMARY KEY (plan_id, id)
);
INSERT INTO "plan_events" VALUES('b89fb21c-b6a1-41ff-8e65-9fb0c8959067',1,'state','{"state":"PLANNING","phase":null,"progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-21T21:05:48.787Z"}');
INSERT INTO "plan_events" VALUES('b89fb21c-b6a1-41ff-8e65-9fb0c8959067',2,'phase','{"state":"PLANNING","phase":"BASELINE","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-21T21:05:48.875Z"}');
INSERT INTO "plan_events" VALUES('b89fb21c-b6a1-41ff-8e65-9fb0c8959067',3,'phase','{"state":"PLANNING","phase":"SEARCHING","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-21T21:05:48.901Z"}');
INSERT INTO "plan_events" VALUES('b89fb21c-b6a1-41ff-8e65-9fb0c8959067',4,'phase','{"state":"PLANNING","phase":"REPLAYING","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-21T21:05:48.951Z"}');
INSERT INTO "plan_events" VALUES('b89fb21c-b6a1-41ff-8e65-9fb0c8959067',5,'state','{"state":"READY","phase":null,"progress":{"applied":0,"total":6,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-21T21:05:49.019Z"}');
INSERT INTO "plan_events" VALUES('b89fb21c-b6a1-41ff-8e65-9fb0c8959067',6,'state','{"state":"RUNNING","phase":null,"progress":{"applied":0,"total":6,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-21T21:05:49.035Z"}');
INSERT INTO "plan_events" VALUES('b89fb21c-b6a1-41ff-8e65-9fb0c8959067',7,'progress','{"state":"RUNNING","phase":null,"progress":{"applied":2,"total":6,"appliedRanges":[{"first":0,"last":1}]},"waitingFor":null,"failure":null,"at":"2026-12-21T21:05:49.078Z"}');
INSERT INTO "plan_events" VALUES('b89fb21c-b6a1-41ff-8e65-9fb0c8959067',8,'state','{"state":"PAUSED","phase":null,"progress":{"applied":2,"total":6,"appliedRanges":[{"first":0,"last":1}]},"waitingFor":null,"failure":null,"at":"2026-12-21T21:05:49.086Z"}');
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
INSERT INTO "plan_sources" VALUES('b89fb21c-b6a1-41ff-8e65-9fb0c8959067','01aebe9f-2ecf-4466-8bbf-8d2b613f4c94',5,4,2,2,X'',X'');
CREATE TABLE plan_steps (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  chunk INTEGER NOT NULL,
  steps BYTEA NOT NULL,
  PRIMARY KEY (plan_id, chunk)
);
INSERT INTO "plan_steps" VALUES('b89fb21c-b6a1-41ff-8e65-9fb0c8959067',0,X'000000000100000000000000020000000002000000010000000401000000010000000200000000020000000000000002FFFFFFFF01000000010000000400000002020000000200000004FFFFFFFF');
CREATE TABLE plan_topologies (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  side TEXT NOT NULL,
  topology BYTEA NOT NULL,
  PRIMARY KEY (plan_id, side)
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
  updated_at BIGINT NOT NULL, applied_ahead TEXT NOT NULL DEFAULT '[]', stopping_as TEXT, waiting_for TEXT, lease_beat BIGINT NOT NULL DEFAULT 0, avoided TEXT NOT NULL DEFAULT '[]', deferred TEXT, until_barrier BOOLEAN NOT NULL DEFAULT FALSE,
  UNIQUE (overlay_id, ordinal),
  UNIQUE (overlay_id, idempotency_key)
);
INSERT INTO "plans" VALUES('b89fb21c-b6a1-41ff-8e65-9fb0c8959067','cfc999b9-c910-46c6-acdb-de6f76b155ff',1,'PAUSED',NULL,'LIVE',NULL,0,1,NULL,NULL,'LIVE null true null null 6a986abf885384162c2519da6e4215e301b42166c6b96d4c5a81de86a683fe2fReadParameters[format=null, directed=null, nodeKey=null, parallelEdges=null, largestComponent=null] ["z"] true true','{"missing":2,"excess":2,"length":6,"lowerBound":2,"paperLength":19,"peakDegree":4,"rounds":6,"barrier":2,"makeBeforeBreak":true}','[]',2,NULL,NULL,1797887148787,1797887149086,'[]',NULL,NULL,0,'["z"]','{"missing":1,"excess":1}',1);
CREATE TABLE posted_steps (
  id TEXT PRIMARY KEY,
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  expires_at BIGINT NOT NULL
);
CREATE TABLE secrets (
  name TEXT PRIMARY KEY,
  secret TEXT NOT NULL
);
INSERT INTO "secrets" VALUES('signing-key','d1_KBEaGBw8_AeF5dvuUH5QhqHRhaDJ5MyL-DS_V5O0');
CREATE TABLE write_probe (
  filler BYTEA NOT NULL
);
CREATE INDEX "flyway_schema_history_s_idx" ON "flyway_schema_history" ("success");
CREATE INDEX plans_by_state ON plans (state);
CREATE INDEX plan_bases_by_overlay ON plan_bases (overlay_id, created_at);
CREATE INDEX plan_sources_by_base ON plan_sources (base_id);
CREATE INDEX plans_by_overlay_and_state ON plans (overlay_id, state);
COMMIT;
