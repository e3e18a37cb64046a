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
--! error: SET changes timeZone or dialect; give other settings when you connect

RESET dialect;
INSERT INTO t VALUES ('2024-01-03 09:00:00');

SELECT epoch(max(ts)) % 86400 AS since_midnight_utc, 7 / 2 AS half FROM t;
--> since_midnight_utc | half
--> 0.0                | 3

RESET ALL;

SELECT timezone() AS zone;
--> zone
--> UTC
