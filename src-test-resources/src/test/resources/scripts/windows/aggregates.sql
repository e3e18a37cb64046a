CREATE TABLE t (ts TIMESTAMP(3), k VARCHAR, v INT);

-- Stored out of order.
INSERT INTO t VALUES
  ('2024-01-01 00:00:10', 'a', 30), ('2024-01-01 00:00:00', 'a', 10), ('2024-01-01 00:00:02', 'a', 20),
  ('2024-01-01 00:00:05', 'b', NULL), ('2024-01-01 00:00:12', 'a', 6);

SELECT k, spread(v), elapsed(ts, 1s), twa(v), irate(v), hyperloglog(v), leastsquares(v, 0, 2) FROM t GROUP BY k ORDER BY k;
--> k | spread(v) | elapsed(ts, 1s) | twa(v)             | irate(v) | hyperloglog(v) | leastsquares(v, 0, 2)
--> a | 24.0      | 12.0            | 22.166666666666668 | 3.0      | 4              | {slop:-0.100000, intercept:16.800000}
--> b | NULL      | 0.0             | NULL               | NULL     | 0              | NULL

SELECT percentile(v, 50), percentile(v, 0, 25, 100), apercentile(v, 50, 't-digest'), spread(ts) FROM t;
--> percentile(v, 50) | percentile(v, 0, 25, 100)       | apercentile(v, 50, 't-digest') | spread(ts)
--> 15.0              | [6.000000, 9.000000, 30.000000] | 15.0                           | 12000.0

SELECT leastsquares(v, 1, 1), twa(v), irate(v), elapsed(ts) FROM t WHERE v = 10;
--> leastsquares(v, 1, 1)     | twa(v) | irate(v) | elapsed(ts)
--> {slop:nan, intercept:nan} | 10.0   | 0.0      | 0.0

SELECT twa(v) FILTER (WHERE v > 10) AS twa, hyperloglog(k), hyperloglog('') FROM t;
--> twa  | hyperloglog(k) | hyperloglog('')
--> 25.0 | 2              | 1

-- In an interval, TWA and ELAPSED reach the edges that have a row beyond them.
SELECT _wstart, twa(v), elapsed(ts, 1s) FROM t WHERE k = 'a' INTERVAL(6s);
--> _wstart             | twa(v)             | elapsed(ts, 1s)
--> 2024-01-01 00:00:00 | 19.999166631938657 | 6.0
--> 2024-01-01 00:00:06 | 24.336388398066344 | 6.0
--> 2024-01-01 00:00:12 | 6.0                | 0.0

-- A bin includes its upper bound.
SELECT histogram(v, 'user_input', '[6, 10, 25.5, 1e7]', 0) AS bin FROM t;
--> bin
--> {"lower_bin":6, "upper_bin":10, "count":1}
--> {"lower_bin":10, "upper_bin":25.5, "count":1}
--> {"lower_bin":25.5, "upper_bin":1e+07, "count":1}

SELECT histogram(v, 'linear_bin', '{"start": 20, "width": -10, "count": 1, "infinity": true}', 1) AS bin FROM t;
--> bin
--> {"lower_bin":-inf, "upper_bin":10, "count":0.500000}
--> {"lower_bin":10, "upper_bin":20, "count":0.250000}
--> {"lower_bin":20, "upper_bin":inf, "count":0.250000}

SELECT _wstart, histogram(v, 'LOG_BIN', '{"start": 1, "factor": 10, "count": 2, "infinity": false}', 0) AS bin FROM t INTERVAL(10s);
--> _wstart             | bin
--> 2024-01-01 00:00:00 | {"lower_bin":1, "upper_bin":10, "count":1}
--> 2024-01-01 00:00:00 | {"lower_bin":10, "upper_bin":100, "count":1}
--> 2024-01-01 00:00:10 | {"lower_bin":1, "upper_bin":10, "count":1}
--> 2024-01-01 00:00:10 | {"lower_bin":10, "upper_bin":100, "count":1}

-- In a window join they go by the times of the probe.
SELECT a.ts, twa(b.v), irate(b.v), elapsed(b.ts, 1s), percentile(b.v, 50), first(b.v), last(b.v)
  FROM t a LEFT WINDOW JOIN t b ON a.k = b.k WINDOW_OFFSET(-8s, 0s);
--> ts                  | twa(b.v) | irate(b.v) | elapsed(b.ts, 1s) | percentile(b.v, 50) | first(b.v) | last(b.v)
--> 2024-01-01 00:00:00 | 10.0     | 0.0        | 0.0               | 10.0                | 10         | 10
--> 2024-01-01 00:00:02 | 15.0     | 5.0        | 2.0               | 15.0                | 10         | 20
--> 2024-01-01 00:00:05 | NULL     | NULL       | 0.0               | NULL                | NULL       | NULL
--> 2024-01-01 00:00:10 | 25.0     | 1.25       | 8.0               | 25.0                | 20         | 30
--> 2024-01-01 00:00:12 | 18.0     | 3.0        | 2.0               | 18.0                | 30         | 6

SELECT percentile(v) FROM t;
--! error: Line 1, column 8: Too few arguments; write PERCENTILE(x, percent [, ...])

SELECT percentile(v, 101) FROM t;
--! error: Line 1, column 22: The percent of PERCENTILE must be from 0 to 100, not 101

SELECT percentile(v, v) FROM t;
--! error: Line 1, column 22: The percent of PERCENTILE must be written as a number

SELECT percentile(v, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11) FROM t;
--! error: Line 1, column 53: PERCENTILE takes at most 10 percents

SELECT apercentile(v, 1, 'other') FROM t;
--! error: Line 1, column 26: The algorithm of APERCENTILE must be 'default' or 't-digest'

SELECT spread(k) FROM t;
--! error: Line 1, column 15: SPREAD takes a number or a TIMESTAMP, not VARCHAR

SELECT spread(*) FROM t;
--! error: Line 1, column 15: SPREAD takes one expression here, not *

SELECT spread() FROM t;
--! error: Line 1, column 8: Too few arguments; write SPREAD(x)

SELECT twa(DISTINCT v) FROM t;
--! error: Line 1, column 8: TWA takes no DISTINCT or ALL; use a subquery

SELECT spread(max(v)) FROM t;
--! error: Line 1, column 15: SPREAD cannot contain an aggregate or a window function; compute it in a subquery

SELECT csum(v) OVER () FROM t;
--! error: Line 1, column 8: CSUM takes no OVER; put PARTITION BY after WHERE

SELECT v FROM t WHERE spread(v) > 1;
--! error: Line 1, column 23: Aggregate expression is illegal in WHERE clause

SELECT elapsed(v) FROM t;
--! error: Line 1, column 16: ELAPSED takes a TIMESTAMP, not INTEGER

SELECT elapsed(ts, 1u) FROM t;
--! error: Line 1, column 20: The unit of ELAPSED is finer than the time column, which is a TIMESTAMP(3)

SELECT twa(v) FROM (SELECT v FROM t);
--! error: Line 1, column 8: TWA needs a time column, but its input has no TIMESTAMP column; select one in the subquery or cast one

SELECT histogram(v, 'user_input', '[2, 1]', 0) FROM t;
--! error: Line 1, column 35: The bins of HISTOGRAM must have finite bounds that ascend

SELECT histogram(v, 'user_input', '[1, 2', 0) FROM t;
--! error: Line 1, column 35: The bins of HISTOGRAM are not valid JSON

SELECT histogram(v, 'log_bin', '{"start": 0, "factor": 2, "count": 2, "infinity": false}', 0) FROM t;
--! error: Line 1, column 32: The bins of HISTOGRAM must have finite bounds that ascend

SELECT histogram(v, 'linear_bin', '{"start": 0, "width": 2, "count": 1001, "infinity": false}', 0) FROM t;
--! error: Line 1, column 35: The bins of HISTOGRAM must have a count from 1 to 1000

SELECT histogram(v, 'user_input', '[1, 2]', 0), count(*) FROM t;
--! error: Line 1, column 8: HISTOGRAM gives several rows, so it cannot be selected beside COUNT; use two queries

-- With OVER they follow the window's order if it has one, and else the time column.
SELECT v, spread(v) OVER w AS spread, twa(v) OVER w AS twa, first(v) OVER w AS earliest, irate(v) OVER w AS rate,
  first(v) OVER (ORDER BY ts DESC) AS latest, last(v) OVER () AS final, twa(v) OVER (ORDER BY ts DESC ROWS 1 PRECEDING) AS ahead
FROM t WHERE k = 'a' WINDOW w AS (ORDER BY ts ROWS 1 PRECEDING) ORDER BY ts;
--> v  | spread | twa  | earliest | rate | latest | final | ahead
--> 10 | 0.0    | 10.0 | 10       | 0.0  | 6      | 6     | 15.0
--> 20 | 10.0   | 15.0 | 10       | 5.0  | 6      | 6     | 25.0
--> 30 | 10.0   | 25.0 | 20       | 1.25 | 6      | 6     | 18.0
--> 6  | 24.0   | 18.0 | 30       | 3.0  | 6      | 6     | 6.0

SELECT k, percentile(count(*), 50) OVER () AS middle, last(last(v)) OVER (ORDER BY k) AS carried FROM t GROUP BY k ORDER BY k;
--> k | middle | carried
--> a | 2.5    | 6
--> b | 2.5    | 6

SELECT k, twa(count(*)) OVER () FROM t GROUP BY k;
--! error: TWA needs a time; order its window by a TIMESTAMP

SELECT v, count(*) FILTER (WHERE v > 10) OVER w AS n, spread(v) FILTER (WHERE v <> 30) OVER w AS spread,
  first(v) FILTER (WHERE v > 10) OVER w AS earliest, spread(DISTINCT v) OVER w AS once
FROM t WHERE k = 'a' WINDOW w AS (ORDER BY ts) ORDER BY ts;
--> v  | n | spread | earliest | once
--> 10 | 0 | 0.0    | NULL     | 0.0
--> 20 | 1 | 10.0   | 20       | 10.0
--> 30 | 2 | 10.0   | 20       | 20.0
--> 6  | 2 | 14.0   | 20       | 24.0

SELECT last_row(v) FILTER (WHERE v > 10) OVER () FROM t;
--! error: LAST_ROW takes no FILTER before OVER
