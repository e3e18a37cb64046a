CREATE TABLE t (ts TIMESTAMP(3), k VARCHAR, v DOUBLE);
INSERT INTO t VALUES
  ('2024-01-01 00:00:01', 'a', 10), ('2024-01-01 00:00:02', 'b', 7), ('2024-01-01 00:00:03', 'a', NULL),
  ('2024-01-01 00:00:05', 'a', 30);

CREATE VIEW a AS SELECT * FROM t WHERE k = 'a';

-- A point that lacks a neighbour is left out, and a NULL is a value unless it is ignored.
SELECT _irowts, _isfilled, interp(v) FROM a RANGE('2024-01-01 00:00:00', '2024-01-01 00:00:06') EVERY(1s) FILL(LINEAR);
--> _irowts             | _isfilled | interp(v)
--> 2024-01-01 00:00:01 | false     | 10.0
--> 2024-01-01 00:00:02 | true      | NULL
--> 2024-01-01 00:00:03 | false     | NULL
--> 2024-01-01 00:00:04 | true      | NULL
--> 2024-01-01 00:00:05 | false     | 30.0

SELECT _irowts, _isfilled, interp(v, 1) FROM a RANGE('2024-01-01 00:00:00', '2024-01-01 00:00:06') EVERY(1s) FILL(LINEAR);
--> _irowts             | _isfilled | interp(v, 1)
--> 2024-01-01 00:00:01 | false     | 10.0
--> 2024-01-01 00:00:02 | true      | 15.0
--> 2024-01-01 00:00:03 | true      | 20.0
--> 2024-01-01 00:00:04 | true      | 25.0
--> 2024-01-01 00:00:05 | false     | 30.0

SELECT k, _irowts, _irowts_origin, interp(v) FROM t PARTITION BY k RANGE('2024-01-01 00:00:01.5', '2024-01-01 00:00:06') EVERY(2s) FILL(PREV);
--> k | _irowts               | _irowts_origin      | interp(v)
--> a | 2024-01-01 00:00:01.5 | 2024-01-01 00:00:01 | 10.0
--> a | 2024-01-01 00:00:03.5 | 2024-01-01 00:00:03 | NULL
--> a | 2024-01-01 00:00:05.5 | 2024-01-01 00:00:05 | 30.0
--> b | 2024-01-01 00:00:03.5 | 2024-01-01 00:00:02 | 7.0
--> b | 2024-01-01 00:00:05.5 | 2024-01-01 00:00:02 | 7.0

SELECT _irowts, interp(v, 1) FROM a RANGE('2024-01-01 00:00:00', '2024-01-01 00:00:06') EVERY(2s) FILL(NEAR);
--> _irowts             | interp(v, 1)
--> 2024-01-01 00:00:00 | 10.0
--> 2024-01-01 00:00:02 | 10.0
--> 2024-01-01 00:00:04 | 30.0
--> 2024-01-01 00:00:06 | 30.0

-- Rows outside the range count.
SELECT interp(v) + 1 AS x, interp(k) FROM t RANGE('2024-01-01 00:00:04') FILL(NEXT);
--> x    | interp(k)
--> 31.0 | a

SELECT _irowts, interp(v), interp(k) FROM t WHERE v > 99 RANGE('2024-01-01', '2024-03-01') EVERY(1n) FILL(VALUE, 0, 'none');
--> _irowts             | interp(v) | interp(k)
--> 2024-01-01 00:00:00 | 0.0       | none
--> 2024-02-01 00:00:00 | 0.0       | none
--> 2024-03-01 00:00:00 | 0.0       | none

SELECT count(*) FROM (SELECT interp(v) FROM t RANGE('2024-01-01 00:00:00', '2024-01-01 00:00:09') EVERY(1s) FILL(NEXT));
--> count(*)
--> 6

SELECT _irowts, interp(v) FROM t RANGE('2024-01-01 00:00:00', '2024-01-01 00:00:09') EVERY(2s) FILL(NONE);
--> _irowts             | interp(v)
--> 2024-01-01 00:00:02 | 7.0

SELECT interp(v) FROM t RANGE('2024-01-01', '2025-01-01') EVERY(1s) FILL(PREV);
--! error: FILL would make 31622401 rows, and the limit is 10 million in all; narrow the time range or lengthen the step

SELECT interp(v) FROM t;
--! error: Line 1, column 8: INTERP needs RANGE(first, last) EVERY(step) FILL(mode) after WHERE

SELECT interp(v) FROM t RANGE('2024-01-01', '2024-01-02') FILL(PREV);
--! error: Line 1, column 25: Write RANGE(first, last) EVERY(step) FILL(mode), or RANGE(time) FILL(mode)

SELECT interp(v) FROM t RANGE('2024-01-01', '2024-01-02') EVERY(0s) FILL(PREV);
--! error: Line 1, column 65: The step of EVERY must be longer than zero

SELECT interp(v) FROM t RANGE(ts) FILL(PREV);
--! error: Line 1, column 31: RANGE takes a constant time, such as '2024-01-31 12:00:00'

SELECT max(v) FROM t RANGE('2024-01-01') FILL(PREV);
--! error: Line 1, column 22: RANGE gives the points of INTERP, so the query must select INTERP(x)

SELECT interp(v), k FROM t RANGE('2024-01-01') FILL(PREV);
--! error: Line 1, column 19: Expression 'k' is not being grouped

SELECT interp(v) FROM t RANGE(NULL) FILL(PREV);
--! error: An end of RANGE is NULL or no time; write one such as '2024-01-31 12:00:00'
