--! connect: timeZone=Europe/Berlin

-- Clocks went forward on 31 March 2024, and back on 27 October.
CREATE TABLE t (ts TIMESTAMP(3), v INT);
INSERT INTO t VALUES
  ('2024-03-31 00:30:00', 1), ('2024-03-31 23:30:00', 2), ('2024-04-01 00:30:00', 3),
  ('2024-10-27 02:30:00+02:00', 4), ('2024-10-27 02:30:00+01:00', 5);

SELECT _wstart, _wend, _wduration / 3600000 AS hours, sum(v) FROM t INTERVAL(1d);
--> _wstart             | _wend               | hours | sum(v)
--> 2024-03-31 00:00:00 | 2024-04-01 00:00:00 | 23    | 3
--> 2024-04-01 00:00:00 | 2024-04-02 00:00:00 | 24    | 3
--> 2024-10-27 00:00:00 | 2024-10-28 00:00:00 | 25    | 9

-- 24h lies on UTC.
SELECT _wstart, _wduration / 3600000 AS hours, sum(v) FROM t INTERVAL(24h);
--> _wstart             | hours | sum(v)
--> 2024-03-30 01:00:00 | 24    | 1
--> 2024-03-31 01:00:00 | 24    | 5
--> 2024-10-27 02:00:00 | 24    | 9

-- Sliding days keep their times of day.
SELECT _wstart, _wend, sum(v) FROM t INTERVAL(1d) SLIDING(12h);
--> _wstart             | _wend               | sum(v)
--> 2024-03-30 12:00:00 | 2024-03-31 12:00:00 | 1
--> 2024-03-31 00:00:00 | 2024-04-01 00:00:00 | 3
--> 2024-03-31 12:00:00 | 2024-04-01 12:00:00 | 5
--> 2024-04-01 00:00:00 | 2024-04-02 00:00:00 | 3
--> 2024-10-26 12:00:00 | 2024-10-27 12:00:00 | 9
--> 2024-10-27 00:00:00 | 2024-10-28 00:00:00 | 9

-- No window starts in the hour that the clocks skip.
SELECT _wstart, _wend, sum(v) FROM t WHERE v = 2 INTERVAL(1d) SLIDING(1h) LIMIT 4;
--> _wstart             | _wend               | sum(v)
--> 2024-03-31 00:00:00 | 2024-04-01 00:00:00 | 2
--> 2024-03-31 01:00:00 | 2024-04-01 01:00:00 | 2
--> 2024-03-31 03:00:00 | 2024-04-01 03:00:00 | 2
--> 2024-03-31 04:00:00 | 2024-04-01 04:00:00 | 2

-- Weeks start on Thursday, as the epoch does.
SELECT _wstart, sum(v) FROM t INTERVAL(1w);
--> _wstart             | sum(v)
--> 2024-03-28 00:00:00 | 6
--> 2024-10-24 00:00:00 | 9

SELECT _wstart, _wend, sum(v) FROM t INTERVAL(1n);
--> _wstart             | _wend               | sum(v)
--> 2024-03-01 00:00:00 | 2024-04-01 00:00:00 | 3
--> 2024-04-01 00:00:00 | 2024-05-01 00:00:00 | 3
--> 2024-10-01 00:00:00 | 2024-11-01 00:00:00 | 9

SELECT _wstart, _wend, sum(v) FROM t INTERVAL(1n, 1w);
--> _wstart             | _wend               | sum(v)
--> 2024-03-08 00:00:00 | 2024-04-08 00:00:00 | 6
--> 2024-10-08 00:00:00 | 2024-11-08 00:00:00 | 9

SELECT _wstart, _wend, sum(v) FROM t INTERVAL(1y, 6n);
--> _wstart             | _wend               | sum(v)
--> 2023-07-01 00:00:00 | 2024-07-01 00:00:00 | 6
--> 2024-07-01 00:00:00 | 2025-07-01 00:00:00 | 9

SELECT _wstart, _wduration / 3600000 AS hours, sum(v) FROM t
  WHERE ts >= '2024-10-26' AND ts < '2024-10-29' INTERVAL(1d) FILL(VALUE, 0);
--> _wstart             | hours | sum(v)
--> 2024-10-26 00:00:00 | 24    | 0
--> 2024-10-27 00:00:00 | 25    | 9
--> 2024-10-28 00:00:00 | 24    | 0

SELECT _wstart, sum(v) FROM t WHERE ts >= '2024-02-15' AND ts < '2024-06-01' INTERVAL(1n) FILL(PREV);
--> _wstart             | sum(v)
--> 2024-02-01 00:00:00 | NULL
--> 2024-03-01 00:00:00 | 3
--> 2024-04-01 00:00:00 | 3
--> 2024-05-01 00:00:00 | 3
