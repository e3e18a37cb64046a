-- Which column a join takes as the time of a table, a subquery or another join.
CREATE TABLE parcels (id INT, sent TIMESTAMP(3), arrived TIMESTAMP(3));

INSERT INTO parcels VALUES (1, '2025-01-01 00:00:10', '2025-01-01 00:00:40'), (2, '2025-01-01 00:00:20', '2025-01-01 00:00:30');

CREATE TABLE ticks (ts TIMESTAMP(3), n INT);

INSERT INTO ticks VALUES ('2025-01-01 00:00:10', 10), ('2025-01-01 00:00:20', 20), ('2025-01-01 00:00:30', 30), ('2025-01-01 00:00:40', 40);

-- The first TIMESTAMP column, unless another is named or compared.
SELECT p.id, t.n FROM parcels p ASOF JOIN ticks t;
--> id | n
--> 1  | 10
--> 2  | 20

SELECT p.id, t.n FROM parcels p TIMESTAMP(arrived) ASOF JOIN ticks t;
--> id | n
--> 2  | 30
--> 1  | 40

SELECT parcels.id, t.n FROM (parcels TIMESTAMP(arrived)) ASOF JOIN ticks t;
--> id | n
--> 2  | 30
--> 1  | 40

SELECT p.id, t.n FROM parcels p LEFT ASOF JOIN ticks t ON p.arrived > t.ts;
--> id | n
--> 2  | 20
--> 1  | 30

SELECT p.id, t.n FROM parcels p LEFT WINDOW JOIN ticks t WINDOW_TIME(p.arrived, t.ts) WINDOW_OFFSET(0s, 0s);
--> id | n
--> 2  | 30
--> 1  | 40

-- In a subquery, the item that stems from the time column beats an earlier TIMESTAMP.
SELECT p.id, t.n FROM (SELECT id, arrived, sent + 10s AS later FROM parcels) p ASOF JOIN ticks t;
--> id | n
--> 1  | 20
--> 2  | 30

SELECT p.id, t.n FROM (SELECT id, arrived FROM parcels) p ASOF JOIN ticks t;
--> id | n
--> 2  | 30
--> 1  | 40

WITH p (id, second, first) AS (SELECT id, arrived, sent FROM parcels) SELECT p.id, t.n FROM p ASOF JOIN ticks t;
--> id | n
--> 1  | 10
--> 2  | 20

-- A join has its driver's time, whichever side that is.
SELECT p.id, u.n FROM ticks t RIGHT ASOF JOIN parcels p ON t.ts > p.sent ASOF JOIN ticks u;
--> id | n
--> 1  | 10
--> 2  | 20

-- A table without a time column takes no part in the choice.
SELECT p.id, t.n FROM (VALUES (2)) v (id) JOIN parcels p USING (id) ASOF JOIN ticks t;
--> id | n
--> 2  | 20

-- Equal days are a key beside an inequality, and dates take a tolerance.
SELECT p.id, t.n FROM parcels p LEFT ASOF JOIN ticks t ON timetruncate(p.sent, 20s) = timetruncate(t.ts, 20s) AND p.sent < t.ts;
--> id | n
--> 1  | NULL
--> 2  | 30

SELECT b.d FROM (VALUES (DATE '2025-01-03'), (DATE '2025-01-09')) a (d) ASOF LEFT JOIN (VALUES (DATE '2025-01-01')) b (d) ON a.d >= b.d TOLERANCE 2d;
--> d
--> 2025-01-01
--> NULL

-- Subqueries in ON may test either side.
SELECT p.id, t.n FROM parcels p LEFT ASOF JOIN ticks t
ON t.n IN (SELECT n - 20 FROM ticks) AND p.id = (SELECT max(id) FROM parcels);
--> id | n
--> 1  | NULL
--> 2  | 20

-- Window functions and ORDER BY run over the windows' results.
SELECT p.id, sum(count(t.n)) OVER (ORDER BY p.sent) AS running
FROM parcels p LEFT WINDOW JOIN ticks t WINDOW_OFFSET(0s, 1m) ORDER BY count(*);
--> id | running
--> 2  | 7
--> 1  | 4

-- With GROUP BY, a window join aggregates its pairs like any join.
SELECT t.n, count(*) AS parcels FROM parcels p LEFT WINDOW JOIN ticks t WINDOW_OFFSET(0s, 10s) GROUP BY t.n ORDER BY t.n;
--> n  | parcels
--> 10 | 1
--> 20 | 2
--> 30 | 1

-- Each aggregate of a chain sees its own window; without aggregates each driver row comes once.
SELECT p.id, sum(t.n) AS behind, sum(u.n) AS ahead FROM parcels p
WINDOW JOIN ticks t RANGE BETWEEN 1m PRECEDING AND CURRENT ROW EXCLUDE PREVAILING
WINDOW JOIN ticks u RANGE BETWEEN 5 seconds FOLLOWING AND p.id * 10 seconds FOLLOWING;
--> id | behind | ahead
--> 1  | 10     | 30
--> 2  | 30     | 90

SELECT p.id FROM parcels p WINDOW JOIN ticks t RANGE BETWEEN 1m PRECEDING AND 1m FOLLOWING;
--> id
--> 1
--> 2

--! connect: dialect=questdb
CREATE TABLE parcels (id INT, sent TIMESTAMP, arrived TIMESTAMP, ok BOOLEAN, weight DOUBLE) TIMESTAMP(sent);

INSERT INTO parcels VALUES (1, '2025-01-01T00:00:10Z', '2025-01-01T00:00:40Z', true, NULL), (2, '2025-01-01T00:00:20Z', '2025-01-01T00:00:30Z', true, 1.5), (3, '2025-01-01T00:00:35Z', '2025-01-01T00:00:50Z', true, 0.5);

-- A subquery keeps a time column that it does not select, and ORDER BY moves it.
SELECT * FROM (SELECT id FROM parcels) a LT JOIN (SELECT id, ok FROM parcels) b;
--> id | id1  | ok
--> 1  | NULL | false
--> 2  | 1    | true
--> 3  | 2    | true

SELECT a.id, b.id FROM (SELECT id FROM parcels ORDER BY arrived) a ASOF JOIN parcels b;
--> id | id_2
--> 2  | 2
--> 1  | 3
--> 3  | 3

-- An equality of the times changes nothing.
SELECT a.id, b.id FROM parcels a LT JOIN parcels b ON a.sent = b.sent;
--> id | id_2
--> 1  | NULL
--> 2  | 1
--> 3  | 2

SELECT id FROM parcels ORDER BY weight;
--> id
--> 3
--> 2
--> 1

SELECT id FROM parcels LIMIT -2;
--> id
--> 2
--> 3

SELECT id FROM parcels LIMIT 1, 2;
--> id
--> 2

SELECT id FROM parcels ORDER BY id DESC LIMIT -3, -1;
--> id
--> 3
--> 2

SELECT id FROM parcels LIMIT 1, -1;
--> id
--> 2

SELECT id FROM parcels LIMIT -1, 2;
--! error: must also stop from the end

SELECT id % 2 AS odd, count(), id % 2 + sum(id) FROM parcels ORDER BY odd;
--> odd | count | column
--> 0   | 1     | 2
--> 1   | 2     | 5
