-- A sample database. Its signing key was made for this file, and guards nothing.
BEGIN TRANSACTION;
CREATE TABLE fleets (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  network_id TEXT NOT NULL UNIQUE,
  epoch BIGINT NOT NULL,
  comparison TEXT
);
INSERT INTO "fleets" VALUES('edd20573-683c-424e-9641-3d76927cd55d','ad7de35b-df1e-4da9-b196-bae41ed246c6',1797843754943,'{"checkedAt":"2026-12-21T09:02:36.212835266Z","unreachable":["b"],"drift":null,"connected":true,"parts":[],"warnings":[]}');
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
INSERT INTO "flyway_schema_history" VALUES(1,'1','overlays and plans','SQL','V1__overlays_and_plans.sql',-378523326,'','2026-12-21 09:02:14.001',5,1);
INSERT INTO "flyway_schema_history" VALUES(2,'2','agents','SQL','V2__agents.sql',-865597182,'','2026-12-21 09:02:14.018',3,1);
INSERT INTO "flyway_schema_history" VALUES(3,'3','lease heartbeats','SQL','V3__lease_heartbeats.sql',-231691363,'','2026-12-21 09:02:14.033',1,1);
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
INSERT INTO "members" VALUES('edd20573-683c-424e-9641-3d76927cd55d','a','nAaml0pTtzTiCiscj-rT31p0Rwg7QWCBefVdNtiGm0g','http://127.0.0.1:16900',256,1,1797843756210);
INSERT INTO "members" VALUES('edd20573-683c-424e-9641-3d76927cd55d','b','oLagRohLiI1ezEsDrPjPEF0BR63jzOtAOAzFj8qK74s','http://127.0.0.1:16901',NULL,0,NULL);
CREATE TABLE overlay_journal (
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  revision BIGINT NOT NULL,
  steps BYTEA NOT NULL,
  PRIMARY KEY (overlay_id, revision)
);
INSERT INTO "overlay_journal" VALUES('d9030497-8c22-4b71-ba3b-77de7cab7e3f',1,X'030000000000000001FFFFFFFF');
CREATE TABLE overlay_snapshots (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  topology BYTEA NOT NULL
);
INSERT INTO "overlay_snapshots" VALUES('d9030497-8c22-4b71-ba3b-77de7cab7e3f',X'000000040001610001620001630002C3B601000000000000000100000001000000020000000200000003');
INSERT INTO "overlay_snapshots" VALUES('edd20573-683c-424e-9641-3d76927cd55d',X'00000002000161000162000000000000000001');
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
INSERT INTO "overlays" VALUES('d9030497-8c22-4b71-ba3b-77de7cab7e3f','kept','EMBEDDED',1,1,0,4,3,'[]',NULL);
INSERT INTO "overlays" VALUES('edd20573-683c-424e-9641-3d76927cd55d','pair','AGENTS',0,0,0,2,1,'[]',NULL);
CREATE TABLE plan_events (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  id BIGINT NOT NULL,
  type TEXT NOT NULL,
  data TEXT NOT NULL,
  PRIMARY KEY (plan_id, id)
);
INSERT INTO "plan_events" VALUES('5ba9d92e-f238-41e6-a004-c76ffcabc097',1,'state','{"state":"PLANNING","phase":null,"progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-21T09:02:25.231Z"}');
INSERT INTO "plan_events" VALUES('5ba9d92e-f238-41e6-a004-c76ffcabc097',2,'phase','{"state":"PLANNING","phase":"BASELINE","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-21T09:02:25.255Z"}');
INSERT INTO "plan_events" VALUES('5ba9d92e-f238-41e6-a004-c76ffcabc097',3,'phase','{"state":"PLANNING","phase":"SEARCHING","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-21T09:02:25.264Z"}');
INSERT INTO "plan_events" VALUES('5ba9d92e-f238-41e6-a004-c76ffcabc097',4,'phase','{"state":"PLANNING","phase":"PROVING","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-21T09:02:25.336Z"}');
INSERT INTO "plan_events" VALUES('5ba9d92e-f238-41e6-a004-c76ffcabc097',5,'phase','{"state":"PLANNING","phase":"REPLAYING","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-21T09:02:25.341Z"}');
INSERT INTO "plan_events" VALUES('5ba9d92e-f238-41e6-a004-c76ffcabc097',6,'state','{"state":"READY","phase":null,"progress":{"applied":0,"total":6,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-21T09:02:25.347Z"}');
INSERT INTO "plan_events" VALUES('5ba9d92e-f238-41e6-a004-c76ffcabc097',7,'state','{"state":"RUNNING","phase":null,"progress":{"applied":0,"total":6,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-21T09:02:25.348Z"}');
INSERT INTO "plan_events" VALUES('5ba9d92e-f238-41e6-a004-c76ffcabc097',8,'progress','{"state":"RUNNING","phase":null,"progress":{"applied":1,"total":6,"appliedRanges":[{"first":0,"last":0}]},"waitingFor":null,"failure":null,"at":"2026-12-21T09:02:25.375Z"}');
INSERT INTO "plan_events" VALUES('5ba9d92e-f238-41e6-a004-c76ffcabc097',9,'state','{"state":"PAUSED","phase":null,"progress":{"applied":1,"total":6,"appliedRanges":[{"first":0,"last":0}]},"waitingFor":null,"failure":null,"at":"2026-12-21T09:02:26.436Z"}');
CREATE TABLE plan_steps (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  chunk INTEGER NOT NULL,
  steps BYTEA NOT NULL,
  PRIMARY KEY (plan_id, chunk)
);
INSERT INTO "plan_steps" VALUES('5ba9d92e-f238-41e6-a004-c76ffcabc097',0,X'030000000000000001FFFFFFFF01000000010000000000000002030000000000000002FFFFFFFF01000000020000000000000003030000000100000000FFFFFFFF030000000200000000FFFFFFFF');
CREATE TABLE plan_topologies (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  side TEXT NOT NULL,
  topology BYTEA NOT NULL,
  PRIMARY KEY (plan_id, side)
);
INSERT INTO "plan_topologies" VALUES('5ba9d92e-f238-41e6-a004-c76ffcabc097','SOURCE',X'000000040001610001620001630002C3B601000000000000000100000001000000020000000200000003');
INSERT INTO "plan_topologies" VALUES('5ba9d92e-f238-41e6-a004-c76ffcabc097','TARGET',X'000000040001610001620001630002C3B601000000000000000100000000000000020000000000000003');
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
  updated_at BIGINT NOT NULL, applied_ahead TEXT NOT NULL DEFAULT '[]', stopping_as TEXT, waiting_for TEXT, lease_beat BIGINT NOT NULL DEFAULT 0,
  UNIQUE (overlay_id, ordinal),
  UNIQUE (overlay_id, idempotency_key)
);
INSERT INTO "plans" VALUES('5ba9d92e-f238-41e6-a004-c76ffcabc097','d9030497-8c22-4b71-ba3b-77de7cab7e3f',1,'PAUSED',NULL,'BEST',NULL,0,1,0.1,NULL,'BEST null true 0.1 null ab08c2a04ad3cf1cefec4b101aea906fd9010a24612c7658b7a307024888a2a5ReadParameters[format=null, directed=null, nodeKey=null, parallelEdges=null, largestComponent=null]','{"missing":2,"excess":2,"length":6,"lowerBound":6,"paperLength":33,"peakDegree":3,"rounds":6}','[]',1,NULL,NULL,1797843745231,1797843746436,'[]',NULL,NULL,0);
CREATE TABLE secrets (
  name TEXT PRIMARY KEY,
  secret TEXT NOT NULL
);
INSERT INTO "secrets" VALUES('signing-key','u9myGm4LUND_cwv80_dNP8MadwVkej1IJqq6J72w1zM');
CREATE INDEX "flyway_schema_history_s_idx" ON "flyway_schema_history" ("success");
CREATE INDEX plans_by_state ON plans (state);
COMMIT;
