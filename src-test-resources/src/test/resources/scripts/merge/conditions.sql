-- The rules that move parts of ON into the window and the keys of the merge.
CREATE TABLE a (ts TIMESTAMP(3), id INT, k VARCHAR);
INSERT INTO a VALUES
  ('2024-01-01 00:00:01.200', 1, 'x'), ('2024-01-01 00:00:02.500', 2, 'y'),
  ('2024-01-01 00:00:04', 3, 'x'), ('2024-01-01 00:00:09', 4, 'x'), ('2024-01-01 00:00:09', 5, NULL);
CREATE TABLE b (ts TIMESTAMP(6), id INT, k VARCHAR, v DOUBLE);
INSERT INTO b VALUES
  ('2024-01-01 00:00:01', 11, 'x', 1), ('2024-01-01 00:00:01.900', 12, 'x', 2),
  ('2024-01-01 00:00:02.500', 13, 'y', 0), ('2024-01-01 00:00:04', 14, 'x', 4),
  ('2024-01-01 00:00:04.000001', 15, 'x', NULL), ('2024-01-01 00:00:07', 16, 'z', 8);

-- An equality of times is a merge even if their digits differ, and needs no sort.
SELECT a.id, b.id FROM a JOIN b ON a.ts = b.ts AND a.k = b.k;
--> id | id
--> 2  | 13
--> 3  | 14
--! plan has: ColumnarMergeJoin(type=[inner], time=[probe.ts = driver.ts], keys=[driver.k = probe.k]
--! plan lacks: Sort

SELECT a.id, b.id FROM a, b WHERE b.ts = a.ts + 300ms - 500ms;
--> id | id
--> 1  | 11
--! plan has: time=[probe.ts = driver.ts - 200ms]

-- What both alternatives of an OR require still makes the merge.
SELECT a.id, b.id FROM a JOIN b ON (a.ts = b.ts AND a.id = 2) OR (a.ts = b.ts AND b.v > a.id);
--> id | id
--> 2  | 13
--> 3  | 14
--! plan has: time=[probe.ts = driver.ts]

-- Truncation goes into the window, from ON or from a subquery, and on either side alone.
SELECT a.id, b.id FROM a JOIN b ON timetruncate(a.ts, 1s) = timetruncate(b.ts, 1s);
--> id | id
--> 1  | 11
--> 1  | 12
--> 2  | 13
--> 3  | 14
--> 3  | 15
--! plan has: time=[truncate(probe.ts, 1s) = truncate(driver.ts, 1s)]
--! plan lacks: Project

SELECT a.id, s.id FROM a JOIN (SELECT timetruncate(ts, 1s) AS sec, id FROM b) s ON a.ts = s.sec;
--> id | id
--> 3  | 14
--> 3  | 15
--! plan has: time=[truncate(probe.ts, 1s) = driver.ts]
--! plan lacks: TIMETRUNCATE

-- A strict comparison skips the driver's own bucket, and ties are whole buckets.
SELECT a.id, b.id FROM a LEFT ASOF JOIN b ON timetruncate(a.ts, 1s) > timetruncate(b.ts, 1s) AND a.k = b.k
JLIMIT 1 WITH TIES;
--> id | id
--> 1  | NULL
--> 2  | NULL
--> 3  | 11
--> 3  | 12
--> 4  | 14
--> 4  | 15
--> 5  | NULL
--! plan has: truncate(probe.ts, 1s) < truncate(driver.ts, 1s)

-- An offset in the primary condition moves the window.
SELECT a.id, b.id FROM a LEFT ASOF JOIN b ON a.ts - 1s >= b.ts + 500ms;
--> id | id
--> 1  | NULL
--> 2  | 11
--> 3  | 13
--> 4  | 16
--> 5  | 16
--! plan has: time=[probe.ts <= driver.ts - 1500ms]

-- A second bound is a tolerance, however it is written.
SELECT a.id, b.id FROM a LEFT ASOF JOIN b ON a.k = b.k AND a.ts >= b.ts AND a.ts - b.ts <= INTERVAL '2' SECOND;
--> id | id
--> 1  | 11
--> 2  | 13
--> 3  | 14
--> 4  | NULL
--> 5  | NULL
--! plan has: time=[driver.ts - 2s <= probe.ts <= driver.ts]
--! plan lacks: condition

SELECT a.id, b.id FROM a LEFT ASOF JOIN b ON a.ts >= b.ts AND b.ts + 200ms > a.ts TOLERANCE 5s;
--> id | id
--> 1  | NULL
--> 2  | 13
--> 3  | 14
--> 4  | NULL
--> 5  | NULL
--! plan has: time=[driver.ts - 200ms < probe.ts <= driver.ts]

SELECT a.id, b.id FROM a LEFT ASOF JOIN b ON a.ts > b.ts AND a.ts - b.ts < a.id * 500ms;
--> id | id
--> 1  | 11
--> 2  | 12
--> 3  | NULL
--> 4  | NULL
--> 5  | 16
--! plan lacks: condition

SELECT a.id, b.id FROM a LEFT NEAREST JOIN b ON a.k = b.k AND abs(a.ts - b.ts) <= 200ms;
--> id | id
--> 1  | 11
--> 2  | 13
--> 3  | 14
--> 4  | NULL
--> 5  | NULL
--! plan has: time=[driver.ts - 200ms <= probe.ts <= driver.ts + 200ms]

-- A band is a merge too, and so is a time within another table's periods.
SELECT a.id, b.id FROM a LEFT JOIN b ON a.k = b.k AND b.ts BETWEEN a.ts - 1s AND a.ts;
--> id | id
--> 1  | 11
--> 2  | 13
--> 3  | 14
--> 4  | NULL
--> 5  | NULL
--! plan has: time=[driver.ts - 1s <= probe.ts <= driver.ts]

CREATE TABLE periods (opens TIMESTAMP, closes TIMESTAMP, name VARCHAR);
INSERT INTO periods VALUES ('2024-01-01 00:00:00', '2024-01-01 00:00:05', 'long'),
  ('2024-01-01 00:00:02', '2024-01-01 00:00:03', 'short'), ('2024-01-01 00:00:08', NULL, 'open');

SELECT a.id, p.name FROM a LEFT JOIN periods p ON a.ts >= p.opens AND a.ts < p.closes ORDER BY 1, 2;
--> id | name
--> 1  | long
--> 2  | long
--> 2  | short
--> 3  | long
--> 4  | NULL
--> 5  | NULL
--! plan has: time=[driver.opens <= probe.ts < driver.closes]

SELECT a.id, b.id FROM a JOIN b ON b.id BETWEEN a.id + 11 AND a.id + 12 AND a.id > 3 ORDER BY 1, 2;
--> id | id
--> 4  | 15
--> 4  | 16
--> 5  | 16
--! plan has: time=[driver.id + 11 <= probe.id <= driver.id + 12]

-- With no time, equalities make a hash join, and the rest is tested on each pair.
SELECT a.id, b.id FROM a JOIN b ON upper(a.k) = upper(b.k) AND b.v > a.id;
--> id | id
--> 1  | 12
--> 1  | 14
--> 3  | 14
--! plan has: ColumnarHashJoin

SELECT a.id, b.id FROM a JOIN b ON a.id * b.v = 8 ORDER BY 1, 2;
--> id | id
--> 1  | 16
--> 2  | 14
--> 4  | 12
--! plan has: ColumnarNestedLoopJoin

-- Tables listed in an unlucky order are still joined without a cross product.
SELECT a.id, b.id, c.id FROM a, b, b c WHERE a.ts = c.ts AND b.id = c.id + 1 ORDER BY 1;
--> id | id | id
--> 2  | 14 | 13
--> 3  | 15 | 14
--! plan lacks: NestedLoop

-- Times of different digits whose NULLs match are still a key.
CREATE TABLE coarse (id INT, seen TIMESTAMP(3));
INSERT INTO coarse VALUES (1, '2024-01-01 00:00:04'), (2, NULL);
CREATE TABLE fine (id INT, seen TIMESTAMP(9));
INSERT INTO fine VALUES (11, '2024-01-01 00:00:04.000000001'), (12, '2024-01-01 00:00:04'), (13, NULL);

SELECT c.id, f.id FROM coarse c JOIN fine f ON c.seen IS NOT DISTINCT FROM f.seen ORDER BY 1;
--> id | id
--> 1  | 12
--> 2  | 13
--! plan has: ColumnarHashJoin
