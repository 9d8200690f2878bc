BEGIN TRANSACTION;
CREATE TABLE IF NOT EXISTS "flyway_schema_history" (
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
INSERT INTO flyway_schema_history VALUES(1,'1','overlays and plans','SQL','V1__overlays_and_plans.sql',-378523326,'','2026-12-31 12:19:30.972',62,1);
INSERT INTO flyway_schema_history VALUES(2,'2','agents','SQL','V2__agents.sql',-865597182,'','2026-12-31 12:19:31.021',19,1);
INSERT INTO flyway_schema_history VALUES(3,'3','lease heartbeats','SQL','V3__lease_heartbeats.sql',-231691363,'','2026-12-31 12:19:31.038',2,1);
INSERT INTO flyway_schema_history VALUES(4,'4','plan changes','SQL','V4__plan_changes.sql',-1736288950,'','2026-12-31 12:19:31.069',10,1);
INSERT INTO flyway_schema_history VALUES(5,'5','relays','SQL','V5__relays.sql',737885145,'','2026-12-31 12:19:31.076',1,1);
INSERT INTO flyway_schema_history VALUES(6,'6','intents','SQL','V6__intents.sql',84667389,'','2026-12-31 12:19:31.087',3,1);
INSERT INTO flyway_schema_history VALUES(7,'7','trust','SQL','V7__trust.sql',-800221576,'','2026-12-31 12:19:31.099',5,1);
INSERT INTO flyway_schema_history VALUES(8,'8','asked targets','SQL','V8__asked_targets.sql',574700429,'','2026-12-31 12:19:31.112',5,1);
INSERT INTO flyway_schema_history VALUES(9,'9','link health','SQL','V9__link_health.sql',-587995799,'','2026-12-31 12:19:31.123',4,1);
INSERT INTO flyway_schema_history VALUES(10,'10','versions and held intents','SQL','V10__versions_and_held_intents.sql',-1407684725,'','2026-12-31 12:19:31.135',4,1);
CREATE TABLE markers (
  name TEXT PRIMARY KEY
);
INSERT INTO markers VALUES('demo');
INSERT INTO markers VALUES('demo 14d97170-0fc0-4518-95e7-81045328038d');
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
INSERT INTO overlays VALUES('3df9fe87-9b99-413a-8f14-47fc9dccca6e','kept','EMBEDDED',0,0,0,3,2,'[]',NULL);
INSERT INTO overlays VALUES('5958cefe-8081-49c0-abc8-bc762e6db5a4','net','AGENTS',0,0,0,1,0,'[]',NULL);
CREATE TABLE overlay_snapshots (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  topology BYTEA NOT NULL
);
INSERT INTO overlay_snapshots VALUES('3df9fe87-9b99-413a-8f14-47fc9dccca6e',X'000000030001610001620002c3b60000000000000000010000000100000002');
INSERT INTO overlay_snapshots VALUES('5958cefe-8081-49c0-abc8-bc762e6db5a4',X'0000000100016100');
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
  updated_at BIGINT NOT NULL, applied_ahead TEXT NOT NULL DEFAULT '[]', stopping_as TEXT, waiting_for TEXT, lease_beat BIGINT NOT NULL DEFAULT 0, avoided TEXT NOT NULL DEFAULT '[]', deferred TEXT, until_barrier BOOLEAN NOT NULL DEFAULT FALSE, by_intent BOOLEAN NOT NULL DEFAULT FALSE, drains TEXT, target TEXT, latency TEXT,
  UNIQUE (overlay_id, ordinal),
  UNIQUE (overlay_id, idempotency_key)
);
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
CREATE TABLE secrets (
  name TEXT PRIMARY KEY,
  secret TEXT NOT NULL
);
CREATE TABLE fleets (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  network_id TEXT NOT NULL UNIQUE,
  epoch BIGINT NOT NULL,
  comparison TEXT
);
INSERT INTO fleets VALUES('5958cefe-8081-49c0-abc8-bc762e6db5a4','7521c5c4-3afc-46b9-9c36-a7b78a946a41',0,'{"checkedAt":"2026-12-31T12:19:57.163643751Z","unreachable":["a"],"drift":null,"connected":true,"parts":[],"warnings":[],"answeringParts":[],"nameClashes":[]}');
CREATE TABLE members (
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  name TEXT NOT NULL,
  public_key TEXT NOT NULL,
  address TEXT NOT NULL,
  max_links INTEGER,
  reachable BOOLEAN NOT NULL,
  last_seen BIGINT, relay BOOLEAN NOT NULL DEFAULT FALSE, trust TEXT, version TEXT,
  PRIMARY KEY (overlay_id, name)
);
INSERT INTO members VALUES('5958cefe-8081-49c0-abc8-bc762e6db5a4','a','UX1X9X0gqM2bEz5JuAShndnWZN6lG3wPUzG5ilI_inM','http://127.0.0.1:18100',256,0,1798719583709,1,NULL,'0.2.0');
CREATE TABLE plan_bases (
  id TEXT PRIMARY KEY,
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  created_at BIGINT NOT NULL,
  topology BYTEA NOT NULL
);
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
CREATE TABLE plan_changes (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  chunk INTEGER NOT NULL,
  links BYTEA NOT NULL,
  PRIMARY KEY (plan_id, chunk)
);
CREATE TABLE posted_steps (
  id TEXT PRIMARY KEY,
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  expires_at BIGINT NOT NULL
);
CREATE TABLE write_probe (
  filler BYTEA NOT NULL
);
CREATE TABLE intents (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  wish TEXT NOT NULL,
  state TEXT NOT NULL,
  detail TEXT NOT NULL,
  memory TEXT NOT NULL,
  turn BIGINT NOT NULL
, held BOOLEAN NOT NULL DEFAULT FALSE);
INSERT INTO intents VALUES('3df9fe87-9b99-413a-8f14-47fc9dccca6e','{"shape":{"kind":"LINE","order":[],"hubs":[],"hubCount":null,"degree":null,"seed":null,"nearest":false,"failures":null,"minGainPercent":null},"graceSeconds":60,"maxDegree":null,"stepsPerSecond":null,"strategy":"BEST"}','BLOCKED','The database was restored from a backup, so this intent may be out of date. If it still holds, put it again or run ''reweave intent resume''; otherwise end it.','{"spells":{},"aim":"2:28e9092b7a601b82f1b660e2b9b3f32a18b6cb94bc471f164119ac590715b9c9","judged":"","setbacks":0,"notBefore":0,"cramped":false,"cause":"","gain":null}',1798719575812,1);
CREATE TABLE drained_nodes (
  overlay_id TEXT NOT NULL REFERENCES intents ON DELETE CASCADE,
  name TEXT NOT NULL,
  plan_id TEXT NOT NULL,
  PRIMARY KEY (overlay_id, name)
);
CREATE TABLE link_health (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  report TEXT NOT NULL,
  failing TEXT NOT NULL
);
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
CREATE TABLE overlay_attachments (
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  kind TEXT NOT NULL,
  version TEXT NOT NULL,
  content BYTEA NOT NULL,
  PRIMARY KEY (overlay_id, kind)
);
INSERT INTO overlay_attachments VALUES('3df9fe87-9b99-413a-8f14-47fc9dccca6e','uploaded-round-trips','eb67981a-72a2-4daa-b582-776c7adf002a',X'fffffff60000000f000000030001610001620002c3b60000000001404000000002414800007fc00000');
CREATE INDEX "flyway_schema_history_s_idx" ON "flyway_schema_history" ("success");
CREATE INDEX plans_by_state ON plans (state);
CREATE INDEX plan_bases_by_overlay ON plan_bases (overlay_id, created_at);
CREATE INDEX plan_sources_by_base ON plan_sources (base_id);
CREATE INDEX plans_by_overlay_and_state ON plans (overlay_id, state);
COMMIT;
