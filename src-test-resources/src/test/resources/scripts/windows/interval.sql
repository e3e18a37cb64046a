CREATE TABLE t (ts TIMESTAMP(3), k VARCHAR, v INT);
INSERT INTO t VALUES
  ('2024-01-01 00:00:01', 'a', 1), ('2024-01-01 00:00:04', 'b', 2), ('2024-01-01 00:00:10', 'a', 3),
  ('2024-01-01 00:00:12', 'a', NULL), ('2024-01-01 00:00:31', 'b', 5);

-- A window includes its start but not its end, and empty ones are left out.
SELECT _wstart, _wend, _wduration, count(*), sum(v) FROM t INTERVAL(10s);
--> _wstart             | _wend               | _wduration | count(*) | sum(v)
--> 2024-01-01 00:00:00 | 2024-01-01 00:00:10 | 10000      | 2        | 3
--> 2024-01-01 00:00:10 | 2024-01-01 00:00:20 | 10000      | 2        | 3
--> 2024-01-01 00:00:30 | 2024-01-01 00:00:40 | 10000      | 1        | 5
--! plan has: TimeWindow
--! plan lacks: Sort

-- The three spellings of a size mean the same.
SELECT _wstart, count(*) FROM t INTERVAL(20s, 2s) SLIDING(10s);
--> _wstart             | count(*)
--> 2023-12-31 23:59:42 | 1
--> 2023-12-31 23:59:52 | 3
--> 2024-01-01 00:00:02 | 3
--> 2024-01-01 00:00:12 | 2
--> 2024-01-01 00:00:22 | 1

SELECT _wstart, count(*) FROM t INTERVAL('20s', '2000a') SLIDING('10s');
--> _wstart             | count(*)
--> 2023-12-31 23:59:42 | 1
--> 2023-12-31 23:59:52 | 3
--> 2024-01-01 00:00:02 | 3
--> 2024-01-01 00:00:12 | 2
--> 2024-01-01 00:00:22 | 1

SELECT _wstart, count(*) FROM t INTERVAL(20000, 2000) SLIDING(10000);
--> _wstart             | count(*)
--> 2023-12-31 23:59:42 | 1
--> 2023-12-31 23:59:52 | 3
--> 2024-01-01 00:00:02 | 3
--> 2024-01-01 00:00:12 | 2
--> 2024-01-01 00:00:22 | 1

-- Keyed windows come out by their start, so windows over them need no sort.
SELECT _wstart, max(n) FROM (SELECT _wstart, k, count(*) n FROM t PARTITION BY k INTERVAL(10s)) INTERVAL(20s);
--> _wstart             | max(n)
--> 2024-01-01 00:00:00 | 2
--> 2024-01-01 00:00:20 | 1
--! plan lacks: Sort

SELECT k, _wstart, count(*) n FROM t PARTITION BY k INTERVAL(10s) HAVING n < 2 ORDER BY _wend DESC, k;
--> k | _wstart             | n
--> b | 2024-01-01 00:00:30 | 1
--> a | 2024-01-01 00:00:00 | 1
--> b | 2024-01-01 00:00:00 | 1

-- A filter on a key runs before the window.
SELECT * FROM (SELECT k, _wstart, count(*) n FROM t PARTITION BY k INTERVAL(1m)) WHERE k = 'a' AND n > 1;
--> k | _wstart             | n
--> a | 2024-01-01 00:00:00 | 3
--! plan lacks: AND(

-- AUTO starts the windows where the range starts.
SELECT _wstart, _qstart, _qend, _qduration, count(*) FROM t
  WHERE ts > '2024-01-01 00:00:02' AND _rowts < '2024-01-01 00:00:20' INTERVAL(10s, AUTO);
--> _wstart                 | _qstart                 | _qend                   | _qduration | count(*)
--> 2024-01-01 00:00:02.001 | 2024-01-01 00:00:02.001 | 2024-01-01 00:00:19.999 | 17998      | 3

-- Aggregates that only Calcite implements run in windows too.
SELECT _wstart, listagg(k, '+') FROM t INTERVAL(20s) SLIDING(10s);
--> _wstart             | listagg(k, '+')
--> 2023-12-31 23:59:50 | a+b
--> 2024-01-01 00:00:00 | a+b+a+a
--> 2024-01-01 00:00:10 | a+a
--> 2024-01-01 00:00:20 | b
--> 2024-01-01 00:00:30 | b

-- Subqueries that differ only in their windows stay apart.
SELECT (SELECT count(*) FROM t INTERVAL(5s) LIMIT 1) a, (SELECT count(*) FROM t INTERVAL(1m) LIMIT 1) b;
--> a | b
--> 2 | 5

-- Rows are sorted if they have to be, and one without a time is in no window.
SELECT _wstart, first(v), count(*) FROM (
  SELECT ts, v FROM t UNION ALL SELECT ts - 1s, -v FROM t UNION ALL SELECT NULL, 9) INTERVAL(20s);
--> _wstart             | first(v) | count(*)
--> 2024-01-01 00:00:00 | -1       | 8
--> 2024-01-01 00:00:20 | -5       | 2

SELECT count(*) FROM t INTERVAL(1m) SLIDING(2m);
--! error: Line 1, column 45: The step of SLIDING must be longer than zero and no longer than the INTERVAL

SELECT count(*) FROM t INTERVAL(1m, 1m);
--! error: Line 1, column 37: The offset of INTERVAL must be shorter than its size

SELECT count(*) FROM t INTERVAL(0a);
--! error: Line 1, column 33: The size of INTERVAL must be longer than zero

SELECT count(*) FROM t INTERVAL(-1s);
--! error: Line 1, column 33: The size of INTERVAL cannot be negative

SELECT count(*) FROM t INTERVAL(10500u);
--! error: Line 1, column 33: The size of INTERVAL is finer than the time column, which is a TIMESTAMP(3)

SELECT count(*) FROM t INTERVAL(v);
--! error: Line 1, column 33: The size of INTERVAL must be written as a duration, such as 10s

SELECT count(*) FROM t INTERVAL('1 s');
--! error: Line 1, column 33: "1 s" is no duration; write a number and a unit: ns, us, ms, s, m, h, d, w, mo or y

SELECT count(*) FROM t INTERVAL(1n) SLIDING(1d);
--! error: Line 1, column 45: SLIDING takes no months or years; write them as days

SELECT count(*) FROM t INTERVAL(1n, 28d);
--! error: Line 1, column 37: The offset of INTERVAL must be shorter than its size

SELECT count(*) FROM t INTERVAL(1s, 1a, 1a);
--! error: Line 1, column 24: Wrong number of arguments; write INTERVAL(size [, offset])

SELECT count(*) FROM t SLIDING(1s);
--! error: Line 1, column 24: SLIDING must follow INTERVAL

SELECT count(*) FROM t INTERVAL(1s) SESSION(ts, 1s);
--! error: Line 1, column 37: A query takes INTERVAL or SESSION, not both

SELECT count(*) FROM t INTERVAL(1s) GROUP BY k;
--! error: Line 1, column 37: GROUP BY cannot follow INTERVAL; put the keys in a PARTITION BY before it

SELECT v, count(*) FROM t INTERVAL(1s);
--! error: Line 1, column 8: Expression 'v' is not being grouped

SELECT 1 FROM t SAMPLE BY 1s;
--! error: Line 1, column 17: SAMPLE BY needs an aggregate in the query, such as COUNT(*)

SELECT count(*) FROM (SELECT v FROM t) INTERVAL(1s);
--! error: Line 1, column 40: INTERVAL needs a time column, but its input has no TIMESTAMP column; select one in the subquery or cast one

SELECT _wstart, count(*) FROM t;
--! error: Line 1, column 8: Column '_wstart' not found in any table

SELECT count(*) FROM t INTERVAL(999999999999n);
--! error: Line 1, column 33: The size of INTERVAL must be at most 292 years
