--! connect: directory=${temp};timeZone=America/New_York

CREATE TABLE fills (seen TIMESTAMP, ts TIMESTAMP(9), sym VARCHAR NOT NULL, size UTINYINT DEFAULT 7)
TIMESTAMP(ts) LOCATION 'fills';
SELECT count(*) AS n FROM fills;
--> n
--> 0

INSERT INTO fills (ts, sym) VALUES ('2024-01-01 00:00:03', 'c'), ('2024-01-01 00:00:01', 'a');
--! count: 2

-- A late row is sorted in, after those with its time.
INSERT INTO fills VALUES ('2030-01-01 00:00:00', '2024-01-01 00:00:01', 'b', 255);

-- A refused row takes the others of its statement with it.
INSERT INTO fills (ts, sym) VALUES ('2024-01-01 00:00:04', 'd'), ('2024-01-01 00:00:05', NULL);
--! error: The column sym of fills cannot be NULL

--! connect: directory=${temp};timeZone=UTC

-- Another connection finds the table, with its time column, its rules and its defaults.
INSERT INTO Fills (ts, sym) VALUES ('2024-01-01 05:00:02', 'late');
SELECT ts, sym, size FROM fills;
--> ts                  | sym  | size
--> 2024-01-01 05:00:01 | a    | 7
--> 2024-01-01 05:00:01 | b    | 255
--> 2024-01-01 05:00:02 | late | 7
--> 2024-01-01 05:00:03 | c    | 7

INSERT INTO fills (ts, sym, size) VALUES ('2024-01-01 00:00:00', 'x', 256);
--! error: holds 0 to 255

INSERT INTO fills (sym) VALUES ('x');
--! error: The column ts of fills cannot be NULL

DESCRIBE fills;
--> name | type         | role
--> seen | TIMESTAMP(6) | ''
--> ts   | TIMESTAMP(9) | time
--> sym  | VARCHAR      | ''
--> size | SMALLINT     | ''

CREATE TABLE asks (ts TIMESTAMP);
INSERT INTO asks VALUES ('2024-01-01 05:00:01.5'), ('2024-01-01 05:00:09');
CREATE VIEW latest AS SELECT f.sym FROM asks a ASOF JOIN fills f;
SELECT * FROM latest;
--> sym
--> b
--> c
--! plan lacks: Sort

-- A statement reads the table as it was before, and a cached plan sees the new rows.
INSERT INTO fills SELECT seen, ts + 5s, upper(sym), size FROM fills;
--! count: 4

SELECT * FROM latest;
--> sym
--> b
--> C

SELECT count(*) AS n FROM read_parquet('fills/*.parquet');
--> n
--> 8

-- Every type comes back as it went in, and no name is taken for a time.
CREATE TABLE kinds (ts BIGINT, b BOOLEAN, t TINYINT, r REAL, d DECIMAL(38, 2), y VARBINARY,
  `date` DATE, `time` TIME, span INTERVAL, `a, "b"` VARCHAR, open_time INTEGER) LOCATION 'kinds';
INSERT INTO kinds VALUES (1700000000, TRUE, -128, 0.5, 123456789012345678901234567890.12, x'00ff',
  '2024-02-29', '01:02:03', INTERVAL '90' MINUTE, '', 1700000000);
INSERT INTO kinds (b) VALUES (NULL);
SELECT ts, b, t, r, d, y = x'00ff' AS y, `date`, hour(`time`) AS h, span = INTERVAL '90' MINUTE AS span,
  `a, "b"` AS odd, open_time FROM kinds;
--> ts | b | t | r | d | y | date | h | span | odd | open_time
--> 1700000000 | true | -128 | 0.5 | 123456789012345678901234567890.12 | true | 2024-02-29 | 1 | true | '' | 1700000000
--> NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL

-- It remembers which way AT TIME ZONE goes.
CREATE TABLE zoned (clock TIMESTAMP, instant TIMESTAMPTZ) LOCATION 'more/zoned';
INSERT INTO zoned VALUES ('2024-07-01 12:00:00', '2024-07-01 12:00:00');
SELECT clock AT TIME ZONE 'Asia/Tokyo' AS c, instant AT TIME ZONE 'Asia/Tokyo' AS i FROM zoned;
--> c                   | i
--> 2024-07-01 03:00:00 | 2024-07-01 21:00:00

-- Its time is its first TIMESTAMP, whatever the names.
CREATE TABLE named (`["a", "b"]` TIMESTAMP, `_time` TIMESTAMP) LOCATION 'more/named';
INSERT INTO named VALUES ('2024-01-01 05:00:01', '2030-01-01 00:00:00');
SELECT f.sym FROM named ASOF JOIN fills f;
--> sym
--> b
--! plan lacks: Sort

-- A query can fill the table. Its name need not be the folder's.
CREATE TABLE recent TIMESTAMP(ts) LOCATION 'old/2024' AS SELECT sym, ts FROM fills WHERE size > 7 ORDER BY ts DESC;
--! count: 2

INSERT INTO `old/2024` VALUES ('first', '2020-01-01 00:00:00');
SELECT sym FROM recent;
--> sym
--> first
--> b
--> B

CREATE TABLE other AS (SELECT 1 AS n) LOCATION 'other';
CREATE TABLE twin (LIKE fills) LOCATION 'twin';
COPY (SELECT ts, sym FROM fills WHERE sym = 'a') TO 'one.csv';
COPY twin (ts, sym) FROM 'one.csv';
SELECT sym, size FROM twin;
--> sym | size
--> a   | 7

-- A CREATE that fails leaves nothing.
CREATE TABLE broken LOCATION 'broken' AS SELECT CAST(sym AS INTEGER) AS n FROM fills;
--! error: 'a'

SHOW TABLES;
--> name   | kind
--> asks   | table
--> fills  | durable
--> kinds  | durable
--> latest | view
--> named  | durable
--> one    | file
--> other  | durable
--> recent | durable
--> twin   | durable
--> zoned  | durable

-- IF NOT EXISTS names the table that is there, and keeps its rows.
CREATE TABLE again (sym VARCHAR) LOCATION 'old/2024';
--! error: holds a table already

CREATE TABLE IF NOT EXISTS again (sym VARCHAR) LOCATION 'old/2024';
CREATE TABLE IF NOT EXISTS fills (ts TIMESTAMP) LOCATION './fills';
SELECT (SELECT count(*) FROM again) AS a, (SELECT count(*) FROM fills) AS f;
--> a | f
--> 3 | 8

CREATE TABLE IF NOT EXISTS asks (ts TIMESTAMP) LOCATION 'asks';
--! error: asks exists already, and not at this LOCATION

--! connect: directory=${temp}

-- Nothing removes or hides its rows.
UPDATE fills SET size = 1;
--! error: UPDATE, DELETE, TRUNCATE, ALTER, DROP and OR REPLACE are refused

DELETE FROM fills;
--! error: can only be added to

TRUNCATE fills;
--! error: can only be added to

ALTER TABLE fills ADD COLUMN note VARCHAR;
--! error: can only be added to

DROP TABLE IF EXISTS fills;
--! error: can only be added to

CREATE OR REPLACE TABLE fills (ts TIMESTAMP);
--! error: can only be added to

CREATE TABLE fills (ts TIMESTAMP);
--! error: fills exists already, in a folder

CREATE TABLE scratch (n INTEGER);
ALTER TABLE scratch RENAME TO fills;
--! error: can only be added to

COPY (SELECT 1 AS n) TO 'fills/part-0000000001.parquet';
--! error: only INSERT may add to

COPY (SELECT 1 AS n, 2 AS k) TO 'fills' (FORMAT parquet, PARTITION_BY k, APPEND);
--! error: only INSERT may add to

CREATE TABLE nested (n INTEGER) LOCATION 'fills/inner';
--! error: only INSERT may add to

INSERT INTO one VALUES ('2024-01-01 00:00:00', 'x');
--! error: is read from a file and cannot be changed

INSERT INTO scratch VALUES (1) other VALUES (2);
--! error: needs an INSERT of its own

CREATE TABLE t (n INTEGER) LOCATION 'old';
--! error: needs a new or empty folder

CREATE TABLE t (n INTEGER) LOCATION 'one.csv';
--! error: needs a new or empty folder

CREATE TABLE t (n INTEGER) LOCATION '';
--! error: needs a folder of its own

CREATE TABLE t (n INTEGER PRIMARY KEY) LOCATION 't';
--! error: cannot have a PRIMARY KEY or UNIQUE

CREATE TABLE t (ts TIMESTAMP) TIMESTAMP(ts) DEDUP UPSERT KEYS(ts) LOCATION 't';
--! error: cannot have DEDUP keys

CREATE STABLE t (ts TIMESTAMP) TAGS (k INTEGER) LOCATION 't';
--! error: cannot be a supertable

CREATE TABLE t (k VARCHAR TAG, v DOUBLE FIELD) LOCATION 't';
--! error: cannot overwrite the row with the same time

CREATE TABLE t LOCATION 't' AS SELECT ARRAY[1] AS list;
--! error: cannot hold the column list

CREATE OR REPLACE TABLE t (n INTEGER) LOCATION 't';
--! error: cannot be made with OR REPLACE

CREATE TEMP TABLE t (n INTEGER) LOCATION 't';
--! error: cannot be TEMPORARY
