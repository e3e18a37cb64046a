CREATE TABLE e (id INT, ms TIMESTAMP(3), us TIMESTAMP(6), ns TIMESTAMP(9));
INSERT INTO e VALUES
  (1, '2024-01-31 10:20:30.123', '2024-01-31 10:20:30.123456', '2024-01-31 10:20:30.123456789'),
  (2, '1969-12-31 23:59:59.999', '1969-12-31 23:59:59.999', '1969-12-31 23:59:59.998999999'),
  (3, '9999-12-31 23:59:59.999', NULL, '2262-04-11 00:00:00');

SELECT ms = us AS same, us < ns AS finer, ms > ns AS later, ns < '9999-01-01' AS far, ms < '2024-01-31 10:20:30.1231' AS inside
FROM e ORDER BY id;
--> same  | finer | later | far  | inside
--> false | true  | false | true | true
--> true  | false | true  | true | true
--> NULL  | NULL  | true  | true | false

SELECT id FROM e WHERE ns IN ('2024-01-31 10:20:30.123456789', '1969-12-31 23:59:59.999', '2000-01-01', '2001-01-01');
--> id
--> 1

SELECT id FROM e WHERE us BETWEEN DATE '2024-01-31' AND TIMESTAMP '2024-01-31T12:20:30.123456+02:00';
--> id
--> 1

-- A number is microseconds, whatever the column's digits.
SELECT id, ms + 1 AS next FROM e WHERE ms = 1706696430123000;
--> id | next
--> 1  | 2024-01-31 10:20:30.123001

-- A finer duration adds digits, and a month ends where the calendar says.
SELECT ms + 1ns AS finer, ns - 1h30m AS earlier, us + 1mo AS clamped, us + INTERVAL '0.000001' SECOND AS standard,
  ns + id * INTERVAL '1' DAY AS varying_days FROM e WHERE id = 1;
--> finer                         | earlier                       | clamped                    | standard                   | varying_days
--> 2024-01-31 10:20:30.123000001 | 2024-01-31 08:50:30.123456789 | 2024-02-29 10:20:30.123456 | 2024-01-31 10:20:30.123457 | 2024-02-01 10:20:30.123456789

SELECT ns - us AS gap, ns - ms > 400us AS wide, (ns - us) / 1ns AS nanos, ms - TIMESTAMP '2024-01-01 00:00:00' AS days,
  abs(us - ns) AS size, epoch(ns - ms) AS seconds, CAST(ms - '2024-01-31' AS BIGINT) AS whole FROM e WHERE id < 3 ORDER BY id;
--> gap                 | wide  | nanos | days                     | size               | seconds     | whole
--> 00:00:00.000000789  | true  | 789.0 | 30 days 10:20:30.123     | 00:00:00.000000789 | 0.000456789 | 37230
--> -00:00:00.000000001 | false | -1.0  | -19723 days 00:00:00.001 | 00:00:00.000000001 | -1.0E-9     | -1706659200

SELECT ns + 1y FROM e;
--! error: out of range for TIMESTAMP(9)

SELECT CAST(ms AS TIMESTAMP(9)) FROM e;
--! error: outside the range of TIMESTAMP(9), the years 1677 to 2262

SELECT id FROM e WHERE ms > '2024-02-30';
--! error: '2024-02-30' is not a valid timestamp

-- Rounding goes towards the past before 1970 too.
SELECT timetruncate(ns, 1us) AS micro, timetruncate(us, 1s) AS whole, timetruncate(ms, 1w) AS thursday,
  date_bin(15m, ns) AS binned, time_bucket(INTERVAL '7' DAY, ms) AS monday FROM e WHERE id < 3 ORDER BY id;
--> micro                      | whole               | thursday            | binned              | monday
--> 2024-01-31 10:20:30.123456 | 2024-01-31 10:20:30 | 2024-01-25 00:00:00 | 2024-01-31 10:15:00 | 2024-01-29 00:00:00
--> 1969-12-31 23:59:59.998999 | 1969-12-31 23:59:59 | 1969-12-25 00:00:00 | 1969-12-31 23:45:00 | 1969-12-29 00:00:00

SELECT date_trunc('quarter', ns) AS quarter_start, date_trunc('week', us) AS monday, floor(us TO WEEK) AS sunday,
  ceil(ns TO SECOND) AS up, ceil(ms TO MONTH) AS month_end, floor(ns TO MILLISECOND) AS milli FROM e WHERE id < 3 ORDER BY id;
--> quarter_start       | monday              | sunday              | up                  | month_end           | milli
--> 2024-01-01 00:00:00 | 2024-01-29 00:00:00 | 2024-01-28 00:00:00 | 2024-01-31 10:20:31 | 2024-02-01 00:00:00 | 2024-01-31 10:20:30.123
--> 1969-10-01 00:00:00 | 1969-12-29 00:00:00 | 1969-12-28 00:00:00 | 1970-01-01 00:00:00 | 1970-01-01 00:00:00 | 1969-12-31 23:59:59.998

SELECT date_bin(1h, us, '2024-01-01 00:45:00') AS fixed_origin, date_bin(1h, us, ms - 1m) AS own_origin,
  timestamp_floor('5m', us) AS stride, date_trunc(CAST(us AS DATE), MONTH) AS first_day FROM e WHERE id = 1;
--> fixed_origin        | own_origin              | stride              | first_day
--> 2024-01-31 09:45:00 | 2024-01-31 10:19:30.123 | 2024-01-31 10:20:00 | 2024-01-01

SELECT timetruncate(ms, 1us) FROM e;
--! error: finer than its TIMESTAMP(3)

SELECT timetruncate(ms, 0s) FROM e;
--! error: must be longer than zero

SELECT timetruncate(ms, ns - us) FROM e;
--! error: must be a constant duration

SELECT timetruncate(ms) FROM e;
--! error: Wrong number of arguments

SELECT timetruncate(ms, 1d, 2) FROM e;
--! error: must be 0 for UTC

SELECT date_trunc('fortnight', ms) FROM e;
--! error: must be a unit

SELECT year(ns) AS y, quarter(ns) AS q, week(ns) AS w, dayofweek(ns) AS dow, weekday(ns) AS from_monday, hour(ns) AS h,
  extract(NANOSECOND FROM ns) AS nanos, extract(EPOCH FROM ns) AS seconds, date_part('doy', ms) AS doy,
  extract(MINUTE FROM ms - '2024-01-01') AS minutes FROM e WHERE id < 3 ORDER BY id;
--> y    | q | w | dow | from_monday | h  | nanos       | seconds    | doy | minutes
--> 2024 | 1 | 5 | 4   | 2           | 10 | 30123456789 | 1706696430 | 31  | 20
--> 1969 | 4 | 1 | 4   | 2           | 23 | 59998999999 | -1         | 365 | 0

SELECT timestampadd(MICROSECOND, 5, ns) AS later, dateadd('M', 1, ns) AS next_month, timestampdiff(NANOSECOND, us, ns) AS nanos,
  timestampdiff(MONTH, TIMESTAMP '2023-12-31 10:20:31', ns) AS months, timediff(ns, '2024-01-31', 1h) AS hours,
  DATE '2024-02-28' + 2 AS leap, DATE '2024-03-01' - DATE '2024-02-01' AS days, TIME '23:30:00' + 1h AS wrapped FROM e WHERE id = 1;
--> later                         | next_month                    | nanos | months | hours | leap       | days | wrapped
--> 2024-01-31 10:20:30.123461789 | 2024-02-29 10:20:30.123456789 | 789   | 0      | 10    | 2024-03-01 | 29   | 00:30:00

SELECT epoch_ns(ns) AS nanos, epoch_ms(ns) AS millis, epoch_ms(1706696430123) AS from_millis, to_timestamp(1.5) AS from_seconds,
  CAST(ns AS VARCHAR) AS text, CAST(ns AS TIME) AS clock, CAST(ns AS BIGINT) AS ticks FROM e WHERE id = 1;
--> nanos               | millis        | from_millis             | from_seconds          | text                          | clock              | ticks
--> 1706696430123456789 | 1706696430123 | 2024-01-31 10:20:30.123 | 1970-01-01 00:00:01.5 | 2024-01-31 10:20:30.123456789 | 10:20:30.123456789 | 1706696430123456789

-- Every digit survives the functions that pass a value along, Calcite's included.
SELECT coalesce(us, ms) AS either, greatest(ms, us) AS latest, CASE WHEN id = 1 THEN ns ELSE '2000-01-01' END AS chosen,
  nullif(ns, us) AS differing, ARRAY[ns, ns][2] AS item FROM e WHERE id <> 2 ORDER BY id;
--> either                     | latest                     | chosen                        | differing                     | item
--> 2024-01-31 10:20:30.123456 | 2024-01-31 10:20:30.123456 | 2024-01-31 10:20:30.123456789 | 2024-01-31 10:20:30.123456789 | 2024-01-31 10:20:30.123456789
--> 9999-12-31 23:59:59.999    | 9999-12-31 23:59:59.999    | 2000-01-01 00:00:00           | 2262-04-11 00:00:00           | 2262-04-11 00:00:00

SELECT datetime(us) AS passed, datetime(DATE '2024-01-01', time(us)) AS joined, to_char(us, 'HH24:MI', 'Asia/Tokyo') AS tokyo,
  last_day(ns) AS month_end, dayname(ns) AS name
FROM e WHERE id = 1;
--> passed                     | joined                     | tokyo | month_end  | name
--> 2024-01-31 10:20:30.123456 | 2024-01-01 10:20:30.123456 | 19:20 | 2024-01-31 | Wednesday

SELECT to_char(ns, 'Dy DD Mon YYYY, HH12:MI:SS.NS am') AS long_form, to_char(us, 'FMMonth FMDD", day" DDD') AS unpadded,
  to_char(ms, 'DAY|month|D|YY') AS padded, to_iso8601(us, '+05:30') AS iso FROM e WHERE id = 1;
--> long_form                              | unpadded              | padded                     | iso
--> Wed 31 Jan 2024, 10:20:30.123456789 am | January 31, day 031   | 'WEDNESDAY|january  |4|24' | 2024-01-31T15:50:30.123456+05:30

SELECT to_timestamp('5 march 24, 12:07 a.m.', 'DD MONTH YY, HH:MI A.M.') AS named, to_timestamp('20240229235958.5', 'YYYYMMDDHH24MISS.US') AS packed,
  to_timestamp('2024-060 10 -03:30', 'YYYY-DDD HH24 TZH:TZM') AS zoned, to_timestamp('2024', 'YYYY-MM') AS short, to_date('1/2/2024', 'DD.MM.YYYY') AS dated;
--> named               | packed                | zoned               | short               | dated
--> 2024-03-05 00:07:00 | 2024-02-29 23:59:58.5 | 2024-02-29 13:30:00 | 2024-01-01 00:00:00 | 2024-02-01

SELECT to_timestamp('2024-02-30', 'YYYY-MM-DD');
--! error: there is no such date

SELECT to_timestamp('2024-01-01 13:00', 'YYYY-MM-DD HH:MI');
--! error: write HH24

SELECT to_timestamp('2024-Jan', 'YYYY-MM');
--! error: expected MM at character 6

-- DATEDIFF counts the boundaries that pass, and TIMESTAMPDIFF whole units.
SELECT datediff('day', ns, '2024-02-01') AS midnights, datediff(month, ns, '2024-02-01') AS months, timestampdiff(DAY, ns, '2024-02-01') AS days,
  date_diff(DATE '2025-01-01', ns, YEAR) AS years, date_trunc(ns, WEEK(TUESDAY)) AS tuesday FROM e WHERE id = 1;
--> midnights | months | days | years | tuesday
--> 1         | 1      | 0    | 1     | 2024-01-30 00:00:00

SELECT strftime(ns, '%-d %b %Y "at" %T.%n') AS shown, strptime('31/01/24 10h', '%d/%m/%y %Hh') AS parsed,
  format_timestamp('%Y.%Q', us) AS by_calcite, format_timestamp('%F %E6S', us) AS micros FROM e WHERE id = 1;
--> shown                               | parsed              | by_calcite | micros
--> 31 Jan 2024 "at" 10:20:30.123456789 | 2024-01-31 10:00:00 | 2024.1     | 2024-01-31 30.123456

-- The escapes that JDBC tools write.
SELECT {fn timestampadd(SQL_TSI_HOUR, 1, ns)} AS later, {fn timestampdiff(SQL_TSI_SECOND, '2024-01-31', ns)} AS seconds,
  {fn ucase('a')} AS up, {fn convert(id, SQL_VARCHAR)} AS text, {fn locate('b', 'abc')} AS place, {fn curdate()} > ns AS past FROM e WHERE id = 1;
--> later                         | seconds | up | text | place | past
--> 2024-01-31 11:20:30.123456789 | 37230   | A  | 1    | 2     | true
--! skip: postgres

SELECT date(2024, 2, 29) AS dated, time(1, 2, 3) AS clock, datetime(2024, 2, 29, 1, 2, 3) AS both_parts;
--> dated      | clock    | both_parts
--> 2024-02-29 | 01:02:03 | 2024-02-29 01:02:03

-- 2000-01-01 was a Saturday, and 2008-12-31 a Wednesday.
SELECT week(d, 0) AS m0, week(d, 1) AS m1, week(d, 2) AS m2, week(d, 3) AS m3, week(d, 4) AS m4, week(d, 5) AS m5,
  week(d, 6) AS m6, week(d, 7) AS m7 FROM (VALUES (DATE '2000-01-01'), (DATE '2008-12-31')) AS v (d);
--> m0 | m1 | m2 | m3 | m4 | m5 | m6 | m7
--> 0  | 0  | 52 | 52 | 0  | 0  | 52 | 52
--> 52 | 53 | 52 | 1  | 53 | 52 | 53 | 52

SELECT epoch_ns(avg(ns - ms)) AS mean, epoch_ns(sum(ns - ms)) AS total FROM e WHERE id < 3;
--> mean   | total
--> 228394 | 456788

-- The mean of whole days need not be whole.
SELECT TIMESTAMP '2024-01-01 00:00:00' + avg(id * 1d) AS mean FROM e WHERE id < 3 GROUP BY id > 0;
--> mean
--> 2024-01-02 12:00:00
