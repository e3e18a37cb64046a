-- The spellings of a time join in standard SQL.
CREATE TABLE deal (ts TIMESTAMP, id INT, sym VARCHAR);
INSERT INTO deal VALUES
  ('2024-01-01 00:00:01', 1, 'a'), ('2024-01-01 00:00:03', 2, 'b'), ('2024-01-01 00:00:05', 3, 'a'),
  ('2024-01-01 00:00:07', 4, NULL), ('2024-01-01 00:00:09', 5, 'a');
CREATE TABLE offer (ts TIMESTAMP, n INT, sym VARCHAR, bid INT);
INSERT INTO offer VALUES
  ('2024-01-01 00:00:02', 1, 'a', 10), ('2024-01-01 00:00:03', 2, 'b', NULL), ('2024-01-01 00:00:04', 3, 'a', 12),
  ('2024-01-01 00:00:04', 4, 'a', 11), ('2024-01-01 00:00:06', 5, NULL, 30), ('2024-01-01 00:00:08', 6, 'a', 13);

-- ORDER BY is stable, so of ties the first stored wins unless a further key decides.
SELECT id,
  (SELECT n FROM offer o WHERE o.sym = d.sym AND o.ts <= d.ts ORDER BY o.ts DESC LIMIT 1) AS stable,
  (SELECT n FROM offer o WHERE o.sym = d.sym AND o.ts <= d.ts ORDER BY o.ts DESC, bid LIMIT 1) AS cheapest,
  (SELECT coalesce(bid, -1) FROM offer o WHERE o.sym = d.sym AND o.ts >= d.ts ORDER BY o.ts LIMIT 1) AS upcoming
FROM deal d ORDER BY id;
--> id | stable | cheapest | upcoming
--> 1  | NULL   | NULL     | 10
--> 2  | 2      | 2        | -1
--> 3  | 3      | 4        | 13
--> 4  | NULL   | NULL     | NULL
--> 5  | 6      | 6        | NULL
--! plan has: pick=[latest 1]
--! plan lacks: Correlate
--! plan lacks: ColumnarSort(order=[ts

-- An empty window counts 0.
SELECT id, w.* FROM deal d, LATERAL (SELECT count(*) AS n, sum(bid) AS total FROM offer o
  WHERE o.sym = d.sym AND o.ts BETWEEN d.ts - INTERVAL '3' SECOND AND d.ts) w ORDER BY id;
--> id | n | total
--> 1  | 0 | NULL
--> 2  | 1 | NULL
--> 3  | 3 | 33
--> 4  | 0 | NULL
--> 5  | 1 | 13
--! plan has: ColumnarWindowJoin

SELECT id, n FROM deal d, offer o
WHERE o.sym = d.sym AND o.ts = (SELECT max(ts) FROM offer p WHERE p.sym = o.sym AND p.ts <= d.ts) ORDER BY id, n;
--> id | n
--> 2  | 2
--> 3  | 3
--> 3  | 4
--> 5  | 6
--! plan lacks: Correlate
--! plan lacks: HashJoin

SELECT id, n FROM deal d LEFT JOIN offer o ON o.sym = d.sym AND o.ts <= d.ts
WHERE NOT EXISTS (SELECT 1 FROM offer p WHERE p.sym = o.sym AND p.ts > o.ts AND p.ts <= d.ts) ORDER BY id, n;
--> id | n
--> 1  | NULL
--> 2  | 2
--> 3  | 3
--> 3  | 4
--> 4  | NULL
--> 5  | 6
--! plan has: pick=[latest 1 with ties]

-- Here the later row must meet more than the candidate does, so it is no ASOF join.
SELECT id, n FROM deal d JOIN offer o ON o.sym = d.sym AND o.ts <= d.ts
WHERE id = 5 AND NOT EXISTS (SELECT 1 FROM offer p WHERE p.sym = o.sym AND p.ts > o.ts AND p.ts <= d.ts AND p.bid < 13) ORDER BY n;
--> id | n
--> 5  | 3
--> 5  | 4
--> 5  | 6

SELECT (SELECT n FROM offer o WHERE o.sym = d.sym AND o.ts <= d.ts) FROM deal d;
--! error: returned more than one row

-- What becomes no join still searches its key's rows for its bounds.
SELECT id, (SELECT n FROM offer o WHERE o.sym = d.sym AND d.ts - INTERVAL '3' SECOND <= o.ts AND o.ts < d.ts ORDER BY bid LIMIT 1) AS cheapest
FROM deal d ORDER BY id;
--> id | cheapest
--> 1  | NULL
--> 2  | NULL
--> 3  | 1
--> 4  | NULL
--> 5  | 6
--! plan has: bounds=

-- A row is unknown to be among others if it differs from one only where either has NULL.
SELECT x, y, (x, y) NOT IN (SELECT sym, bid FROM offer) AS missing
FROM (VALUES ('a', 10), ('a', 14), ('b', 1), ('c', 30), ('c', 31), ('c', NULL), (NULL, 99)) t (x, y) ORDER BY x NULLS LAST, y NULLS LAST;
--> x    | y    | missing
--> a    | 10   | false
--> a    | 14   | true
--> b    | 1    | NULL
--> c    | 30   | NULL
--> c    | 31   | true
--> c    | NULL | NULL
--> NULL | 99   | NULL
--! plan lacks: Correlate

-- Shift i covers [10i, 10i + 15), so it overlaps itself and its two neighbours.
CREATE TABLE shift AS SELECT x AS id, 10 * x AS opens, 10 * x + 15 AS closes FROM long_sequence(40);

SELECT count(*) AS pairs FROM shift a JOIN shift b ON a.opens < b.closes AND b.opens < a.closes;
--> pairs
--> 118
--! plan has: ColumnarUnion
--! plan lacks: NestedLoop

SELECT count(*) AS total, count(b.id) AS matched FROM shift a LEFT JOIN shift b ON a.id = b.opens OR a.opens = b.id;
--> total | matched
--> 40    | 8
--! plan lacks: NestedLoop
