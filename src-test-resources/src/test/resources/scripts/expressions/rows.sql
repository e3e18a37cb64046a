CREATE TABLE points (a INT, b INT, x DOUBLE, ts TIMESTAMP(3));
INSERT INTO points VALUES (1, 10, 0.5, '2024-01-01'), (2, 20, NULL, '2024-01-02'), (3, 40, 1.5, '2024-01-03');

-- Rows that are written out compare field by field, and NULL may leave the result unknown.
SELECT a, (a, x) = (2, 1.0) AS same, (a, x) < (2, 1.0) AS less, (ts, a) > ('2024-01-02', 1) AS later,
  ROW(ROW(a, b), a) = ROW(ROW(1, 10), 1) AS nested FROM points ORDER BY a;
--> a | same  | less  | later | nested
--> 1 | false | true  | false | true
--> 2 | NULL  | NULL  | true  | false
--> 3 | false | false | true  | false

-- Nested values of different types are brought to one.
SELECT a, r = s AS same, r < s AS less, ARRAY[ROW(a, b)] = ARRAY[ROW(2, 20)] AS listed
FROM (SELECT a, b, ROW(ROW(ts, b), x) AS r,
  ROW(ROW(CAST(ts AS TIMESTAMP(9)), CAST(20 AS BIGINT)), x) AS s FROM points) ORDER BY a;
--> a | same  | less  | listed
--> 1 | false | true  | false
--> 2 | true  | false | true
--> 3 | false | false | false

WITH nested AS (SELECT ROW(ROW(a % 2, 'k'), 2) AS r FROM points)
SELECT (SELECT count(*) FROM (SELECT r FROM nested GROUP BY r)) AS grouped,
  (SELECT count(DISTINCT r) FROM nested) AS counted,
  (SELECT count(*) FROM nested l JOIN nested m ON l.r = m.r) AS joined,
  (SELECT count(*) FROM (SELECT r FROM nested UNION SELECT r FROM nested)) AS united;
--> grouped | counted | joined | united
--> 2       | 2       | 5      | 2

SELECT s.r[CAST(2 AS BIGINT)] AS b FROM (SELECT ROW(a, b) AS r FROM points WHERE a = 1) s;
--> b
--> 10

SELECT (a, b) = (1, 2, 3) FROM points;
--! error: Unequal number of entries in ROW expressions
