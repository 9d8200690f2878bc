-- A sample database. Its signing key was made for this file, and guards nothing.
BEGIN TRANSACTION;
CREATE TABLE fleets (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  network_id TEXT NOT NULL UNIQUE,
  epoch BIGINT NOT NULL,
  comparison TEXT
);
INSERT INTO "fleets" VALUES('97bc3b07-ac12-48db-afec-2c55c2525624','43156265-ba99-4818-bd43-366f9fdbbe87',1798051382741,'{"checkedAt":"2026-12-23T18:43:02.835739202Z","unreachable":[],"drift":{"foundAt":"2026-12-23T18:43:00.719001482Z","linksGained":[["p","x"]],"linksLost":[],"nodesGained":["x"],"nodesLost":[]},"connected":true,"parts":[],"warnings":[]}');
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
INSERT INTO "flyway_schema_history" VALUES(1,'1','overlays and plans','SQL','V1__overlays_and_plans.sql',-378523326,'','2026-12-23 18:42:38.613',4,1);
INSERT INTO "flyway_schema_history" VALUES(2,'2','agents','SQL','V2__agents.sql',-865597182,'','2026-12-23 18:42:38.623',2,1);
INSERT INTO "flyway_schema_history" VALUES(3,'3','lease heartbeats','SQL','V3__lease_heartbeats.sql',-231691363,'','2026-12-23 18:42:38.628',0,1);
INSERT INTO "flyway_schema_history" VALUES(4,'4','plan changes','SQL','V4__plan_changes.sql',-1736288950,'','2026-12-23 18:42:38.635',2,1);
INSERT INTO "flyway_schema_history" VALUES(5,'5','relays','SQL','V5__relays.sql',737885145,'','2026-12-23 18:42:38.640',1,1);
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
  last_seen BIGINT, relay BOOLEAN NOT NULL DEFAULT FALSE,
  PRIMARY KEY (overlay_id, name)
);
INSERT INTO "members" VALUES('97bc3b07-ac12-48db-afec-2c55c2525624','p','vg94GluIxHLyI4GkL-1wxiNKhz5jpIPN55OaSq-D8yI','http://127.0.0.1:18601',256,1,1798051371154,1);
INSERT INTO "members" VALUES('97bc3b07-ac12-48db-afec-2c55c2525624','q','rooEv-NvXialzwXcytF8-ysWVApMYSxXmP4zzGU2M_8','http://127.0.0.1:18602',256,1,1798051380690,1);
INSERT INTO "members" VALUES('97bc3b07-ac12-48db-afec-2c55c2525624','x','Ku3kb4deghKYguSmbJpYnBkkMVBDOEpGa8zsuz0UmoU','',256,1,1798051380714,0);
CREATE TABLE overlay_journal (
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  revision BIGINT NOT NULL,
  steps BYTEA NOT NULL,
  PRIMARY KEY (overlay_id, revision)
);
INSERT INTO "overlay_journal" VALUES('97bc3b07-ac12-48db-afec-2c55c2525624',3,X'01000000000000000100000002');
CREATE TABLE overlay_snapshots (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  topology BYTEA NOT NULL
);
INSERT INTO "overlay_snapshots" VALUES('154e7558-cc97-4496-a7cc-6546c2c4e13d',X'0000002400026E3100036E313000036E313100036E313200036E313300036E313400036E313500036E313600036E313700036E313800036E313900026E3200036E323000036E323100036E323200036E323300036E323400036E323500036E323600036E323700036E323800036E323900026E3300036E333000036E333100036E333200036E333300036E333400036E333500036E333600026E3400026E3500026E3600026E3700026E3800026E3900000000000000000B000000000000002100000001000000020000000100000007000000010000001E000000010000002300000002000000030000000200000008000000020000001F000000030000000900000003000000200000000400000005000000040000000A00000004000000210000000500000006000000050000000C00000005000000220000000600000007000000060000000D00000006000000230000000700000008000000070000000E0000000800000009000000080000000F00000009000000100000000A0000000C0000000A000000110000000B000000160000000B000000220000000C0000000D0000000C000000120000000D0000000E0000000D000000130000000E0000000F0000000E000000140000000F000000100000000F00000015000000100000001700000011000000120000001100000018000000120000001300000012000000190000001300000014000000130000001A0000001400000015000000140000001B0000001500000017000000150000001C000000160000001E0000001600000023000000170000001D0000001800000019000000190000001A0000001A0000001B0000001B0000001C0000001C0000001D0000001E0000001F0000001F0000002000000021000000220000002200000023');
INSERT INTO "overlay_snapshots" VALUES('97bc3b07-ac12-48db-afec-2c55c2525624',X'000000030001700001710001780000000000000000010000000000000002');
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
INSERT INTO "overlays" VALUES('154e7558-cc97-4496-a7cc-6546c2c4e13d','demo','EMBEDDED',0,0,0,36,60,'[]',NULL);
INSERT INTO "overlays" VALUES('97bc3b07-ac12-48db-afec-2c55c2525624','nat','AGENTS',0,3,2,3,2,'[]',NULL);
CREATE TABLE plan_bases (
  id TEXT PRIMARY KEY,
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  created_at BIGINT NOT NULL,
  topology BYTEA NOT NULL
);
INSERT INTO "plan_bases" VALUES('8133ed44-bc43-4d1d-a8b3-c3249f3221af','97bc3b07-ac12-48db-afec-2c55c2525624',1798051382394,X'000000030001700001710001780000000000000000010000000000000002');
CREATE TABLE plan_changes (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  chunk INTEGER NOT NULL,
  links BYTEA NOT NULL,
  PRIMARY KEY (plan_id, chunk)
);
INSERT INTO "plan_changes" VALUES('042eaca6-026e-485d-ac14-04c72e83a16b',0,X'00000001000000020000000000000002');
CREATE TABLE plan_events (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  id BIGINT NOT NULL,
  type TEXT NOT NULL,
  data TEXT NOT NULL,
  PRIMARY KEY (plan_id, id)
);
INSERT INTO "plan_events" VALUES('042eaca6-026e-485d-ac14-04c72e83a16b',1,'state','{"state":"PLANNING","phase":null,"progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T18:43:02.380Z"}');
INSERT INTO "plan_events" VALUES('042eaca6-026e-485d-ac14-04c72e83a16b',2,'phase','{"state":"PLANNING","phase":"BASELINE","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T18:43:02.419Z"}');
INSERT INTO "plan_events" VALUES('042eaca6-026e-485d-ac14-04c72e83a16b',3,'phase','{"state":"PLANNING","phase":"SEARCHING","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T18:43:02.439Z"}');
INSERT INTO "plan_events" VALUES('042eaca6-026e-485d-ac14-04c72e83a16b',4,'phase','{"state":"PLANNING","phase":"PROVING","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T18:43:02.444Z"}');
INSERT INTO "plan_events" VALUES('042eaca6-026e-485d-ac14-04c72e83a16b',5,'phase','{"state":"PLANNING","phase":"REPLAYING","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T18:43:02.451Z"}');
INSERT INTO "plan_events" VALUES('042eaca6-026e-485d-ac14-04c72e83a16b',6,'state','{"state":"READY","phase":null,"progress":{"applied":0,"total":1,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T18:43:02.473Z"}');
INSERT INTO "plan_events" VALUES('042eaca6-026e-485d-ac14-04c72e83a16b',7,'state','{"state":"RUNNING","phase":null,"progress":{"applied":0,"total":1,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T18:43:02.474Z"}');
INSERT INTO "plan_events" VALUES('042eaca6-026e-485d-ac14-04c72e83a16b',8,'progress','{"state":"RUNNING","phase":null,"progress":{"applied":1,"total":1,"appliedRanges":[{"first":0,"last":0}]},"waitingFor":null,"failure":null,"at":"2026-12-23T18:43:02.738Z"}');
INSERT INTO "plan_events" VALUES('042eaca6-026e-485d-ac14-04c72e83a16b',9,'state','{"state":"COMPLETED","phase":null,"progress":{"applied":1,"total":1,"appliedRanges":[{"first":0,"last":0}]},"waitingFor":null,"failure":null,"at":"2026-12-23T18:43:02.840Z"}');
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
INSERT INTO "plan_sources" VALUES('042eaca6-026e-485d-ac14-04c72e83a16b','8133ed44-bc43-4d1d-a8b3-c3249f3221af',3,2,1,1,X'',X'');
CREATE TABLE plan_steps (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  chunk INTEGER NOT NULL,
  steps BYTEA NOT NULL,
  PRIMARY KEY (plan_id, chunk)
);
INSERT INTO "plan_steps" VALUES('042eaca6-026e-485d-ac14-04c72e83a16b',0,X'01000000000000000100000002');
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
INSERT INTO "plans" VALUES('042eaca6-026e-485d-ac14-04c72e83a16b','97bc3b07-ac12-48db-afec-2c55c2525624',1,'COMPLETED',NULL,'BEST',NULL,2,1,NULL,NULL,'BEST null true null null f4e3d2f73bd9298d2e1cfec4b866ae434df3cd2e1423cb47142c33cc6eeacd81ReadParameters[format=null, directed=null, nodeKey=null, parallelEdges=null, largestComponent=null]','{"missing":1,"excess":1,"length":1,"lowerBound":1,"paperLength":7,"peakDegree":2,"rounds":1,"barrier":null,"makeBeforeBreak":false}','[]',1,NULL,NULL,1798051382380,1798051382840,'[]',NULL,NULL,0,'[]',NULL,0);
CREATE TABLE posted_steps (
  id TEXT PRIMARY KEY,
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  expires_at BIGINT NOT NULL
);
CREATE TABLE secrets (
  name TEXT PRIMARY KEY,
  secret TEXT NOT NULL
);
INSERT INTO "secrets" VALUES('signing-key','qJQ-Lkses4sm_054P-lpik9tRxnG-wF4y_FYTiRXY2M');
CREATE TABLE write_probe (
  filler BYTEA NOT NULL
);
CREATE INDEX "flyway_schema_history_s_idx" ON "flyway_schema_history" ("success");
CREATE INDEX plans_by_state ON plans (state);
CREATE INDEX plan_bases_by_overlay ON plan_bases (overlay_id, created_at);
CREATE INDEX plan_sources_by_base ON plan_sources (base_id);
CREATE INDEX plans_by_overlay_and_state ON plans (overlay_id, state);
COMMIT;
