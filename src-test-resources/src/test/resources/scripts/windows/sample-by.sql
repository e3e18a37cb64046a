--! connect: dialect=questdb

CREATE TABLE t (ts TIMESTAMP, k SYMBOL, v DOUBLE) TIMESTAMP(ts);
INSERT INTO t VALUES
  ('2024-01-03 00:10:00', 'a', 1), ('2024-01-03 00:20:00', 'b', 2), ('2024-01-03 00:50:00', 'a', NULL),
  ('2024-01-03 03:15:00', 'a', 7);

-- The time column is the start of the sample, and the other plain items are keys.
SELECT ts, k, first(v), last(v), last_not_null(v), count() FROM t SAMPLE BY 1h;
--> ts                  | k | first | last | last_not_null | count
--> 2024-01-03 00:00:00 | a | 1.0   | NULL | 1.0           | 2
--> 2024-01-03 00:00:00 | b | 2.0   | 2.0  | 2.0           | 1
--> 2024-01-03 03:00:00 | a | 7.0   | 7.0  | 7.0           | 1
--! plan has: TimeWindow

-- Every key gets every sample from the first to the last, in time order.
SELECT ts, k, max(v) FROM t SAMPLE BY 1h FILL(PREV);
--> ts                  | k | max
--> 2024-01-03 00:00:00 | a | 1.0
--> 2024-01-03 00:00:00 | b | 2.0
--> 2024-01-03 01:00:00 | a | 1.0
--> 2024-01-03 01:00:00 | b | 2.0
--> 2024-01-03 02:00:00 | a | 1.0
--> 2024-01-03 02:00:00 | b | 2.0
--> 2024-01-03 03:00:00 | a | 7.0
--> 2024-01-03 03:00:00 | b | 2.0

SELECT ts, min(v), max(v), sum(v), count() FROM t SAMPLE BY 1h FILL(NULL, PREV, LINEAR, 0);
--> ts                  | min  | max | sum               | count
--> 2024-01-03 00:00:00 | 1.0  | 2.0 | 3.0               | 3
--> 2024-01-03 01:00:00 | NULL | 2.0 | 4.333333333333333 | 0
--> 2024-01-03 02:00:00 | NULL | 2.0 | 5.666666666666666 | 0
--> 2024-01-03 03:00:00 | 7.0  | 7.0 | 7.0               | 1

SELECT ts, count() FROM t SAMPLE BY 2h FROM '2024-01-02T23:00:00' TO '2024-01-03T07:00:00' FILL(0);
--> ts                  | count
--> 2024-01-02 23:00:00 | 3
--> 2024-01-03 01:00:00 | 0
--> 2024-01-03 03:00:00 | 1
--> 2024-01-03 05:00:00 | 0

SELECT ts, count() FROM t SAMPLE BY 1h FILL(0) ALIGN TO FIRST OBSERVATION;
--> ts                  | count
--> 2024-01-03 00:10:00 | 3
--> 2024-01-03 01:10:00 | 0
--> 2024-01-03 02:10:00 | 0
--> 2024-01-03 03:10:00 | 1

SELECT ts, count() FROM t SAMPLE BY 1h ALIGN TO CALENDAR WITH OFFSET '00:15';
--> ts                  | count
--> 2024-01-02 23:15:00 | 1
--> 2024-01-03 00:15:00 | 2
--> 2024-01-03 03:15:00 | 1

SELECT ts, count() FROM t SAMPLE BY 1d ALIGN TO CALENDAR TIME ZONE 'America/New_York';
--> ts                  | count
--> 2024-01-02 05:00:00 | 4

SELECT ts, count() FROM t SAMPLE BY 6h ALIGN TO CALENDAR TIME ZONE 'Europe/Berlin';
--> ts                  | count
--> 2024-01-02 23:00:00 | 4

SELECT ts, count() FROM t SAMPLE BY 1h ALIGN TO CALENDAR TIME ZONE 'Asia/Kolkata';
--> ts                  | count
--> 2024-01-02 23:30:00 | 2
--> 2024-01-03 00:30:00 | 1
--> 2024-01-03 02:30:00 | 1

-- These weeks start on Monday.
SELECT ts, count() FROM t SAMPLE BY 1w;
--> ts                  | count
--> 2024-01-01 00:00:00 | 4

SELECT ts, upper(k), count() FROM t SAMPLE BY 1M ORDER BY ts, 2 DESC LIMIT 1;
--> ts                  | upper | count
--> 2024-01-01 00:00:00 | B     | 1

-- Plain items beside a row-by-row function are no keys.
SELECT k, diff(v) FROM t;
--> k | diff
--> b | 1.0
--> a | NULL
--> a | 5.0

SELECT ts, min(v), max(v) FROM t SAMPLE BY 1h FILL(1, 2, 3);
--! error: Line 1, column 47: FILL needs one value for each select item that it fills: 2, not 3

SELECT ts, count() FROM t SAMPLE BY 1h ALIGN TO CALENDAR TIME ZONE 'Mars';
--! error: Line 1, column 68: Unknown time zone; write a name such as 'Europe/Berlin'

SELECT ts, count() FROM t SAMPLE BY 1h ALIGN TO NOON;
--! error: Line 1, column 49: Write ALIGN TO CALENDAR or ALIGN TO FIRST OBSERVATION

SELECT ts, count() FROM t SAMPLE BY 0s;
--! error: Line 1, column 27: The size of SAMPLE BY must be longer than zero
