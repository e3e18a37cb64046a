SELECT t + INTERVAL 500 MILLISECONDS + INTERVAL '2' MICROSECOND AS fine, t + to_seconds(34200.25) + to_hours(1) AS opened,
  isnan(sqrt(-1)) AS nan, isinf(ln(0)) AS inf, isfinite(ln(0)) AS finite, isfinite(1.5) AS exact, isnan(NULL) AS missing
FROM (VALUES (TIMESTAMP '2024-01-01 00:00:00')) AS v (t);
--> fine                       | opened                 | nan  | inf  | finite | exact | missing
--> 2024-01-01 00:00:00.500002 | 2024-01-01 10:30:00.25 | true | true | false  | true  | NULL

-- Characters are code points, and a separator is no pattern.
SELECT left('😀ab', 2) AS head, right('a😀', 1) AS tail, left('abc', -1) AS nothing, lpad('😀', 4, 'x😀') AS filled, rpad('😀ab', 2) AS cut,
  overlay('😀bc' PLACING 'x' FROM 2) AS patched, string_to_array('a|b.c|', '|', '') AS parts, str_to_map('a:1;b', '[;,]', ':') AS pairs;
--> head | tail | nothing | filled | cut | patched | parts          | pairs
--> 😀a  | 😀   | ''      | x😀x😀 | 😀a | 😀xc    | [a, b.c, null] | {a=1, b=null}

SELECT find_in_set('b', 'a,b') AS comma, find_in_set('b', 'a--c--b', '--') AS dashes, position('a😀b', 'b') AS place, replace('banana', 'an') AS rest,
  if(1 > 2, 5) AS otherwise, round(e(), 3) AS e, bitwise_and(6, 3) + bitwise_not(0) AS bits, 3000L * 1000000 AS wide, 'ab' REGEXP 'b$' AS matched;
--> comma | dashes | place | rest | otherwise | e     | bits | wide       | matched
--> 2     | 3      | 3     | ba   | NULL      | 2.718 | 1    | 3000000000 | true

SELECT json_extract(j, '$.a[1].b')::INT + 1 AS b, json_extract(j, '."x.y"') AS quoted, json_extract(j, 'a[0]') AS exact, json_extract(j, '/a/1') AS part,
  json_extract(j, '$.z') AS missing, json_extract('{', '$') AS junk FROM (VALUES ('{"a": [1.50, {"b": 2}], "x.y": "text"}')) AS v (j);
--> b | quoted | exact | part    | missing | junk
--> 3 | text   | 1.50  | {"b":2} | NULL    | NULL

SELECT json_extract('{}', '$..a');
--! error: '$..a' is no path of names and indexes

SELECT min(n) AS least, max(n) AS greatest, count(n) BETWEEN 1000 AND 2000 AS half, count(DISTINCT s) AS texts, count_if(s = 'c') BETWEEN 700 AND 1300 AS third,
  count_if(d >= 0 AND d < 1) AS fractions, count(DISTINCT b) AS flags
FROM (SELECT rnd_int(-1, 2, 2) AS n, rnd_symbol('a', 'b', 'c') AS s, rnd_double() AS d, rnd_boolean() AS b FROM long_sequence(3000));
--> least | greatest | half | texts | third | fractions | flags
--> -1    | 2        | true | 3     | true  | 3000      | 2

SELECT t + '1 day' AS later, t - '90 mins' AS earlier, t - '2024-01-30' AS elapsed, time_bucket('1 hour 30 mins', t) AS bucket,
  extract(epoch FROM age(t, TIMESTAMP '2022-12-30 12:00:00')) / 3600 AS hours, '{"a": 7}' ->> 'a' AS field
FROM (VALUES (TIMESTAMP '2024-01-31 02:00:00')) AS v (t);
--> later               | earlier             | elapsed        | bucket              | hours | field
--> 2024-02-01 02:00:00 | 2024-01-31 00:30:00 | 1 day 02:00:00 | 2024-01-31 01:30:00 | 9500  | 7

--! connect: dialect=postgres

SELECT TIMESTAMPTZ '2024-01-01 12:00:00+00' AT TIME ZONE '+08:00' AS west, left('abc', -1) AS head;
--> west                | head
--> 2024-01-01 04:00:00 | ab

--! connect: dialect=questdb

SELECT arg_max(x, k) AS greatest, arg_min(x, k) AS least FROM (VALUES (5, 1), (NULL, 2), (7, NULL)) AS v (x, k);
--> greatest | least
--> NULL     | 5

-- 2024-03-31 is a Sunday.
SELECT log(100) AS log, extract(dow FROM t) AS dow, extract(microseconds FROM t) AS us, left('abc', -1) AS head, right('abc', -1) AS tail,
  t::STRING AS shown, t / 1000000 % 60 AS seconds, t BETWEEN '2024-04-01' AND '2024-03-01' AS swapped
FROM (VALUES (TIMESTAMP '2024-03-31 01:02:03.004005')) AS v (t);
--> log | dow | us   | head | tail | shown                       | seconds | swapped
--> 2.0 | 0   | 4005 | ab   | bc   | 2024-03-31T01:02:03.004005Z | 3       | true

SELECT s || '!' AS joined, s NOT LIKE 'a\_%' AS unlike, s !~ 'a' AS unmatched, s::INT AS number, to_timestamp(s, 'yyyy') AS unread
FROM (VALUES (1, 'a_b'), (2, 'ab'), (3, NULL)) AS v (id, s) ORDER BY id;
--> joined | unlike | unmatched | number | unread
--> a_b!   | false  | false     | NULL   | NULL
--> ab!    | true   | false     | NULL   | NULL
--> !      | true   | true      | NULL   | NULL

SELECT timestamp_sequence('2024-01-01', x * 1000000L) AS ts FROM long_sequence(3);
--> ts
--> 2024-01-01 00:00:00
--> 2024-01-01 00:00:01
--> 2024-01-01 00:00:03

--! connect: dialect=tdengine

SELECT group_concat(a, b, '/') AS joined, server_status() AS status FROM (VALUES ('a', 'x'), ('b', 'y')) AS v (a, b);
--> joined | status
--> ax/by  | 1

SELECT trim('ab' FROM 'ababcba') AS trimmed, to_char(t, 'hh24', '+08:00') AS west, to_iso8601(t, '+08:00') AS east, timetruncate(t, 1d, '-02:00') AS midnight
FROM (VALUES (TIMESTAMP '2024-03-31 10:00:00')) AS v (t);
--> trimmed | west | east                          | midnight
--> cba     | 02   | 2024-03-31T18:00:00.000+08:00 | 2024-03-30 22:00:00

--! connect: dialect=iotdb

SELECT round(2.5) AS even, floor(7) / 2 AS fraction, CAST(2.5 AS INT32) AS up, CAST(-2.5 AS INT32) AS half, extract(dow FROM t) AS dow,
  extract(week FROM t) AS week, extract(ms FROM t) AS ms, extract(day_of_year FROM t) AS doy, sum(n) / count(n) AS mean
FROM (VALUES (TIMESTAMP '2023-01-01 00:00:07.008', 1), (TIMESTAMP '2023-01-01 00:00:07.008', 2)) AS v (t, n) GROUP BY t;
--> even | fraction | up | half | dow | week | ms | doy | mean
--> 2.0  | 3.5      | 3  | -2   | 7   | 1    | 8  | 1   | 1.5
