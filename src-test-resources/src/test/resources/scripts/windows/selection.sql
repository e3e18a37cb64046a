CREATE TABLE t (ts TIMESTAMP(3), k VARCHAR, v INT);

-- Stored out of order.
INSERT INTO t VALUES
  ('2024-01-01 00:00:05', 'b', NULL), ('2024-01-01 00:00:02', 'a', 9), ('2024-01-01 00:00:01', 'a', 3),
  ('2024-01-01 00:00:03', 'b', 1), ('2024-01-01 00:00:04', 'a', 3), ('2024-01-01 00:00:00', 'c', NULL);

SELECT first(v), last(v), first_row(v), last_row(v), mode(v) FROM t;
--> first(v) | last(v) | first_row(v) | last_row(v) | mode(v)
--> 3        | 3       | NULL         | NULL        | 3

SELECT last(*) FROM t;
--> last(ts)            | last(k) | last(v)
--> 2024-01-01 00:00:05 | b       | 3

SELECT first(k, v), last(v) FILTER (WHERE k = 'b') AS b FROM t;
--> first(k) | first(v) | b
--> c        | 3        | 1

-- Plain columns come from the selected row.
SELECT max(v), * FROM t;
--> max(v) | ts                  | k | v
--> 9      | 2024-01-01 00:00:02 | a | 9

SELECT k, min(v) + 1 AS least, ts FROM t WHERE v <> 3 GROUP BY k ORDER BY ts;
--> k | least | ts
--> a | 10    | 2024-01-01 00:00:02
--> b | 2     | 2024-01-01 00:00:03

SELECT last(v), _rowts FROM t;
--> last(v) | _rowts
--> 3       | 2024-01-01 00:00:04

SELECT last_row(v, k), ts FROM t;
--> last_row(v) | last_row(k) | ts
--> NULL        | b           | 2024-01-01 00:00:05

SELECT _wstart, max(v), ts FROM t INTERVAL(3s);
--> _wstart             | max(v) | ts
--> 2024-01-01 00:00:00 | 9      | 2024-01-01 00:00:02
--> 2024-01-01 00:00:03 | 3      | 2024-01-01 00:00:04

SELECT max(v), ts FROM t WHERE v > 9;
--> max(v) | ts
--> NULL   | NULL

-- An alias in HAVING still means its item.
SELECT max(k) AS v FROM t HAVING v = 'c';
--> v
--> c

-- Without a time column, the order of the rows stands in for it.
SELECT first(x), last(x) FROM (VALUES (NULL), (2), (3), (1)) AS r (x);
--> first(x) | last(x)
--> 2        | 1

SELECT top(v, 2), ts, k FROM t;
--> top(v, 2) | ts                  | k
--> 9         | 2024-01-01 00:00:02 | a
--> 3         | 2024-01-01 00:00:01 | a

-- A group with only NULLs gives one.
SELECT bottom(v, 1), k FROM t PARTITION BY k ORDER BY k;
--> bottom(v, 1) | k
--> 3            | a
--> 1            | b
--> NULL         | c

SELECT _wstart, top(v, 2) FROM t INTERVAL(3s);
--> _wstart             | top(v, 2)
--> 2024-01-01 00:00:00 | 9
--> 2024-01-01 00:00:00 | 3
--> 2024-01-01 00:00:03 | 3
--> 2024-01-01 00:00:03 | 1

SELECT tail(v, 3), ts FROM t;
--> tail(v, 3) | ts
--> NULL       | 2024-01-01 00:00:05
--> 3          | 2024-01-01 00:00:04
--> 1          | 2024-01-01 00:00:03

SELECT tail(k, 2, 5) FROM t;
--> tail(k, 2, 5)
--> c

SELECT unique(v), ts FROM t ORDER BY ts;
--> unique(v) | ts
--> NULL      | 2024-01-01 00:00:00
--> 3         | 2024-01-01 00:00:01
--> 9         | 2024-01-01 00:00:02
--> 1         | 2024-01-01 00:00:03

SELECT count(*), count(x) FROM (SELECT sample(v, 3) AS x FROM t);
--> count(*) | count(x)
--> 3        | 3

SELECT a.ts, top(b.v, 1), b.ts AS seen FROM t a LEFT WINDOW JOIN t b WINDOW_OFFSET(-1s, 0s) WHERE a.k = 'a';
--> ts                  | top(b.v, 1) | seen
--> 2024-01-01 00:00:01 | 3           | 2024-01-01 00:00:01
--> 2024-01-01 00:00:02 | 9           | 2024-01-01 00:00:02
--> 2024-01-01 00:00:04 | 3           | 2024-01-01 00:00:04

SELECT avg(v), ts FROM t;
--! error: Line 1, column 16: Expression 'ts' is not being grouped

SELECT max(v), min(v), ts FROM t;
--! error: Line 1, column 24: Expression 'ts' is not being grouped

SELECT top(v, 101) FROM t;
--! error: Line 1, column 15: The k of TOP must be a whole number from 1 to 100, not 101

SELECT top(k, 1) FROM t;
--! error: Line 1, column 12: TOP takes a number, not VARCHAR

SELECT top(v, 1), bottom(v, 1) FROM t;
--! error: Line 1, column 8: TOP gives several rows, so it cannot be selected beside BOTTOM; use two queries

SELECT tail(v, 1, 101) FROM t;
--! error: Line 1, column 19: The skip of TAIL must be a whole number from 0 to 100, not 101

SELECT unique(v, k) FROM t;
--! error: Line 1, column 18: Too many arguments; write UNIQUE(x)

SELECT unique(v) FROM t INTERVAL(1s);
--! error: Line 1, column 8: UNIQUE cannot be used with INTERVAL; put one of them in a subquery

SELECT last(*) + 1 FROM t;
--! error: Line 1, column 13: LAST takes one expression here, not *

SELECT top(v, 1) OVER () FROM t;
--! error: Line 1, column 8: TOP takes no OVER
