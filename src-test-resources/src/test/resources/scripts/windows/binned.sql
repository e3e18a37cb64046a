--! connect: dialect=iotdb;timeZone=Europe/Berlin

CREATE TABLE t (time TIMESTAMP TIME, device STRING TAG, v INT32 FIELD);
INSERT INTO t VALUES
  ('2024-03-31 00:10:00', 'a', 1), ('2024-03-31 00:50:00', 'b', 2), ('2024-03-31 23:30:00', 'a', 4),
  ('2024-04-01 00:30:00', 'a', 8);

-- Grouping by a binned time runs as a time window.
SELECT device, date_bin(1h, time, '2024-01-01 00:20:00') AS hour, sum(v) FROM t GROUP BY 1, 2;
--> device | hour                | sum(v)
--> a      | 2024-03-30 23:20:00 | 1
--> b      | 2024-03-31 00:20:00 | 2
--> a      | 2024-03-31 23:20:00 | 4
--> a      | 2024-04-01 00:20:00 | 8
--! plan has: TimeWindow

SELECT timetruncate(time, 1d) AS day, last(v), count(*) FROM t GROUP BY 1;
--> day                 | last(v) | count(*)
--> 2024-03-31 00:00:00 | 4       | 3
--> 2024-04-01 00:00:00 | 8       | 1
--! plan has: TimeWindow

SELECT date_bin(1d, time) AS day, sum(v) FROM t GROUP BY 1;
--> day                 | sum(v)
--> 2024-03-30 01:00:00 | 3
--> 2024-03-31 01:00:00 | 12
--! plan has: TimeWindow

SELECT date_bin(1mo, time) AS month, sum(v) FROM t GROUP BY 1;
--> month               | sum(v)
--> 2024-03-01 01:00:00 | 15
--! plan has: TimeWindow

-- A group, unlike an interval, knows nothing of its neighbours.
SELECT timetruncate(time, 1d) AS day, elapsed(time, 1m) FROM t GROUP BY 1;
--> day                 | elapsed(time, 1m)
--> 2024-03-31 00:00:00 | 1340.0
--> 2024-04-01 00:00:00 | 0.0

-- Rows without a time form a group.
SELECT date_bin(1d, ts, '2000-01-01') AS day, count(*) FROM (SELECT CASE WHEN v > 1 THEN time END AS ts FROM t ORDER BY 1) GROUP BY 1 ORDER BY 1;
--> day                 | count(*)
--> 2024-03-31 00:00:00 | 2
--> 2024-04-01 00:00:00 | 1
--> NULL                | 1
