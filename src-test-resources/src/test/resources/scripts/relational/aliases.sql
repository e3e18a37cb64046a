-- Select items that have the names of columns, and the keys of ORDER BY. The rows are DuckDB's.
CREATE TABLE sale (id INT, shop INT, amount DECIMAL(9, 3), note VARCHAR);
INSERT INTO sale VALUES (1, 1, 0.125, 'b'), (2, 1, 4.000, 'a'), (3, 2, 3.000, 'c'), (4, 3, 9.000, NULL);

-- In an aggregate or OVER, a name is the column.
SELECT shop, -shop AS amount FROM sale GROUP BY shop HAVING sum(amount) > 4 ORDER BY sum(amount) DESC;
--> shop | amount
--> 3    | -3
--> 1    | -1

SELECT shop, sum(amount) AS amount FROM sale GROUP BY shop HAVING sum(amount) > 3 AND amount < 9 ORDER BY max(amount);
--> shop | amount
--> 1    | 4.125

SELECT -id AS id FROM sale ORDER BY row_number() OVER (ORDER BY id) LIMIT 1;
--> id
--> -1

-- In HAVING, so is a key.
SELECT shop + 10 AS shop FROM sale GROUP BY shop HAVING shop < 2;
--> shop
--> 11

SELECT DISTINCT min(note) FILTER (WHERE id > 1) AS low FROM sale GROUP BY shop ORDER BY 1 DESC;
--> low
--> NULL
--> c
--> a

SELECT id FROM sale s ORDER BY 0 - (WITH o AS (SELECT * FROM sale) SELECT count(*) FROM o WHERE o.shop > s.shop), id DESC;
--> id
--> 2
--> 1
--> 3
--> 4

SELECT shop, string_agg(note, '-' ORDER BY note) FILTER (WHERE id < 3) AS notes FROM sale GROUP BY shop ORDER BY shop;
--> shop | notes
--> 1    | a-b
--> 2    | NULL
--> 3    | NULL

SELECT id, CASE (SELECT o.shop FROM sale o WHERE o.id > s.id ORDER BY o.id LIMIT 1) WHEN 1 THEN 'one' WHEN 2 THEN 'two' END AS following_shop
FROM sale s ORDER BY id;
--> id | following_shop
--> 1  | one
--> 2  | two
--> 3  | NULL
--> 4  | NULL

SELECT shop, (SELECT count(*) FROM sale a JOIN sale b ON a.id = b.id AND a.id < max(s.id)) AS earlier FROM sale s GROUP BY shop ORDER BY shop;
--> shop | earlier
--> 1    | 1
--> 2    | 2
--> 3    | 3

-- A sum has 38 digits, yet does not round what it is united with.
SELECT sum(CAST(amount AS DECIMAL(9, 1))) AS amount FROM sale UNION ALL SELECT min(amount) FROM sale ORDER BY 1;
--> amount
--> 0.125
--> 16.100

SELECT sum(round(amount, 1)) = max(amount) AS same, coalesce(nullif(sum(round(amount, 1)), 0.1), max(amount)) AS kept FROM sale WHERE id = 1;
--> same  | kept
--> false | 0.125

SELECT string_agg('a', '-') IS NULL AS unknown_text, coalesce(string_agg('a', '-' ORDER BY id) FILTER (WHERE id > 9), 'b') AS other FROM sale WHERE id > 9;
--> unknown_text | other
--> true         | b

SELECT id FROM sale WHERE amount IN (WITH o AS (SELECT 3 AS three) SELECT three FROM o)
UNION ALL (WITH o AS (SELECT 1 AS one) SELECT 0.5 FROM o) ORDER BY 1;
--> id
--> 0.5
--> 3.0

SELECT shop FROM sale s GROUP BY shop HAVING (SELECT bool_or(o.note = 'c') FROM sale o WHERE o.shop = s.shop);
--> shop
--> 2

SELECT s.id AS k FROM sale s ANTI JOIN (SELECT 1 AS k) o ON s.shop = o.k QUALIFY rank() OVER (ORDER BY s.id) + 3 > k + 0.5 ORDER BY 1 LIMIT 1;
--> k
--> 3

SELECT shop, (SELECT sum(e.x) FROM UNNEST(ARRAY[min(s.id), max(s.id)]) AS e (x)) AS ends FROM sale s GROUP BY shop ORDER BY shop;
--> shop | ends
--> 1    | 3
--> 2    | 6
--> 3    | 8

SELECT count(*) AS n FROM (SELECT shop FROM sale GROUP BY CUBE (shop, sale.shop));
--> n
--> 10

-- Calcite's predicates, which Volcano asks for, fail on an empty CHAR under INTERSECT.
SELECT DISTINCT blank FROM (SELECT '' AS blank, shop FROM sale INTERSECT SELECT CAST(NULL AS VARCHAR), shop FROM sale WHERE shop = 1
  INTERSECT SELECT '', 1);
--! skip: volcano
--> blank
