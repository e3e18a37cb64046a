CREATE TABLE m (ts TIMESTAMP(9), sensor VARCHAR, n INT, v DOUBLE);
INSERT INTO m VALUES
  ('2024-01-01 00:00:00.000000001', 'a', 3, 1.5),
  ('2024-01-01 00:00:00.000000002', 'b', 1, NULL),
  ('2024-01-01 00:00:01', 'a', NULL, 2.5),
  ('2024-01-01 00:00:01', NULL, 2, -1),
  ('2024-01-01 00:00:03', 'b', 1, 4),
  ('2024-01-01 00:00:04', 'a', 5, NULL),
  ('2024-01-01 00:01:00', 'c', NULL, NULL);
CREATE TABLE s (sensor VARCHAR, site VARCHAR, level INT);
INSERT INTO s VALUES ('a', 'north', 3), ('b', 'south', NULL), ('d', 'north', 1), (NULL, 'west', 2);

SELECT ts FROM m WHERE ts = (SELECT min(ts) FROM m WHERE n = 1);
--> ts
--> 2024-01-01 00:00:00.000000002

SELECT (SELECT n FROM m) AS x;
--! error: more than one row

SELECT sensor FROM s WHERE sensor IN (SELECT sensor FROM m);
--> sensor
--> a
--> b

-- A NULL in the list makes NOT IN unknown for every value that is not in it.
SELECT sensor FROM s WHERE sensor NOT IN (SELECT sensor FROM m);
--> sensor

SELECT level, level IN (SELECT n FROM m WHERE n > 1) AS i, level > ALL (SELECT n FROM m WHERE n < 3) AS a FROM s;
--> level | i     | a
--> 3     | true  | true
--> NULL  | NULL  | NULL
--> 1     | false | false
--> 2     | true  | false

-- A count over no rows is 0, and a NULL key finds nothing.
SELECT sensor, (SELECT count(*) FROM m WHERE m.sensor = s.sensor) AS c FROM s;
--> sensor | c
--> a      | 3
--> b      | 2
--> d      | 0
--> NULL   | 0
--! plan has: ColumnarLookup

SELECT sensor FROM s WHERE NOT EXISTS (SELECT 1 FROM m WHERE m.sensor = s.sensor AND m.n >= s.level);
--> sensor
--> b
--> d
--> NULL

SELECT sensor, level IN (SELECT n FROM m WHERE m.sensor = s.sensor) AS i FROM s;
--> sensor | i
--> a      | true
--> b      | NULL
--> d      | false
--> NULL   | false

SELECT sensor, (SELECT ts FROM m WHERE m.sensor = s.sensor ORDER BY ts LIMIT 1) AS t FROM s;
--> sensor | t
--> a      | 2024-01-01 00:00:00.000000001
--> b      | 2024-01-01 00:00:00.000000002
--> d      | NULL
--> NULL   | NULL

-- An outer row's time becomes the range of the inner scan.
SELECT n, (SELECT count(*) FROM (SELECT 1 FROM m AS b WHERE b.ts < a.ts LIMIT 9)) AS earlier FROM m AS a;
--> n    | earlier
--> 3    | 0
--> 1    | 1
--> NULL | 2
--> 2    | 2
--> 1    | 4
--> 5    | 5
--> NULL | 6
--! plan has: range=

SELECT s.sensor, x.n FROM s LEFT JOIN LATERAL (
  SELECT n FROM m WHERE m.sensor = s.sensor AND n IS NOT NULL ORDER BY n DESC LIMIT 2) AS x ON TRUE;
--> sensor | n
--> a      | 5
--> a      | 3
--> b      | 1
--> b      | 1
--> d      | NULL
--> NULL   | NULL

-- The innermost query reads the rows of both queries around it.
SELECT sensor FROM s WHERE EXISTS (
  SELECT 1 FROM m WHERE m.sensor = s.sensor AND EXISTS (
    SELECT 1 FROM s AS o WHERE o.level = m.n AND o.site = s.site));
--> sensor
--> a

SELECT s.sensor, (
  SELECT max(b.v) FROM m AS a ASOF JOIN (SELECT * FROM m WHERE sensor = s.sensor) AS b ON a.ts >= b.ts) AS hi
FROM s;
--> sensor | hi
--> a      | 2.5
--> b      | 4.0
--> d      | NULL
--> NULL   | NULL

SELECT s.sensor, m.n FROM s JOIN m ON s.sensor = m.sensor AND m.n IN (SELECT level FROM s);
--> sensor | n
--> a      | 3
--> b      | 1
--> b      | 1

-- A value that equals the only one in the list may still differ from the NULL beside it.
SELECT level, level <> ANY (SELECT n FROM m WHERE n = 1 OR n IS NULL) AS differs,
  level = ALL (SELECT n FROM m WHERE n = 1) AS same FROM s;
--> level | differs | same
--> 3     | true    | false
--> NULL  | NULL    | NULL
--> 1     | NULL    | true
--> 2     | true    | false

SELECT level FROM s WHERE level <> ANY (SELECT n FROM m WHERE n = 1) OR site = 'south';
--> level
--> 3
--> NULL
--> 2

SELECT count(*) AS c FROM s WHERE 1 <= ANY (SELECT count(*) FROM m GROUP BY sensor);
--> c
--> 4

SELECT level, sum((SELECT count(*) FROM m WHERE m.n = s.level)) OVER (ORDER BY level) AS running FROM s;
--> level | running
--> 1     | 2
--> 2     | 3
--> 3     | 4
--> NULL  | 4
