-- One row of each key, under every spelling.
CREATE TABLE reading (ts TIMESTAMP, id INT, unit VARCHAR, site VARCHAR, v DOUBLE);
INSERT INTO reading VALUES
  ('2024-01-01 00:00:00', 1, 'a', 'x', 1.5), ('2024-01-01 00:01:00', 2, 'b', 'x', NULL),
  ('2024-01-01 00:02:00', 3, 'a', 'y', 7.0), ('2024-01-01 00:03:00', 4, NULL, 'y', 2.0),
  ('2024-01-01 00:04:00', 5, 'b', 'y', 4.0), ('2024-01-01 00:04:00', 6, 'b', 'x', 3.0),
  ('2024-01-01 00:05:00', 7, 'a', 'x', NULL), ('2024-01-01 00:06:00', 8, 'c', 'x', NULL);

-- Of ties the last stored wins, and NULL is a key.
SELECT id, unit FROM reading LATEST ON ts PARTITION BY unit ORDER BY id;
--> id | unit
--> 4  | NULL
--> 6  | b
--> 7  | a
--> 8  | c
--! plan has: ColumnarLatestRows(keys=[unit], order=[ts DESC NULLS LAST], rows=[1])

SELECT id FROM (SELECT *, rank() OVER (PARTITION BY site ORDER BY ts DESC) AS place FROM reading) WHERE site = 'x' AND place <= 3 ORDER BY id;
--> id
--> 6
--> 7
--> 8
--! plan has: ColumnarLatestRows(keys=[site], order=[ts DESC], rows=[3])

-- Another function of the window needs every row.
SELECT id, count(*) OVER (PARTITION BY site) AS n FROM reading QUALIFY row_number() OVER (PARTITION BY site) = 1 ORDER BY id;
--> id | n
--> 1  | 5
--> 3  | 3

SELECT r.id FROM reading r WHERE v < 5 LATEST ON r.ts PARTITION BY unit, site ORDER BY id;
--> id
--> 1
--> 4
--> 5
--> 6

SELECT id FROM (reading LATEST ON ts PARTITION BY unit) WHERE v < 5 ORDER BY id;
--> id
--> 4
--> 6

SELECT id FROM reading LATEST BY unit WHERE v < 5 ORDER BY id;
--> id
--> 1
--> 4
--> 6

reading LATEST ON ts PARTITION BY site ORDER BY id;
--> ts                  | id | unit | site | v
--> 2024-01-01 00:04:00 | 5  | b    | y    | 4.0
--> 2024-01-01 00:06:00 | 8  | c    | x    | NULL

-- Groups, OVER and subqueries see only the latest rows.
SELECT site, count(*) AS n, sum(count(*)) OVER () AS total FROM reading LATEST ON ts PARTITION BY unit
GROUP BY site ORDER BY site;
--> site | n | total
--> x    | 3 | 4
--> y    | 1 | 4

SELECT o.id, (SELECT sum(id) FROM reading i WHERE i.id < o.id LATEST ON ts PARTITION BY site) AS earlier
FROM reading o WHERE o.id IN (SELECT id FROM reading LATEST BY site) ORDER BY o.id;
--> id | earlier
--> 5  | 6
--> 8  | 12

-- The word is still a name.
SELECT count(*) AS latest FROM reading r JOIN (SELECT max(id) AS id FROM reading) latest ON r.id = latest.id;
--> latest
--> 1

SELECT id FROM reading LATEST ON ts PARTITION BY unit WHERE v < 5;
--! error: Write WHERE before LATEST ON

SELECT id FROM (SELECT id FROM (VALUES (1)) t (id)) LATEST BY id;
--! error: LATEST BY needs a TIMESTAMP column

SELECT id FROM reading LATEST ON ts PARTITION BY max(v);
--! error: A key of LATEST cannot have an aggregate

SELECT id FROM reading LATEST ON ts PARTITION BY nope;
--! error: Column 'nope' not found

-- DISTINCT ON keeps the first row in the order of ORDER BY, before LIMIT.
SELECT DISTINCT ON (unit) unit, id FROM reading ORDER BY unit NULLS LAST, ts DESC, id LIMIT 3;
--> unit | id
--> a    | 7
--> b    | 5
--> c    | 8

SELECT DISTINCT ON (upper(site)) id FROM reading ORDER BY v DESC NULLS LAST;
--> id
--> 3
--> 6

SELECT DISTINCT ON (place, 2) site AS place, id > 4 AS late, id FROM reading ORDER BY 1, 2, id DESC;
--> place | late  | id
--> x     | false | 2
--> x     | true  | 8
--> y     | false | 4
--> y     | true  | 5

SELECT DISTINCT ON (site) site, unit, sum(id) AS total FROM reading GROUP BY site, unit ORDER BY site, sum(id) DESC, unit;
--> site | unit | total
--> x    | a    | 8
--> y    | b    | 5

SELECT DISTINCT ON (site) id, lag(id) OVER (ORDER BY id) AS previous FROM reading QUALIFY previous < 5 ORDER BY site, id DESC;
--> id | previous
--> 2  | 1
--> 5  | 4

WITH newest AS (SELECT DISTINCT ON (site) * FROM reading ORDER BY site, id DESC)
SELECT sum(id) AS total, (SELECT count(*) FROM (SELECT DISTINCT ON (unit) v FROM reading)) AS units FROM newest;
--> total | units
--> 13    | 4

SELECT DISTINCT ON (nope) id FROM reading;
--! error: Column 'nope' not found

-- Values of a selected row.
SELECT unit, first_by(id, v) AS opening, last_by(id, v) AS closing, last_by(v, id) AS newest
FROM reading WHERE unit IS NOT NULL GROUP BY unit ORDER BY unit;
--> unit | opening | closing | newest
--> a    | 1       | 3       | NULL
--> b    | 5       | 6       | 3.0
--> c    | NULL    | NULL    | NULL

SELECT id, last_by(id, v) FILTER (WHERE site = 'x') OVER (ORDER BY id) AS known FROM reading WHERE id > 3 ORDER BY id;
--> id | known
--> 4  | NULL
--> 5  | NULL
--> 6  | 6
--> 7  | 6
--> 8  | 6

SELECT site, cols(max(v), id, unit AS who), cols(last(v), id * 10) AS tens, cols(last_row(v), id) + 1 AS after,
  cols(mode(unit), id AS usual)
FROM reading GROUP BY site HAVING cols(min(v), id) > 0 ORDER BY site;
--> site | id | who | tens | after | usual
--> x    | 6  | b   | 60   | 9     | 1
--> y    | 3  | a   | 50   | 6     | 3

SELECT cols(sum(v), id) FROM reading;
--! error: COLS begins with MIN, MAX

SELECT cols(max(v), id, unit) AS pair FROM reading;
--! error: COLS of several expressions must be a whole select item

SELECT site, first(id ORDER BY v NULLS LAST) AS least, last(id ORDER BY v NULLS FIRST) AS most,
  first(v ORDER BY ts DESC) AS newest, last(id ORDER BY unit DESC NULLS FIRST, ts) AS mixed,
  last(id ORDER BY site) FILTER (WHERE id < 5) AS tied
FROM reading GROUP BY site ORDER BY site;
--> site | least | most | newest | mixed | tied
--> x    | 1     | 6    | NULL   | 7     | 2
--> y    | 4     | 3    | 4.0    | 3     | 4

SELECT _wstart, first(id ORDER BY v DESC NULLS LAST) AS peak FROM reading INTERVAL(3m);
--> _wstart             | peak
--> 2024-01-01 00:00:00 | 3
--> 2024-01-01 00:03:00 | 5
--> 2024-01-01 00:06:00 | 8

SELECT first(id, v ORDER BY ts) FROM reading;
--! error: first with ORDER BY takes one expression
