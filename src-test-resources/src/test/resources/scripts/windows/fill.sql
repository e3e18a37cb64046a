CREATE TABLE t (ts TIMESTAMP(3), k VARCHAR, v INT, note VARCHAR);
INSERT INTO t VALUES
  ('2024-01-01 00:00:01', 'a', 10, 'x'), ('2024-01-01 00:00:02', 'b', 7, 'y'),
  ('2024-01-01 00:00:03', 'a', NULL, NULL), ('2024-01-01 00:00:04', 'a', 20, 'z');

CREATE VIEW a AS SELECT * FROM t WHERE k = 'a';

-- Whole numbers are cut off, text has nothing in between, and the NULL of a window with rows is filled too.
SELECT _wstart, avg(v), max(v), last(note), _isfilled FROM a
  WHERE ts BETWEEN '2024-01-01 00:00:00' AND '2024-01-01 00:00:05' INTERVAL(1s) FILL(LINEAR);
--> _wstart             | avg(v)             | max(v) | last(note) | _isfilled
--> 2024-01-01 00:00:00 | NULL               | NULL   | NULL       | true
--> 2024-01-01 00:00:01 | 10.0               | 10     | x          | false
--> 2024-01-01 00:00:02 | 13.333333333333332 | 13     | NULL       | true
--> 2024-01-01 00:00:03 | 16.666666666666664 | 16     | NULL       | false
--> 2024-01-01 00:00:04 | 20.0               | 20     | z          | false
--> 2024-01-01 00:00:05 | NULL               | NULL   | NULL       | true

SELECT k, _wstart, max(v) FROM t
  WHERE ts >= '2024-01-01 00:00:01' AND ts < '2024-01-01 00:00:04' PARTITION BY k INTERVAL(1s) FILL(PREV);
--> k | _wstart             | max(v)
--> a | 2024-01-01 00:00:01 | 10
--> a | 2024-01-01 00:00:02 | 10
--> a | 2024-01-01 00:00:03 | 10
--> b | 2024-01-01 00:00:01 | NULL
--> b | 2024-01-01 00:00:02 | 7
--> b | 2024-01-01 00:00:03 | 7

SELECT _wstart, max(v) FROM a
  WHERE ts >= '2024-01-01 00:00:00' AND ts <= '2024-01-01 00:00:05' INTERVAL(1s) FILL(NEAR);
--> _wstart             | max(v)
--> 2024-01-01 00:00:00 | 10
--> 2024-01-01 00:00:01 | 10
--> 2024-01-01 00:00:02 | 10
--> 2024-01-01 00:00:03 | 20
--> 2024-01-01 00:00:04 | 20
--> 2024-01-01 00:00:05 | 20

-- A whole item takes one value, cast to its type; constants and pseudo-columns take none.
SELECT _wstart, 'c' AS c, max(v) - min(v) AS width, count(*), last(note) FROM t
  WHERE ts > '2024-01-01 00:00:03.999' AND ts < '2024-01-01 00:00:06' INTERVAL(1s) FILL(VALUE, 1.9, -1, 5);
--> _wstart             | c | width | count(*) | last(note)
--> 2024-01-01 00:00:04 | c | 0     | 1        | z
--> 2024-01-01 00:00:05 | c | 1     | -1       | 5

-- HAVING and ORDER BY see the filled values.
SELECT _wstart, max(v) FROM a
  WHERE ts >= '2024-01-01 00:00:01' AND ts < '2024-01-01 00:00:06' INTERVAL(1s) FILL(VALUE, 15)
  HAVING max(v) > 10 ORDER BY max(v), _wstart;
--> _wstart             | max(v)
--> 2024-01-01 00:00:02 | 15
--> 2024-01-01 00:00:03 | 15
--> 2024-01-01 00:00:05 | 15
--> 2024-01-01 00:00:04 | 20

SELECT _wstart, sum(max(v)) OVER (ORDER BY _wstart) AS total FROM a
  WHERE ts >= '2024-01-01 00:00:01' AND ts < '2024-01-01 00:00:04' INTERVAL(1s) FILL(PREV);
--> _wstart             | total
--> 2024-01-01 00:00:01 | 10
--> 2024-01-01 00:00:02 | 20
--> 2024-01-01 00:00:03 | 30

-- Alternatives span from the earliest to the latest.
SELECT _wstart, count(*) FROM t
  WHERE ts = '2024-01-01 00:00:01' OR ts IN ('2024-01-01 00:00:02', '2024-01-01 00:00:04') INTERVAL(1s) FILL(NULL);
--> _wstart             | count(*)
--> 2024-01-01 00:00:01 | 1
--> 2024-01-01 00:00:02 | 1
--> 2024-01-01 00:00:03 | NULL
--> 2024-01-01 00:00:04 | 1

-- A negated comparison is a bound too.
SELECT count(*) FROM (SELECT max(v) FROM t
  WHERE NOT (ts < '2024-01-01') AND NOT ('2024-01-01 00:00:09' <= ts) INTERVAL(1s) FILL(NULL));
--> count(*)
--> 9

-- An open end is that of the rows.
SELECT _wstart, count(*) FROM a WHERE ts >= '2024-01-01 00:00:02' INTERVAL(1s) FILL(NEXT);
--> _wstart             | count(*)
--> 2024-01-01 00:00:02 | 1
--> 2024-01-01 00:00:03 | 1
--> 2024-01-01 00:00:04 | 1

-- A bound with more digits than the column loses no row.
SELECT _wstart, count(*) FROM t
  WHERE ts >= '2024-01-01 00:00:02.9995' AND ts < '2024-01-01 00:00:04.0005' INTERVAL(1s) FILL(NULL);
--> _wstart             | count(*)
--> 2024-01-01 00:00:03 | 1
--> 2024-01-01 00:00:04 | 1

-- Only the forced modes fill a range without rows.
SELECT count(*) FROM (SELECT max(v) FROM t WHERE ts >= '2025-01-01' AND ts < '2025-01-02' INTERVAL(1h) FILL(NULL));
--> count(*)
--> 0

SELECT count(*), sum(x) FROM (SELECT max(v) x FROM t WHERE ts >= '2025-01-01' AND ts < '2025-01-02' INTERVAL(1h) FILL(VALUE_F, 2));
--> count(*) | sum(x)
--> 24       | 48

SELECT count(*) FROM (SELECT max(v) FROM t WHERE ts >= '2025-01-02' AND ts < '2025-01-01' INTERVAL(1h) FILL(NULL_F));
--> count(*)
--> 0

SELECT max(v) FROM t WHERE ts >= '2024-01-01' AND ts < '2025-01-01' INTERVAL(1s) FILL(NULL);
--! error: FILL would make 31622400 rows, and the limit is 10 million in all; narrow the time range or lengthen the step

SELECT max(v) FROM t WHERE ts >= '2024-01-01' AND ts < '2024-03-01' PARTITION BY k INTERVAL(1s) FILL(NULL);
--! error: FILL would make 5184000 rows for each of 2 or more partitions, and the limit is 10 million in all; narrow the time range or lengthen the step

SELECT max(v) FROM t INTERVAL(1s) FILL(PREV);
--! error: Line 1, column 35: FILL needs a time range; add WHERE ts BETWEEN first AND last

SELECT max(v), min(v) FROM t WHERE ts > '2024-01-01' INTERVAL(1s) FILL(VALUE, 1);
--! error: Line 1, column 67: FILL needs one value for each select item that it fills: 2, not 1

SELECT max(v) FROM t WHERE ts > '2024-01-01' INTERVAL(1s) FILL(VALUE, v);
--! error: Line 1, column 71: A value of FILL must be a constant

SELECT max(v) FROM t WHERE ts > '2024-01-01' INTERVAL(1s) FILL(0);
--! error: Line 1, column 59: FILL takes one of NONE, NULL, NULL_F, PREV, NEXT, NEAR, LINEAR, or VALUE or VALUE_F and then the values

SELECT top(v, 2) FROM t WHERE ts > '2024-01-01' INTERVAL(1s) FILL(PREV);
--! error: Line 1, column 8: TOP gives several rows for a window, so it cannot be used with FILL

SELECT max(v) FROM t SESSION(ts, 1s) FILL(PREV);
--! error: Line 1, column 38: FILL must follow INTERVAL or SAMPLE BY or RANGE

--! connect: timeZone=UTC

CREATE TABLE nested (ts TIMESTAMP, v INT);
INSERT INTO nested VALUES ('2025-05-05 08:00:00', 1), ('2025-05-05 08:00:00', 2), ('2025-05-09 08:00:00', 5);

-- Without a range of its own, FILL takes that of the subquery from which it has its time.
WITH early AS (SELECT ts AS t, v FROM nested WHERE ts >= '2025-05-04' AND ts < '2025-05-07')
SELECT _wstart, max(total) AS top FROM (SELECT t, sum(v) AS total FROM early GROUP BY t) INTERVAL(1d) FILL(NULL);
--> _wstart             | top
--> 2025-05-04 00:00:00 | NULL
--> 2025-05-05 00:00:00 | 3
--> 2025-05-06 00:00:00 | NULL

SELECT _wstart, max(v) FROM (SELECT ts + 1d AS t, v FROM nested WHERE ts IN '2025-05') INTERVAL(1d) FILL(NULL);
--! error: FILL needs a time range
