-- The rows are those that QuestDB 9.3.4 gives.
--! connect: dialect=questdb

CREATE TABLE g (ts TIMESTAMP, dev SYMBOL, v DOUBLE, n INT) TIMESTAMP(ts);
INSERT INTO g VALUES ('2024-03-29T10:07:00Z', 'a', 1, 1), ('2024-03-29T10:12:00Z', 'b', 10, NULL),
  ('2024-03-29T10:14:00Z', 'a', 3, 4), ('2024-03-29T10:31:00Z', 'b', 40, 9), ('2024-04-01T16:00:00Z', 'c', 5, 2);

SELECT ts, count() AS n FROM g SAMPLE BY 3w;
--> ts                  | n
--> 2024-03-18 00:00:00 | 5

SELECT ts, count() AS n FROM g SAMPLE BY 3y ALIGN TO CALENDAR TIME ZONE 'Asia/Tokyo';
--> ts                  | n
--> 2023-12-31 15:00:00 | 5

SELECT ts, count() AS n FROM g SAMPLE BY 1d FROM '2024-03-29' ALIGN TO CALENDAR TIME ZONE 'Asia/Tokyo';
--> ts                  | n
--> 2024-03-28 15:00:00 | 4
--> 2024-04-01 15:00:00 | 1

-- The aggregates are filled, and those within expressions share the fill of one like them.
SELECT ts, max(v) AS top, max(v) * 2 AS twice, coalesce(sum(n), -1) AS total FROM g WHERE dev = 'b' SAMPLE BY 10m FILL(7, NULL);
--> ts                  | top  | twice | total
--> 2024-03-29 10:10:00 | 10.0 | 20.0  | -1
--> 2024-03-29 10:20:00 | 7.0  | 14.0  | -1
--> 2024-03-29 10:30:00 | 40.0 | 80.0  | 9

SELECT ts, dev, avg(v) AS mean FROM g WHERE dev <> 'c' SAMPLE BY 10m FILL(LINEAR) ORDER BY dev, ts;
--> ts                  | dev | mean
--> 2024-03-29 10:00:00 | a   | 1.0
--> 2024-03-29 10:10:00 | a   | 3.0
--> 2024-03-29 10:20:00 | a   | 5.0
--> 2024-03-29 10:30:00 | a   | 7.0
--> 2024-03-29 10:00:00 | b   | -5.0
--> 2024-03-29 10:10:00 | b   | 10.0
--> 2024-03-29 10:20:00 | b   | 25.0
--> 2024-03-29 10:30:00 | b   | 40.0

-- One window gives no line.
SELECT ts, dev, avg(v) AS mean FROM g WHERE v < 11 AND n != 4 AND dev <> 'c' SAMPLE BY 10m FILL(LINEAR) ORDER BY dev, ts;
--> ts                  | dev | mean
--> 2024-03-29 10:00:00 | a   | 1.0
--> 2024-03-29 10:10:00 | a   | NULL
--> 2024-03-29 10:00:00 | b   | NULL
--> 2024-03-29 10:10:00 | b   | 10.0

SELECT count() AS n FROM g WHERE ts BETWEEN now() AND dateadd('d', 1, '2024-03-29');
--> n
--> 1
--! plan has: range=[ts >=

SELECT ~n AS bits, length_bytes(NULLIF(dev, 'b')) AS size, dev::boolean AS flag, ts || '' AS shown, spread(v, 11.5) AS wide,
  array_position(ARRAY[v, 2.5], 2.5) AS place, array_position(ARRAY[v], 2.5) AS nowhere FROM g LIMIT 2;
--> bits | size | flag  | shown                       | wide | place | nowhere
--> -2   | 1    | false | 2024-03-29T10:07:00.000000Z | 10.5 | 2     | NULL
--> NULL | -1   | false | 2024-03-29T10:12:00.000000Z | 1.5  | 2     | NULL

SELECT offset, count() AS n FROM (SELECT n % 2 offset FROM g) WHERE offset BETWEEN 0 AND 1 ORDER BY offset DESC;
--> offset | n
--> 1      | 2
--> 0      | 2

g WHERE v > 2 PIVOT (sum(n) FOR dev IN ('a', 'b'));
--> a | b
--> 4 | 9

SELECT * FROM generate_series('2024-01-01', '2024-02-01', '1M') a (monthly),
  generate_series(dateadd('s', -1, '2024-01-01'), '2024-01-01', 1000000) b (ticked) ORDER BY 1, 2;
--> monthly             | ticked
--> 2024-01-01 00:00:00 | 2023-12-31 23:59:59
--> 2024-01-01 00:00:00 | 2024-01-01 00:00:00
--> 2024-02-01 00:00:00 | 2023-12-31 23:59:59
--> 2024-02-01 00:00:00 | 2024-01-01 00:00:00

SELECT min(a) AS a, max(a) AS b, min(length(t)) AS c, max(length(t)) AS d, count_distinct(s) AS e, max(x) AS f, count_distinct(u) AS h
FROM (SELECT rnd_byte(1, 3) a, rnd_str(2, 4, 0) t, rnd_symbol(4, 8, 9, 0) s, rnd_uuid4() u,
  rnd_timestamp('2024-01-01', '2024-01-01T00:00:00.000002Z', 0) - '2024-01-01'::timestamp x FROM long_sequence(500));
--> a | b | c | d | e | f | h
--> 1 | 3 | 2 | 4 | 4 | 2 | 500

SELECT designatedTimestamp FROM tables() WHERE table_name = 'g';
--> designatedTimestamp
--> ts
--! skip: stock, files

SELECT "column", type, designated FROM table_columns('G') WHERE "column" <> 'dev';
--> column | type      | designated
--> ts     | TIMESTAMP | true
--> v      | DOUBLE    | false
--> n      | INT       | false
--! skip: stock, files

-- What is not built is refused by name.
SELECT ts, max(v) AS a, min(v) FROM g SAMPLE BY 1h FILL(PREV, PREV(a));
--! error: FILL(PREV(column)) is not supported

SELECT ARRAY[[1, 2]][1, 2];
--! error: A list of indexes is not supported

SELECT #u33d;
--! error: Geohashes are not supported

SELECT '10.0.0.1' << '10.0.0.0/8';
--! error: IPv4 networks is not supported

CREATE TABLE book (bids DOUBLE[][]);
--! error: A column of arrays is not supported

CREATE TABLE place (cell GEOHASH(5c));
--! error: GEOHASH is not supported
