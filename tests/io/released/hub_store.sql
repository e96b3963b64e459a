PRAGMA application_id = 1480871747;
PRAGMA user_version = 2;
BEGIN TRANSACTION;
CREATE TABLE drafts (token TEXT PRIMARY KEY, name TEXT NOT NULL, scenario INTEGER, revision INTEGER, day TEXT NOT NULL, solved_day TEXT, result TEXT, saved REAL NOT NULL, trail TEXT, owner TEXT NOT NULL DEFAULT '');
CREATE TABLE habits (owner TEXT NOT NULL, habit TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (owner, habit));
CREATE TABLE scenarios (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, revision INTEGER NOT NULL, day TEXT NOT NULL, solved_day TEXT, result TEXT, saved REAL NOT NULL, trail TEXT, saved_by TEXT NOT NULL DEFAULT '', deleted REAL, deleted_by TEXT NOT NULL DEFAULT '');
INSERT INTO "scenarios" VALUES(1,'Night, replanned',1,'{
  "format": 2,
  "name": "Night hub",
  "date": "2027-01-12",
  "start": "22:00",
  "slot_minutes": 15,
  "objective": "dwell",
  "now": 12,
  "transfer_slots": 1,
  "detention": {"free_hours": 2, "rate": 40, "per": "truck", "from_arrival": false, "currency": "£", "default_capacity": 25},
  "shortage": "ship_short",
  "crew": [
    {"from": 1, "workers": 4},
    {"from": 17, "workers": 5}
  ],
  "doors": [
    {"id": "11", "use": "inbound", "x": 0, "y": 0},
    {"id": "12", "use": "inbound", "x": 6, "y": 0},
    {"id": "13", "use": "inbound", "kinds": ["cold"], "x": 12, "y": 0},
    {"id": "21", "use": "outbound", "x": 0, "y": 30},
    {"id": "22", "use": "outbound", "x": 6, "y": 30},
    {"id": "23", "use": "outbound", "x": 12, "y": 30}
  ],
  "inbound": [
    {"id": "Coventry", "load": {"Pallets": 28}, "duration": 2, "pin": {"slot": 1, "door": "11"}, "workers": 2, "reserved": {"Derby": {"Pallets": 7}, "Reading": {"Pallets": 6}, "Plymouth": {"Pallets": 8}, "Bolton": {"Pallets": 7}}, "started": true},
    {"id": "Leicester", "load": {"Pallets": 23}, "duration": 2, "pin": {"slot": 1, "door": "12"}, "workers": 2, "reserved": {"Derby": {"Pallets": 7}, "Glasgow": {"Pallets": 4}, "Bolton": {"Pallets": 4}, "Plymouth": {"Pallets": 8}}, "started": true},
    {"id": "Stoke", "load": {"Pallets": 29}, "arrival": 2, "duration": 3, "pin": {"slot": 3, "door": "13"}, "workers": 2, "reserved": {"Reading": {"Pallets": 9}, "Derby": {"Pallets": 4}, "Bolton": {"Pallets": 4}, "Dover": {"Pallets": 8}, "Hull": {"Pallets": 4}}, "started": true},
    {"id": "Oxford", "load": {"Pallets": 29}, "arrival": 4, "duration": 3, "pin": {"slot": 4, "door": "12"}, "workers": 2, "reserved": {"Glasgow": {"Pallets": 3}, "Newcastle": {"Pallets": 5}, "Plymouth": {"Pallets": 9}, "Croydon": {"Pallets": 3}, "Swansea": {"Pallets": 9}}, "started": true},
    {"id": "Sheffield", "load": {"Pallets": 31}, "arrival": 5, "duration": 3, "pin": {"slot": 6, "door": "11"}, "workers": 2, "reserved": {"Bolton": {"Pallets": 9}, "Croydon": {"Pallets": 7}, "Reading": {"Pallets": 6}, "Dover": {"Pallets": 4}, "Hull": {"Pallets": 5}}, "started": true},
    {"id": "Bristol", "load": {"Pallets": 28}, "arrival": 7, "duration": 2, "pin": {"slot": 7, "door": "12"}, "workers": 2, "reserved": {"Glasgow": {"Pallets": 5}, "Plymouth": {"Pallets": 8}, "Bolton": {"Pallets": 6}, "Newcastle": {"Pallets": 9}}, "started": true},
    {"id": "Luton", "load": {"Chilled pallets": 31}, "arrival": 8, "duration": 3, "needs": "cold", "pin": {"slot": 9, "door": "13"}, "workers": 2, "reserved": {"Croydon": {"Chilled pallets": 7}, "Reading": {"Chilled pallets": 7}, "Derby": {"Chilled pallets": 6}, "Swansea": {"Chilled pallets": 7}, "Plymouth": {"Chilled pallets": 4}}, "started": true},
    {"id": "Leeds", "load": {"Pallets": 36}, "arrival": 9, "duration": 3, "pin": {"slot": 9, "door": "11"}, "workers": 2, "reserved": {"Glasgow": {"Pallets": 8}, "Hull": {"Pallets": 9}, "Reading": {"Pallets": 5}, "Croydon": {"Pallets": 7}, "Newcastle": {"Pallets": 7}}, "started": true},
    {"id": "Cardiff", "load": {"Pallets": 17}, "arrival": 11, "duration": 2, "reserved": {"Hull": {"Pallets": 5}, "Bolton": {"Pallets": 3}, "Croydon": {"Pallets": 3}, "Swansea": {"Pallets": 6}}},
    {"id": "Norwich", "load": {"Pallets": 38}, "arrival": 13, "duration": 3, "workers": 2, "reserved": {"Dover": {"Pallets": 3}, "Hull": {"Pallets": 5}, "Derby": {"Pallets": 6}, "Croydon": {"Pallets": 9}, "Bolton": {"Pallets": 6}, "Glasgow": {"Pallets": 9}}},
    {"id": "Preston", "load": {"Chilled pallets": 23}, "arrival": 14, "duration": 2, "needs": "cold", "workers": 2, "reserved": {"Dover": {"Chilled pallets": 7}, "Derby": {"Chilled pallets": 5}, "Swansea": {"Chilled pallets": 7}, "Hull": {"Chilled pallets": 4}}},
    {"id": "Exeter", "load": {"Pallets": 20}, "arrival": 17, "duration": 2, "reserved": {"Reading": {"Pallets": 3}, "Hull": {"Pallets": 3}, "Plymouth": {"Pallets": 7}, "Dover": {"Pallets": 7}}}
  ],
  "outbound": [
    {"id": "Glasgow", "load": {"Pallets": 29}, "duration": 3, "priority": 2, "leaves_by": 16},
    {"id": "Newcastle", "load": {"Pallets": 21}, "arrival": 4, "duration": 2, "leaves_by": 19},
    {"id": "Plymouth", "load": {"Pallets": 40, "Chilled pallets": 4}, "arrival": 6, "duration": 3, "leaves_by": 21, "workers": 2},
    {"id": "Dover", "load": {"Pallets": 22, "Chilled pallets": 7}, "arrival": 9, "duration": 3, "leaves_by": 22},
    {"id": "Swansea", "load": {"Pallets": 15, "Chilled pallets": 14}, "arrival": 10, "duration": 3, "leaves_by": 23},
    {"id": "Hull", "load": {"Pallets": 31, "Chilled pallets": 4}, "arrival": 12, "duration": 3, "leaves_by": 24, "workers": 2},
    {"id": "Croydon", "load": {"Pallets": 29, "Chilled pallets": 7}, "arrival": 13, "duration": 3, "leaves_by": 26, "workers": 2},
    {"id": "Bolton", "load": {"Pallets": 39}, "arrival": 15, "duration": 3, "leaves_by": 27, "workers": 2},
    {"id": "Reading", "load": {"Pallets": 29, "Chilled pallets": 7}, "arrival": 16, "duration": 3, "leaves_by": 28, "workers": 2},
    {"id": "Derby", "load": {"Pallets": 24, "Chilled pallets": 11}, "arrival": 18, "duration": 3, "leaves_by": 29, "workers": 2}
  ]
}
',NULL,'{
  "status": "optimal",
  "objective": 162,
  "bound": 162,
  "gap": 0.0,
  "seconds": 0.1142,
  "model": "auto",
  "objective_name": "dwell",
  "plan": [
    {"truck": "Coventry", "direction": "inbound", "door": "11", "first_slot": 1, "last_slot": 2},
    {"truck": "Leicester", "direction": "inbound", "door": "12", "first_slot": 1, "last_slot": 2},
    {"truck": "Stoke", "direction": "inbound", "door": "13", "first_slot": 3, "last_slot": 5},
    {"truck": "Oxford", "direction": "inbound", "door": "12", "first_slot": 4, "last_slot": 6},
    {"truck": "Sheffield", "direction": "inbound", "door": "11", "first_slot": 6, "last_slot": 8},
    {"truck": "Bristol", "direction": "inbound", "door": "12", "first_slot": 7, "last_slot": 8},
    {"truck": "Luton", "direction": "inbound", "door": "13", "first_slot": 9, "last_slot": 11},
    {"truck": "Leeds", "direction": "inbound", "door": "11", "first_slot": 9, "last_slot": 11},
    {"truck": "Cardiff", "direction": "inbound", "door": "11", "first_slot": 12, "last_slot": 13},
    {"truck": "Glasgow", "direction": "outbound", "door": "21", "first_slot": 12, "last_slot": 14},
    {"truck": "Newcastle", "direction": "outbound", "door": "22", "first_slot": 12, "last_slot": 13},
    {"truck": "Norwich", "direction": "inbound", "door": "12", "first_slot": 14, "last_slot": 16},
    {"truck": "Preston", "direction": "inbound", "door": "13", "first_slot": 15, "last_slot": 16},
    {"truck": "Exeter", "direction": "inbound", "door": "11", "first_slot": 17, "last_slot": 18},
    {"truck": "Swansea", "direction": "outbound", "door": "23", "first_slot": 17, "last_slot": 19},
    {"truck": "Bolton", "direction": "outbound", "door": "21", "first_slot": 17, "last_slot": 19},
    {"truck": "Plymouth", "direction": "outbound", "door": "22", "first_slot": 19, "last_slot": 21},
    {"truck": "Dover", "direction": "outbound", "door": "23", "first_slot": 20, "last_slot": 22},
    {"truck": "Croydon", "direction": "outbound", "door": "21", "first_slot": 20, "last_slot": 22},
    {"truck": "Hull", "direction": "outbound", "door": "22", "first_slot": 22, "last_slot": 24},
    {"truck": "Reading", "direction": "outbound", "door": "21", "first_slot": 23, "last_slot": 25},
    {"truck": "Derby", "direction": "outbound", "door": "22", "first_slot": 25, "last_slot": 27}
  ],
  "held": [],
  "notes": [],
  "short": [
    {"truck": "Glasgow", "missing": {"Pallets": 9}}
  ],
  "missed": 18,
  "missed_bound": 18,
  "travel": 11028
}
',1.79813564982392454149e+09,'{"revision": 1, "issued": 1, "earlier": null, "usual": null}','',NULL,'');
CREATE TABLE terminals (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, revision INTEGER NOT NULL, terminal TEXT NOT NULL, saved REAL NOT NULL, saved_by TEXT NOT NULL DEFAULT '', deleted REAL, deleted_by TEXT NOT NULL DEFAULT '');
INSERT INTO "terminals" VALUES(1,'Hub',1,'{
  "format": 2,
  "start": "22:00",
  "slot_minutes": 15,
  "objective": "dwell",
  "transfer_slots": 1,
  "detention": {"free_hours": 2, "rate": 40, "per": "truck", "from_arrival": false, "currency": "£", "default_capacity": 25},
  "shortage": "ship_short",
  "crew": [
    {"from": 1, "workers": 4},
    {"from": 17, "workers": 5}
  ],
  "doors": [
    {"id": "11", "use": "inbound", "x": 0, "y": 0},
    {"id": "12", "use": "inbound", "x": 6, "y": 0},
    {"id": "13", "use": "inbound", "kinds": ["cold"], "x": 12, "y": 0},
    {"id": "21", "use": "outbound", "x": 0, "y": 30},
    {"id": "22", "use": "outbound", "x": 6, "y": 30},
    {"id": "23", "use": "outbound", "x": 12, "y": 30}
  ]
}
',1798135649.83987,'',NULL,'');
CREATE UNIQUE INDEX scenario_names ON scenarios (name) WHERE deleted IS NULL;
CREATE UNIQUE INDEX terminal_names ON terminals (name) WHERE deleted IS NULL;
CREATE INDEX drafts_by_owner ON drafts (owner, saved);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('scenarios',1);
INSERT INTO "sqlite_sequence" VALUES('terminals',1);
COMMIT;
