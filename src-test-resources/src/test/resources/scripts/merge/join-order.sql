-- Inner joins are reordered so that none is a cross product, however FROM lists them.
CREATE TABLE a (id INT, b INT);
CREATE TABLE b (id INT, c INT);
CREATE TABLE c (id INT, d INT);
CREATE TABLE d (id INT, e INT);
CREATE TABLE e (id INT, name VARCHAR);
INSERT INTO a VALUES (1, 10), (2, 20), (3, 10), (4, NULL), (5, 50), (6, 60);
INSERT INTO b VALUES (10, 100), (20, 200), (30, 300), (40, 400), (50, NULL);
INSERT INTO c VALUES (100, 7), (200, 8), (300, 9), (500, 9);
INSERT INTO d VALUES (7, 1), (8, 2), (9, 3), (6, 3);
INSERT INTO e VALUES (1, 'one'), (2, 'two'), (3, 'three'), (4, 'four');

SELECT a.id, e.name FROM a, c, e, b, d
WHERE a.b = b.id AND b.c = c.id AND c.d = d.id AND d.e = e.id ORDER BY 1;
--> id | name
--> 1 | one
--> 2 | two
--> 3 | one
--! plan lacks: NestedLoop

-- Through a derived table, beside a subquery, and with a condition on three tables.
SELECT x.id, x.name FROM (SELECT a.id, a.b, e.id AS e, e.name FROM a, e) x, d, c, b
WHERE x.b = b.id AND b.c = c.id AND c.d = d.id AND d.e = x.e AND x.id + d.id + b.id > 18
  AND EXISTS (SELECT 1 FROM a WHERE a.id = x.id) ORDER BY 1;
--> id | name
--> 2 | two
--> 3 | one
--! plan lacks: NestedLoop

-- An OR over two tables still holds for the pairs.
SELECT a.id FROM a, c, b
WHERE a.b = b.id AND b.c = c.id AND ((a.id = 1 AND c.d = 8) OR (a.id = 3 AND c.d = 7));
--> id
--> 3

-- An outer join keeps its place, and the inner joins within it are ordered by themselves.
SELECT a.id, x.e FROM a
LEFT JOIN (SELECT b.id, d.e FROM b, d, c WHERE b.c = c.id AND c.d = d.id) x ON a.b = x.id
WHERE a.id IN (2, 5) ORDER BY 1;
--> id | e
--> 2 | 2
--> 5 | NULL
--! plan lacks: NestedLoop
