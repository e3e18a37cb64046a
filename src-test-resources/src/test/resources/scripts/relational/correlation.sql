CREATE TABLE box (id INT, size INT, shelf VARCHAR);
INSERT INTO box VALUES (1, 30, 'top'), (2, 50, 'top'), (3, 70, 'low'), (4, NULL, NULL);
CREATE VIEW turned AS SELECT size + 1 AS bigger, shelf, id FROM box;

-- The outer row is that of the derived table, view or CTE, whatever it reorders and computes.
SELECT id, bigger, (SELECT count(*) FROM box b WHERE b.id < t.id) AS n FROM turned t;
--> id | bigger | n
--> 1  | 31     | 0
--> 2  | 51     | 1
--> 3  | 71     | 2
--> 4  | NULL   | 3
--! unordered

WITH c AS (SELECT size * 2 AS twice, id FROM box)
SELECT twice, EXISTS (SELECT 1 FROM box WHERE size > c.twice) AS beaten FROM c;
--> twice | beaten
--> 60    | true
--> 100   | false
--> 140   | false
--> NULL  | false
--! unordered

CREATE TABLE kept (id INT, size INT, n BIGINT);
INSERT INTO kept
SELECT id, size, (SELECT count(*) FROM box b WHERE b.size <= d.size) FROM (SELECT size, id FROM box) d;
SELECT * FROM kept;
--> id | size | n
--> 1  | 30   | 1
--> 2  | 50   | 2
--> 3  | 70   | 3
--> 4  | NULL | 0
--! unordered

CREATE VIEW ranked AS SELECT id, (SELECT count(*) FROM box b WHERE b.size > o.size) AS above FROM box o;
SELECT above, (SELECT max(id) FROM ranked i WHERE i.above = r.above) AS twin FROM ranked r;
--> above | twin
--> 2     | 1
--> 1     | 2
--> 0     | 4
--> 0     | 4
--! unordered

SELECT id, (SELECT (SELECT min(z.size) FROM box z WHERE z.id > x.id AND z.shelf = y.shelf)
  FROM box y WHERE y.id = x.id + 1) AS m FROM box x;
--> id | m
--> 1  | 50
--> 2  | 70
--> 3  | NULL
--> 4  | NULL
--! unordered

SELECT id FROM box x WHERE (SELECT min(y.id) FROM box y WHERE y.shelf = x.shelf) NOT IN (SELECT 3);
--> id
--> 1
--> 2
--! unordered

SELECT id, CAST(NULL AS INT) IN (SELECT id FROM box y WHERE y.id > x.id + 1) AS i FROM box x;
--> id | i
--> 1  | NULL
--> 2  | NULL
--> 3  | false
--> 4  | false
--! unordered

-- A row differs from another if any part does, whatever is NULL beside it.
SELECT id, (id, size) IN (SELECT id, 30 FROM box WHERE id <> 2) AS i FROM box;
--> id | i
--> 1  | true
--> 2  | false
--> 3  | false
--> 4  | NULL
--! unordered

SELECT shelf, (SELECT count(*) + length(x.shelf) FROM box y WHERE y.shelf = x.shelf) AS n
FROM box x GROUP BY shelf HAVING EXISTS (SELECT 1 FROM box z WHERE z.shelf = x.shelf)
ORDER BY (SELECT min(size) FROM box y WHERE y.shelf = x.shelf);
--> shelf | n
--> top   | 5
--> low   | 4

SELECT shelf, (SELECT count(*) FROM box y WHERE y.id = x.id) AS n FROM box x GROUP BY shelf;
--! error: 'x.id' is not being grouped

-- An aggregate of outer columns alone is the outer query's.
SELECT (SELECT max(x.size)) AS m FROM box x;
--> m
--> 70

SELECT shelf, (SELECT count(*) FROM turned WHERE bigger > max(size)) AS n FROM box GROUP BY shelf;
--> shelf | n
--> top   | 2
--> low   | 1
--> NULL  | 0
--! unordered

SELECT shelf FROM box x GROUP BY shelf HAVING EXISTS (SELECT 1 FROM box y WHERE y.size < sum(x.size) - 45);
--> shelf
--> top

SELECT id FROM box x WHERE EXISTS (SELECT sum(x.size) FROM turned);
--! error: move the condition to HAVING

SELECT l.id, r.id AS other FROM box l RIGHT JOIN box r
  ON l.id < r.id AND EXISTS (SELECT 1 FROM box m WHERE m.id > l.id AND m.id < r.id);
--> id   | other
--> 1    | 3
--> 2    | 4
--> 1    | 4
--> NULL | 1
--> NULL | 2
--! unordered

SELECT l.id, r.id AS other FROM box l FULL JOIN box r
  ON (SELECT max(id) FROM box m WHERE m.id < l.id) = (SELECT min(id) FROM box m WHERE m.id > r.id);
--> id   | other
--> 3    | 1
--> 4    | 2
--> 1    | NULL
--> 2    | NULL
--> NULL | 4
--> NULL | 3
--! unordered

SELECT l.id FROM box l FULL JOIN box r ON EXISTS (SELECT 1 FROM box m WHERE m.id = l.id + r.id);
--! error: cannot use columns of both sides

SELECT t.id, b.id AS other, n FROM turned t LEFT JOIN box b ON b.id = t.id + 2
  LEFT JOIN LATERAL (SELECT count(*) AS n FROM box WHERE size < t.bigger OR id = b.id) c ON n > t.id;
--> id | other | n
--> 1  | 3     | 2
--> 2  | 4     | 3
--> 3  | NULL  | NULL
--> 4  | NULL  | NULL
--! unordered

SELECT b.id FROM box b RIGHT JOIN LATERAL (SELECT b.id + 1 AS n) c ON TRUE;
--! error: cannot use columns of the left side

SELECT id FROM turned t
QUALIFY row_number() OVER (ORDER BY id) > (SELECT count(*) FROM box b WHERE b.size < t.bigger);
--> id
--> 4
