BEGIN TRANSACTION;
CREATE TABLE drained_nodes (
  overlay_id TEXT NOT NULL REFERENCES intents ON DELETE CASCADE,
  name TEXT NOT NULL,
  plan_id TEXT NOT NULL,
  PRIMARY KEY (overlay_id, name)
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
INSERT INTO "failed_pairs" VALUES('71e46303-a893-4ce2-b302-7a0b37388d9f','p','q',1,1798153214721,4102444800000,'At ''p'': exit status 1');
CREATE TABLE fleets (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  network_id TEXT NOT NULL UNIQUE,
  epoch BIGINT NOT NULL,
  comparison TEXT
);
INSERT INTO "fleets" VALUES('71e46303-a893-4ce2-b302-7a0b37388d9f','e776d57a-0037-4136-8158-799ead7203ec',0,'{"checkedAt":"2026-12-24T23:00:14.708309664Z","unreachable":[],"drift":{"foundAt":"2026-12-24T23:00:10.766771559Z","linksGained":[["p","q"]],"linksLost":[],"nodesGained":["q"],"nodesLost":[]},"connected":true,"parts":[],"warnings":[]}');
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
INSERT INTO "flyway_schema_history" VALUES(1,'1','overlays and plans','SQL','V1__overlays_and_plans.sql',-378523326,'','2026-12-24 23:00:01.739',5,1);
INSERT INTO "flyway_schema_history" VALUES(2,'2','agents','SQL','V2__agents.sql',-865597182,'','2026-12-24 23:00:01.752',2,1);
INSERT INTO "flyway_schema_history" VALUES(3,'3','lease heartbeats','SQL','V3__lease_heartbeats.sql',-231691363,'','2026-12-24 23:00:01.762',1,1);
INSERT INTO "flyway_schema_history" VALUES(4,'4','plan changes','SQL','V4__plan_changes.sql',-1736288950,'','2026-12-24 23:00:01.773',4,1);
INSERT INTO "flyway_schema_history" VALUES(5,'5','relays','SQL','V5__relays.sql',737885145,'','2026-12-24 23:00:01.779',0,1);
INSERT INTO "flyway_schema_history" VALUES(6,'6','intents','SQL','V6__intents.sql',84667389,'','2026-12-24 23:00:01.788',3,1);
INSERT INTO "flyway_schema_history" VALUES(7,'7','trust','SQL','V7__trust.sql',-800221576,'','2026-12-24 23:00:01.795',1,1);
INSERT INTO "flyway_schema_history" VALUES(8,'8','asked targets','SQL','V8__asked_targets.sql',574700429,'','2026-12-24 23:00:01.799',1,1);
INSERT INTO "flyway_schema_history" VALUES(9,'9','link health','SQL','V9__link_health.sql',-587995799,'','2026-12-24 23:00:01.807',2,1);
CREATE TABLE intents (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  wish TEXT NOT NULL,
  state TEXT NOT NULL,
  detail TEXT NOT NULL,
  memory TEXT NOT NULL,
  turn BIGINT NOT NULL
);
INSERT INTO "intents" VALUES('6e5f0e69-7ef3-4823-9d57-af384d65c6b4','{"shape":{"kind":"FASTEST","order":[],"hubs":[],"hubCount":null,"degree":3,"seed":null,"nearest":false,"failures":null,"minGainPercent":7.5},"graceSeconds":60,"maxDegree":null,"stepsPerSecond":null}','SATISFIED','All members form the shape.','{"spells":{},"aim":"14b4136fe356e1900fa26f25bafc33c57ce3995d99108397a484ffe750383033","judged":"354d317e-582f-4603-bacf-8751b4defb11","setbacks":0,"notBefore":0,"cramped":false,"cause":"","gain":null}',1798153204647);
CREATE TABLE link_health (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  report TEXT NOT NULL,
  failing TEXT NOT NULL
);
INSERT INTO "link_health" VALUES('71e46303-a893-4ce2-b302-7a0b37388d9f','{"links":[{"source":"p","target":"q","health":"FAILING","roundTripMillis":null,"since":"2026-12-24T23:00:10.329Z","message":"At ''p'': exit status 1","severed":false}],"retiringFaults":{}}','{"links":[{"source":"p","target":"q","since":1798153210329,"severed":false}],"anyWorking":false}');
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
  last_seen BIGINT, relay BOOLEAN NOT NULL DEFAULT FALSE, trust TEXT,
  PRIMARY KEY (overlay_id, name)
);
INSERT INTO "members" VALUES('71e46303-a893-4ce2-b302-7a0b37388d9f','p','QjvWkGKCcpDqNvoB_huww2IFJPQk6QQ-zVr20Vk3AwU','http://127.0.0.1:18100',256,1,1798153208942,1,NULL);
INSERT INTO "members" VALUES('71e46303-a893-4ce2-b302-7a0b37388d9f','q','iG1cBZ8SERR2Gxc9Iu6acR22EyD1mkuiVtwq0_oZoMU','http://127.0.0.1:18101',256,1,1798153211989,1,NULL);
CREATE TABLE overlay_attachments (
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  kind TEXT NOT NULL,
  version TEXT NOT NULL,
  content BYTEA NOT NULL,
  PRIMARY KEY (overlay_id, kind)
);
INSERT INTO "overlay_attachments" VALUES('6e5f0e69-7ef3-4823-9d57-af384d65c6b4','uploaded-round-trips','8f565dfd-b496-4d6a-a5d2-a15bcd13ff71',X'00000012000000040001610001620001630002C3B600412000004220000041A000004110000041F0000041480000');
INSERT INTO "overlay_attachments" VALUES('6e5f0e69-7ef3-4823-9d57-af384d65c6b4','forbidden-links','d9ed9114-b213-4bca-a026-62f852a9e2fc',X'00000002000161000163000000000000000001');
INSERT INTO "overlay_attachments" VALUES('71e46303-a893-4ce2-b302-7a0b37388d9f','mesh-addresses','36b3e0cd-3e8b-4f85-9339-aad84fe3bf8f',X'7B2262794B6579223A7B22516A76576B474B43637044714E766F425F687577773249464A50516B3651512D7A56723230566B33417755223A5B2231302E3230382E302E31225D7D7D');
INSERT INTO "overlay_attachments" VALUES('71e46303-a893-4ce2-b302-7a0b37388d9f','measured-round-trips','239ebf17-4dfc-4219-b330-485344aa2e26',X'7B227772697474656E4174223A313739383135333231333731372C2262794D656D626572223A7B2271223A7B2270223A7B226D696C6C6973223A342E36352C226174223A313739383135333231333731377D7D7D7D');
CREATE TABLE overlay_journal (
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  revision BIGINT NOT NULL,
  steps BYTEA NOT NULL,
  PRIMARY KEY (overlay_id, revision)
);
INSERT INTO "overlay_journal" VALUES('6e5f0e69-7ef3-4823-9d57-af384d65c6b4',2,X'0000000002000000010000000301000000010000000000000003');
CREATE TABLE overlay_snapshots (
  overlay_id TEXT PRIMARY KEY REFERENCES overlays ON DELETE CASCADE,
  topology BYTEA NOT NULL
);
INSERT INTO "overlay_snapshots" VALUES('6e5f0e69-7ef3-4823-9d57-af384d65c6b4',X'000000040001610001620001630002C3B600000000000000000100000001000000020000000200000003');
INSERT INTO "overlay_snapshots" VALUES('71e46303-a893-4ce2-b302-7a0b37388d9f',X'00000002000170000171000000000000000001');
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
INSERT INTO "overlays" VALUES('6e5f0e69-7ef3-4823-9d57-af384d65c6b4','kept','EMBEDDED',0,2,0,4,4,'[]',NULL);
INSERT INTO "overlays" VALUES('71e46303-a893-4ce2-b302-7a0b37388d9f','net','AGENTS',0,1,1,2,1,'[]',NULL);
CREATE TABLE plan_bases (
  id TEXT PRIMARY KEY,
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  created_at BIGINT NOT NULL,
  topology BYTEA NOT NULL
);
INSERT INTO "plan_bases" VALUES('5a366044-72fd-4416-ae74-7e0668612f94','6e5f0e69-7ef3-4823-9d57-af384d65c6b4',1798153205466,X'000000040001610001620001630002C3B600000000000000000100000001000000020000000200000003');
CREATE TABLE plan_changes (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  chunk INTEGER NOT NULL,
  links BYTEA NOT NULL,
  PRIMARY KEY (plan_id, chunk)
);
INSERT INTO "plan_changes" VALUES('354d317e-582f-4603-bacf-8751b4defb11',0,X'0000000000000003');
CREATE TABLE plan_events (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  id BIGINT NOT NULL,
  type TEXT NOT NULL,
  data TEXT NOT NULL,
  PRIMARY KEY (plan_id, id)
);
INSERT INTO "plan_events" VALUES('354d317e-582f-4603-bacf-8751b4defb11',1,'state','{"state":"PLANNING","phase":null,"progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-24T23:00:05.419Z"}');
INSERT INTO "plan_events" VALUES('354d317e-582f-4603-bacf-8751b4defb11',2,'phase','{"state":"PLANNING","phase":"BASELINE","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-24T23:00:05.511Z"}');
INSERT INTO "plan_events" VALUES('354d317e-582f-4603-bacf-8751b4defb11',3,'phase','{"state":"PLANNING","phase":"SEARCHING","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-24T23:00:05.540Z"}');
INSERT INTO "plan_events" VALUES('354d317e-582f-4603-bacf-8751b4defb11',4,'phase','{"state":"PLANNING","phase":"REPLAYING","progress":{"applied":0,"total":null,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-24T23:00:05.607Z"}');
INSERT INTO "plan_events" VALUES('354d317e-582f-4603-bacf-8751b4defb11',5,'state','{"state":"READY","phase":null,"progress":{"applied":0,"total":2,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-24T23:00:05.660Z"}');
INSERT INTO "plan_events" VALUES('354d317e-582f-4603-bacf-8751b4defb11',6,'state','{"state":"RUNNING","phase":null,"progress":{"applied":0,"total":2,"appliedRanges":[]},"waitingFor":null,"failure":null,"at":"2026-12-24T23:00:05.670Z"}');
INSERT INTO "plan_events" VALUES('354d317e-582f-4603-bacf-8751b4defb11',7,'progress','{"state":"RUNNING","phase":null,"progress":{"applied":2,"total":2,"appliedRanges":[{"first":0,"last":1}]},"waitingFor":null,"failure":null,"at":"2026-12-24T23:00:05.695Z"}');
INSERT INTO "plan_events" VALUES('354d317e-582f-4603-bacf-8751b4defb11',8,'state','{"state":"COMPLETED","phase":null,"progress":{"applied":2,"total":2,"appliedRanges":[{"first":0,"last":1}]},"waitingFor":null,"failure":null,"at":"2026-12-24T23:00:05.697Z"}');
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
INSERT INTO "plan_sources" VALUES('354d317e-582f-4603-bacf-8751b4defb11','5a366044-72fd-4416-ae74-7e0668612f94',4,3,1,0,X'',X'');
CREATE TABLE plan_steps (
  plan_id TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
  chunk INTEGER NOT NULL,
  steps BYTEA NOT NULL,
  PRIMARY KEY (plan_id, chunk)
);
INSERT INTO "plan_steps" VALUES('354d317e-582f-4603-bacf-8751b4defb11',0,X'0000000002000000010000000301000000010000000000000003');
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
  updated_at BIGINT NOT NULL, applied_ahead TEXT NOT NULL DEFAULT '[]', stopping_as TEXT, waiting_for TEXT, lease_beat BIGINT NOT NULL DEFAULT 0, avoided TEXT NOT NULL DEFAULT '[]', deferred TEXT, until_barrier BOOLEAN NOT NULL DEFAULT FALSE, by_intent BOOLEAN NOT NULL DEFAULT FALSE, drains TEXT, target TEXT, latency TEXT,
  UNIQUE (overlay_id, ordinal),
  UNIQUE (overlay_id, idempotency_key)
);
INSERT INTO "plans" VALUES('354d317e-582f-4603-bacf-8751b4defb11','6e5f0e69-7ef3-4823-9d57-af384d65c6b4',1,'COMPLETED',NULL,'LIVE',NULL,0,1,NULL,NULL,'LIVE null true null 0 intent','{"missing":1,"excess":0,"length":2,"lowerBound":2,"paperLength":7,"peakDegree":3,"rounds":2,"barrier":2,"makeBeforeBreak":true,"resilience":{"connected":true,"failuresSurvived":1,"failuresExact":true,"cutNodes":[],"cutNodeCount":0,"bridges":[],"bridgeCount":0,"listsWhole":true}}','[]',2,NULL,NULL,1798153205419,1798153205697,'[]',NULL,NULL,0,'[]',NULL,0,1,NULL,'{"kind":"SHAPE","summary":"fastest, degree 3","body":{"shape":"fastest","degree":3,"minGainPercent":7.5},"reverts":null}','{"beforeMillis":25.25,"afterMillis":15.667}');
CREATE TABLE posted_steps (
  id TEXT PRIMARY KEY,
  overlay_id TEXT NOT NULL REFERENCES overlays ON DELETE CASCADE,
  expires_at BIGINT NOT NULL
);
CREATE TABLE secrets (
  name TEXT PRIMARY KEY,
  secret TEXT NOT NULL
);
INSERT INTO "secrets" VALUES('signing-key','_mQcc8Yg3z6IAs2LFjv9p2mh9y7fYvrgLvUsWwbpG8A');
CREATE TABLE write_probe (
  filler BYTEA NOT NULL
);
CREATE INDEX "flyway_schema_history_s_idx" ON "flyway_schema_history" ("success");
CREATE INDEX plans_by_state ON plans (state);
CREATE INDEX plan_bases_by_overlay ON plan_bases (overlay_id, created_at);
CREATE INDEX plan_sources_by_base ON plan_sources (base_id);
CREATE INDEX plans_by_overlay_and_state ON plans (overlay_id, state);
COMMIT;
