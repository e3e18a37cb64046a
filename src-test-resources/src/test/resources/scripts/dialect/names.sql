-- Names, quotes, stars and labels.
CREATE TABLE k (time TIMESTAMP, `timestamp` INT, value INT, current INT, count INT, open INT, close INT, position INT);

INSERT INTO k VALUES ('2025-01-01 00:00:00', 1, 2, 3, 4, 5, 6, 7);

-- Words that Calcite reserves are ordinary names.
SELECT timestamp, (value), current + count AS year, open * close AS day, position FROM k WHERE (value > 1);
--> timestamp | value | year | day | position
--> 1         | 2     | 7    | 30  | 7

SELECT value.time AS end, value.count, count(count) AS min FROM k value GROUP BY value.time, value.count;
--> end                 | count | min
--> 2025-01-01 00:00:00 | 4     | 1

-- Our own words are keywords only where a name cannot stand.
SELECT semi.jlimit, lt.tolerance FROM (SELECT 1 AS jlimit) semi, (SELECT 2 AS tolerance) lt;
--> jlimit | tolerance
--> 1      | 2

SELECT lt.value FROM k AS lt JOIN k nearest ON lt.time = nearest.time;
--> value
--> 2

-- Names ignore case, keep their spelling, and may be in any script.
CREATE TABLE 温度 (ts TIMESTAMP, 온도 INT, "Two Words" VARCHAR);

INSERT INTO 温度 VALUES ('2025-01-01 00:00:00', 21, '暖');

SELECT 온도, `two words`, TS FROM 温度 WHERE "TWO WORDS" = '暖';
--> 온도 | two words | TS
--> 21 | 暖         | 2025-01-01 00:00:00

-- An unnamed expression is labelled with its text.
SELECT 온도+1, max( 온도 ), 온도::VARCHAR FROM 温度 GROUP BY 온도;
--> 온도+1 | max( 온도 ) | 온도::VARCHAR
--> 22   | 21        | 21

-- A star numbers repeated names; a subquery's repeats can be selected by that name.
SELECT * FROM 温度 a JOIN 温度 b USING (ts);
--> ts                  | 온도 | Two Words | 온도0 | Two Words0
--> 2025-01-01 00:00:00 | 21 | 暖         | 21  | 暖

SELECT 온도0 FROM (SELECT a.온도, b.온도 + 1 AS 온도 FROM 温度 a, 温度 b);
--> 온도0
--> 22

SELECT a.ts, b.ts FROM 温度 a, 温度 b ORDER BY ts;
--! error: ambiguous

-- In GROUP BY, a column wins over an alias, and an alias serves where there is no such column.
SELECT x / 10 AS x, count(*) AS n FROM (VALUES (1), (2)) t (x) GROUP BY x;
--> x | n
--> 0 | 1
--> 0 | 1

SELECT x / 10 AS tens, count(*) AS n FROM (VALUES (1), (2)) t (x) GROUP BY tens HAVING n > 1;
--> tens | n
--> 0    | 2

-- SELECT * may be left out.
温度 WHERE 온도 > 20 ORDER BY ts LIMIT 1;
--> ts                  | 온도 | Two Words
--> 2025-01-01 00:00:00 | 21 | 暖

FROM (FROM '温度') t;
--> ts                  | 온도 | Two Words
--> 2025-01-01 00:00:00 | 21 | 暖

TABLE 温度 LIMIT 1;
--> ts                  | 온도 | Two Words
--> 2025-01-01 00:00:00 | 21 | 暖

SELECT 2024-01-02 AS difference, 1h30m = 90m AS same, INTERVAL '2 days' = 2d AS spelled;
--> difference | same | spelled
--> 2021       | true | true

SELECT 'north-7' MATCH '[0-9]$' AS a, 'north' NMATCH '^n' AS b, 'ab' ~ 'b' AND 'ab' !~ 'c' AS c, 1 | 2 + 2 AS d;
--> a    | b     | c    | d
--> true | false | true | 5

--! connect: dialect=tdengine
SELECT "it's" AS a, 'say \"hi\"' AS b, 'o''clock' AS c, "" AS d, length（'a\tb'） AS e;
--> a    | b        | c       | d  | e
--> it's | say "hi" | o'clock | '' | 3

SELECT * FROM (SELECT 1 AS x) a, (SELECT 2 AS x) b;
--> x | x
--> 1 | 2

--! connect: dialect=iotdb;timeZone=Asia/Shanghai
CREATE TABLE t (v INT32 FIELD);

INSERT INTO t (time, v) VALUES (2024-11-26T13:37:00, 1), (2024-11-27 01:00:00Z, 2);

SELECT time, v FROM t WHERE time > 2024-11-27;
--> time                | v
--> 2024-11-27 09:00:00 | 2

--! connect: dialect=questdb
SELECT *, a.x, a.x, a.x + 1 FROM (SELECT 1 AS x) a, (SELECT 2 AS x) b;
--> x | x1 | x_2 | x_3 | column
--> 1 | 2  | 1   | 1   | 2

--! connect: dialect=standard

-- The columns that a SEMI join hides make no name ambiguous, in a later join or after it.
SELECT y FROM (VALUES (5)) AS a (x) SEMI JOIN (VALUES (1)) AS b (y) ON TRUE
JOIN (VALUES (2), (3)) AS c (y) ON y = 2 ORDER BY y;
--> y
--> 2

SELECT x AS y FROM (VALUES (5), (-5)) AS a (x) SEMI JOIN (VALUES (1)) AS b (y) ON TRUE
JOIN (VALUES (2)) AS c (y) ON TRUE GROUP BY x HAVING y > 0;
--> y
--> 5
