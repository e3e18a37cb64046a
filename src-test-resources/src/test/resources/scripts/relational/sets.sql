CREATE TABLE m (ts TIMESTAMP(9), sensor VARCHAR, n INT, v DOUBLE);
INSERT INTO m VALUES
  ('2024-01-01 00:00:00.000000001', 'a', 3, 1.5),
  ('2024-01-01 00:00:00.000000002', 'b', 1, NULL),
  ('2024-01-01 00:00:01', 'a', NULL, 2.5),
  ('2024-01-01 00:00:01', NULL, 2, -1),
  ('2024-01-01 00:00:03', 'b', 1, 4),
  ('2024-01-01 00:00:04', 'a', 5, NULL),
  ('2024-01-01 00:01:00', 'c', NULL, NULL);

SELECT n FROM m UNION SELECT 7 UNION SELECT 1;
--> n
--> 3
--> 1
--> NULL
--> 2
--> 5
--> 7

-- Branches are cast to a common type.
SELECT ts FROM m WHERE n = 3 UNION ALL SELECT CAST('2024-01-01 00:00:05.5' AS TIMESTAMP(3));
--> ts
--> 2024-01-01 00:00:00.000000001
--> 2024-01-01 00:00:05.5

SELECT * FROM (SELECT n AS x FROM m UNION ALL SELECT v FROM m) WHERE x > 2;
--> x
--> 3.0
--> 5.0
--> 2.5
--> 4.0

SELECT n FROM m INTERSECT SELECT n FROM m WHERE sensor <> 'b' ORDER BY n;
--> n
--> 3
--> 5
--> NULL

SELECT ts FROM m WHERE n IN (1, 3) EXCEPT SELECT ts FROM m WHERE sensor = 'a' ORDER BY ts;
--> ts
--> 2024-01-01 00:00:00.000000002
--> 2024-01-01 00:00:03

SELECT sensor FROM m INTERSECT ALL SELECT * FROM (VALUES ('a'), ('a'), ('b'), ('z'), (NULL)) ORDER BY 1;
--> sensor
--> a
--> a
--> b
--> NULL

SELECT sensor FROM m EXCEPT ALL SELECT * FROM (VALUES ('a'), ('a'), ('b'), ('z'), (NULL)) ORDER BY 1;
--> sensor
--> a
--> b
--> c

-- No column is needed, but the rows still have to be distinct.
SELECT count(*) AS c FROM (SELECT sensor FROM m UNION SELECT sensor FROM m);
--> c
--> 4

WITH RECURSIVE r (t, i) AS (
  SELECT min(ts), 1 FROM m UNION ALL SELECT t + 1s, i + 1 FROM r WHERE i < 3)
SELECT * FROM r;
--> t                             | i
--> 2024-01-01 00:00:00.000000001 | 1
--> 2024-01-01 00:00:01.000000001 | 2
--> 2024-01-01 00:00:02.000000001 | 3

-- UNION ends a cycle, and LIMIT ends a recursion that has no end.
WITH RECURSIVE r (i) AS (SELECT 0 UNION SELECT mod(i + 1, 3) FROM r) SELECT * FROM r;
--> i
--> 0
--> 1
--> 2

WITH RECURSIVE r (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM r) SELECT * FROM r LIMIT 2;
--> i
--> 1
--> 2
