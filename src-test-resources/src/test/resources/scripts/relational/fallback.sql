CREATE TABLE m (ts TIMESTAMP(9), sensor VARCHAR, n INT, v DOUBLE);
INSERT INTO m VALUES
  ('2024-01-01 00:00:00.000000001', 'a', 3, 1.5),
  ('2024-01-01 00:00:00.000000002', 'b', 1, NULL),
  ('2024-01-01 00:00:01', 'a', NULL, 2.5),
  ('2024-01-01 00:00:01', NULL, 2, -1),
  ('2024-01-01 00:00:03', 'b', 1, 4),
  ('2024-01-01 00:00:04', 'a', 5, NULL),
  ('2024-01-01 00:01:00', 'c', NULL, NULL);

SELECT * FROM UNNEST(ARRAY[3, 1]) WITH ORDINALITY AS t (x, i);
--> x | i
--> 3 | 1
--> 1 | 2
--! plan has: EnumerableFallback

-- Times keep every digit on their way through an array.
SELECT t FROM (SELECT array_agg(ts ORDER BY ts DESC) AS times FROM m WHERE sensor = 'b'), UNNEST(times) AS u (t);
--> t
--> 2024-01-01 00:00:03
--> 2024-01-01 00:00:00.000000002

SELECT n, x FROM m, UNNEST(ARRAY[n, n * 10]) AS u (x) WHERE n > 2;
--> n | x
--> 3 | 3
--> 3 | 30
--> 5 | 5
--> 5 | 50

SELECT cardinality(ARRAY(SELECT ts FROM m WHERE n = 1)) AS c;
--> c
--> 2

SELECT count(*) AS c FROM m TABLESAMPLE BERNOULLI (100);
--> c
--> 7

SELECT count(*) <= 7 AS fits FROM m TABLESAMPLE BERNOULLI (50);
--> fits
--> true

SELECT window_start, window_end, count(*) AS c, min(ts) AS t
FROM TABLE(TUMBLE(TABLE m, DESCRIPTOR(ts), INTERVAL '2' SECOND)) GROUP BY window_start, window_end;
--> window_start        | window_end          | c | t
--> 2024-01-01 00:00:00 | 2024-01-01 00:00:02 | 4 | 2024-01-01 00:00:00.000000001
--> 2024-01-01 00:00:02 | 2024-01-01 00:00:04 | 1 | 2024-01-01 00:00:03
--> 2024-01-01 00:00:04 | 2024-01-01 00:00:06 | 1 | 2024-01-01 00:00:04
--> 2024-01-01 00:01:00 | 2024-01-01 00:01:02 | 1 | 2024-01-01 00:01:00

SELECT window_start, n FROM TABLE(HOP(TABLE m, DESCRIPTOR(ts), INTERVAL '2' SECOND, INTERVAL '4' SECOND)) WHERE n > 2;
--> window_start        | n
--> 2024-01-01 00:00:00 | 3
--> 2023-12-31 23:59:58 | 3
--> 2024-01-01 00:00:04 | 5
--> 2024-01-01 00:00:02 | 5



SELECT * FROM (SELECT sensor, n FROM m) PIVOT (sum(n) FOR sensor IN ('a' AS a, 'b' AS b));
--> a | b
--> 8 | 2
