--! connect: dialect=tdengine

CREATE TABLE t (ts TIMESTAMP, v INT, s VARCHAR(20));
INSERT INTO t VALUES ('2024-05-06 00:00:00', 7, '12.5kg') ('2024-05-07 00:00:00', 0, 'junk') ('2024-05-12 00:00:00', NULL, 'a_b');

-- Arithmetic gives doubles, and text is the number that it starts with.
SELECT v / 2 AS half, 1 / v AS inverse, v % 0 AS rest, s + 1 AS more, s > v AS greater, sqrt(-v) AS root FROM t ORDER BY ts;
--> half | inverse             | rest | more | greater | root
--> 3.5  | 0.14285714285714285 | NULL | 13.5 | true    | NULL
--> 0.0  | NULL                | NULL | 1.0  | false   | 0.0
--> NULL | NULL                | NULL | 1.0  | NULL    | NULL

SELECT CAST(s AS INT) AS whole, CAST(v * 100 AS TINYINT) AS wrapped, CAST(v + 1 AS VARCHAR) AS shown, CAST(s AS TIMESTAMP) AS no_time,
  concat(s, v) AS joined, substr(s, -2) AS tail, s LIKE 'a\_b' AS escaped FROM t ORDER BY ts;
--> whole | wrapped | shown | no_time | joined  | tail | escaped
--> 12    | -68     | 8     | NULL    | 12.5kg7 | kg   | false
--> 0     | 0       | 1     | NULL    | junk0   | nk   | false
--> 0     | NULL    | NULL  | NULL    | NULL    | _b   | true

SELECT concat_ws('/', s, v, -v) AS joined FROM t ORDER BY ts;
--> joined
--> 12.5kg/7/-7
--> junk/0/0
--> NULL

SELECT length('né') AS bytes, char_length('né') AS characters, week('2000-01-01') AS week_zero, substring('abc', -1) AS tail;
--> bytes | characters | week_zero | tail
--> 3     | 2          | 0         | c

SELECT v FROM t WHERE v;
--> v
--> 7

SELECT s FROM t WHERE NOT s AND ts ORDER BY ts;
--> s
--> junk
--> a_b

SELECT CASE WHEN v THEN 'set' WHEN v = 0 THEN 0 END AS state, CASE s WHEN 12.5 THEN 1 WHEN 0 THEN 2 END AS matched FROM t ORDER BY ts;
--> state | matched
--> set   | 1
--> 0     | 2
--> NULL  | 2

SELECT CASE WHEN v THEN s ELSE ts END AS mixed, ifnull(ts + v, '2000-01-01') AS dated FROM t ORDER BY ts;
--> mixed         | dated
--> 12.5kg        | 2024-05-06 00:00:00.007
--> 1715040000000 | 2024-05-07 00:00:00
--> 1715472000000 | 2000-01-01 00:00:00

-- Numbers beside a timestamp are its ticks.
SELECT ts - v * 1000 AS earlier, ts - '2024-05-06' AS elapsed, ts - '2024-05-06' >= 1d AS late, weekday(ts) AS day_number FROM t
WHERE ts >= 1714953600000 ORDER BY ts;
--> earlier             | elapsed   | late  | day_number
--> 2024-05-05 23:59:53 | 0         | false | 0
--> 2024-05-07 00:00:00 | 86400000  | true  | 1
--> NULL                | 518400000 | true  | 6

SELECT weekday('2024-05-08') AS dated, weekday(1714953600000) AS ticks, weekday('1714953600000') AS digits, weekday('junk') AS junk,
  weekday(NULL) AS nothing, timetruncate('junk', 1s) AS truncated, to_unixtimestamp('2024-05-06') AS epoch_ticks;
--> dated | ticks | digits | junk | nothing | truncated | epoch_ticks
--> 2     | 0     | NULL   | NULL | NULL    | NULL      | 1714953600000

SELECT v FROM t WHERE ts > 'junk';
--! error: not a valid timestamp

-- A double could not tell these nanoseconds apart.
SELECT CAST(1714953600000000001 AS TIMESTAMP(9)) = 1714953600000000000 + 1 AS exact, isnull(v) AS absent FROM t WHERE v = 7;
--> exact | absent
--> true  | false

--! connect: dialect=questdb

CREATE TABLE q (ts TIMESTAMP, x INT, y INT) TIMESTAMP(ts);
INSERT INTO q VALUES ('2024-05-06T00:00:00.000000Z', 20, 20), ('2024-05-06T00:00:01.500000Z', NULL, NULL), ('2024-05-06T00:00:03Z', 7, NULL);

-- NULL is a value to = and <>.
SELECT x = 20 AS equal, x != 20 AS unequal, x = NULL AS absent, x = y AS same, x NOT IN (20, 21, 22) AS unlisted, x IN (7, NULL) AS listed FROM q;
--> equal | unequal | absent | same  | unlisted | listed
--> true  | false   | false  | true  | false    | false
--> false | true    | true   | true  | true     | true
--> false | true    | false  | false | true     | true

SELECT x / 2 AS half, x / 0 AS undefined, ts - '2024-05-06' AS micros, ts - '2024-05-06' > 1500000 AS late FROM q;
--> half | undefined | micros  | late
--> 10   | NULL      | 0       | false
--> NULL | NULL      | 1500000 | false
--> 3    | NULL      | 3000000 | true

SELECT to_str(ts, 'yyyy-MM-ddTHH:mm:ss.SSSUUUZ') AS iso, to_str(ts, 'd MMM yy') AS short, dateadd('n', 1000, ts) > ts AS later,
  to_timestamp('2024-05-06T07:08:09.000010Z', 'yyyy-MM-ddTHH:mm:ss.SSSUUUZ') = '2024-05-06 07:08:09.00001' AS parsed FROM q LIMIT 1;
--> iso                         | short    | later | parsed
--> 2024-05-06T00:00:00.000000Z | 6 May 24 | true  | true

--! connect: dialect=iotdb

SELECT CAST('2024-05-06' AS TIMESTAMP) + 1 AS next, date_bin(1w, CAST('2024-05-06' AS TIMESTAMP)) AS thursday, 7 / 2 AS half;
--> next                    | thursday            | half
--> 2024-05-06 00:00:00.001 | 2024-05-02 00:00:00 | 3
