--! connect: dialect=tdengine;clock=2024-06-01T00:00:00Z
--! skip: files

CREATE DATABASE IF NOT EXISTS power VGROUPS 2 KEEP 3650 DURATION 10d PRECISION 'us';
USE power;
CREATE STABLE meters (ts TIMESTAMP, current FLOAT ENCODE 'delta-d', voltage INT) TAGS (location BINARY(24), groupId INT) COMMENT 'x';
CREATE TABLE d1 USING meters TAGS ("north", 1) IF NOT EXISTS d2 USING meters (groupId) TAGS (2);
CREATE TABLE unused USING meters TAGS ('east', 0);

-- One statement fills several tables and makes a missing one; rows need no commas and no order.
INSERT INTO d1 VALUES (3, 1.5, 220) (1, 1.25, 221) d2 (ts, voltage) VALUES (1, 230) d3 USING meters TAGS ('south', 2) VALUES (2, 2.5, 240), (now - 1s, 3, 241);
--! count: 5
SELECT tbname, * FROM meters;
--> tbname | ts                         | current | voltage | location | groupId
--> d1     | 1970-01-01 00:00:00.000001 | 1.25    | 221     | north    | 1
--> d2     | 1970-01-01 00:00:00.000001 | NULL    | 230     | NULL     | 2
--> d3     | 1970-01-01 00:00:00.000002 | 2.5     | 240     | south    | 2
--> d1     | 1970-01-01 00:00:00.000003 | 1.5     | 220     | north    | 1
--> d3     | 2024-05-31 23:59:59        | 3.0     | 241     | south    | 2
--! plan lacks: Sort
--! skip: stock, server

-- A child's star leaves out its tags, which can still be named.
SELECT *, location, tbname FROM d1;
--> ts                         | current | voltage | location | tbname
--> 1970-01-01 00:00:00.000001 | 1.25    | 221     | north    | d1
--> 1970-01-01 00:00:00.000003 | 1.5     | 220     | north    | d1
--! skip: stock, server

-- Any condition on tags alone chooses children, and is not tested on rows.
SELECT tbname, voltage FROM meters WHERE groupId > 1 AND (location IS NULL OR location LIKE 's%');
--> tbname | voltage
--> d2     | 230
--> d3     | 240
--> d3     | 241
--! plan has: partitions=
--! plan lacks: Filter
SELECT voltage FROM meters WHERE tbname IN ('d1', 'd3') AND voltage > 220;
--> voltage
--> 221
--> 240
--> 241
SELECT count(*) AS n FROM meters WHERE groupId = 7;
--> n
--> 0

-- The same time again overwrites the named columns, even with NULL, and keeps the others.
INSERT INTO d1 VALUES (3, NULL, 222) d1 (ts, current) VALUES (1, 9);
SELECT current, voltage FROM d1;
--> current | voltage
--> 9.0     | 221
--> NULL    | 222

-- Rows for the supertable go to the child that tbname names; an existing child keeps its tags.
INSERT INTO meters (tbname, location, ts, voltage) VALUES ('d4', 'west', 5, 250) ('D1', 'ignored', 6, 251);
SELECT tbname, location, voltage FROM meters WHERE voltage >= 250;
--> tbname | location | voltage
--> d4     | west     | 250
--> d1     | north    | 251
INSERT INTO meters VALUES (1, 1, 1);
--! error: meters is a supertable

-- A failing statement makes no child.
INSERT INTO d5 USING meters TAGS ('x', 1) VALUES (1, 1, 1) d1 VALUES (NULL, 1, 1);
--! error: The column ts of d1 cannot be NULL
SHOW TABLES LIKE 'd%';
--> name | kind
--> d1   | child of meters
--> d2   | child of meters
--> d3   | child of meters
--> d4   | child of meters
CREATE TABLE d5 USING meters TAGS ('x');
--! error: TAGS gives 1 values for 2 tags
CREATE TABLE d5 USING d1 TAGS ('x');
--! error: d1 is not a supertable
INSERT INTO d1 (ts, location) VALUES (1, 'x');
--! error: location is the same for all rows of d1

ALTER TABLE d2 SET TAG location = 'centre';
ALTER STABLE meters ADD COLUMN phase DOUBLE;
ALTER STABLE meters DROP TAG groupId;
ALTER STABLE meters ADD TAG floor INT;
ALTER STABLE meters RENAME TAG location site;
ALTER STABLE meters MODIFY TAG site BINARY(64);
ALTER TABLE d1 ADD COLUMN x INT;
--! error: alter meters instead
DELETE FROM meters WHERE site = 'south' AND ts < 100;
--! count: 1
DROP TABLE d1;
SELECT tbname, site, floor, voltage, phase FROM meters;
--> tbname | site   | floor | voltage | phase
--> d2     | centre | NULL  | 230     | NULL
--> d4     | west   | NULL  | 250     | NULL
--> d3     | south  | NULL  | 241     | NULL
DESCRIBE meters;
--> name    | type         | role
--> ts      | TIMESTAMP(6) | time
--> current | REAL         | ''
--> voltage | INTEGER      | ''
--> phase   | DOUBLE       | ''
--> site    | VARCHAR      | tag
--> floor   | INTEGER      | tag
FLUSH DATABASE power;
DROP STABLE meters;
SHOW TABLES;
--> name | kind

-- With a second key column, rows at one time are distinct.
CREATE TABLE keyed (ts TIMESTAMP, k INT PRIMARY KEY, v INT);
INSERT INTO keyed VALUES (1, 1, 1) (1, 2, 2) (1, 1, 3);
SELECT tbname, k, v FROM keyed;
--> tbname | k | v
--> keyed  | 1 | 3
--> keyed  | 2 | 2

-- The precision is that of the table's database, not of the current one.
CREATE DATABASE coarse;
CREATE TABLE coarse.t (ts TIMESTAMP, v INT);
INSERT INTO coarse.t VALUES (1700000000123, 1.5) ('2024-01-01 00:00:00.123999', 1);
SELECT * FROM coarse.t;
--> ts                      | v
--> 2023-11-14 22:13:20.123 | 2
--> 2024-01-01 00:00:00.123 | 1

-- A field of a JSON tag chooses children and serves as a key.
CREATE STABLE notes (ts TIMESTAMP, v INT) TAGS (info JSON);
INSERT INTO n1 USING notes TAGS ('{"site": "x", "level": 1}') VALUES (1, 1) n2 USING notes TAGS ('{"site": "x", "level": 10}') VALUES (2, 2) n3 USING notes TAGS (NULL) VALUES (3, 3);
SELECT a.v, b.v AS earlier, a.info->'none' AS absent FROM notes a LEFT ASOF JOIN notes b ON a.info->'site' = b.info->'site' AND a.ts > b.ts WHERE a.info->'level' > 2;
--> v | earlier | absent
--> 2 | 1       | NULL
