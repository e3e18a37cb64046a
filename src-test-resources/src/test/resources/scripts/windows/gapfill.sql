--! connect: dialect=postgres

CREATE TABLE g (ts TIMESTAMP, k TEXT, v DOUBLE, n INT);
INSERT INTO g VALUES
  ('2025-03-03 07:10:00', 'p', 2, 1), ('2025-03-03 09:05:00', 'p', 4, 1), ('2025-03-03 09:50:00', 'p', 8, 2),
  ('2025-03-03 10:30:00', 'q', 1, 7), ('2025-03-03 11:00:00', 'p', NULL, 5), ('2025-03-03 13:59:00', 'p', 14, 8),
  ('2025-03-03 17:00:00', 'p', 30, 0);

-- A NULL of a bucket with rows stays and is carried, unless it counts as missing.
SELECT time_bucket_gapfill('1 hour', ts) AS b, count(*) AS c, coalesce(avg(v), -1) AS z, locf(avg(v)) AS l,
  locf(avg(v), treat_null_as_missing => true) + 1 AS m, interpolate(max(n)) AS i
FROM g WHERE k = 'p' AND ts >= '2025-03-03 08:30:00' AND ts < '2025-03-03 15:00:00' GROUP BY b ORDER BY b;
--> b                   | c    | z    | l    | m    | i
--> 2025-03-03 08:00:00 | NULL | -1.0 | NULL | NULL | NULL
--> 2025-03-03 09:00:00 | 2    | 6.0  | 6.0  | 7.0  | 2
--> 2025-03-03 10:00:00 | NULL | -1.0 | 6.0  | 7.0  | 4
--> 2025-03-03 11:00:00 | 1    | -1.0 | NULL | 7.0  | 5
--> 2025-03-03 12:00:00 | NULL | -1.0 | NULL | 7.0  | 7
--> 2025-03-03 13:00:00 | 1    | 14.0 | 14.0 | 15.0 | 8
--> 2025-03-03 14:00:00 | NULL | -1.0 | 14.0 | 15.0 | NULL
--! plan has: ColumnarFill

-- Rows outside start and finish pass through, and serve as neighbours.
SELECT k, time_bucket_gapfill('2 hours', ts, start => '2025-03-03 14:00:00', finish => '2025-03-03 16:00:00') AS b,
  locf(max(n)) AS l
FROM g WHERE ts > '2025-03-03 10:00:00' GROUP BY 1, 2 ORDER BY 1, 2;
--> k | b                   | l
--> p | 2025-03-03 10:00:00 | 5
--> p | 2025-03-03 12:00:00 | 8
--> p | 2025-03-03 14:00:00 | 8
--> p | 2025-03-03 16:00:00 | 0
--> q | 2025-03-03 10:00:00 | 7
--> q | 2025-03-03 14:00:00 | 7

-- What lies before and after the range is looked up for each key.
SELECT time_bucket_gapfill('1 hour', ts) AS b, k,
  locf(avg(v), (SELECT v FROM g e WHERE e.k = g.k AND e.ts < '2025-03-03 08:00:00' ORDER BY ts DESC LIMIT 1)) AS l,
  interpolate(avg(v), (TIMESTAMP '2025-03-03 07:00:00', 0),
    next => (SELECT (e.ts, e.v) FROM g e WHERE e.k = g.k AND e.ts > '2025-03-03 14:00:00' ORDER BY ts LIMIT 1)) AS i
FROM g WHERE ts BETWEEN '2025-03-03 08:00:00' AND '2025-03-03 10:45:00' GROUP BY b, k ORDER BY k, b;
--> b                   | k | l    | i
--> 2025-03-03 08:00:00 | p | 2.0  | 3.0
--> 2025-03-03 09:00:00 | p | 6.0  | 6.0
--> 2025-03-03 10:00:00 | p | 6.0  | 9.0
--> 2025-03-03 08:00:00 | q | NULL | 0.333333333333
--> 2025-03-03 09:00:00 | q | NULL | 0.666666666667
--> 2025-03-03 10:00:00 | q | 1.0  | 1.0

-- HAVING makes gaps, OVER sees them, and a view may hold it all.
CREATE VIEW busy AS
SELECT time_bucket_gapfill(INTERVAL '1 hour', ts) AS b, locf(min(k)) AS k, row_number() OVER (ORDER BY time_bucket_gapfill(INTERVAL '1 hour', ts)) AS r
FROM g WHERE ts >= '2025-03-03 08:00:00' AND ts < '2025-03-03 11:00:00' GROUP BY 1 HAVING count(*) > 1;

SELECT * FROM busy WHERE b > '2025-03-03 08:00:00' ORDER BY b DESC;
--> b                   | k | r
--> 2025-03-03 10:00:00 | p | 3
--> 2025-03-03 09:00:00 | p | 2

-- Without other keys, the buckets are there even if no row is.
SELECT time_bucket_gapfill('1 month', ts) AS b, sum(v) FROM g
WHERE ts >= '2024-01-15' AND ts <= '2024-02-01' GROUP BY ALL;
--> b                   | sum
--> 2024-01-01 00:00:00 | NULL
--> 2024-02-01 00:00:00 | NULL

-- Berlin's days start an hour earlier in UTC from 30 March on.
SELECT time_bucket_gapfill('1 day', ts, 'Europe/Berlin', '2025-03-30 12:00:00', '2025-03-31 12:00:00') AS b, count(*)
FROM g GROUP BY b ORDER BY b;
--> b                   | count
--> 2025-03-02 23:00:00 | 7
--> 2025-03-29 23:00:00 | NULL
--> 2025-03-30 22:00:00 | NULL

SELECT time_bucket_gapfill(3, n) AS b, count(*) FROM g WHERE n > 1 AND n < 12 GROUP BY b ORDER BY b;
--> b | count
--> 0 | 1
--> 3 | 1
--> 6 | 2
--> 9 | NULL

SELECT time_bucket_gapfill('1 day', d) AS b, count(*) FROM (SELECT CAST(ts AS DATE) AS d FROM g) days
WHERE d > '2025-03-01' AND d < '2025-03-04' GROUP BY b ORDER BY b;
--> b                   | count
--> 2025-03-02 00:00:00 | NULL
--> 2025-03-03 00:00:00 | 7

SELECT time_bucket_gapfill('1 hour', ts), count(*) FROM g WHERE ts > '2025-03-03' GROUP BY 1;
--! error: TIME_BUCKET_GAPFILL needs an upper bound

SELECT time_bucket_gapfill('1 hour', ts) FROM g;
--! error: TIME_BUCKET_GAPFILL must be a key of GROUP BY

SELECT k, locf(avg(v)) FROM g GROUP BY k;
--! error: LOCF needs TIME_BUCKET_GAPFILL in GROUP BY

SELECT time_bucket_gapfill('1 hour', ts, '2025-03-03', '2025-03-04'), interpolate(min(k)) FROM g GROUP BY 1;
--! error: INTERPOLATE takes a number

SELECT time_bucket_gapfill('1 hour', ts, '2025-03-03', '2025-03-04'), v FROM g GROUP BY 1;
--! error: is not being grouped

SELECT time_bucket_gapfill('1 hour', ts, until => '2025-03-04') FROM g GROUP BY 1;
--! error: takes bucket_width, ts, timezone, start, finish

--! connect: dialect=iotdb;timeZone=Asia/Kolkata

CREATE TABLE f (k STRING TAG, v DOUBLE FIELD, n INT32 FIELD, s STRING FIELD, b BOOLEAN FIELD);
INSERT INTO f (time, k, v, n, s, b) VALUES
  ('2025-03-03 09:00:00', 'p', 1, 10, 'x', true), ('2025-03-03 09:01:00', 'q', NULL, NULL, NULL, NULL),
  ('2025-03-03 09:02:00', 'p', NULL, NULL, NULL, NULL), ('2025-03-03 09:03:00', 'q', 7, 3, 'y', false),
  ('2025-03-03 09:08:00', 'p', 9, 3, NULL, NULL), ('2025-03-03 09:09:00', 'q', NULL, NULL, NULL, NULL);

-- The bins count from the epoch in UTC, whatever the zone.
SELECT date_bin_gapfill(1h, time) AS t, count(*) AS c FROM f
WHERE time >= 2025-03-03 08:00:00 AND time <= 2025-03-03 09:30:00 GROUP BY 1;
--> t                   | c
--> 2025-03-03 07:30:00 | NULL
--> 2025-03-03 08:30:00 | 6
--> 2025-03-03 09:30:00 | NULL

SELECT date_bin_gapfill(1h, time) AS t, count(*) AS c FROM f
WHERE time >= 2024-03-03 08:00:00 AND time <= 2024-03-03 09:30:00 GROUP BY 1;
--> t | c

-- HAVING, then the gaps, then FILL, then ORDER BY. Calcite's JSON loses the IGNORE NULLS that fills.
SELECT date_bin_gapfill(4m, time, 2025-03-03 09:00:00) AS t, k, max(v) FROM f
WHERE time >= 2025-03-03 09:00:00 AND time < 2025-03-03 09:12:00 GROUP BY 1, k HAVING count(v) > 0
FILL METHOD PREVIOUS FILL_GROUP 2 ORDER BY max(v) DESC, t LIMIT 5;
--> t                   | k | max(v)
--> 2025-03-03 09:08:00 | p | 9.0
--> 2025-03-03 09:00:00 | q | 7.0
--> 2025-03-03 09:04:00 | q | 7.0
--> 2025-03-03 09:08:00 | q | 7.0
--> 2025-03-03 09:00:00 | p | 1.0
--! skip: json

SELECT * FROM f FILL METHOD PREVIOUS TIME_BOUND 2m TIME_COLUMN 1 FILL_GROUP 2 ORDER BY k, time;
--> time                | k | v    | n    | s    | b
--> 2025-03-03 09:00:00 | p | 1.0  | 10   | x    | true
--> 2025-03-03 09:02:00 | p | 1.0  | 10   | x    | true
--> 2025-03-03 09:08:00 | p | 9.0  | 3    | NULL | NULL
--> 2025-03-03 09:01:00 | q | NULL | NULL | NULL | NULL
--> 2025-03-03 09:03:00 | q | 7.0  | 3    | y    | false
--> 2025-03-03 09:09:00 | q | NULL | NULL | NULL | NULL

-- 10 - 7 / 4 is cut to 8. Text and booleans stay.
SELECT time, v, n, s, b FROM f WHERE k = 'p' FILL METHOD LINEAR ORDER BY f.time LIMIT 2;
--> time                | v   | n  | s    | b
--> 2025-03-03 09:00:00 | 1.0 | 10 | x    | true
--> 2025-03-03 09:02:00 | 3.0 | 8  | NULL | NULL

-- A sort key need not be selected.
SELECT v, n, s, b FROM f WHERE k = 'q' FILL METHOD CONSTANT -2.5 ORDER BY time LIMIT 2;
--> v    | n    | s    | b
--> -2.5 | NULL | NULL | NULL
--> 7.0  | 3    | y    | false

SELECT DISTINCT v, n FROM f WHERE v IS NULL FILL METHOD CONSTANT 3000000000;
--> v     | n
--> 3.0E9 | NULL

SELECT * FROM (SELECT n, s FROM f WHERE time = 2025-03-03 09:09:00 FILL METHOD CONSTANT 'none') FILL METHOD CONSTANT 0;
--> n | s
--> 0 | none

SELECT date_bin(3m, time) AS t, sum(v) AS total FROM f WHERE k = 'q' GROUP BY t HAVING count(*) > 0
FILL METHOD PREVIOUS ORDER BY total + 1, t;
--> t                   | total
--> 2025-03-03 09:03:00 | 7.0
--> 2025-03-03 09:09:00 | 7.0
--> 2025-03-03 09:00:00 | NULL

SELECT v FROM f FILL METHOD LINEAR;
--! error: This FILL METHOD needs a time

SELECT time, v FROM f FILL METHOD PREVIOUS FILL_GROUP 3;
--! error: FILL_GROUP names item 3, but the query selects 2

SELECT time, v FROM f FILL METHOD LINEAR TIME_COLUMN 2;
--! error: TIME_COLUMN must be a TIMESTAMP

SELECT time, v FROM f FILL METHOD NEXT;
--! error: expected PREVIOUS, LINEAR or CONSTANT

SELECT diff(n) AS d, diff(n, false) AS e, date_bin(0ms, time) = time AS same FROM f WHERE k = 'p' ORDER BY time;
--> d    | e    | same
--> NULL | NULL | true
--> NULL | NULL | true
--> -7.0 | NULL | true

--! connect: dialect=tdengine

CREATE TABLE u (ts TIMESTAMP, k INT, v INT, s VARCHAR(8));
INSERT INTO u VALUES
  ('2025-03-03 09:00:00', 1, 5, 'a'), ('2025-03-03 09:00:01', 2, NULL, NULL), ('2025-03-03 09:00:02', 1, NULL, NULL),
  ('2025-03-03 09:00:07', 2, 9, 'b'), ('2025-03-03 09:00:08', 1, 6, NULL);

-- A neighbour at exactly the distance is used.
SELECT _wstart, max(v), last(s) FROM u WHERE ts BETWEEN '2025-03-03 09:00:00' AND '2025-03-03 09:00:07'
INTERVAL(2s) FILL(PREV) SURROUND(2s, -1, 'far');
--> _wstart             | max(v) | last(s)
--> 2025-03-03 09:00:00 | 5      | a
--> 2025-03-03 09:00:02 | 5      | a
--> 2025-03-03 09:00:04 | -1     | far
--> 2025-03-03 09:00:06 | 9      | b

SELECT _irowts, _irowts_origin, interp(k) FROM u
RANGE('2025-03-03 09:00:03', '2025-03-03 09:00:06') EVERY(1500a) FILL(NEAR) SURROUND(1s, 0);
--> _irowts               | _irowts_origin      | interp(k)
--> 2025-03-03 09:00:03   | 2025-03-03 09:00:02 | 1
--> 2025-03-03 09:00:04.5 | NULL                | 0
--> 2025-03-03 09:00:06   | 2025-03-03 09:00:07 | 2

SELECT max(v) FROM u WHERE ts > '2025-03-03' INTERVAL(2s) FILL(LINEAR) SURROUND(2s);
--! error: SURROUND follows FILL(PREV), FILL(NEXT) or FILL(NEAR)

SELECT max(v) FROM u WHERE ts > '2025-03-03' INTERVAL(2s) FILL(PREV) SURROUND(2s, 1, 2);
--! error: one value for each select item that it fills: 1, not 2

-- The default serves only where there is no such row.
SELECT k, fill_forward(v) * 2 AS f, fill_forward(s) AS s, lag(v, 1, -1) AS b, lead(v, 2) AS a FROM u PARTITION BY k ORDER BY ts;
--> k | f    | s    | b    | a
--> 1 | 10   | a    | -1   | 6
--> 2 | NULL | NULL | -1   | NULL
--> 1 | 10   | a    | 5    | NULL
--> 2 | 18   | b    | NULL | NULL
--> 1 | 12   | a    | NULL | NULL

-- Beside LEAD, DIFF no longer drops the first row; LIMIT counts in each partition.
SELECT k, diff(v) AS d, lead(ts) AS next_time FROM u PARTITION BY k LIMIT 1;
--> k | d    | next_time
--> 1 | NULL | 2025-03-03 09:00:02
--> 2 | NULL | 2025-03-03 09:00:07
--! unordered

SELECT lag(v, 0) FROM u;
--! error: Without OVER, the distance of LAG must be a whole number from 1
