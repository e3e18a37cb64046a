-- Aggregates of a window join are computed inside it, with the answers that its pairs would give.
CREATE TABLE a (ts TIMESTAMP(3), id INT, k VARCHAR);
INSERT INTO a VALUES
  ('2024-01-01 00:00:01.200', 1, 'x'), ('2024-01-01 00:00:02.500', 2, 'y'),
  ('2024-01-01 00:00:04', 3, 'x'), ('2024-01-01 00:00:09', 4, 'x'), ('2024-01-01 00:00:09', 5, NULL);
CREATE TABLE b (ts TIMESTAMP(6), id INT, k VARCHAR, v DOUBLE);
INSERT INTO b VALUES
  ('2024-01-01 00:00:01', 11, 'x', 1), ('2024-01-01 00:00:01.900', 12, 'x', 2),
  ('2024-01-01 00:00:02.500', 13, 'y', 0), ('2024-01-01 00:00:04', 14, 'x', 4),
  ('2024-01-01 00:00:04.000001', 15, 'x', NULL), ('2024-01-01 00:00:07', 16, 'z', 8);

-- An empty window is one row of NULLs.
SELECT a.id, count(*), count(b.v), sum(b.v), last(b.id) FROM a LEFT WINDOW JOIN b ON a.k = b.k WINDOW_OFFSET(-3s, 1s);
--> id | count(*) | count(b.v) | sum(b.v) | last(b.id)
--> 1  | 2        | 2          | 3.0      | 12
--> 2  | 1        | 1          | 0.0      | 13
--> 3  | 4        | 3          | 7.0      | 15
--> 4  | 1        | 0          | NULL     | NULL
--> 5  | 1        | 0          | NULL     | NULL
--! plan has: ColumnarWindowJoin
--! plan lacks: ColumnarAggregate

-- In the RANGE form it is no row.
SELECT a.id, count(*), avg(b.v) FROM a WINDOW JOIN b ON (k)
RANGE BETWEEN 3 seconds PRECEDING AND 1 second FOLLOWING EXCLUDE PREVAILING;
--> id | count(*) | avg(b.v)
--> 1  | 2        | 1.5
--> 2  | 1        | 0.0
--> 3  | 4        | 2.3333333333333335
--> 4  | 0        | NULL
--> 5  | 0        | NULL
--! plan has: aggregates=[COUNT(), AVG(

-- WHERE guards the arguments, and a window that loses all its rows vanishes.
SELECT a.id, sum(CAST(8 AS INT) / CAST(b.v AS INT)) FROM a LEFT WINDOW JOIN b ON a.k = b.k WINDOW_OFFSET(-3s, 1s)
WHERE b.v <> 0 HAVING count(*) > 1;
--> id | sum(CAST(8 AS INT) / CAST(b.v AS INT))
--> 1  | 12
--> 3  | 14
--! plan has: ColumnarWindowJoin

-- Arguments may read the driver, and functions need not slide.
SELECT a.id, sum(a.id * b.v), count(DISTINCT b.k), percentile(b.v, 50) FROM a LEFT WINDOW JOIN b WINDOW_OFFSET(-3s, 1s);
--> id | sum(a.id * b.v) | count(DISTINCT b.k) | percentile(b.v, 50)
--> 1  | 3.0             | 1                   | 1.5
--> 2  | 6.0             | 2                   | 1.0
--> 3  | 21.0            | 2                   | 1.5
--> 4  | 32.0            | 1                   | 8.0
--> 5  | 40.0            | 1                   | 8.0
--! plan has: ColumnarWindowJoin

SELECT a.id, sum(b.v) FROM a LEFT WINDOW JOIN b WINDOW_OFFSET(-9s, 0s) JLIMIT 2;
--> id | sum(b.v)
--> 1  | 1.0
--> 2  | 3.0
--> 3  | 3.0
--> 4  | 3.0
--> 5  | 3.0
--! plan has: pick=[earliest 2]

-- A condition on the pairs needs the pairs.
SELECT a.id, count(b.id) FROM a LEFT WINDOW JOIN b ON a.k <> b.k WINDOW_OFFSET(-3s, 1s);
--> id | count(b.id)
--> 1  | 0
--> 2  | 2
--> 3  | 1
--> 4  | 1
--> 5  | 0
--! plan has: ColumnarAggregate

-- Nothing is subtracted, so a huge value leaves no trace once it has left the window.
CREATE TABLE digits (n INT);
INSERT INTO digits VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
CREATE TABLE spiky AS
SELECT TIMESTAMP '2024-01-01 00:00:00' + (10 * x.n + y.n) * 1s AS ts,
  CASE WHEN x.n = 2 AND y.n = 0 THEN 1e300 ELSE 1e0 END AS v
FROM digits x, digits y;

SELECT total, count(*) FROM (
  SELECT l.ts, sum(r.v) AS total FROM spiky l LEFT WINDOW JOIN spiky r WINDOW_OFFSET(-19s, 0s))
WHERE ts >= '2024-01-01 00:00:19' GROUP BY total ORDER BY total;
--> total   | count(*)
--> 20.0    | 61
--> 1.0E300 | 20
