-- A store as format 2 wrote it, with a deleted scenario, a terminal, habits, and drafts with trails.
PRAGMA application_id = 1480871747;
PRAGMA user_version = 2;
BEGIN TRANSACTION;
CREATE TABLE drafts (token TEXT PRIMARY KEY, name TEXT NOT NULL, scenario INTEGER, revision INTEGER, day TEXT NOT NULL, solved_day TEXT, result TEXT, saved REAL NOT NULL, trail TEXT, owner TEXT NOT NULL DEFAULT '');
INSERT INTO "drafts" VALUES('replanned','Tuesday, 2027-01-12',1,1,'{
  "format": 2,
  "name": "Tuesday",
  "date": "2027-01-12",
  "start": "06:00",
  "slot_minutes": 30,
  "now": 2,
  "terminal": "North",
  "doors": {"inbound": 1, "outbound": 1},
  "inbound": [
    {"id": "Grain mill", "load": {"Rice": 10, "Oil": 4}, "pin": {"slot": 1, "door": "In 1"}, "started": true},
    {"id": "Wholesaler", "load": {"Rice": 5, "Soap": 6}},
    {"id": "Oil press", "load": {"Oil": 8}, "arrival": 5}
  ],
  "outbound": [
    {"id": "Riverside", "load": {"Rice": 9, "Oil": 2}, "pin": {"slot": 1, "door": "Out 1"}, "started": true},
    {"id": "Old Town", "load": {"Oil": 10, "Soap": 2}},
    {"id": "Harbour", "load": {"Rice": 6, "Soap": 4}}
  ]
}
',NULL,'{
  "status": "optimal",
  "objective": 8,
  "bound": 8,
  "gap": 0.0,
  "seconds": 0.0348,
  "model": "auto",
  "objective_name": "flow",
  "plan": [
    {"truck": "Grain mill", "direction": "inbound", "door": "In 1", "first_slot": 1, "last_slot": 1},
    {"truck": "Riverside", "direction": "outbound", "door": "Out 1", "first_slot": 1, "last_slot": 1},
    {"truck": "Wholesaler", "direction": "inbound", "door": "In 1", "first_slot": 2, "last_slot": 2},
    {"truck": "Harbour", "direction": "outbound", "door": "Out 1", "first_slot": 2, "last_slot": 2},
    {"truck": "Oil press", "direction": "inbound", "door": "In 1", "first_slot": 5, "last_slot": 5},
    {"truck": "Old Town", "direction": "outbound", "door": "Out 1", "first_slot": 5, "last_slot": 5}
  ],
  "held": [],
  "notes": []
}
',1.79814542042285585403e+09,'{"revision": 2, "issued": 2, "earlier": ["{\n  \"format\": 2,\n  \"name\": \"Tuesday\",\n  \"date\": \"2027-01-12\",\n  \"start\": \"06:00\",\n  \"slot_minutes\": 30,\n  \"terminal\": \"North\",\n  \"doors\": {\"inbound\": 1, \"outbound\": 1},\n  \"inbound\": [\n    {\"id\": \"Grain mill\", \"load\": {\"Rice\": 10, \"Oil\": 4}},\n    {\"id\": \"Wholesaler\", \"load\": {\"Rice\": 5, \"Soap\": 6}},\n    {\"id\": \"Oil press\", \"load\": {\"Oil\": 8}}\n  ],\n  \"outbound\": [\n    {\"id\": \"Riverside\", \"load\": {\"Rice\": 9, \"Oil\": 2}},\n    {\"id\": \"Old Town\", \"load\": {\"Oil\": 10, \"Soap\": 2}},\n    {\"id\": \"Harbour\", \"load\": {\"Rice\": 6, \"Soap\": 4}}\n  ]\n}\n", null, "{\n  \"status\": \"optimal\",\n  \"objective\": 6,\n  \"bound\": 6,\n  \"gap\": 0.0,\n  \"seconds\": 0.0025,\n  \"model\": \"auto\",\n  \"objective_name\": \"flow\",\n  \"plan\": [\n    {\"truck\": \"Grain mill\", \"direction\": \"inbound\", \"door\": \"In 1\", \"first_slot\": 1, \"last_slot\": 1},\n    {\"truck\": \"Riverside\", \"direction\": \"outbound\", \"door\": \"Out 1\", \"first_slot\": 1, \"last_slot\": 1},\n    {\"truck\": \"Wholesaler\", \"direction\": \"inbound\", \"door\": \"In 1\", \"first_slot\": 2, \"last_slot\": 2},\n    {\"truck\": \"Harbour\", \"direction\": \"outbound\", \"door\": \"Out 1\", \"first_slot\": 2, \"last_slot\": 2},\n    {\"truck\": \"Oil press\", \"direction\": \"inbound\", \"door\": \"In 1\", \"first_slot\": 3, \"last_slot\": 3},\n    {\"truck\": \"Old Town\", \"direction\": \"outbound\", \"door\": \"Out 1\", \"first_slot\": 3, \"last_slot\": 3}\n  ],\n  \"held\": [],\n  \"notes\": []\n}\n", "{\"revision\": 1, \"issued\": 1, \"earlier\": null, \"usual\": null}"], "usual": "{\n  \"format\": 2,\n  \"start\": \"06:00\",\n  \"slot_minutes\": 30,\n  \"terminal\": \"North\",\n  \"doors\": {\"inbound\": 1, \"outbound\": 1}\n}\n"}','browser:1');
INSERT INTO "drafts" VALUES('unsolved','Tuesday, 2027-01-12',NULL,NULL,'{
  "format": 2,
  "name": "Tuesday",
  "date": "2027-01-12",
  "start": "06:00",
  "slot_minutes": 30,
  "terminal": "North",
  "doors": {"inbound": 1, "outbound": 1},
  "inbound": [
    {"id": "Grain mill", "load": {"Rice": 10, "Oil": 4}},
    {"id": "Wholesaler", "load": {"Rice": 5, "Soap": 6}},
    {"id": "Oil press", "load": {"Oil": 8}}
  ],
  "outbound": [
    {"id": "Riverside", "load": {"Rice": 9, "Oil": 2}},
    {"id": "Old Town", "load": {"Oil": 10, "Soap": 2}},
    {"id": "Harbour", "load": {"Rice": 6, "Soap": 4}}
  ]
}
',NULL,NULL,1.79814542042785096166e+09,'{"revision": 1, "issued": 1, "earlier": null, "usual": null}','user:gate');
CREATE TABLE habits (owner TEXT NOT NULL, habit TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (owner, habit));
INSERT INTO "habits" VALUES('browser:1','name','Day shift');
INSERT INTO "habits" VALUES('browser:1','terminal','North');
CREATE TABLE scenarios (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, revision INTEGER NOT NULL, day TEXT NOT NULL, solved_day TEXT, result TEXT, saved REAL NOT NULL, trail TEXT, saved_by TEXT NOT NULL DEFAULT '', deleted REAL, deleted_by TEXT NOT NULL DEFAULT '');
INSERT INTO "scenarios" VALUES(1,'Tuesday',1,'{
  "format": 2,
  "name": "Tuesday",
  "date": "2027-01-12",
  "start": "06:00",
  "slot_minutes": 30,
  "terminal": "North",
  "doors": {"inbound": 1, "outbound": 1},
  "inbound": [
    {"id": "Grain mill", "load": {"Rice": 10, "Oil": 4}},
    {"id": "Wholesaler", "load": {"Rice": 5, "Soap": 6}},
    {"id": "Oil press", "load": {"Oil": 8}}
  ],
  "outbound": [
    {"id": "Riverside", "load": {"Rice": 9, "Oil": 2}},
    {"id": "Old Town", "load": {"Oil": 10, "Soap": 2}},
    {"id": "Harbour", "load": {"Rice": 6, "Soap": 4}}
  ]
}
',NULL,'{
  "status": "optimal",
  "objective": 6,
  "bound": 6,
  "gap": 0.0,
  "seconds": 0.0025,
  "model": "auto",
  "objective_name": "flow",
  "plan": [
    {"truck": "Grain mill", "direction": "inbound", "door": "In 1", "first_slot": 1, "last_slot": 1},
    {"truck": "Riverside", "direction": "outbound", "door": "Out 1", "first_slot": 1, "last_slot": 1},
    {"truck": "Wholesaler", "direction": "inbound", "door": "In 1", "first_slot": 2, "last_slot": 2},
    {"truck": "Harbour", "direction": "outbound", "door": "Out 1", "first_slot": 2, "last_slot": 2},
    {"truck": "Oil press", "direction": "inbound", "door": "In 1", "first_slot": 3, "last_slot": 3},
    {"truck": "Old Town", "direction": "outbound", "door": "Out 1", "first_slot": 3, "last_slot": 3}
  ],
  "held": [],
  "notes": []
}
',1.79814542037281775471e+09,'{"revision": 1, "issued": 1, "earlier": null, "usual": null}','Day shift',NULL,'');
INSERT INTO "scenarios" VALUES(2,'Given up',1,'{
  "format": 2,
  "name": "Tuesday",
  "date": "2027-01-12",
  "start": "06:00",
  "slot_minutes": 30,
  "terminal": "North",
  "doors": {"inbound": 1, "outbound": 1},
  "inbound": [
    {"id": "Grain mill", "load": {"Rice": 10, "Oil": 4}},
    {"id": "Wholesaler", "load": {"Rice": 5, "Soap": 6}},
    {"id": "Oil press", "load": {"Oil": 8}}
  ],
  "outbound": [
    {"id": "Riverside", "load": {"Rice": 9, "Oil": 2}},
    {"id": "Old Town", "load": {"Oil": 10, "Soap": 2}},
    {"id": "Harbour", "load": {"Rice": 6, "Soap": 4}}
  ]
}
',NULL,NULL,1.79814542037714147565e+09,'{"revision": 1, "issued": 1, "earlier": null, "usual": null}','Day shift',1.79814542038184738159e+09,'Day shift');
CREATE TABLE terminals (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, revision INTEGER NOT NULL, terminal TEXT NOT NULL, saved REAL NOT NULL, saved_by TEXT NOT NULL DEFAULT '', deleted REAL, deleted_by TEXT NOT NULL DEFAULT '');
INSERT INTO "terminals" VALUES(1,'North',1,'{
  "format": 2,
  "start": "06:00",
  "slot_minutes": 30,
  "terminal": "North",
  "doors": {"inbound": 1, "outbound": 1}
}
',1.79814542038356471069e+09,'Day shift',NULL,'');
CREATE UNIQUE INDEX scenario_names ON scenarios (name) WHERE deleted IS NULL;
CREATE UNIQUE INDEX terminal_names ON terminals (name) WHERE deleted IS NULL;
CREATE INDEX drafts_by_owner ON drafts (owner, saved);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('scenarios',2);
INSERT INTO "sqlite_sequence" VALUES('terminals',1);
COMMIT;
