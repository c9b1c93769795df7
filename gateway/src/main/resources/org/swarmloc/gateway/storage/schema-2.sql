-- Version 2. It moves no track and no measurement, so it takes no time and no room: the server
-- packs the rows of version 1 into blocks while it runs, and reads both forms meanwhile.

-- The fields of the Estimate message that have no column, such as z.
ALTER TABLE estimates ADD COLUMN rest BYTES;
ALTER TABLE estimates ADD COLUMN predicted INTEGER NOT NULL DEFAULT 0;

-- 1 once an event needs no more attention: an SOS when it is resolved, another alert when it is
-- acknowledged. In version 1, to acknowledge an SOS was to end it.
ALTER TABLE events ADD COLUMN settled INTEGER NOT NULL DEFAULT 1;
UPDATE events SET settled = 0 WHERE alert = 1 AND acknowledged = 0;
DROP INDEX events_by_state;
-- The rows of version 1, in which to acknowledge an alert was to resolve it.
ALTER TABLE events ADD COLUMN legacy INTEGER NOT NULL DEFAULT 1;
CREATE INDEX events_unsettled ON events (member) WHERE settled = 0;

-- One node's estimates of the 64 s from start, as a RowBlock. first_measured is the time of the
-- first that is no prediction.
CREATE TABLE track_blocks (
  node TEXT NOT NULL,
  start DOUBLE PRECISION NOT NULL,
  first_time DOUBLE PRECISION NOT NULL,
  last_time DOUBLE PRECISION NOT NULL,
  first_measured DOUBLE PRECISION,
  body BYTES NOT NULL,
  PRIMARY KEY (node, start)
);
CREATE INDEX track_blocks_by_time ON track_blocks (first_time);

-- Measurements of one run and one period of 64 s, as a RowBlock. arrival is the least among them.
CREATE TABLE measurement_blocks (
  run BIGINT NOT NULL,
  arrival BIGINT NOT NULL,
  first_time DOUBLE PRECISION NOT NULL,
  last_time DOUBLE PRECISION NOT NULL,
  body BYTES NOT NULL,
  PRIMARY KEY (run, arrival)
);
CREATE INDEX measurement_blocks_by_time ON measurement_blocks (first_time);

-- Whatever else is kept by kind and name. Rows that expire go with the tracks of their time.
CREATE TABLE records (
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  revision BIGINT NOT NULL,
  time DOUBLE PRECISION NOT NULL,
  expires INTEGER NOT NULL,
  body BYTES NOT NULL,
  PRIMARY KEY (kind, name)
);
CREATE INDEX records_by_time ON records (kind, time, name);
CREATE INDEX records_by_expiry ON records (expires, time);
