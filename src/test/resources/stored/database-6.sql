-- A sample database. Its signing key was made for this file, and guards nothing.
BEGIN TRANSACTION;
CREATE TABLE drained_nodes (
  overlay_id TEXT NOT NULL REFERENCES intents ON DELETE CASCADE,
  name TEXT NOT NULL,
  plan_id TEXT NOT NULL,
  PRIMARY KEY (overlay_id, name)
);
INSERT INTO "drained_nodes" VALUES('f46bccf9-9674-400b-81d2-9d09c7d148b5','e','1925890e-f588-44e0-8379-89e7293e1e15');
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
INSERT INTO "flyway_schema_history" VALUES(1,'1','overlays and plans','SQL','V1__overlays_and_plans.sql',-378523326,'','2026-12-23 19:29:40.250',3,1);
INSERT INTO "flyway_schema_history" VALUES(2,'2','agents','SQL','V2__agents.sql',-865597182,'','2026-12-23 19:29:40.266',3,1);
INSERT INTO "flyway_schema_history" VALUES(3,'3','lease heartbeats','SQL','V3__lease_heartbeats.sql',-231691363,'','2026-12-23 19:29:40.274',1,1);
INSERT INTO "flyway_schema_history" VALUES(4,'4','plan changes','SQL','V4__plan_changes.sql',-1736288950,'','2026-12-23 19:29:40.283',3,1);
INSERT INTO "flyway_schema_history" VALUES(5,'5','relays','SQL','V5__relays.sql',737885145,'','2026-12-23 19:29:40.289',1,1);
INSERT INTO "flyway_schema_history" VALUES(6,'6','intents','SQL','V6__intents.sql',84667389,'','2026-12-23 19:29:40.299',5,1);
CREATE TABLE intents (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  wish TEXT NOT NULL,
  state TEXT NOT NULL,
  detail TEXT NOT NULL,
  memory TEXT NOT NULL,
  turn BIGINT NOT NULL
);
INSERT INTO "intents" VALUES('f46bccf9-9674-400b-81d2-9d09c7d148b5','{"shape":{"kind":"RESILIENT","order":[],"hubs":[],"hubCount":null,"degree":3,"seed":null,"nearest":false,"failures":null},"graceSeconds":7,"maxDegree":null,"stepsPerSecond":null}','SATISFIED','The shape goes round ''e'', whose links stay.','{"spells":{},"aim":"b1c933344eaf5e76e2f2319c97dadf6e3f84927c24ce8b02edc10fdcc8b0063f","judged":"58a35648-7767-4e5c-bff3-2bc3a32d594d","setbacks":0,"notBefore":0,"cramped":false,"cause":""}',1798054182578);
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
CREATE TABLE overlay_journal (
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  revision BIGINT NOT NULL,
  steps BYTEA NOT NULL,
  PRIMARY KEY (overlay_id, revision)
);
INSERT INTO "overlay_journal" VALUES('f46bccf9-9674-400b-81d2-9d09c7d148b5',3,X'000000000300000004000000020100000002000000010000000401000000010000000000000004');
INSERT INTO "overlay_journal" VALUES('f46bccf9-9674-400b-81d2-9d09c7d148b5',4,X'01000000040000000000000003');
CREATE TABLE overlay_snapshots (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  topology BYTEA NOT NULL
);
INSERT INTO "overlay_snapshots" VALUES('f46bccf9-9674-400b-81d2-9d09c7d148b5',X'00000005000161000162000163000164000165000000000000000001000000010000000200000002000000030000000300000004');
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
INSERT INTO "overlays" VALUES('f46bccf9-9674-400b-81d2-9d09c7d148b5','kept','EMBEDDED',0,4,0,5,5,'[]',NULL);
CREATE TABLE plan_bases (
  id TEXT PRIMARY KEY,
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  created_at BIGINT NOT NULL,
  topology BYTEA NOT NULL
);
INSERT INTO "plan_bases" VALUES('2dd9c59e-27f6-45a3-9084-c943b66c8079','f46bccf9-9674-400b-81d2-9d09c7d148b5',1798054182936,X'00000005000161000162000163000164000165000000000000000001000000010000000200000002000000030000000300000004');
INSERT INTO "plan_bases" VALUES('93b11b71-b4a8-4cff-94c1-1b59571e901d','f46bccf9-9674-400b-81d2-9d09c7d148b5',1798054185722,X'000000050001610001620001630001640001650000000000000000010000000000000004000000010000000200000002000000030000000300000004');
CREATE TABLE plan_changes (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  chunk INTEGER NOT NULL,
  links BYTEA NOT NULL,
  PRIMARY KEY (plan_id, chunk)
);
INSERT INTO "plan_changes" VALUES('58a35648-7767-4e5c-bff3-2bc3a32d594d',0,X'0000000000000004');
INSERT INTO "plan_changes" VALUES('1925890e-f588-44e0-8379-89e7293e1e15',0,X'00000000000000030000000300000004');
CREATE TABLE plan_events (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  id BIGINT NOT NULL,
  type TEXT NOT NULL,
  data TEXT NOT NULL,
  PRIMARY KEY (plan_id, id)
);
INSERT INTO "plan_events" VALUES('58a35648-7767-4e5c-bff3-2bc3a32d594d',1,'state','{"state":"PLANNING","phase":null,"progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:42.919Z"}');
INSERT INTO "plan_events" VALUES('58a35648-7767-4e5c-bff3-2bc3a32d594d',2,'phase','{"state":"PLANNING","phase":"BASELINE","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:42.960Z"}');
INSERT INTO "plan_events" VALUES('58a35648-7767-4e5c-bff3-2bc3a32d594d',3,'phase','{"state":"PLANNING","phase":"SEARCHING","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:42.974Z"}');
INSERT INTO "plan_events" VALUES('58a35648-7767-4e5c-bff3-2bc3a32d594d',4,'phase','{"state":"PLANNING","phase":"REPLAYING","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:43.013Z"}');
INSERT INTO "plan_events" VALUES('58a35648-7767-4e5c-bff3-2bc3a32d594d',5,'state','{"state":"READY","phase":null,"progress":{"applied":0,"total":3,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:43.044Z"}');
INSERT INTO "plan_events" VALUES('58a35648-7767-4e5c-bff3-2bc3a32d594d',6,'state','{"state":"RUNNING","phase":null,"progress":{"applied":0,"total":3,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:43.047Z"}');
INSERT INTO "plan_events" VALUES('58a35648-7767-4e5c-bff3-2bc3a32d594d',7,'progress','{"state":"RUNNING","phase":null,"progress":{"applied":3,"total":3,"appliedRanges":[{"first":0,"last":2}]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:43.065Z"}');
INSERT INTO "plan_events" VALUES('58a35648-7767-4e5c-bff3-2bc3a32d594d',8,'state','{"state":"COMPLETED","phase":null,"progress":{"applied":3,"total":3,"appliedRanges":[{"first":0,"last":2}]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:43.070Z"}');
INSERT INTO "plan_events" VALUES('1925890e-f588-44e0-8379-89e7293e1e15',1,'state','{"state":"PLANNING","phase":null,"progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:45.720Z"}');
INSERT INTO "plan_events" VALUES('1925890e-f588-44e0-8379-89e7293e1e15',2,'phase','{"state":"PLANNING","phase":"BASELINE","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:45.736Z"}');
INSERT INTO "plan_events" VALUES('1925890e-f588-44e0-8379-89e7293e1e15',3,'phase','{"state":"PLANNING","phase":"SEARCHING","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:45.752Z"}');
INSERT INTO "plan_events" VALUES('1925890e-f588-44e0-8379-89e7293e1e15',4,'phase','{"state":"PLANNING","phase":"PROVING","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:45.758Z"}');
INSERT INTO "plan_events" VALUES('1925890e-f588-44e0-8379-89e7293e1e15',5,'phase','{"state":"PLANNING","phase":"REPLAYING","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:45.768Z"}');
INSERT INTO "plan_events" VALUES('1925890e-f588-44e0-8379-89e7293e1e15',6,'state','{"state":"READY","phase":null,"progress":{"applied":0,"total":1,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:45.781Z"}');
INSERT INTO "plan_events" VALUES('1925890e-f588-44e0-8379-89e7293e1e15',7,'state','{"state":"RUNNING","phase":null,"progress":{"applied":0,"total":1,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:45.784Z"}');
INSERT INTO "plan_events" VALUES('1925890e-f588-44e0-8379-89e7293e1e15',8,'progress','{"state":"RUNNING","phase":null,"progress":{"applied":1,"total":1,"appliedRanges":[{"first":0,"last":0}]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:45.806Z"}');
INSERT INTO "plan_events" VALUES('1925890e-f588-44e0-8379-89e7293e1e15',9,'state','{"state":"COMPLETED","phase":null,"progress":{"applied":1,"total":1,"appliedRanges":[{"first":0,"last":0}]},"waitingFor":null,"failure":null,"at":"2026-12-23T19:29:45.807Z"}');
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
INSERT INTO "plan_sources" VALUES('58a35648-7767-4e5c-bff3-2bc3a32d594d','2dd9c59e-27f6-45a3-9084-c943b66c8079',5,4,1,0,X'',X'');
INSERT INTO "plan_sources" VALUES('1925890e-f588-44e0-8379-89e7293e1e15','93b11b71-b4a8-4cff-94c1-1b59571e901d',5,5,1,1,X'',X'');
CREATE TABLE plan_steps (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  chunk INTEGER NOT NULL,
  steps BYTEA NOT NULL,
  PRIMARY KEY (plan_id, chunk)
);
INSERT INTO "plan_steps" VALUES('58a35648-7767-4e5c-bff3-2bc3a32d594d',0,X'000000000300000004000000020100000002000000010000000401000000010000000000000004');
INSERT INTO "plan_steps" VALUES('1925890e-f588-44e0-8379-89e7293e1e15',0,X'01000000040000000000000003');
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
  updated_at BIGINT NOT NULL, applied_ahead TEXT NOT NULL DEFAULT '[]', stopping_as TEXT, waiting_for TEXT, lease_beat BIGINT NOT NULL DEFAULT 0, avoided TEXT NOT NULL DEFAULT '[]', deferred TEXT, until_barrier BOOLEAN NOT NULL DEFAULT FALSE, by_intent BOOLEAN NOT NULL DEFAULT FALSE, drains TEXT,
  UNIQUE (overlay_id, ordinal),
  UNIQUE (overlay_id, idempotency_key)
);
INSERT INTO "plans" VALUES('58a35648-7767-4e5c-bff3-2bc3a32d594d','f46bccf9-9674-400b-81d2-9d09c7d148b5',1,'COMPLETED',NULL,'LIVE',NULL,0,1,NULL,NULL,'LIVE null true null 0 intent','{"missing":1,"excess":0,"length":3,"lowerBound":3,"paperLength":9,"peakDegree":3,"rounds":3,"barrier":3,"makeBeforeBreak":true,"resilience":{"connected":true,"failuresSurvived":1,"failuresExact":true,"cutNodes":[],"cutNodeCount":0,"bridges":[],"bridgeCount":0,"listsWhole":true}}','[]',3,NULL,NULL,1798054182919,1798054183070,'[]',NULL,NULL,0,'[]',NULL,0,1,NULL);
INSERT INTO "plans" VALUES('1925890e-f588-44e0-8379-89e7293e1e15','f46bccf9-9674-400b-81d2-9d09c7d148b5',2,'COMPLETED',NULL,'BEST',NULL,3,1,NULL,NULL,'BEST null true null null f367038c7fa2c0189752f772a33ad002bfad712278e045acde44f52e7a2a2151ReadParameters[format=null, directed=null, nodeKey=null, parallelEdges=null, largestComponent=null]','{"missing":1,"excess":1,"length":1,"lowerBound":1,"paperLength":9,"peakDegree":3,"rounds":1,"barrier":null,"makeBeforeBreak":false,"resilience":{"connected":true,"failuresSurvived":0,"failuresExact":true,"cutNodes":["a"],"cutNodeCount":1,"bridges":[["a","e"]],"bridgeCount":1,"listsWhole":true}}','["The target is weaker than the source: the number of failures that it survives falls from 1 to 0. The death of ''a'' would split it."]',1,NULL,NULL,1798054185720,1798054185807,'[]',NULL,NULL,0,'[]',NULL,0,0,'e');
CREATE TABLE posted_steps (
  id TEXT PRIMARY KEY,
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  expires_at BIGINT NOT NULL
);
CREATE TABLE secrets (
  name TEXT PRIMARY KEY,
  secret TEXT NOT NULL
);
INSERT INTO "secrets" VALUES('signing-key','5P3Kb-kVqYeVu9-UBlXhrOEskR8eTncZca9C7gDjLWk');
CREATE TABLE write_probe (
  filler BYTEA NOT NULL
);
CREATE INDEX "flyway_schema_history_s_idx" ON "flyway_schema_history" ("success");
CREATE INDEX plans_by_state ON plans (state);
CREATE INDEX plan_bases_by_overlay ON plan_bases (overlay_id, created_at);
CREATE INDEX plan_sources_by_base ON plan_sources (base_id);
CREATE INDEX plans_by_overlay_and_state ON plans (overlay_id, state);
COMMIT;
