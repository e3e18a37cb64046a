--! skip: files, budget

--! connect: dialect=tdengine

CREATE STABLE fleet (ts TIMESTAMP, v INT) TAGS (depot VARCHAR(8), axles INT);
CREATE TABLE idle USING fleet TAGS ('west', NULL);
INSERT INTO busy USING fleet TAGS ('west', 2) VALUES ('2025-03-05 09:00:00', 1) ('2025-03-09 09:00:00', 2);

-- Each child comes once, with rows or without, and equal tags are not merged.
SELECT TAGS depot FROM fleet;
--> depot
--> west
--> west

SELECT TAGS f.tbname, axles FROM main.fleet f WHERE depot = 'west' ORDER BY 1;
--> tbname | axles
--> busy   | 2
--> idle   | NULL

ALTER TABLE idle SET TAG axles = 3;
CREATE TABLE spare USING fleet TAGS ('west', 4);

SELECT TAGS f.tbname, axles FROM main.fleet f WHERE depot = 'west' ORDER BY 1;
--> tbname | axles
--> busy   | 2
--> idle   | 3
--> spare  | 4

SELECT table_name, db_name, tag_name, tag_type, tag_value FROM information_schema.ins_tags
WHERE stable_name = 'fleet' AND table_name = 'busy' ORDER BY 3;
--> table_name | db_name | tag_name | tag_type | tag_value
--> busy       | main    | axles    | INTEGER  | 2
--> busy       | main    | depot    | VARCHAR  | west
--! skip: stock

SELECT TAGS tbname FROM nowhere;
--! error: SELECT TAGS reads a supertable or its child, and nowhere is neither

SELECT /*+ ONE_HINT() ANOTHER_HINT() */ count(*) AS c FROM fleet;
--> c
--> 2

SELECT database() AS d, current_user() = current_user AS same;
--> d    | same
--> NULL | true
--! skip: stock

SELECT to_char(ts, 'hh24:mi TZ "TZ" TZH', '+03:30') AS t FROM busy LIMIT 1;
--> t
--> 05:30 -03:30 TZ -03

SELECT j CONTAINS 'a' AS has FROM (VALUES ('{"a":null}'), ('{"b":{"a":1}}'), ('no JSON')) AS t (j);
--> has
--> true
--> false
--> NULL

SELECT * FROM TEXT(ts TIMESTAMP, v INT) VALUES ('2025-01-01', 1) t;
--! error: TEXT(columns) VALUES is not supported

SELECT * FROM FILE('a.csv', 'ts TIMESTAMP') t;
--! error: FILE is not supported

SELECT char(65, 66);
--! error: CHAR of several codes is not supported

SELECT sm4_encrypt('a', 'b');
--! error: SM4_ENCRYPT is not supported

--! connect: dialect=iotdb

-- With weights the values are 1, 1, 1, 10, and the result has their type.
SELECT approx_percentile(n, 0.5) AS own, approx_percentile(n, w, 0.9) AS whole, weighted_quantile(n * 1e0, w, 0.9) AS exact
FROM (VALUES (1, 3), (10, 1), (NULL, 5)) AS t (n, w);
--> own | whole | exact
--> 5   | 7     | 7.3

SELECT approx_percentile(n, w, 0.9) FROM (VALUES (1, -3)) AS t (n, w);
--! error: cannot be negative

SELECT to_big_endian_32(1);
--! error: TO_BIG_ENDIAN_32 is not supported

--! connect: dialect=postgres

SELECT j -> 'n' ->> 'x/y' AS deep, upper(j ->> 'k') AS k, j @> '{"n":{"x/y":1.0}}' AS field, j @> '{"l":[[2],1]}' AS list, j @> '{"l":1}' AS bare
FROM (VALUES ('{"k":"u","n":{"x/y":1,"z":2},"l":[1,[2,3]]}'), ('{"k":"w"}')) AS t (j);
--> deep | k | field | list  | bare
--> 1    | U | true  | true  | false
--> NULL | W | false | false | false

-- The age is 1 year, 2 months, 3 days and 04:05:06.
SELECT extract(year FROM age(b, a)) AS y, date_part('month', age(b, a)) AS m, extract(day FROM age(b, a)) AS d,
  extract(hour FROM age(b, a)) AS h, extract(minute FROM age(a, b)) AS back, age(b, a) > INTERVAL '400 days' AS long
FROM (VALUES (TIMESTAMP '2023-01-10 01:00:00', TIMESTAMP '2024-03-13 05:05:06')) AS t (a, b);
--> y   | m   | d   | h   | back | long
--> 1.0 | 2.0 | 3.0 | 4.0 | -5.0 | true

SELECT extract(day FROM TIMESTAMP '2024-01-03 05:00:00' - TIMESTAMP '2024-01-01 00:00:00') AS days;
--> days
--> 2.0

SELECT histogram(v, 0, 100, 5) FROM (VALUES (1)) AS t (v);
--! error: HISTOGRAM(x, min, max, n) is not supported

SELECT approx_percentile(0.5, percentile_agg(v)) FROM (VALUES (1)) AS t (v);
--! error: PERCENTILE_AGG is not supported

SELECT average(rollup(v)) FROM (VALUES (1)) AS t (v);
--! error: ROLLUP of aggregates is not supported

-- SPREAD of two values is not TDengine's.
--! connect: dialect=tdengine
SELECT spread(a, b) FROM (VALUES (1, 2)) AS v (a, b);
--! error: SPREAD
