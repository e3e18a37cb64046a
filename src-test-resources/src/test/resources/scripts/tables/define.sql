--! skip: files

CREATE TABLE t (ts TIMESTAMP, k TEXT, v INT);
INSERT INTO t VALUES ('2024-01-01 00:00:01', 'a', 1), ('2024-01-01 00:00:02', 'b', 2), ('2024-01-01 00:00:03', 'a', NULL);
CREATE TABLE T (x INT);
--! error: T exists already
CREATE TABLE IF NOT EXISTS t (x INT);
CREATE TABLE copy AS SELECT k, v, v FROM t WHERE v > 0;
--! count: 2
SELECT * FROM copy;
--> k | v | v_1
--> a | 1 | 1
--> b | 2 | 2
CREATE OR REPLACE TABLE copy (n) AS SELECT count(*) FROM copy;
SELECT * FROM copy;
--> n
--> 2
CREATE TABLE twin (LIKE t);
SELECT * FROM twin;
--> ts | k | v

-- A failing query leaves no table behind.
CREATE TABLE broken AS SELECT CAST(k AS INT) AS n FROM t;
--! error: Cannot convert 'a'
SHOW TABLES;
--> name | kind
--> copy | table
--> t    | table
--> twin | table

-- The same text is planned again after each change.
SELECT sum(v) AS total FROM t;
--> total
--> 3
UPDATE t SET v = 10 / (v - 1), k = upper(k) WHERE v > 1;
--! count: 1
SELECT sum(v) AS total FROM t;
--> total
--> 11
DELETE FROM t AS x WHERE x.v < (SELECT max(v) FROM t);
--! count: 1
SELECT sum(v) AS total FROM t;
--> total
--> 10
UPDATE t SET ts = '2025-01-01', k = NULL WHERE v IS NULL;
SELECT * FROM t;
--> ts                  | k    | v
--> 2024-01-01 00:00:02 | B    | 10
--> 2025-01-01 00:00:00 | NULL | NULL

ALTER TABLE t ADD COLUMN w DOUBLE DEFAULT 0.5;
ALTER TABLE t RENAME COLUMN v TO n;
ALTER TABLE t ALTER COLUMN n TYPE VARCHAR;
ALTER TABLE t DROP COLUMN ts;
ALTER TABLE t RENAME TO u;
SELECT k, n || '!' AS n, w FROM u;
--> k    | n    | w
--> B    | 10!  | 0.5
--> NULL | NULL | 0.5
ALTER TABLE u ALTER k TYPE INT;
--! error: For the column k
ALTER TABLE u ADD w INT;
--! error: u has a column w already
ALTER TABLE u RENAME TO copy;
--! error: copy exists already
TRUNCATE u;
SELECT count(*) AS n FROM u;
--> n
--> 0
DROP TABLE u, missing;
--! error: There is no table missing
DROP TABLE IF EXISTS u, missing, nowhere.missing;
SELECT * FROM u;
--! error: 'u' not found

-- A view may hold any join, sees later rows, and looks its names up where it was made.
CREATE DATABASE market;
USE market;
CREATE TABLE trades (ts TIMESTAMP, px INT);
CREATE TABLE quotes (ts TIMESTAMP, bid INT);
CREATE VIEW priced (at, px, bid) AS SELECT t.ts, t.px, q.bid FROM trades t LEFT ASOF JOIN quotes q;
INSERT INTO trades VALUES ('2024-01-01 00:00:02', 11), ('2024-01-01 00:00:04', 12);
INSERT INTO quotes VALUES ('2024-01-01 00:00:03', 10);
CREATE DATABASE other;
USE other;
SELECT * FROM market.priced;
--> at                  | px | bid
--> 2024-01-01 00:00:02 | 11 | NULL
--> 2024-01-01 00:00:04 | 12 | 10
SELECT a.px, b.px AS earlier FROM market.priced a LT JOIN market.priced b;
--> px | earlier
--> 11 | NULL
--> 12 | 11
INSERT INTO market.priced VALUES (NULL, 1, 1);
--! error: priced is a view
CREATE VIEW above AS SELECT px FROM market.priced;
CREATE OR REPLACE VIEW market.priced AS SELECT * FROM above;
--! error: would read itself
DROP TABLE market.quotes;
SELECT * FROM above;
--! error: The view priced no longer fits its tables
SHOW VIEWS FROM market;
--> name   | kind
--> priced | view
DROP VIEW market.priced;
DROP DATABASE market;
USE market;
--! error: There is no database market
DESCRIBE SELECT 1 AS one, now() AS moment;
--> name   | type         | role
--> one    | INTEGER      | ''
--> moment | TIMESTAMP(6) | time
BEGIN;
--! error: There are no transactions
--! skip: postgres
