-- OVER with PARTITION BY leaves ordered rows in their order, and sorts nothing.
CREATE TABLE tick (ts TIMESTAMP, id INT, sym VARCHAR, v INT);
INSERT INTO tick VALUES
  ('2024-01-01 00:00:00', 1, 'b', 10), ('2024-01-01 00:01:00', 2, 'rare', 7), ('2024-01-01 00:02:00', 3, 'a', 1),
  ('2024-01-01 00:03:00', 5, 'b', NULL), ('2024-01-01 00:03:00', 4, 'b', 30), ('2024-01-01 00:04:00', 6, NULL, 5),
  ('2024-01-01 00:06:00', 7, 'a', 2), ('2024-01-01 00:07:00', 8, 'b', 40), ('2024-01-01 00:07:00', 9, NULL, 6);

SELECT id, lag(v) OVER w AS previous, lead(sym) OVER w AS following, sum(v) OVER w AS total, rank() OVER w AS place
FROM tick WINDOW w AS (PARTITION BY sym ORDER BY ts);
--> id | previous | following | total | place
--> 1  | NULL     | b         | 10    | 1
--> 2  | NULL     | NULL      | 7     | 1
--> 3  | NULL     | a         | 1     | 1
--> 5  | 10       | b         | 40    | 2
--> 4  | NULL     | b         | 40    | 2
--> 6  | NULL     | NULL      | 5     | 1
--> 7  | 1        | NULL      | 3     | 2
--> 8  | 30       | NULL      | 80    | 4
--> 9  | 5        | NULL      | 11    | 2
--! plan lacks: ColumnarSort

SELECT id, max(v) OVER (PARTITION BY sym ORDER BY ts RANGE BETWEEN 3 MINUTES PRECEDING AND 1 MINUTE PRECEDING) AS recent,
  row_number() OVER (PARTITION BY sym ORDER BY ts, id) AS by_id, row_number() OVER (PARTITION BY sym ORDER BY v DESC NULLS LAST) AS by_value,
  count(*) OVER (PARTITION BY sym) AS n
FROM tick QUALIFY id <= 5;
--> id | recent | by_id | by_value | n
--> 1  | NULL   | 1     | 3        | 4
--> 2  | NULL   | 1     | 1        | 1
--> 3  | NULL   | 1     | 2        | 2
--> 5  | 10     | 3     | 4        | 4
--> 4  | 10     | 2     | 2        | 4
--! plan lacks: ColumnarSort

-- These only count rows, so the times are not even looked at.
SELECT id, lag(id, 2) OVER w AS earlier, sum(v) OVER (w ROWS 1 PRECEDING) AS pair, row_number() OVER w AS n
FROM tick WHERE sym IN ('a', 'b') WINDOW w AS (PARTITION BY sym ORDER BY ts);
--> id | earlier | pair | n
--> 1  | NULL    | 10   | 1
--> 3  | NULL    | 1    | 1
--> 5  | NULL    | 10   | 2
--> 4  | 1       | 30   | 3
--> 7  | NULL    | 3    | 2
--> 8  | 5       | 70   | 4

SELECT id, row_number() OVER (PARTITION BY sym) AS n FROM tick WHERE id > 4;
--> id | n
--> 5  | 1
--> 6  | 1
--> 7  | 1
--> 8  | 2
--> 9  | 2

-- So a time join above it needs no sort either.
SELECT a.id, b.change FROM tick a
LEFT ASOF JOIN (SELECT ts, v - lag(v) OVER (PARTITION BY sym ORDER BY ts) AS change FROM tick WHERE sym = 'a') b ON a.ts >= b.ts
WHERE a.id > 6;
--> id | change
--> 7  | 1
--> 8  | 1
--> 9  | 1
--! plan lacks: ColumnarSort

SELECT id FROM tick LATEST ON ts PARTITION BY sym;
--> id
--> 2
--> 7
--> 8
--> 9

-- An order that is not that of the input.
SELECT id, sum(v) OVER (PARTITION BY sym ORDER BY CAST(ts AS TIME) RANGE BETWEEN CURRENT ROW AND INTERVAL '4' MINUTE FOLLOWING) AS soon
FROM tick WHERE sym = 'a';
--> id | soon
--> 3  | 3
--> 7  | 2
