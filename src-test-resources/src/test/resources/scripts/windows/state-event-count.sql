CREATE TABLE t (ts TIMESTAMP(3), s VARCHAR, v DOUBLE);
INSERT INTO t VALUES
  ('2024-01-01 00:00:00', NULL, 1), ('2024-01-01 00:00:01', 'on', 2), ('2024-01-01 00:00:02', NULL, 4),
  ('2024-01-01 00:00:03', 'on', 8), ('2024-01-01 00:00:04', NULL, 16), ('2024-01-01 00:00:07', 'off', 32),
  ('2024-01-01 00:00:08', NULL, 64);

-- Each sum shows which rows a window took.
SELECT _wstart, _wend, s, sum(v) FROM t STATE_WINDOW(s);
--> _wstart             | _wend               | s   | sum(v)
--> 2024-01-01 00:00:01 | 2024-01-01 00:00:03 | on  | 14.0
--> 2024-01-01 00:00:07 | 2024-01-01 00:00:07 | off | 32.0

SELECT _wstart, _wend, s, sum(v) FROM t STATE_WINDOW(s, 1);
--> _wstart             | _wend                   | s   | sum(v)
--> 2024-01-01 00:00:01 | 2024-01-01 00:00:06.999 | on  | 30.0
--> 2024-01-01 00:00:07 | 2024-01-01 00:00:08     | off | 96.0

SELECT _wstart, _wend, s, sum(v) FROM t STATE_WINDOW(s, 2);
--> _wstart                 | _wend               | s   | sum(v)
--> 2024-01-01 00:00:00     | 2024-01-01 00:00:03 | on  | 15.0
--> 2024-01-01 00:00:03.001 | 2024-01-01 00:00:07 | off | 48.0

-- TRUE_FOR includes its bound, and measures the extended window.
SELECT s, _wduration FROM t STATE_WINDOW(s) TRUE_FOR(2s);
--> s  | _wduration
--> on | 2000

SELECT count(*) FROM (SELECT s FROM t STATE_WINDOW(s) TRUE_FOR('2001a'));
--> count(*)
--> 0

SELECT s, _wduration FROM t STATE_WINDOW(s, 1) TRUE_FOR(1000);
--> s   | _wduration
--> on  | 5999
--> off | 1000

SELECT CASE WHEN v > 3 THEN 'high' ELSE 'low' END AS band, count(*) FROM t STATE_WINDOW(CASE WHEN v > 3 THEN 'high' ELSE 'low' END);
--> band | count(*)
--> low  | 2
--> high | 5

SELECT v > 3 AS high, count(*) FROM t STATE_WINDOW(high);
--> high  | count(*)
--> false | 2
--> true  | 5

-- One row can open and close a window; the last window is never closed.
SELECT _wstart, _wend, sum(v) FROM t EVENT_WINDOW START WITH v >= 2 END WITH s IS NOT NULL;
--> _wstart             | _wend               | sum(v)
--> 2024-01-01 00:00:01 | 2024-01-01 00:00:01 | 2.0
--> 2024-01-01 00:00:02 | 2024-01-01 00:00:03 | 12.0
--> 2024-01-01 00:00:04 | 2024-01-01 00:00:07 | 48.0

SELECT _wstart, sum(v) FROM t EVENT_WINDOW START WITH v >= 2 END WITH s IS NOT NULL TRUE_FOR(2s);
--> _wstart             | sum(v)
--> 2024-01-01 00:00:04 | 48.0

-- A gap of exactly the limit stays in the session.
SELECT _wstart, _wend, count(*) FROM t SESSION(ts, 3s);
--> _wstart             | _wend               | count(*)
--> 2024-01-01 00:00:00 | 2024-01-01 00:00:08 | 7

SELECT _wstart, _wend, count(*) FROM t SESSION(_c0, 2999a);
--> _wstart             | _wend               | count(*)
--> 2024-01-01 00:00:00 | 2024-01-01 00:00:04 | 5
--> 2024-01-01 00:00:07 | 2024-01-01 00:00:08 | 2

SELECT _wstart, _wend, sum(v) FROM t COUNT_WINDOW(4, 3);
--> _wstart             | _wend               | sum(v)
--> 2024-01-01 00:00:00 | 2024-01-01 00:00:03 | 15.0
--> 2024-01-01 00:00:03 | 2024-01-01 00:00:08 | 120.0
--> 2024-01-01 00:00:08 | 2024-01-01 00:00:08 | 64.0

-- The words of the clauses are still names.
SELECT session, fill, sample, slimit FROM (SELECT v session, v fill, v sample, v slimit FROM t) sliding LIMIT 1;
--> session | fill | sample | slimit
--> 1.0     | 1.0  | 1.0    | 1.0

SELECT count(*) FROM t STATE_WINDOW(v);
--! error: Line 1, column 37: A state must be an integer, a BOOLEAN or a string, not DOUBLE; use CASE to name its ranges

SELECT count(*) FROM t STATE_WINDOW(s, 3);
--! error: Line 1, column 40: The extend of STATE_WINDOW must be a whole number from 0 to 2, not 3

SELECT count(*) FROM t STATE_WINDOW(s) TRUE_FOR(-1s);
--! error: Line 1, column 49: TRUE_FOR cannot be negative

SELECT count(*) FROM t STATE_WINDOW(s) TRUE_FOR(1n);
--! error: Line 1, column 49: TRUE_FOR must be of a fixed length; write months as days

SELECT count(*) FROM t STATE_WINDOW(count(*));
--! error: Line 1, column 37: STATE_WINDOW cannot contain an aggregate or a window function; compute it in a subquery

SELECT count(*) FROM t SESSION(v, 1s);
--! error: Line 1, column 32: The first argument of SESSION must be a TIMESTAMP column

SELECT count(*) FROM t SESSION(ts, 0s);
--! error: Line 1, column 36: The gap of SESSION must be longer than zero

SELECT count(*) FROM t SESSION(ts, 1s) TRUE_FOR(1s);
--! error: Line 1, column 40: TRUE_FOR must follow STATE_WINDOW or EVENT_WINDOW

SELECT count(*) FROM t EVENT_WINDOW START WITH v END WITH v > 1;
--! error: Line 1, column 48: EVENT_WINDOW takes conditions, not a value of DOUBLE

SELECT count(*) FROM t EVENT_WINDOW START WITH v > (SELECT 1) END WITH v > 1;
--! error: Line 1, column 24: EVENT_WINDOW cannot contain a subquery; compute its value in FROM

SELECT count(*) FROM t COUNT_WINDOW(0);
--! error: Line 1, column 37: The size of COUNT_WINDOW must be a whole number from 1 to 2147483647, not 0

SELECT count(*) FROM t COUNT_WINDOW(2, 3);
--! error: Line 1, column 40: The step of COUNT_WINDOW must be a whole number from 1 to 2, not 3
