CREATE TABLE run (id INT, lane VARCHAR, lap INT, ts TIMESTAMP);
INSERT INTO run VALUES (1, 'in', 5, '2024-03-01 10:00:00'), (2, 'out', 7, '2024-03-01 11:00:00'),
  (3, 'in', 11, '2024-03-02 10:00:00'), (4, 'in', 13, '2024-03-03 10:00:00'), (5, NULL, 17, '2024-03-03 12:00:00');

-- A window keeps every part of those that it builds on.
SELECT id, sum(lap) OVER (ORDERED ROWS 1 PRECEDING) AS pair, sum(lap) OVER ordered AS total
FROM run WINDOW Lanes AS (PARTITION BY lane), ordered AS (lanes ORDER BY id);
--> id | pair | total
--> 5  | 17   | 17
--> 1  | 5    | 5
--> 3  | 16   | 16
--> 4  | 24   | 29
--> 2  | 7    | 7
--! unordered

-- A rank ignores the frame, and two windows may be alike.
SELECT id, rank() OVER w AS place, lag(lap) OVER w AS previous, sum(lap) OVER v AS pair
FROM run WINDOW w AS (ORDER BY id ROWS 1 PRECEDING), v AS (ORDER BY id ROWS 1 PRECEDING);
--> id | place | previous | pair
--> 1  | 1     | NULL     | 5
--> 2  | 2     | 5        | 12
--> 3  | 3     | 7        | 18
--> 4  | 4     | 11       | 24
--> 5  | 5     | 13       | 30
--! unordered

SELECT lane, rank() OVER w AS place FROM run GROUP BY lane WINDOW w AS (ORDER BY sum(lap));
--> lane | place
--> out  | 1
--> NULL | 2
--> in   | 3
--! unordered

SELECT sum(lap) OVER (w ORDER BY lap) FROM run WINDOW w AS (ORDER BY id);
--! error: cannot replace its ORDER BY

SELECT sum(lap) OVER v FROM run WINDOW v AS (w), w AS (v);
--! error: builds on itself

WITH RUN AS (SELECT max(lap) AS lap FROM run), Best AS (SELECT lap + 1 AS lap FROM Run)
SELECT lap, (SELECT count(*) FROM run) AS n FROM BEST;
--> lap | n
--> 18  | 1

WITH RECURSIVE Steps (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM steps WHERE n < 3) SELECT n FROM STEPS;
--> n
--> 1
--> 2
--> 3
--! unordered

-- Without RECURSIVE, the name inside is the table's.
WITH run AS (SELECT 0 AS id UNION ALL SELECT id FROM run WHERE id < 3) SELECT id FROM run;
--> id
--> 0
--> 1
--> 2
--! unordered

-- In QUALIFY a column wins over an alias.
SELECT 10 - id AS id FROM run QUALIFY rank() OVER (ORDER BY id) = 1;
--> id
--> 9

SELECT lap AS id, rank() OVER (ORDER BY lap DESC) AS place FROM run QUALIFY place < 4 AND id < 5;
--> id | place
--> 13 | 2
--> 11 | 3
--! unordered

SELECT id, date_trunc('day', ts) AS d FROM run QUALIFY count(*) OVER (PARTITION BY d) = 1;
--> id | d
--> 3  | 2024-03-02 00:00:00

SELECT lane, sum(lap) AS total FROM run GROUP BY lane QUALIFY rank() OVER (ORDER BY total) = 2;
--> lane | total
--> NULL | 17

SELECT lane FROM run GROUP BY lane QUALIFY rank() OVER (ORDER BY lap) = 2;
--! error: not being grouped

SELECT id % 2 AS odd, coalesce(lane, '-') AS l, grouping(id % 2, coalesce(lane, '-')) AS g, count(*) AS n
FROM run GROUP BY ROLLUP (id % 2, coalesce(lane, '-')) HAVING grouping(coalesce(lane, '-')) = 1 OR count(*) > 1;
--> odd  | l    | g | n
--> NULL | NULL | 3 | 5
--> 0    | NULL | 1 | 2
--> 1    | NULL | 1 | 3
--> 1    | in   | 0 | 2
--! unordered

-- A column has one value in each row, however often it is read.
SELECT count(*) AS n FROM (SELECT r - r AS d FROM (SELECT random() AS r FROM run) i) o WHERE d = 0;
--> n
--> 5

SELECT count(*) AS n FROM (SELECT random() AS r FROM range(200)) i WHERE r < 0.5 OR r >= 0.5;
--> n
--> 200

SELECT * FROM UNNEST(ARRAY[4, 5, 6], ARRAY['p'], ARRAY[7, 8]) WITH ORDINALITY AS u (x, y, z, n);
--> x | y    | z    | n
--> 4 | p    | 7    | 1
--> 5 | NULL | 8    | 2
--> 6 | NULL | NULL | 3

SELECT id, x, y FROM run, UNNEST(ARRAY[id], ARRAY[lap, -lap]) AS u (x, y) WHERE id < 3;
--> id | x    | y
--> 1  | 1    | 5
--> 1  | NULL | -5
--> 2  | 2    | 7
--> 2  | NULL | -7
--! unordered
