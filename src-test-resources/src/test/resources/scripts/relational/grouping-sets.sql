-- Grouping sets over an input that must not be computed once for each set.

CREATE TABLE sales (shop VARCHAR, item VARCHAR, n INTEGER);
INSERT INTO sales VALUES ('a', 'x', 1), ('a', 'x', 2), ('a', 'y', 4), ('b', NULL, 8);
CREATE VIEW totals AS SELECT shop, item, sum(n) AS n FROM sales GROUP BY shop, item;

SELECT shop, item, grouping(shop, item) AS level, count(*) AS parts, sum(n) AS n,
  count(DISTINCT item) AS items, max(n) FILTER (WHERE n < 4) AS small
FROM totals GROUP BY ROLLUP (shop, item) ORDER BY level, shop, item;
--> shop | item | level | parts | n  | items | small
--> a    | x    | 0     | 1     | 3  | 1     | 3
--> a    | y    | 0     | 1     | 4  | 1     | NULL
--> b    | NULL | 0     | 1     | 8  | 0     | NULL
--> a    | NULL | 1     | 2     | 7  | 2     | 3
--> b    | NULL | 1     | 1     | 8  | 0     | NULL
--> NULL | NULL | 3     | 3     | 15 | 2     | 3

-- Only a set without keys has a row when the input has none.
SELECT shop, count(*) AS parts, sum(n) AS n, array_agg(n) AS every
FROM totals WHERE n < 0 GROUP BY GROUPING SETS ((shop), (), ());
--> shop | parts | n    | every
--> NULL | 0     | NULL | NULL
--> NULL | 0     | NULL | NULL

-- A random value is drawn once, so the groups add up to their total.
SELECT sum(CASE WHEN level = 0 THEN r ELSE -r END) AS difference
FROM (
  SELECT grouping(shop) AS level, sum(r) AS r
  FROM (SELECT shop, CAST(random() * 1000000 AS BIGINT) AS r FROM sales) GROUP BY ROLLUP (shop));
--> difference
--> 0

-- Each level has 8 sets, and so counts 8 rows for each of the level below.
WITH
  a AS (SELECT shop, item, n, count(*) AS c FROM sales GROUP BY CUBE (shop, item, n)),
  b AS (SELECT shop, item, n, sum(c) AS c FROM a GROUP BY CUBE (shop, item, n)),
  c AS (SELECT shop, item, n, sum(c) AS c FROM b GROUP BY CUBE (shop, item, n)),
  d AS (SELECT shop, item, n, sum(c) AS c FROM c GROUP BY CUBE (shop, item, n)),
  e AS (SELECT shop, item, n, sum(c) AS c FROM d GROUP BY CUBE (shop, item, n)),
  f AS (SELECT shop, item, n, sum(c) AS c FROM e GROUP BY CUBE (shop, item, n))
SELECT sum(c) AS counted FROM f;
--> counted
--> 1048576

-- A set that is named twice gives its groups twice, of the same rows.
SELECT shop, group_id() AS again, sum(n) AS n FROM sales
GROUP BY GROUPING SETS ((shop), (), (shop), ()) ORDER BY shop, again;
--> shop | again | n
--> a    | 0     | 7
--> a    | 1     | 7
--> b    | 0     | 8
--> b    | 1     | 8
--> NULL | 0     | 15
--> NULL | 1     | 15

-- The last level has one set 8 times, and those below it repeat theirs too.
WITH
  a AS (SELECT shop, count(*) AS c FROM sales GROUP BY shop, CUBE (shop, shop, shop)),
  b AS (SELECT shop, sum(c) AS c FROM a GROUP BY shop, CUBE (shop, shop, shop)),
  c AS (SELECT shop, sum(c) AS c FROM b GROUP BY shop, CUBE (shop, shop, shop)),
  d AS (SELECT shop, sum(c) AS c FROM c GROUP BY shop, CUBE (shop, shop, shop)),
  e AS (SELECT shop, sum(c) AS c FROM d GROUP BY shop, ROLLUP (shop, shop, shop), ROLLUP (shop))
SELECT count(*) AS groups_left FROM e;
--> groups_left
--> 16

SELECT count(*) AS groups_left
FROM (SELECT shop FROM sales GROUP BY GROUPING SETS (CUBE (shop, shop), ROLLUP ((shop, item), shop)));
--> groups_left
--> 14

-- In an aggregate's argument a key is the row's own, also within a subquery's WITH.
SELECT k, count(*) FILTER (WHERE k IN (WITH one AS (SELECT 1) SELECT q.k FROM one)) AS n,
  bool_or(EXISTS (WITH one AS (SELECT 1) SELECT q.k FROM one)) AS found
FROM (SELECT 2 AS k) AS q GROUP BY ROLLUP (k) ORDER BY k;
--> k    | n | found
--> 2    | 1 | true
--> NULL | 1 | true
