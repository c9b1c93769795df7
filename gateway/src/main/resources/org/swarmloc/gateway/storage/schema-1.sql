-- Version 1. A released script never changes: a change is the next script.
-- BYTES stands for the database's own type. Times are Unix seconds.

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

-- The span of each node's track, so that a query for all nodes can seek and need not scan.
CREATE TABLE tracks (
  node TEXT PRIMARY KEY,
  first_time DOUBLE PRECISION NOT NULL,
  last_time DOUBLE PRECISION NOT NULL
);

-- run and arrival keep rows of equal time in order, and make a repeated write harmless.
CREATE TABLE measurements (
  time DOUBLE PRECISION NOT NULL,
  run BIGINT NOT NULL,
  arrival BIGINT NOT NULL,
  body BYTES NOT NULL,
  PRIMARY KEY (time, run, arrival)
);

-- Each member keeps its own copy of an event, in its own order. body is the whole message.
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
