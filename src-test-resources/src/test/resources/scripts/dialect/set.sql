-- The PostgreSQL port has a SET of its own, and its driver chooses the first zone.
--! skip: stock, postgres

CREATE TABLE t (ts TIMESTAMP(3));
INSERT INTO t VALUES ('2024-01-01 20:00:00');

SELECT hour(ts) AS h, 7 / 2 AS half, timezone() AS zone FROM t;
--> h  | half | zone
--> 20 | 3    | UTC

SET TIME ZONE 'Asia/Tokyo';
SET dialect = tdengine;

SELECT hour(ts) AS h, 7 / 2 AS half, timezone() AS zone FROM t;
--> h | half | zone
--> 5 | 3.5  | Asia/Tokyo

SET SESSION timezone TO 'Mars';
--! error: The property timeZone is 'Mars', but must be a zone

SET threads = 1;
--! error: SET changes timeZone, dialect or FIRST_DAY_OF_WEEK; give other settings when you connect

RESET dialect;
INSERT INTO t VALUES ('2024-01-03 09:00:00');

SELECT epoch(max(ts)) % 86400 AS since_midnight_utc, 7 / 2 AS half FROM t;
--> since_midnight_utc | half
--> 0.0                | 3

RESET ALL;

SELECT timezone() AS zone;
--> zone
--> UTC

--! connect: dialect=tdengine

-- 5 March 2025 is a Wednesday. The same text is planned anew once the weeks have moved.
CREATE TABLE week (ts TIMESTAMP, v INT);
INSERT INTO week VALUES ('2025-03-05 09:00:00', 1);

SELECT _wstart, first(timetruncate(ts, 1w)) AS truncated, first_day_of_week() AS d FROM week INTERVAL(1w);
--> _wstart             | truncated           | d
--> 2025-02-27 00:00:00 | 2025-02-27 00:00:00 | 4

SET FIRST_DAY_OF_WEEK 1;

SELECT _wstart, first(timetruncate(ts, 1w)) AS truncated, first_day_of_week() AS d FROM week INTERVAL(1w);
--> _wstart             | truncated           | d
--> 2025-03-03 00:00:00 | 2025-03-03 00:00:00 | 1

SET FIRST_DAY_OF_WEEK 7;
--! error: 0 for Sunday up to 6

-- An offset counts west.
SET TIMEZONE '+08:00';

SELECT to_char(ts, 'hh24') AS h, to_char(timetruncate(ts, 1w, 0), 'dd hh24') AS w FROM week;
--> h  | w
--> 01 | 02 16
