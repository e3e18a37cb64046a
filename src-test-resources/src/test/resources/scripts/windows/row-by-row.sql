CREATE TABLE t (ts TIMESTAMP(3), k VARCHAR, v INT);
INSERT INTO t VALUES
  ('2024-01-01 00:00:00', 'a', 5), ('2024-01-01 00:00:01', 'b', 100), ('2024-01-01 00:00:02', 'a', NULL),
  ('2024-01-01 00:00:04', 'a', 9), ('2024-01-01 00:00:05', 'b', 90), ('2024-01-01 00:00:06', 'a', 1);

SELECT ts, k, csum(v) FROM t PARTITION BY k;
--> ts                  | k | csum(v)
--> 2024-01-01 00:00:00 | a | 5
--> 2024-01-01 00:00:01 | b | 100
--> 2024-01-01 00:00:04 | a | 14
--> 2024-01-01 00:00:05 | b | 190
--> 2024-01-01 00:00:06 | a | 15

SELECT ts, mavg(v, 2) FROM t WHERE k = 'a';
--> ts                  | mavg(v, 2)
--> 2024-01-01 00:00:04 | 7.0
--> 2024-01-01 00:00:06 | 5.0

-- A row stays if any function keeps it.
SELECT ts, diff(v), diff(v, 1), diff(v, 3), diff(ts) FROM t WHERE k = 'a';
--> ts                  | diff(v) | diff(v, 1) | diff(v, 3) | diff(ts)
--> 2024-01-01 00:00:02 | NULL    | NULL       | NULL       | 2000
--> 2024-01-01 00:00:04 | 4       | 4          | 4          | 2000
--> 2024-01-01 00:00:06 | -8      | NULL       | NULL       | 2000

SELECT ts, diff(v, 2) * 2 AS twice FROM t WHERE k = 'a';
--> ts                  | twice
--> 2024-01-01 00:00:04 | 8
--> 2024-01-01 00:00:06 | -16

SELECT ts, derivative(v, 1m, 0), derivative(v, 1s, 1) FROM t WHERE k = 'a';
--> ts                  | derivative(v, 1m, 0) | derivative(v, 1s, 1)
--> 2024-01-01 00:00:04 | 60.0                 | 1.0
--> 2024-01-01 00:00:06 | -240.0               | NULL

SELECT v, statecount(v, 'ge', 5), stateduration(v, 'GE', 5, 1s) FROM t WHERE k = 'a';
--> v    | statecount(v, 'ge', 5) | stateduration(v, 'GE', 5, 1s)
--> 5    | 1                      | 0
--> NULL | NULL                   | NULL
--> 9    | 2                      | 4
--> 1    | -1                     | -1

-- They follow a subquery that is ordered latest first, and sort any other.
SELECT v, diff(v) FROM (SELECT ts, v FROM t WHERE k = 'b' ORDER BY ts DESC);
--> v   | diff(v)
--> 100 | 10

SELECT v, diff(v) FROM (SELECT ts, v FROM t WHERE k = 'b' ORDER BY v);
--> v  | diff(v)
--> 90 | -10

-- The rows that they leave out stay out, even if their values are not used.
SELECT count(*) FROM (SELECT k FROM (SELECT k, mavg(v, 4) FROM t));
--> count(*)
--> 2

SELECT diff(total) FROM (SELECT ts, csum(v) AS total FROM t WHERE k = 'a');
--> diff(total)
--> 9
--> 1

SELECT k, csum(v) FROM t PARTITION BY k LIMIT 1 OFFSET 1;
--> k | csum(v)
--> a | 14
--> b | 190

-- They start afresh in each window of a join.
SELECT a.ts, b.v, csum(b.v) FROM t a LEFT WINDOW JOIN t b WINDOW_OFFSET(-1s, 0s) WHERE a.k = 'b';
--> ts                  | v   | csum(b.v)
--> 2024-01-01 00:00:01 | 5   | 5
--> 2024-01-01 00:00:01 | 100 | 105
--> 2024-01-01 00:00:05 | 9   | 9
--> 2024-01-01 00:00:05 | 90  | 99

-- A huge value leaves no trace in the moving average once it has passed.
SELECT mavg(x, 2) FROM (VALUES (1e20), (1e0), (2e0), (3e0)) AS r (x) OFFSET 1;
--> mavg(x, 2)
--> 1.5
--> 2.5

SELECT csum(x) FROM (VALUES (9223372036854775807), (1)) AS r (x);
--! error: CSUM does not fit in BIGINT; cast its argument to DOUBLE

SELECT mavg(v, 1001) FROM t;
--! error: Line 1, column 16: The k of MAVG must be a whole number from 1 to 1000, not 1001

SELECT diff(v, 4) FROM t;
--! error: Line 1, column 16: The option of DIFF must be a whole number from 0 to 3, not 4

SELECT diff(k) FROM t;
--! error: Line 1, column 13: DIFF takes a number, a BOOLEAN or a TIMESTAMP, not VARCHAR

SELECT derivative(v, 1s, 2) FROM t;
--! error: Line 1, column 26: The ignore_negative of DERIVATIVE must be a whole number from 0 to 1, not 2

SELECT derivative(v, 1s, 0) FROM (SELECT v FROM t);
--! error: Line 1, column 8: DERIVATIVE needs a time column, but its input has no TIMESTAMP column; select one in the subquery or cast one

SELECT statecount(v, 'IN', 1) FROM t;
--! error: Line 1, column 22: The operator of STATECOUNT must be 'LT', 'LE', 'GT', 'GE', 'EQ' or 'NE'

SELECT diff(v), count(*) FROM t;
--! error: Line 1, column 8: DIFF gives several rows, so it cannot be selected beside COUNT; use two queries

SELECT sum(diff(v)) FROM t;
--! error: Line 1, column 12: Aggregate expressions cannot be nested; compute the inner one in a subquery

SELECT diff(v) FROM t GROUP BY k;
--! error: Line 1, column 8: DIFF cannot be used with GROUP BY; write PARTITION BY instead

SELECT diff(v) FROM t SAMPLE BY 1s;
--! error: Line 1, column 8: DIFF cannot be used with SAMPLE BY; put one of them in a subquery

SELECT stateduration(v, 'GT', 1, 2s) FROM t;
--! error: Line 1, column 34: The unit of STATEDURATION must be one of a unit, such as 1s or 1m

-- A bare number is so many ticks.
SELECT derivative(v, 2000, 0) FROM t WHERE k = 'b';
--> derivative(v, 2000, 0)
--> -5.0
