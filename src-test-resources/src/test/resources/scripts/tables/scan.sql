--! connect: clock=2024-01-01T00:00:03Z

CREATE TABLE t (id INT, ts TIMESTAMP(3), v INT);
INSERT INTO t VALUES (1, '2024-01-01 00:00:01', 1), (2, '2024-01-01 00:00:02', 2), (3, '2024-01-01 00:00:02', 3), (4, '2024-01-01 00:00:02.001', 4), (5, '2024-01-01 00:00:03', 5);

-- An ordered table is cut to the range exactly, so no filter is left.
SELECT id FROM t WHERE ts > '2024-01-01 00:00:01' AND '2024-01-01 00:00:03' > ts;
--> id
--> 2
--> 3
--> 4
--! plan has: range=
--! plan lacks: Filter
SELECT id FROM t WHERE ts = '2024-01-01 00:00:02';
--> id
--> 2
--> 3
SELECT id FROM t WHERE ts BETWEEN now() - 1s AND now() AND v <> 3;
--> id
--> 2
--> 4
--> 5
--! plan has: range=

-- A bound may lie between two of the column's ticks.
SELECT id FROM t WHERE ts >= '2024-01-01 00:00:02.0005';
--> id
--> 4
--> 5
SELECT id FROM t WHERE ts > '2024-01-01 00:00:02.0005';
--> id
--> 4
--> 5
SELECT id FROM t WHERE ts <= '2024-01-01 00:00:02.0005';
--> id
--> 1
--> 2
--> 3
SELECT id FROM t WHERE ts < '2024-01-01 00:00:02.0005';
--> id
--> 1
--> 2
--> 3
SELECT count(*) AS n FROM t WHERE ts = '2024-01-01 00:00:02.0005';
--> n
--> 0
SELECT count(*) AS n FROM t WHERE ts > CAST(NULL AS TIMESTAMP);
--> n
--> 0

-- A bound from an outer row changes with that row.
SELECT id, (SELECT v FROM t b WHERE b.ts > a.ts ORDER BY ts, id LIMIT 1) AS later FROM t a ORDER BY id;
--> id | later
--> 1  | 2
--> 2  | 4
--> 3  | 4
--> 4  | 5
--> 5  | NULL

-- Only the columns in use are read.
SELECT sum(v) AS total FROM t;
--> total
--> 15
--! plan has: columns=[v]

-- One late row ends the order: the filter stays and a sort appears.
SELECT id FROM t ORDER BY ts LIMIT 1;
--> id
--> 1
--! plan lacks: Sort
INSERT INTO t VALUES (6, '2024-01-01 00:00:00', 6), (7, NULL, 7);
SELECT id FROM t ORDER BY ts LIMIT 1;
--> id
--> 6
--! plan has: Sort
SELECT id FROM t WHERE ts < '2024-01-01 00:00:02' ORDER BY id;
--> id
--> 1
--> 6
--! plan has: Filter
