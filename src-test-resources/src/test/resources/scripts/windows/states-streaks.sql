--! connect: dialect=tdengine

CREATE TABLE s (ts TIMESTAMP, k INT, a INT, b VARCHAR(4), v INT);
INSERT INTO s VALUES
  ('2025-03-03 09:00:00', 1, 1, 'x', 1), ('2025-03-03 09:00:01', 1, 1, NULL, NULL), ('2025-03-03 09:00:02', 1, 1, 'y', 4),
  ('2025-03-03 09:00:03', 1, NULL, 'z', 8), ('2025-03-03 09:00:04', 1, 2, 'z', NULL), ('2025-03-03 09:00:09', 2, 2, 'z', 32);

-- A partial state joins the window before it if it can, else the one after it.
SELECT _wstart, a, b, count(*) AS c FROM s STATE_WINDOW(a, b);
--> _wstart             | a | b | c
--> 2025-03-03 09:00:00 | 1 | x | 2
--> 2025-03-03 09:00:02 | 1 | y | 1
--> 2025-03-03 09:00:03 | 2 | z | 3

SELECT _wend, a, b, count(*) AS c FROM s STATE_WINDOW(a, b) EXTEND(1) ZEROTH_STATE(1, NO_ZEROTH);
--> _wend                   | a    | b | c
--> 2025-03-03 09:00:03.999 | NULL | z | 1
--> 2025-03-03 09:00:09     | 2    | z | 2

SELECT _wend, count(*) AS c FROM s STATE_WINDOW(a, b) EXTEND(2) ZEROTH_STATE(1, 'x');
--> _wend               | c
--> 2025-03-03 09:00:02 | 2
--> 2025-03-03 09:00:09 | 3

SELECT a, count(*) AS c FROM s STATE_WINDOW(a, 0, 1);
--> a | c
--> 2 | 2

SELECT a FROM s STATE_WINDOW(a) TRUE_FOR(5s OR COUNT 3);
--> a
--> 1
--> 2

SELECT a FROM s STATE_WINDOW(a) TRUE_FOR(2s AND COUNT 3);
--> a
--> 1

-- The rows at 1 s and 4 s break the opening streaks; the one at 9 s only confirms the close.
SELECT _wstart, _wend, count(*) AS c FROM s EVENT_WINDOW START WITH v > 0 END WITH a = 2 TRUE_FOR(end(5s), start(COUNT 2), 1s);
--> _wstart             | _wend               | c
--> 2025-03-03 09:00:02 | 2025-03-03 09:00:04 | 3

SELECT _wstart, count(*) AS c FROM s COUNT_WINDOW(3, 2, v, b);
--> _wstart             | c
--> 2025-03-03 09:00:00 | 3
--> 2025-03-03 09:00:03 | 3
--> 2025-03-03 09:00:09 | 1

SELECT count(*) FROM s STATE_WINDOW(a) TRUE_FOR(start(COUNT 2));
--! error: start(..) and end(..) of TRUE_FOR belong to EVENT_WINDOW

SELECT count(*) FROM s STATE_WINDOW(a, b) ZEROTH_STATE(1);
--! error: ZEROTH_STATE needs a value or NO_ZEROTH for each state: 2, not 1

SELECT count(*) FROM s INTERVAL(1s) EXTEND(1);
--! error: EXTEND must follow STATE_WINDOW

-- Beside a plain column each row is output, and row functions start afresh in each window.
SELECT _wstart, _wend, b, csum(v) AS total, lag(v, 1, 0) AS earlier FROM s SESSION(ts, 2s) HAVING b <> 'y';
--> _wstart             | _wend               | b | total | earlier
--> 2025-03-03 09:00:00 | 2025-03-03 09:00:04 | x | 1     | 0
--> 2025-03-03 09:00:00 | 2025-03-03 09:00:04 | z | 13    | 4
--> 2025-03-03 09:00:00 | 2025-03-03 09:00:04 | z | NULL  | 8
--> 2025-03-03 09:00:09 | 2025-03-03 09:00:09 | z | 32    | 0
--! unordered

-- A row is in each window that holds it.
SELECT k, _wstart, v, sum(v) OVER (PARTITION BY _wstart) AS total FROM s WHERE v > 1 PARTITION BY k INTERVAL(6s) SLIDING(3s) ORDER BY 2, 3;
--> k | _wstart             | v  | total
--> 1 | 2025-03-03 08:59:57 | 4  | 4
--> 1 | 2025-03-03 09:00:00 | 4  | 12
--> 1 | 2025-03-03 09:00:00 | 8  | 12
--> 1 | 2025-03-03 09:00:03 | 8  | 8
--> 2 | 2025-03-03 09:00:06 | 32 | 32
--> 2 | 2025-03-03 09:00:09 | 32 | 32

SELECT * FROM s STATE_WINDOW(b) TRUE_FOR(COUNT 2) LIMIT 1;
--> ts                  | k | a    | b | v
--> 2025-03-03 09:00:03 | 1 | NULL | z | 8

SELECT _wstart, k FROM s PARTITION BY k INTERVAL(1m) ORDER BY k;
--> _wstart             | k
--> 2025-03-03 09:00:00 | 1
--> 2025-03-03 09:00:00 | 2

SELECT count(*) AS c FROM (SELECT SCALAR _wstart, k FROM s PARTITION BY k INTERVAL(1m));
--> c
--> 6

SELECT _wstart, v, b FROM s WHERE ts BETWEEN '2025-03-03 09:00:03' AND '2025-03-03 09:00:09' INTERVAL(3s) FILL(VALUE, -1, 'none');
--> _wstart             | v    | b
--> 2025-03-03 09:00:03 | 8    | z
--> 2025-03-03 09:00:03 | NULL | z
--> 2025-03-03 09:00:06 | -1   | none
--> 2025-03-03 09:00:09 | 32   | z

SELECT _wstart, ts FROM s WHERE ts BETWEEN '2025-03-03 09:00:06' AND '2025-03-03 09:00:09' INTERVAL(3s) FILL(NULL);
--> _wstart             | ts
--> 2025-03-03 09:00:06 | NULL
--> 2025-03-03 09:00:09 | 2025-03-03 09:00:09

SELECT v FROM s WHERE ts > '2025-03-03' INTERVAL(3s) FILL(PREV);
--! error: Beside plain columns, FILL takes only NULL or VALUE

SELECT SCALAR v FROM s;
--! error: SELECT SCALAR needs a window

-- Windows from a subquery include both ends, and may overlap or repeat.
CREATE TABLE w (ts TIMESTAMP, till TIMESTAMP, k INT, b VARCHAR(8));
INSERT INTO w VALUES
  ('2025-03-03 09:00:00', '2025-03-03 09:00:02', 1, 'first'), ('2025-03-03 09:00:02', '2025-03-03 09:00:09', 2, 'second'),
  ('2025-03-03 09:00:05', '2025-03-03 09:00:06', 2, 'empty');

SELECT _wstart, _wduration, x.b, last(b) AS last_b, sum(v) AS total FROM s EXTERNAL_WINDOW((SELECT * FROM w) x) ORDER BY x.b;
--> _wstart             | _wduration | b      | last_b | total
--> 2025-03-03 09:00:00 | 2000       | first  | y      | 5
--> 2025-03-03 09:00:02 | 7000       | second | z      | 44
--! plan has: MergeJoin

SELECT count(*) AS c FROM s EXTERNAL_WINDOW((SELECT ts, till FROM w WHERE k = 1 UNION ALL SELECT ts, till FROM w WHERE k = 1) x);
--> c
--> 3
--> 3

SELECT k, _wend, count(*) AS c FROM s PARTITION BY k EXTERNAL_WINDOW((SELECT ts, till FROM w) x) ORDER BY 1, 2;
--> k | _wend               | c
--> 1 | 2025-03-03 09:00:02 | 3
--> 1 | 2025-03-03 09:00:09 | 3
--> 2 | 2025-03-03 09:00:09 | 1

-- Keys on both sides pair up, selected or not.
SELECT k, x.b, count(*) AS c FROM s PARTITION BY k EXTERNAL_WINDOW((SELECT ts, till, b FROM w PARTITION BY k) x)
FILL(VALUE, 0) ORDER BY _wstart;
--> k | b      | c
--> 1 | first  | 3
--> 2 | second | 1
--> 2 | empty  | 0

SELECT _wstart, max(v) + 1 AS top FROM s WHERE v < 10 EXTERNAL_WINDOW((SELECT ts, till FROM w) x) FILL(PREV) HAVING top > 5 ORDER BY 1;
--> _wstart             | top
--> 2025-03-03 09:00:02 | 9
--> 2025-03-03 09:00:05 | 9
--! skip: json

SELECT count(*) AS c FROM s WHERE v > 99 EXTERNAL_WINDOW((SELECT ts, till FROM w) x) FILL(NULL);
--> c

SELECT count(*) AS c FROM s WHERE v > 99 EXTERNAL_WINDOW((SELECT ts, till FROM w WHERE k = 1) x) FILL(NULL_F);
--> c
--> NULL

SELECT _wend, * FROM s WHERE v = 4 EXTERNAL_WINDOW((SELECT _wstart, _wend FROM w INTERVAL(2s)) x) ORDER BY 1;
--> _wend               | ts                  | k | a | b | v
--> 2025-03-03 09:00:02 | 2025-03-03 09:00:02 | 1 | 1 | y | 4
--> 2025-03-03 09:00:04 | 2025-03-03 09:00:02 | 1 | 1 | y | 4

SELECT AGG _wend FROM s EXTERNAL_WINDOW((SELECT ts, till FROM w) x) ORDER BY 1;
--> _wend
--> 2025-03-03 09:00:02
--> 2025-03-03 09:00:09

SELECT x.b, csum(v) AS total FROM s EXTERNAL_WINDOW((SELECT * FROM w) x) ORDER BY 1, 2;
--> b      | total
--> first  | 1
--> first  | 5
--> second | 4
--> second | 12
--> second | 44

SELECT count(*) FROM s EXTERNAL_WINDOW((SELECT ts, k FROM w) x);
--! error: must first select two timestamps

SELECT count(*) FROM s PARTITION BY k EXTERNAL_WINDOW((SELECT ts, till FROM w) x) FILL(NULL);
--! error: needs windows that have the same keys

-- A window join between two times of the driver.
SELECT w.b, sum(s.v) AS total FROM w WINDOW JOIN s RANGE BETWEEN w.ts AND w.till EXCLUDE PREVAILING ORDER BY 1;
--> b      | total
--> empty  | NULL
--> first  | 5
--> second | 44

SELECT w.b, count(s.ts) AS c FROM w WINDOW JOIN s ON (k) RANGE BETWEEN w.till - 1500a AND w.till ORDER BY 1;
--> b      | c
--> empty  | 0
--> first  | 3
--> second | 1

SELECT w.b, count(s.ts) AS c FROM w WINDOW JOIN s RANGE BETWEEN 1 second PRECEDING AND w.till EXCLUDE PREVAILING ORDER BY 1;
--> b      | c
--> empty  | 1
--> first  | 3
--> second | 5

SELECT count(*) FROM w WINDOW JOIN s RANGE BETWEEN w.ts AND s.ts;
--! error: A window's bound must be a TIMESTAMP of the driving side

-- Trino's NEAREST.
SELECT w.b, s.v FROM w LEFT JOIN NEAREST (FROM s WHERE s.k = w.k AND s.v > 1 MATCH s.ts <= w.till) ON TRUE ORDER BY 1;
--> b      | v
--> empty  | NULL
--> first  | 4
--> second | 32

SELECT w.b, n.ts FROM w, NEAREST (FROM s MATCH w.till < s.ts) n ORDER BY 1;
--> b     | ts
--> empty | 2025-03-03 09:00:09
--> first | 2025-03-03 09:00:03

SELECT * FROM w JOIN NEAREST (FROM s MATCH s.ts < w.ts) ON s.k = w.k;
--! error: the conditions of NEAREST go in its WHERE

--! connect: dialect=standard

-- The words after SELECT are names too.
SELECT agg a, scalar * 2 AS b, tags t FROM (VALUES (1, 2, 3)) AS v (agg, scalar, tags);
--> a | b | t
--> 1 | 4 | 3
