-- A database as the first release wrote it. Every later release must open it: never edit this file.

CREATE TABLE estimates (
  node TEXT NOT NULL,
  time DOUBLE PRECISION NOT NULL,
  x DOUBLE PRECISION NOT NULL,
  y DOUBLE PRECISION NOT NULL,
  floor INTEGER NOT NULL,
  cov_xx DOUBLE PRECISION NOT NULL,
  cov_xy DOUBLE PRECISION NOT NULL,
  cov_yy DOUBLE PRECISION NOT NULL,
  lat DOUBLE PRECISION,
  lon DOUBLE PRECISION,
  frame TEXT NOT NULL,
  PRIMARY KEY (node, time)
);
CREATE INDEX estimates_by_time ON estimates (time);

CREATE TABLE tracks (
  node TEXT PRIMARY KEY,
  first_time DOUBLE PRECISION NOT NULL,
  last_time DOUBLE PRECISION NOT NULL
);

CREATE TABLE measurements (
  time DOUBLE PRECISION NOT NULL,
  run BIGINT NOT NULL,
  arrival BIGINT NOT NULL,
  body BYTES NOT NULL,
  PRIMARY KEY (time, run, arrival)
);

CREATE TABLE events (
  member TEXT NOT NULL,
  id TEXT NOT NULL,
  first_sequence BIGINT NOT NULL,
  last_sequence BIGINT NOT NULL,
  time DOUBLE PRECISION NOT NULL,
  changed DOUBLE PRECISION NOT NULL,
  node TEXT NOT NULL,
  type INTEGER NOT NULL,
  alert INTEGER NOT NULL,
  acknowledged INTEGER NOT NULL,
  body BYTES NOT NULL,
  PRIMARY KEY (id, member)
);
CREATE INDEX events_by_sequence ON events (member, last_sequence);
CREATE INDEX events_by_time ON events (time);
CREATE INDEX events_by_node ON events (node, time);
CREATE INDEX events_by_state ON events (alert, acknowledged, changed);

CREATE TABLE sites (
  version BIGINT PRIMARY KEY,
  time DOUBLE PRECISION NOT NULL,
  geojson TEXT NOT NULL
);

CREATE TABLE plans (
  id TEXT PRIMARY KEY,
  media_type TEXT NOT NULL,
  body BYTES NOT NULL
);

CREATE TABLE blobs (
  shelf TEXT NOT NULL,
  name TEXT NOT NULL,
  body BYTES NOT NULL,
  PRIMARY KEY (shelf, name)
);

CREATE TABLE swarmloc_schema (version INTEGER PRIMARY KEY);
INSERT INTO swarmloc_schema VALUES (1);
INSERT INTO estimates VALUES ('r1', 2, 0.1, 0, 0, 1, 0, 0, NULL, NULL, '');
INSERT INTO tracks VALUES ('r1', 2, 2);
INSERT INTO measurements VALUES (2, 7, 1, X'090000000000000040120272315209090000000000408f40');
INSERT INTO events VALUES ('local', 'a-1', 1, 1, 2, 2, 'r1', 1, 1, 0,
  X'0a03612d311100000000000000401a027231200128014801510000000000000040');
INSERT INTO sites VALUES (1, 2, '{}');
INSERT INTO plans VALUES ('0', 'image/png', X'89504e47');
INSERT INTO blobs VALUES ('alerts', 'r1', X'0801');
