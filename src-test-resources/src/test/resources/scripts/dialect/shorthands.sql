-- The short forms of other systems. The rows are DuckDB's where it has the form.
CREATE TABLE sale (id INT, shop VARCHAR, item VARCHAR, net_price INT, gross_price INT);
INSERT INTO sale VALUES (1, 'x', 'a', 10, 12), (2, 'x', 'b', 20, 24), (3, 'y', 'a', 30, NULL), (4, 'y', NULL, 5, 6);

SELECT * EXCLUDE (item, GROSS_PRICE) REPLACE (net_price * 2 AS net_price) RENAME (shop AS place) FROM sale WHERE id == 1;
--> id | place | net_price
--> 1  | x     | 20

SELECT a.* EXCLUDE item, b.id AS other FROM sale a JOIN sale b ON a.id + 3 = b.id;
--> id | shop | net_price | gross_price | other
--> 1  | x    | 10        | 12          | 4

SELECT * EXCLUDE (b.id, net_price, gross_price, a.shop, b.item) FROM sale a JOIN sale b ON a.id + 3 = b.id;
--> id | item | shop
--> 1  | a    | y

SELECT * REPLACE ((SELECT max(o.id) FROM sale o WHERE o.shop = s.shop) AS id) FROM (SELECT id, shop FROM sale) s ORDER BY ALL DESC;
--> id | shop
--> 4  | y
--> 4  | y
--> 2  | x
--> 2  | x

SELECT * EXCEPT (item, net_price, gross_price) FROM sale LIMIT 1;
--> id | shop
--> 1  | x

SELECT * EXCLUDE (nope) FROM sale;
--! error: Line 1, column 19: Column 'nope' is not among those of the star

SELECT * EXCLUDE (id) FROM (SELECT id FROM sale);
--! error: EXCLUDE leaves no columns

SELECT shop, max(COLUMNS('price')) FROM sale GROUP BY ALL ORDER BY ALL;
--> shop | net_price | gross_price
--> x    | 20        | 24
--> y    | 30        | 6

SELECT id, COLUMNS('(.*)_price') + 1 AS "\1_more" FROM sale WHERE COLUMNS('price') > 5 AND id > 1;
--> id | net_more | gross_more
--> 2  | 21       | 25

SELECT count(COLUMNS(*)) FROM sale;
--> id | shop | item | net_price | gross_price
--> 4  | 4    | 3    | 4         | 3

-- The aggregates read the subqueries' own columns, not the outer query's.
SELECT (SELECT sum(id) FROM (SELECT * EXCLUDE (shop) FROM sale)) AS a, (SELECT max(id) FROM (SELECT COLUMNS('id') FROM sale)) AS b
FROM sale WHERE id = 1;
--> a  | b
--> 10 | 4

SELECT COLUMNS('^z') FROM sale;
--! error: No column matches '^z'

SELECT COLUMNS('(') FROM sale;
--! error: no regular expression

-- An earlier alias serves where no column has its name.
SELECT id, gross_price - net_price AS tax, tax * 10 AS tenfold, -id AS net_price, net_price + 1 AS kept FROM sale WHERE tenfold > 15 ORDER BY id;
--> id | tax | tenfold | net_price | kept
--> 1  | 2   | 20      | -1        | 11
--> 2  | 4   | 40      | -2        | 21

SELECT upper(shop) AS place, place || '!' AS loud, sum(net_price) AS total, total * 2 AS twice, rank() OVER (ORDER BY total) AS r
FROM sale GROUP BY ALL ORDER BY ALL;
--> place | loud | total | twice | r
--> X     | X!   | 30    | 60    | 1
--> Y     | Y!   | 35    | 70    | 2

SELECT rand() AS r, r + 1 FROM sale;
--! error: is random

SELECT tenfold, id * 10 AS tenfold FROM sale;
--! error: Column 'tenfold' not found

SELECT shop, id % 2 AS odd, 7 AS seven, count(*) AS n, FROM sale WHERE id IN (1, 3, 4,) GROUP BY ALL HAVING n > 0 ORDER BY ALL DESC NULLS LAST;
--> shop | odd | seven | n
--> y    | 1   | 7     | 1
--> y    | 0   | 7     | 1
--> x    | 1   | 7     | 1

SELECT coalesce(id,) FROM sale;
--! error: Syntax error

SELECT rank() OVER (ORDER BY ALL) FROM sale;
--! error: ALL stands alone

SELECT id, shop FROM sale WHERE id = 1 UNION ALL BY NAME SELECT 'z' AS SHOP, 9 AS extra UNION BY NAME SELECT 9 AS extra, 'z' AS shop ORDER BY shop;
--> id   | shop | extra
--> 1    | x    | NULL
--> NULL | z    | 9

WITH dear AS (FROM sale WHERE net_price > 25) FROM dear UNION ALL FROM dear;
--> id | shop | item | net_price | gross_price
--> 3  | y    | a    | 30        | NULL
--> 3  | y    | a    | 30        | NULL

SELECT sum(e.x) AS total, [7, 8,][2] AS picked FROM unnest([1, 2, 4]) e (x);
--> total | picked
--> 7     | 8

PIVOT sale ON item USING sum(net_price) GROUP BY shop ORDER BY shop;
--> shop | a  | b
--> x    | 10 | 20
--> y    | 30 | NULL

WITH s AS (SELECT shop, item, net_price, gross_price FROM sale)
PIVOT s ON item IN ('b', 'a') USING sum(net_price) AS net, count(gross_price) AS n ORDER BY shop;
--> shop | b_net | b_n | a_net | a_n
--> x    | 20    | 1   | 10    | 1
--> y    | NULL  | 0   | 30    | 0

WITH s AS (SELECT shop, id % 2 AS odd FROM sale) SELECT * FROM (PIVOT s ON shop, odd);
--> x_0 | x_1 | y_0 | y_1
--> 1   | 1   | 1   | 1

-- The columns follow the rows, though the text is the same.
INSERT INTO sale VALUES (5, 'y', 'c', 1, 1);

PIVOT sale ON item USING sum(net_price) GROUP BY shop ORDER BY shop;
--> shop | a  | b    | c
--> x    | 10 | 20   | NULL
--> y    | 30 | NULL | 1

SELECT * FROM sale PIVOT (max(id) FOR item IN (SELECT item FROM sale WHERE id > 3 ORDER BY id) GROUP BY shop) ORDER BY shop;
--> shop | 'NULL' | c
--> x    | NULL | NULL
--> y    | 4    | 5

PIVOT (SELECT x FROM long_sequence(5000)) ON x;
--! error: at most 4000 columns

SELECT * FROM (SELECT item, id FROM sale) PIVOT (max(id) FOR item IN ('a', 'b' AS b));
--> '''a''' | b
--> 3       | 2

DECLARE @low := 5 + 5, @high := @low * 2, @rows := (SELECT * FROM sale WHERE net_price BETWEEN @low AND @high)
SELECT id, (DECLARE @low := -1 SELECT @low) AS inner_low, @LOW AS low FROM @rows ORDER BY id;
--> id | inner_low | low
--> 1  | -1        | 10
--> 2  | -1        | 10

SELECT @nope;
--! error: Line 1, column 8: @nope is not declared

DECLARE a := 1 SELECT 1;
--! error: DECLARE takes @name := value

--! connect: dialect=questdb

CREATE TABLE m (ts TIMESTAMP, dev VARCHAR, site VARCHAR, n INT);
INSERT INTO m VALUES ('2024-01-01 00:00:00', 'a', 'x', 1), ('2024-01-01 00:00:01', 'b', 'x', 2), ('2024-01-01 00:00:03', 'a', 'y', 4);

SELECT * FROM m PIVOT (sum(n) FOR dev IN ('a', 'b'));
--> a | b
--> 5 | 2

m PIVOT (sum(n) total, count(*) rows_seen FOR dev IN ('b') GROUP BY site) ORDER BY site;
--> site | b_total | b_rows_seen
--> x    | 2       | 1
--> y    | NULL    | 0

SELECT sum(n) OVER (ORDER BY site, ts CUMULATIVE) AS so_far, sum(n) OVER (ORDER BY ts RANGE 1000000 PRECEDING) AS recent FROM m ORDER BY ts;
--> so_far | recent
--> 1      | 1
--> 3      | 3
--> 7      | 4

-- Here a frame ends at the row itself, before its later ties.
INSERT INTO m VALUES ('2024-01-01 00:00:03', 'b', 'y', 8), ('2024-01-01 00:00:04', 'b', 'y', -16);

SELECT n, sum(n) OVER (ORDER BY ts) AS so_far, sum(n) OVER (ORDER BY ts RANGE 2 SECONDS PRECEDING) AS recent FROM m ORDER BY n;
--> n   | so_far | recent
--> -16 | -1     | -4
--> 1   | 1      | 1
--> 2   | 3      | 3
--> 4   | 7      | 6
--> 8   | 15     | 14

-- A negative length of a window counts as 0.
SELECT a.n, count(*) AS seen FROM m a WINDOW JOIN m b RANGE BETWEEN a.n SECONDS PRECEDING AND CURRENT ROW EXCLUDE PREVAILING WHERE a.n < 0;
--> n   | seen
--> -16 | 1

--! connect: dialect=duckdb

SELECT * FROM (FROM (VALUES ('x', 'a', 1), ('x', 'b', 2)) AS v (site, dev, n)) PIVOT (sum(n) FOR dev IN ('a', 'b'));
--> site | a | b
--> x    | 1 | 2

-- MATERIALIZED is a hint in WITH, and a name elsewhere.
WITH a AS MATERIALIZED (SELECT 1 AS x), b AS NOT MATERIALIZED (SELECT x + 1 AS y FROM a)
SELECT y, z FROM b, (SELECT 3) AS materialized (z);
--> y | z
--> 2 | 3
