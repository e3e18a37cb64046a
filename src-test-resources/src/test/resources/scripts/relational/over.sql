CREATE TABLE m (ts TIMESTAMP(9), sensor VARCHAR, n INT, v DOUBLE);
INSERT INTO m VALUES
  ('2024-01-01 00:00:00.000000001', 'a', 3, 1.5),
  ('2024-01-01 00:00:00.000000002', 'b', 1, NULL),
  ('2024-01-01 00:00:01', 'a', NULL, 2.5),
  ('2024-01-01 00:00:01', NULL, 2, -1),
  ('2024-01-01 00:00:03', 'b', 1, 4),
  ('2024-01-01 00:00:04', 'a', 5, NULL),
  ('2024-01-01 00:01:00', 'c', NULL, NULL);

SELECT n, row_number() OVER w AS r, rank() OVER w AS k, dense_rank() OVER w AS d, ntile(3) OVER w AS t,
  percent_rank() OVER w AS p, cume_dist() OVER w AS c
FROM m WINDOW w AS (ORDER BY n) ORDER BY r;
--> n    | r | k | d | t | p                  | c
--> 1    | 1 | 1 | 1 | 1 | 0.0                | 0.2857142857142857
--> 1    | 2 | 1 | 1 | 1 | 0.0                | 0.2857142857142857
--> 2    | 3 | 3 | 2 | 1 | 0.3333333333333333 | 0.42857142857142855
--> 3    | 4 | 4 | 3 | 2 | 0.5                | 0.5714285714285714
--> 5    | 5 | 5 | 4 | 2 | 0.6666666666666666 | 0.7142857142857143
--> NULL | 6 | 6 | 5 | 3 | 0.8333333333333334 | 1.0
--> NULL | 7 | 6 | 5 | 3 | 0.8333333333333334 | 1.0

-- A table's own order needs no sort, and times keep every digit.
SELECT lag(ts) OVER (ORDER BY ts) AS before, lead(n, 2, -1) OVER (ORDER BY ts) AS later FROM m;
--> before                        | later
--> NULL                          | NULL
--> 2024-01-01 00:00:00.000000001 | 2
--> 2024-01-01 00:00:00.000000002 | 1
--> 2024-01-01 00:00:01           | 5
--> 2024-01-01 00:00:01           | NULL
--> 2024-01-01 00:00:03           | -1
--> 2024-01-01 00:00:04           | -1
--! plan lacks: Sort

SELECT v, lag(v) IGNORE NULLS OVER (ORDER BY ts) AS l, last_value(v) IGNORE NULLS OVER (ORDER BY ts ROWS UNBOUNDED PRECEDING) AS filled FROM m;
--> v    | l    | filled
--> 1.5  | NULL | 1.5
--> NULL | 1.5  | 1.5
--> 2.5  | 1.5  | 2.5
--> -1.0 | 2.5  | -1.0
--> 4.0  | -1.0 | 4.0
--> NULL | 4.0  | 4.0
--> NULL | 4.0  | 4.0

-- The default frame ends with the current row's peers.
SELECT n, sum(n) OVER (ORDER BY ts) AS running, count(*) OVER () AS total FROM m;
--> n    | running | total
--> 3    | 3       | 7
--> 1    | 4       | 7
--> NULL | 6       | 7
--> 2    | 6       | 7
--> 1    | 7       | 7
--> 5    | 12      | 7
--> NULL | 12      | 7

SELECT sensor, n, avg(n) OVER (PARTITION BY sensor ORDER BY ts ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) AS a
FROM m ORDER BY sensor, ts;
--> sensor | n    | a
--> a      | 3    | 3.0
--> a      | NULL | 4.0
--> a      | 5    | 5.0
--> b      | 1    | 1.0
--> b      | 1    | 1.0
--> c      | NULL | NULL
--> NULL   | 2    | 2.0

SELECT ts, count(*) OVER (ORDER BY ts RANGE BETWEEN INTERVAL '1' SECOND PRECEDING AND CURRENT ROW) AS c FROM m;
--> ts                            | c
--> 2024-01-01 00:00:00.000000001 | 1
--> 2024-01-01 00:00:00.000000002 | 2
--> 2024-01-01 00:00:01           | 4
--> 2024-01-01 00:00:01           | 4
--> 2024-01-01 00:00:03           | 1
--> 2024-01-01 00:00:04           | 2
--> 2024-01-01 00:01:00           | 1

SELECT ts, count(*) OVER (ORDER BY ts RANGE BETWEEN 1ns PRECEDING AND 2s FOLLOWING) AS c FROM m;
--> ts                            | c
--> 2024-01-01 00:00:00.000000001 | 4
--> 2024-01-01 00:00:00.000000002 | 4
--> 2024-01-01 00:00:01           | 3
--> 2024-01-01 00:00:01           | 3
--> 2024-01-01 00:00:03           | 2
--> 2024-01-01 00:00:04           | 1
--> 2024-01-01 00:01:00           | 1

SELECT n, sum(n) OVER (ORDER BY n DESC RANGE BETWEEN 2 PRECEDING AND 1 PRECEDING) AS s FROM m ORDER BY n;
--> n    | s
--> 1    | 5
--> 1    | 5
--> 2    | 3
--> 3    | 5
--> 5    | NULL
--> NULL | NULL
--> NULL | NULL

SELECT n, sum(n) OVER (ORDER BY n ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE GROUP) AS g,
  sum(n) OVER (ORDER BY n ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE TIES) AS t
FROM m ORDER BY n;
--> n    | g  | t
--> 1    | 10 | 11
--> 1    | 10 | 11
--> 2    | 10 | 12
--> 3    | 9  | 12
--> 5    | 7  | 12
--> NULL | 12 | 12
--> NULL | 12 | 12

SELECT sensor, first_value(v) OVER w AS f, nth_value(n, 2) OVER w AS second_n, count(DISTINCT n) OVER w AS d
FROM m WINDOW w AS (PARTITION BY sensor ORDER BY ts ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
ORDER BY sensor, ts;
--> sensor | f    | second_n | d
--> a      | 1.5  | NULL     | 2
--> a      | 1.5  | NULL     | 2
--> a      | 1.5  | NULL     | 2
--> b      | NULL | 1        | 1
--> b      | NULL | 1        | 1
--> c      | NULL | NULL     | 0
--> NULL   | -1.0 | NULL     | 1

-- A filter above a window does not change what the window sees.
SELECT * FROM (SELECT n, sum(n) OVER (ORDER BY ts) AS s FROM m) WHERE n = 5;
--> n | s
--> 5 | 12

SELECT sensor, n FROM m QUALIFY row_number() OVER (PARTITION BY sensor ORDER BY ts DESC) = 1 ORDER BY sensor;
--> sensor | n
--> a      | 5
--> b      | 1
--> c      | NULL
--> NULL   | 2

SELECT sensor, sum(n) AS s, sum(sum(n)) OVER (ORDER BY sensor) AS running FROM m GROUP BY sensor ORDER BY sensor;
--> sensor | s    | running
--> a      | 8    | 8
--> b      | 2    | 10
--> c      | NULL | 10
--> NULL   | 2    | 12

SELECT ntile(0) OVER (ORDER BY ts) FROM m;
--! error: must be
