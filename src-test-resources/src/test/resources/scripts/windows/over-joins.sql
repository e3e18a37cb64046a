--! connect: dialect=tdengine

CREATE TABLE a (ts TIMESTAMP, v INT);
CREATE TABLE b (ts TIMESTAMP, v INT);
INSERT INTO a VALUES (1000, 1) (2000, 2) (5000, 5);
INSERT INTO b VALUES (1500, 10) (4000, 40);

-- Windows go by the driver's time, unless SESSION names another.
SELECT _wstart, sum(b.v), last(b.v) FROM a LEFT ASOF JOIN b INTERVAL(4s);
--> _wstart             | sum(b.v) | last(b.v)
--> 1970-01-01 00:00:00 | 10       | 10
--> 1970-01-01 00:00:04 | 40       | 40

SELECT _wstart, count(*) FROM a LEFT ASOF JOIN b SESSION(b.ts, 1s);
--> _wstart               | count(*)
--> 1970-01-01 00:00:01.5 | 1
--> 1970-01-01 00:00:04   | 1

SELECT a._rowts, diff(b.v) FROM a LEFT ASOF JOIN b;
--> _rowts              | diff(b.v)
--> 1970-01-01 00:00:02 | NULL
--> 1970-01-01 00:00:05 | 30

SELECT _wstart, count(b.v) FROM a LEFT WINDOW JOIN b WINDOW_OFFSET(-1s, 1s) INTERVAL(4s);
--> _wstart             | count(b.v)
--> 1970-01-01 00:00:00 | 2
--> 1970-01-01 00:00:04 | 1

SELECT b.v, count(*) FROM a LEFT ASOF JOIN b PARTITION BY b.v ORDER BY 1;
--> v    | count(*)
--> NULL | 1
--> 10   | 1
--> 40   | 1

-- The start of a window is the time of the subquery.
SELECT w.n, b.v FROM (SELECT count(*) n, _wstart FROM a INTERVAL(4s)) w LEFT ASOF JOIN b;
--> n | v
--> 2 | NULL
--> 1 | 40

-- A window join whose windows all vanish still counts, unless JLIMIT is 0.
SELECT a.ts, count(*), max(b.v) FROM a LEFT WINDOW JOIN b WINDOW_OFFSET(-1s, 1s) WHERE b.v > 99;
--> ts   | count(*) | max(b.v)
--> NULL | 0        | NULL

SELECT a.ts, count(*) FROM a LEFT WINDOW JOIN b WINDOW_OFFSET(-1s, 1s) WHERE b.v > 10;
--> ts                  | count(*)
--> 1970-01-01 00:00:05 | 1

SELECT max(b.v) FROM a LEFT WINDOW JOIN b WINDOW_OFFSET(-1s, 1s) WHERE b.v > 99;
--> max(b.v)

SELECT count(*) FROM a LEFT WINDOW JOIN b WINDOW_OFFSET(-1s, 1s) JLIMIT 0;
--> count(*)

SELECT count(*) FROM a LEFT WINDOW JOIN b WINDOW_OFFSET(-1s, 1s) HAVING count(*) > 5;
--> count(*)

-- A correlated subquery takes its range from each outer row.
SELECT v, (SELECT count(*) FROM (SELECT max(v) FROM b WHERE b.ts >= 1000 AND b.ts <= a.ts INTERVAL(1s) FILL(NULL_F))) AS n FROM a;
--> v | n
--> 1 | 1
--> 2 | 2
--> 5 | 5

SELECT count(*) FROM a JOIN b ON a.ts = b.ts PARTITION BY v;
--! error: Line 1, column 59: Column 'v' is ambiguous
