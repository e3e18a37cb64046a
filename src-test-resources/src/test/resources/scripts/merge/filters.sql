-- Which filters may move below a join, and what a scan learns from the other input's filter.
CREATE TABLE a (ts TIMESTAMP(3), id INT, k VARCHAR);
INSERT INTO a VALUES
  ('2024-01-01 00:00:01.200', 1, 'x'), ('2024-01-01 00:00:02.500', 2, 'y'),
  ('2024-01-01 00:00:04', 3, 'x'), ('2024-01-01 00:00:09', 4, 'x'), ('2024-01-01 00:00:09', 5, NULL);
CREATE TABLE b (ts TIMESTAMP(6), id INT, k VARCHAR, v DOUBLE);
INSERT INTO b VALUES
  ('2024-01-01 00:00:01', 11, 'x', 1), ('2024-01-01 00:00:01.900', 12, 'x', 2),
  ('2024-01-01 00:00:02.500', 13, 'y', 0), ('2024-01-01 00:00:04', 14, 'x', 4),
  ('2024-01-01 00:00:04.000001', 15, 'x', NULL), ('2024-01-01 00:00:07', 16, 'z', 8);

-- A filter on the probe judges the match; below the join it would let row 12 win for row 4.
SELECT a.id, b.id FROM a LEFT ASOF JOIN b ON a.k = b.k WHERE b.v < 3;
--> id | id
--> 1  | 11
--> 2  | 13
--! plan has: ColumnarFilter(condition=[<(

-- In ON it chooses the candidates.
SELECT a.id, b.id FROM a LEFT ASOF JOIN b ON a.k = b.k AND b.v < 3;
--> id | id
--> 1  | 11
--> 2  | 13
--> 3  | 12
--> 4  | 12
--> 5  | NULL

-- A condition on the driver alone leaves the other driver rows unmatched.
SELECT a.id, b.id FROM a LEFT ASOF JOIN b ON a.k = b.k AND a.id > 2;
--> id | id
--> 1  | NULL
--> 2  | NULL
--> 3  | 14
--> 4  | 15
--> 5  | NULL

-- Looking back, the probe gets the upper end of the driver's range and never the lower.
SELECT a.id, b.id FROM a LEFT ASOF JOIN b ON a.k = b.k
WHERE a.ts >= TIMESTAMP '2024-01-01 00:00:08' AND a.ts < TIMESTAMP '2024-01-01 00:00:10';
--> id | id
--> 4  | 15
--> 5  | NULL
--! plan has: table=[b], columns=[ts, id, k], order=[ts], range=[ts <= 2024-01-01 00:00:10

-- A window gives it both ends, each moved by its offset.
SELECT a.id, b.id FROM a LEFT WINDOW JOIN b WINDOW_OFFSET(-2100ms, 1ms)
WHERE a.ts = TIMESTAMP '2024-01-01 00:00:04';
--> id | id
--> 3  | 12
--> 3  | 13
--> 3  | 14
--> 3  | 15
--! plan has: table=[b], columns=[ts, id], order=[ts], range=[ts >= 2024-01-01 00:00:01.9:

-- Truncation widens the range to whole buckets.
SELECT a.id, b.id FROM a JOIN b ON timetruncate(a.ts, 1s) = timetruncate(b.ts, 1s)
WHERE a.ts = '2024-01-01 00:00:01.200';
--> id | id
--> 1  | 11
--> 1  | 12

-- The prevailing row may lie anywhere before the window.
SELECT a.id, max(b.id) FROM a WINDOW JOIN b ON (k) RANGE BETWEEN 1 second PRECEDING AND CURRENT ROW
WHERE a.ts > '2024-01-01 00:00:08';
--> id | max(b.id)
--> 4  | 15
--> 5  | NULL

-- In an ordinary inner join the probe's range also holds for the driver.
SELECT a.id, b.id FROM a JOIN b ON a.ts = b.ts WHERE b.ts > TIMESTAMP '2024-01-01 00:00:03';
--> id | id
--> 3  | 14
--! plan has: table=[a], columns=[ts, id], order=[ts], range=[ts >= 2024-01-01 00:00:03

-- A full join keeps the probe rows outside the range, so nothing moves.
SELECT a.id, b.id FROM a FULL JOIN b ON a.ts = b.ts WHERE a.ts IS NULL OR a.ts > '2024-01-01 00:00:03';
--> id   | id
--> NULL | 11
--> NULL | 12
--> 3    | 14
--> NULL | 15
--> NULL | 16
--> 4    | NULL
--> 5    | NULL
--! plan lacks: range=

-- A range that ends with time itself does not overflow.
CREATE TABLE fine (ts TIMESTAMP(9), id INT);
INSERT INTO fine VALUES ('2024-01-01 00:00:04.000000001', 21);

SELECT fine.id, b.id FROM fine LEFT WINDOW JOIN b WINDOW_OFFSET(-1us, 1d)
WHERE fine.ts <= CAST('2262-04-11 23:47:16' AS TIMESTAMP(9));
--> id | id
--> 21 | 14
--> 21 | 15
--> 21 | 16

-- The driver's key prunes a supertable's children.
CREATE STABLE s (ts TIMESTAMP, v INT) TAGS (k VARCHAR(8));
INSERT INTO s1 USING s TAGS ('x') VALUES ('2024-01-01 00:00:00', 1);
INSERT INTO s2 USING s TAGS ('y') VALUES ('2024-01-01 00:00:00', 2);

SELECT a.id, s.v FROM a LEFT ASOF JOIN s ON a.k = s.k WHERE a.k = 'y';
--> id | v
--> 2  | 2
--! plan has: partitions=
