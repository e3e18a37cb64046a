-- New York's clocks went forward at 2024-03-10 07:00 UTC, and back at 2024-11-03 06:00 UTC.
CREATE TABLE z (id INT, moment TIMESTAMPTZ, reading TIMESTAMP, place VARCHAR);
INSERT INTO z VALUES
  (1, '2024-03-10 06:59:59.5', '2024-03-10 02:30:00', 'america/new_york'), (2, '2024-03-10 07:10:00', '2024-03-10 03:00:00', 'Asia/Kolkata'),
  (3, '2024-11-03 05:40:00', '2024-11-03 01:30:00', '-03:30'), (4, '2024-11-03 06:40:00', NULL, NULL);

SELECT to_timezone(moment, 'America/New_York') AS shown, to_utc(reading, 'America/New_York') AS instant, to_timezone(moment, place) AS own,
  convert_timezone('America/New_York', 'Asia/Tokyo', reading) AS tokyo FROM z ORDER BY id;
--> shown                 | instant             | own                   | tokyo
--> 2024-03-10 01:59:59.5 | 2024-03-10 07:30:00 | 2024-03-10 01:59:59.5 | 2024-03-10 16:30:00
--> 2024-03-10 03:10:00   | 2024-03-10 07:00:00 | 2024-03-10 12:40:00   | 2024-03-10 16:00:00
--> 2024-11-03 01:40:00   | 2024-11-03 05:30:00 | 2024-11-03 02:10:00   | 2024-11-03 14:30:00
--> 2024-11-03 01:40:00   | NULL                | NULL                  | NULL

-- AT TIME ZONE finds the kind of its operand through expressions and subqueries.
WITH c (a, b) AS (SELECT moment + 1h, reading FROM z WHERE id = 2)
SELECT a AT TIME ZONE 'Asia/Tokyo' AS zoned, b AT TIME ZONE 'Asia/Tokyo' AS wall, timezone('Asia/Tokyo', b::TIMESTAMPTZ) AS cast_first,
  b AT TIME ZONE 'UTC' AT TIME ZONE 'Asia/Tokyo' + 1m AS twice, coalesce(b, a) AT TIME ZONE 'Asia/Tokyo' AS mixed,
  lag(b, 0) OVER (ORDER BY a) AT TIME ZONE 'Asia/Tokyo' AS lagged
FROM (SELECT * FROM c UNION ALL SELECT * FROM c WHERE false);
--> zoned               | wall                | cast_first          | twice               | mixed               | lagged
--> 2024-03-10 17:10:00 | 2024-03-09 18:00:00 | 2024-03-10 12:00:00 | 2024-03-10 12:01:00 | 2024-03-10 12:00:00 | 2024-03-09 18:00:00

SELECT CAST(moment AT TIME ZONE 'America/Los_Angeles' AS DATE) AS local_day, max(reading) AT TIME ZONE 'Asia/Tokyo' AS latest, count(*) AS n
FROM z WHERE moment AT TIME ZONE 'America/New_York' > '2024-03-10 02:00:00' GROUP BY 1 ORDER BY max(moment) AT TIME ZONE 'UTC';
--> local_day  | latest              | n
--> 2024-03-09 | 2024-03-09 18:00:00 | 1
--> 2024-11-02 | 2024-11-02 16:30:00 | 2

SELECT t AT TIME ZONE 'Asia/Tokyo' AS instant, TIMESTAMPTZ '2024-01-01 00:00:00.123456789 Europe/Berlin' AT TIME ZONE 'utc' AS fine
FROM (VALUES (TIMESTAMP '2024-01-01 09:00:00')) AS v (t);
--> instant             | fine
--> 2024-01-01 00:00:00 | 2023-12-31 23:00:00.123456789

CREATE VIEW unknown_kind AS SELECT moment FROM z;

SELECT moment AT TIME ZONE 'UTC' FROM unknown_kind;
--! error: write to_timezone(time, zone) for what the zone's clocks show at an instant, or to_utc(time, zone)

SELECT to_utc(reading, 'Mars') FROM z WHERE false;
--! error: Line 1, column 8: 'Mars' is no time zone

SELECT to_utc(reading, place || '?') FROM z WHERE id = 2;
--! error: 'Asia/Kolkata?' is no time zone

-- A bucket starts when the zone's clocks show its start, or jump past it.
SELECT time_bucket('1 day', moment, 'America/New_York') AS days, time_bucket(6h, moment, 'America/New_York') AS shifts,
  time_bucket(1h, moment, 'America/New_York', "offset" => '30 minutes') AS halves, date_trunc('month', moment, 'America/New_York') AS months
FROM z ORDER BY id;
--> days                | shifts              | halves              | months
--> 2024-03-10 05:00:00 | 2024-03-10 05:00:00 | 2024-03-10 06:30:00 | 2024-03-01 05:00:00
--> 2024-03-10 05:00:00 | 2024-03-10 05:00:00 | 2024-03-10 07:00:00 | 2024-03-01 05:00:00
--> 2024-11-03 04:00:00 | 2024-11-03 04:00:00 | 2024-11-03 05:30:00 | 2024-11-01 04:00:00
--> 2024-11-03 04:00:00 | 2024-11-03 04:00:00 | 2024-11-03 06:30:00 | 2024-11-01 04:00:00

SELECT time_bucket('1 hour', moment, origin => TIMESTAMP '2024-01-01 00:20:00') AS b, time_bucket(7h, moment, CAST(reading AS VARCHAR)) AS by_text, time_bucket('3 months', moment) AS quarter,
  time_bucket(4, id - 3) AS whole, time_bucket(4, id, 3) AS moved, time_bucket(1d, moment, timezone => place) AS own FROM z WHERE id = 2;
--> b                   | by_text             | quarter             | whole | moved | own
--> 2024-03-10 06:20:00 | 2024-03-10 03:00:00 | 2024-01-01 00:00:00 | -4    | -1    | 2024-03-09 18:30:00

SELECT time_bucket(1h, moment, start => 1) FROM z;
--! error: A bucket's arguments are named bucket_width, ts, timezone, origin, offset

SELECT dateadd('d', 1, moment, 'America/New_York') AS next_day, timestamp_floor('1d', moment, NULL, '06:00', 'America/New_York') AS shift,
  timestamp_ceil('h', reading) AS up, millis(moment) AS ms, days_in_month(moment) AS days, is_leap_year(moment) AS leap FROM z WHERE id = 1;
--> next_day              | shift               | up                  | ms  | days | leap
--> 2024-03-11 05:59:59.5 | 2024-03-09 06:00:00 | 2024-03-10 03:00:00 | 500 | 31   | true

SELECT DATE '2024-03-08' + TIME '14:30:00.25' AS summed, TIME '01:00:00' + make_date(2024, 2, 29) AS swapped, make_timestamp(2024, 1, 2, 3, 4, 5.000006) AS made,
  make_timestamptz(2024, 7, 1, 9, 30, 0, 'America/New_York') AS zoned, make_timestamp(1000001) AS us, make_timestamp_ns(1) AS ns;
--> summed                 | swapped             | made                       | zoned               | us                         | ns
--> 2024-03-08 14:30:00.25 | 2024-02-29 01:00:00 | 2024-01-02 03:04:05.000006 | 2024-07-01 13:30:00 | 1970-01-01 00:00:01.000001 | 1970-01-01 00:00:00.000000001

SELECT make_date(2023, 2, 29);
--! error: No date has the fields [2023, 2, 29]

SELECT date_diff('day', moment, TIMESTAMP '2024-03-12 00:00:00') AS days, date_diff(DATE '2024-03-12', DATE '2024-03-10', DAY) AS unit_last,
  strftime('%Y/%m', moment) AS swapped, try_strptime(place, '%Y') AS unread FROM z WHERE id = 1;
--> days | unit_last | swapped | unread
--> 2    | 2         | 2024/03 | NULL

--! connect: timeZone=Asia/Tokyo

-- A reading is what the connection displays, whatever its zone.
SELECT TIMESTAMPTZ '2024-07-01 13:30:00+00' AT TIME ZONE 'America/New_York' AS shown, TIMESTAMP '2024-07-01 09:30:00' AT TIME ZONE 'America/New_York' AS instant,
  epoch_ms(DATE '1970-01-01' + TIME '09:00:01') AS ms, time_bucket('1 day', TIMESTAMP '2024-07-01 12:00:00', 'UTC') AS utc_day;
--> shown               | instant             | ms   | utc_day
--> 2024-07-01 09:30:00 | 2024-07-01 22:30:00 | 1000 | 2024-07-01 09:00:00
