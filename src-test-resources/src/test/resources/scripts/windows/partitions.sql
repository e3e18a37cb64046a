--! connect: dialect=tdengine

CREATE STABLE m (ts TIMESTAMP, v INT) TAGS (place VARCHAR(9), rack INT);
CREATE TABLE d1 USING m TAGS ('north', 1);
CREATE TABLE d2 USING m TAGS ('north', 2);
CREATE TABLE d3 USING m TAGS (NULL, 3);
INSERT INTO d1 VALUES (1000, 1) (4000, 4) (7000, 7);
INSERT INTO d2 VALUES (2000, 2) (5000, 5);
INSERT INTO d3 VALUES (3000, 3);

-- With an aggregate it groups, and NULL is a key like any other.
SELECT place, sum(v) FROM m PARTITION BY place ORDER BY place;
--> place | sum(v)
--> NULL  | 3
--> north | 19

SELECT v % 2 AS odd, count(*) FROM m PARTITION BY odd ORDER BY 1;
--> odd | count(*)
--> 0.0 | 2
--> 1.0 | 4

-- Tags have one value in a child table.
SELECT tbname, place, count(*) FROM m PARTITION BY tbname ORDER BY rack;
--> tbname | place | count(*)
--> d1     | north | 3
--> d2     | north | 2
--> d3     | NULL  | 1

SELECT tbname, rack, count(*) FROM d1;
--> tbname | rack | count(*)
--> d1     | 1    | 3

-- Without an aggregate it keeps all rows, and LIMIT counts within each partition.
SELECT tbname, v FROM m PARTITION BY tbname LIMIT 1;
--> tbname | v
--> d1     | 1
--> d2     | 2
--> d3     | 3

SELECT tbname, v FROM m PARTITION BY tbname LIMIT 1, 5;
--> tbname | v
--> d1     | 4
--> d2     | 5
--> d1     | 7

SELECT tbname, v FROM m PARTITION BY tbname HAVING v > 3 LIMIT 1;
--> tbname | v
--> d1     | 4
--> d2     | 5

SELECT tbname, v FROM m PARTITION BY tbname SLIMIT 1 SOFFSET 1;
--> tbname | v
--> d2     | 2
--> d2     | 5

SELECT tbname, _wstart, sum(v) FROM m PARTITION BY tbname INTERVAL(1s) SLIMIT 0, 2 LIMIT 1 OFFSET 1;
--> tbname | _wstart             | sum(v)
--> d1     | 1970-01-01 00:00:04 | 4
--> d2     | 1970-01-01 00:00:05 | 5

-- ORDER BY and DISTINCT leave a single partition.
SELECT v FROM m PARTITION BY tbname ORDER BY v DESC SLIMIT 1 LIMIT 2;
--> v
--> 7
--> 5

SELECT count(*) FROM (SELECT v FROM m PARTITION BY tbname ORDER BY v SLIMIT 1 SOFFSET 1);
--> count(*)
--> 0

SELECT count(*) FROM (SELECT DISTINCT place FROM m PARTITION BY tbname LIMIT 1);
--> count(*)
--> 1

-- In this dialect LIMIT also counts within GROUP BY.
SELECT count(*) FROM (SELECT rack, count(*) FROM m GROUP BY rack LIMIT 1);
--> count(*)
--> 3

SELECT count(*) FROM (SELECT rack, count(*) FROM m GROUP BY 1 SLIMIT 2);
--> count(*)
--> 2

-- An aggregate of no rows gives no row, unless the query counts.
SELECT sum(v) FROM m WHERE v > 9;
--> sum(v)

SELECT sum(v), count(*) FROM m WHERE v > 9;
--> sum(v) | count(*)
--> NULL   | 0

SELECT stddev(v) FROM d2;
--> stddev(v)
--> 1.5

SELECT v FROM m SLIMIT 1;
--! error: Line 1, column 17: SLIMIT counts partitions, so it needs a SELECT with PARTITION BY or GROUP BY

SELECT v FROM m PARTITION BY place SLIMIT -1;
--! error: Line 1, column 44: SLIMIT and SOFFSET cannot be negative

SELECT v FROM m PARTITION BY nothing;
--! error: Line 1, column 30: Column 'nothing' not found in any table

SELECT count(*) FROM m PARTITION BY count(*);
--! error: Line 1, column 37: PARTITION BY cannot contain an aggregate or a window function; compute it in a subquery

SELECT rack, count(*) FROM m PARTITION BY place;
--! error: Line 1, column 8: Expression 'rack' is not being grouped

SELECT sum(v) OVER () FROM m PARTITION BY place LIMIT 1;
--! error: Line 1, column 1: A limit on partitions cannot be combined with OVER; move one to a subquery

--! connect: dialect=standard

CREATE TABLE t (k INT, v INT);
INSERT INTO t VALUES (1, 2), (2, 5);

SELECT count(*) FROM (SELECT k FROM t GROUP BY k LIMIT 1);
--> count(*)
--> 1

SELECT count(*) FROM (SELECT k FROM t PARTITION BY k LIMIT 1);
--> count(*)
--> 2

SELECT sum(v) FROM t WHERE v > 9;
--> sum(v)
--> NULL

SELECT stddev(v) FROM t;
--> stddev(v)
--> 2.1213203435596424
