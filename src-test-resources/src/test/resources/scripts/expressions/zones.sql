--! connect: timeZone=Europe/Berlin;clock=2024-03-30T23:30:00Z

CREATE TABLE z (ts TIMESTAMP);
INSERT INTO z VALUES ('2024-03-30 12:00:00'), ('2024-03-31 12:00:00'), ('2024-10-27T00:30:00Z'), ('2024-10-27T01:30:00Z');

-- A day follows the clocks, and 24 hours do not.
SELECT ts + 1d AS next_day, ts + 24h AS later, ts - timetruncate(ts, 1d) AS since_midnight, timetruncate(ts, 1d, 0) AS utc_day,
  hour(ts) AS h FROM z ORDER BY ts;
--> next_day            | later               | since_midnight | utc_day             | h
--> 2024-03-31 12:00:00 | 2024-03-31 13:00:00 | 12:00:00       | 2024-03-30 01:00:00 | 12
--> 2024-04-01 12:00:00 | 2024-04-01 12:00:00 | 11:00:00       | 2024-03-31 01:00:00 | 12
--> 2024-10-28 02:30:00 | 2024-10-28 01:30:00 | 02:30:00       | 2024-10-27 02:00:00 | 2
--> 2024-10-28 02:30:00 | 2024-10-28 02:30:00 | 03:30:00       | 2024-10-27 02:00:00 | 2

-- The hour that the clocks repeat is two buckets.
SELECT to_char(date_trunc('hour', ts), 'MM-DD HH24:MI TZH') AS bucket FROM z ORDER BY ts;
--> bucket
--> 03-30 12:00 +01
--> 03-31 12:00 +02
--> 10-27 02:00 +02
--> 10-27 02:00 +01

SELECT timestampdiff(DAY, min(ts), TIMESTAMP '2024-03-31 12:00:00') AS days, timestampdiff(HOUR, min(ts), TIMESTAMP '2024-03-31 12:00:00') AS hours FROM z;
--> days | hours
--> 1    | 23

SELECT now() AS instant, now - 1h AS bare, today() AS midnight, today() + 1d - today() AS length_of_day, current_date AS dated,
  current_timestamp = now() AS same, timezone() AS zone;
--> instant             | bare                | midnight            | length_of_day | dated      | same | zone
--> 2024-03-31 00:30:00 | 2024-03-30 23:30:00 | 2024-03-31 00:00:00 | 23:00:00      | 2024-03-31 | true | Europe/Berlin

-- Calcite's own date functions see the zone's calendar: it is still March 30 in UTC.
SELECT dayname(now()) AS name, format_timestamp('%d %H:%M', now()) AS formatted, floor(now() TO ISOYEAR) AS iso_year;
--> name   | formatted | iso_year
--> Sunday | 31 00:30  | 2024-01-01 00:00:00

--! connect: timeZone=Asia/Kolkata

-- TIMETRUNCATE counts hours from the epoch; FLOOR goes by the clock.
SELECT timetruncate('2024-01-01 10:45:00', 1h) AS from_epoch, floor(TIMESTAMP '2024-01-01 10:45:00' TO HOUR) AS by_clock,
  CAST(CAST('2023-12-31T20:00:00Z' AS TIMESTAMP) AS DATE) AS dated, epoch(DATE '1970-01-02') AS seconds;
--> from_epoch          | by_clock            | dated      | seconds
--> 2024-01-01 10:30:00 | 2024-01-01 10:00:00 | 2024-01-01 | 66600.0

-- DATE_BIN counts from midnight UTC unless it is given an origin.
SELECT date_bin(1d, '2024-02-10 03:00') AS utc_day, date_bin(1mo, '2024-02-10') AS utc_month, date_bin(1d, '2024-02-10 03:00', '2000-01-01') AS local_day;
--> utc_day             | utc_month           | local_day
--> 2024-02-09 05:30:00 | 2024-02-01 05:30:00 | 2024-02-10 00:00:00
