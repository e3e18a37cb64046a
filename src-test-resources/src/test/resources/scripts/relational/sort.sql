CREATE TABLE m (ts TIMESTAMP(9), sensor VARCHAR, n INT, v DOUBLE);
INSERT INTO m VALUES
  ('2024-01-01 00:00:00.000000001', 'a', 3, 1.5),
  ('2024-01-01 00:00:00.000000002', 'b', 1, NULL),
  ('2024-01-01 00:00:01', 'a', NULL, 2.5),
  ('2024-01-01 00:00:01', NULL, 2, -1),
  ('2024-01-01 00:00:03', 'b', 1, 4),
  ('2024-01-01 00:00:04', 'a', 5, NULL),
  ('2024-01-01 00:01:00', 'c', NULL, NULL);

-- Equal keys keep their stored order.
SELECT sensor, n FROM m ORDER BY sensor;
--> sensor | n
--> a      | 3
--> a      | NULL
--> a      | 5
--> b      | 1
--> b      | 1
--> c      | NULL
--> NULL   | 2

SELECT sensor, v FROM m ORDER BY v DESC NULLS LAST, sensor NULLS FIRST;
--> sensor | v
--> b      | 4.0
--> a      | 2.5
--> a      | 1.5
--> NULL   | -1.0
--> a      | NULL
--> b      | NULL
--> c      | NULL

SELECT n FROM m ORDER BY ts LIMIT 3 OFFSET 1;
--> n
--> 1
--> NULL
--> 2
--! plan lacks: Sort

SELECT ts, sensor FROM m ORDER BY ts DESC LIMIT 4;
--> ts                  | sensor
--> 2024-01-01 00:01:00 | c
--> 2024-01-01 00:00:04 | a
--> 2024-01-01 00:00:03 | b
--> 2024-01-01 00:00:01 | a

SELECT n FROM m ORDER BY n DESC NULLS LAST LIMIT 2 OFFSET 1;
--> n
--> 3
--> 2

SELECT n FROM m LIMIT 0;
--> n

SELECT n FROM m OFFSET 5;
--> n
--> 5
--> NULL

-- A filter above a limit sees only the rows that the limit leaves.
SELECT * FROM (SELECT n FROM m ORDER BY n LIMIT 3) WHERE n > 1;
--> n
--> 2

-- Text is in the order of its code points, and the two zeros are equal.
SELECT s FROM (VALUES ('😀'), ('ｚ'), ('b'), ('B'), ('')) AS t (s) ORDER BY s;
--> s
--> ''
--> B
--> b
--> ｚ
--> 😀

SELECT i FROM (VALUES (1, 0e0), (2, -0e0), (3, CAST('NaN' AS DOUBLE)), (4, -1e300), (5, 0e0)) AS t (i, d) ORDER BY d;
--> i
--> 4
--> 1
--> 2
--> 5
--> 3

SELECT x FROM (VALUES (10.5), (-2.25), (9.75)) AS t (x) ORDER BY x DESC;
--> x
--> 10.50
--> 9.75
--> -2.25
