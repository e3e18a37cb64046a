--! connect: dialect=questdb
--! skip: files

-- Late rows are sorted in, after the rows that have their time already.
CREATE TABLE 'ticks' (id INT, seen TIMESTAMP, ts TIMESTAMP, sym SYMBOL CAPACITY 256 CACHE INDEX, ok BOOLEAN, lot SHORT), INDEX (sym) timestamp(ts) PARTITION BY DAY TTL 3 DAYS WAL WITH maxUncommittedRows = 1000, o3MaxLag = 1s;
INSERT INTO ticks (id, ts, sym) VALUES (1, 3000000, 'a'), (2, 1000000, 'b');
INSERT BATCH 100 INTO ticks (id, ts, sym) VALUES (3, 1000000, 'b'), (4, 2000000, 'a');
SELECT id, ts, ok, lot FROM ticks;
--> id | ts                  | ok    | lot
--> 2  | 1970-01-01 00:00:01 | false | 0
--> 3  | 1970-01-01 00:00:01 | false | 0
--> 4  | 1970-01-01 00:00:02 | false | 0
--> 1  | 1970-01-01 00:00:03 | false | 0
SELECT id FROM ticks ORDER BY ts;
--> id
--> 2
--> 3
--> 4
--> 1
--! plan lacks: Sort
INSERT INTO ticks (id) VALUES (5);
--! error: The column ts of ticks cannot be NULL

-- With DEDUP the last row wins whole, and NULL is a key like any other.
CREATE TABLE last (ts TIMESTAMP_NS, sym SYMBOL, a INT, b INT) TIMESTAMP(ts) PARTITION BY DAY WAL DEDUP UPSERT KEYS(ts, sym);
INSERT INTO last VALUES (1, 'x', 1, 1), (1, NULL, 2, 2), (1, 'y', 3, 3), (2, 'x', 4, 4);
INSERT INTO last (ts, sym, a) VALUES (1, 'x', 5), (1, NULL, 6);
SELECT sym, a, b FROM last;
--> sym  | a | b
--> x    | 5 | NULL
--> NULL | 6 | NULL
--> y    | 3 | 3
--> x    | 4 | 4
ALTER TABLE last DEDUP DISABLE;
INSERT INTO last VALUES (2, 'x', 7, 7);
SELECT count() AS n FROM last;
--> n
--> 5
CREATE TABLE bad (ts TIMESTAMP, k INT) TIMESTAMP(ts) DEDUP UPSERT KEYS(k);
--! error: The DEDUP keys must include
CREATE TABLE bad (ts TIMESTAMP, k INT) TIMESTAMP(k);
--! error: The time column k must be a TIMESTAMP

CREATE TABLE latest AS (SELECT id, ts, sym FROM ticks ORDER BY id) TIMESTAMP(ts) PARTITION BY HOUR WAL DEDUP UPSERT KEYS(ts, sym);
ALTER TABLE latest ALTER COLUMN sym ADD INDEX;
RENAME TABLE latest TO newest;
SELECT id FROM newest;
--> id
--> 3
--> 4
--> 1
