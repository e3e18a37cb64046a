--! connect: timeZone=Europe/Berlin

CREATE TABLE p (ts TIMESTAMP, sym VARCHAR, price DOUBLE, note VARCHAR);
INSERT INTO p VALUES
  ('2024-03-31 01:57:00', 'a', 10, 'open'), ('2024-03-31 01:57:30', 'b', 5, 'open'),
  ('2024-03-31 01:58:00', 'a', 8, 'fällt'), ('2024-03-31 01:58:30', 'b', 6, NULL),
  ('2024-03-31 01:59:00', 'a', 7, 'low'), ('2024-03-31 01:59:30', 'b', 4, 'low'),
  ('2024-03-31 03:00:00', 'a', 9, 'up'), ('2024-03-31 03:00:30', 'b', 7, 'up'),
  ('2024-03-31 03:01:00', 'a', 11, 'top'), ('2024-03-31 03:02:00', 'a', 6, 'drop'),
  ('2024-03-31 03:03:00', 'a', 8, 'up'), ('2024-03-31 03:04:00', NULL, 1, 'stray');

-- A V shape; the last row of one may start the next.
SELECT * FROM p MATCH_RECOGNIZE (
  PARTITION BY sym ORDER BY ts
  MEASURES MATCH_NUMBER() AS n, start.ts AS since, LAST(down.price) AS bottom, up.note AS note,
    datediff(minute, FIRST(ts), LAST(ts)) AS minutes, avg(move.price) AS mean
  AFTER MATCH SKIP TO LAST up
  PATTERN (start down+ up+) SUBSET move = (down, up)
  DEFINE down AS price < PREV(price), up AS up.price > PREV(up.price)) ORDER BY sym, n;
--> sym | n | since               | bottom | note | minutes | mean
--> a   | 1 | 2024-03-31 01:57:00 | 7.0    | top  | 4       | 8.75
--> a   | 2 | 2024-03-31 03:01:00 | 6.0    | up   | 2       | 7.0
--> b   | 1 | 2024-03-31 01:58:30 | 4.0    | up   | 2       | 5.5

-- Keys, order, measures, and then the other columns. A condition on a key runs first.
SELECT * FROM p AS q MATCH_RECOGNIZE (
  PARTITION BY q.sym ORDER BY ts
  MEASURES CLASSIFIER() AS label, RUNNING count(*) AS so_far, FINAL count(*) AS total, coalesce(A.price, 0) AS zero
  ALL ROWS PER MATCH WITH UNMATCHED ROWS
  PATTERN (A "low"+?) DEFINE "low" AS price < A.price) m WHERE m.sym = 'b' ORDER BY ts;
--> sym | ts                  | label | so_far | total | zero | price | note
--> b   | 2024-03-31 01:57:30 | NULL  | NULL   | NULL  | NULL | 5.0   | open
--> b   | 2024-03-31 01:58:30 | A     | 1      | 2     | 6.0  | 6.0   | NULL
--> b   | 2024-03-31 01:59:30 | low   | 2      | 2     | 6.0  | 4.0   | low
--> b   | 2024-03-31 03:00:30 | NULL  | NULL   | NULL  | NULL | 7.0   | up
--! skip: postgres

-- Anchors, an exclusion, a descending order, NULL as a key, and names for the columns.
SELECT s, x, y FROM p MATCH_RECOGNIZE (PARTITION BY sym ORDER BY price DESC MEASURES count(*) AS c
  ALL ROWS PER MATCH PATTERN (^ (A {- B* -})* C$) DEFINE A AS true, B AS TRUE) AS m (s, x, y, t, u) ORDER BY s, y;
--> s    | x    | y
--> a    | 11.0 | 1
--> a    | 6.0  | 7
--> b    | 7.0  | 1
--> b    | 4.0  | 4
--> NULL | 1.0  | 1

-- Only the columns that are needed are read, and time order needs no sort.
SELECT n FROM p MATCH_RECOGNIZE (ORDER BY ts MEASURES count(*) AS n, max(note) AS unused
  PATTERN (A{3,}) DEFINE A AS price >= 6);
--> n
--> 3
--> 5
--! plan has: columns=[ts, price]

SELECT * FROM p MATCH_RECOGNIZE (PARTITION BY upper(sym) ORDER BY ts
  MEASURES string_agg(note, '/') AS notes, count(DISTINCT note) FILTER (WHERE price > 6) AS kinds,
    median(price) AS middle, arg_max(note, price) AS best, array_agg(CLASSIFIER()) AS labels
  PATTERN (PERMUTE(U, L)) DEFINE U AS note LIKE 'u%', L AS note IN ('low', 'drop')) AS m (k, notes, kinds, middle, best, labels)
ORDER BY k, notes;
--> k | notes   | kinds | middle | best | labels
--> A | drop/up | 1     | 7.0    | up   | [L, U]
--> A | low/up  | 2     | 8.0    | up   | [L, U]
--> B | low/up  | 1     | 5.5    | up   | [L, U]
--! skip: postgres

-- WITHIN counts elapsed time, over the change of the clocks too.
SELECT n FROM p MATCH_RECOGNIZE (PARTITION BY sym ORDER BY ts MEASURES count(*) AS n
  PATTERN (A+) WITHIN INTERVAL '3' MINUTE DEFINE A AS sym = 'a') ORDER BY n;
--> n
--> 3
--> 4

CREATE VIEW rises AS SELECT * FROM p MATCH_RECOGNIZE (PARTITION BY sym ORDER BY ts
  MEASURES LAST(ts) AS ts, LAST(price) - FIRST(price) AS gain PATTERN (A B+) DEFINE B AS price > PREV(price));

SELECT sym, gain, sum(gain) OVER (PARTITION BY sym ORDER BY ts) AS total FROM rises ORDER BY ts;
--> sym | gain | total
--> b   | 1.0  | 1.0
--> b   | 3.0  | 4.0
--> a   | 4.0  | 4.0
--> a   | 2.0  | 6.0

SELECT r.gain, p.note FROM rises r ASOF JOIN p ON r.sym = p.sym AND r.ts > p.ts ORDER BY r.gain;
--> gain | note
--> 1.0  | open
--> 2.0  | drop
--> 3.0  | low
--> 4.0  | up

-- A pattern over a pattern, and over windows.
SELECT * FROM rises MATCH_RECOGNIZE (PARTITION BY sym ORDER BY ts MEASURES B.gain AS gain
  PATTERN (A B) DEFINE B AS gain > A.gain);
--> sym | gain
--> b   | 3.0

SELECT * FROM (SELECT _wstart AS t, max(price) AS top FROM p INTERVAL(1m))
  MATCH_RECOGNIZE (ORDER BY t MEASURES FIRST(top) AS high, LAST(top) AS low PATTERN (A B{2}) DEFINE B AS top < PREV(top));
--> high | low
--> 10.0 | 7.0

-- Subqueries in a condition and in a measure, and a pattern in a correlated one.
SELECT * FROM p MATCH_RECOGNIZE (PARTITION BY sym ORDER BY ts
  MEASURES count(*) AS n, max(price) / (SELECT max(price) FROM p) AS share
  PATTERN (A B+) DEFINE A AS note IN (SELECT note FROM p WHERE price = 4), B AS price > (SELECT avg(price) FROM p) - 0 * A.price)
ORDER BY sym;
--> sym | n | share
--> a   | 3 | 1.0
--> b   | 2 | 0.636363636364

SELECT least, (SELECT max(n) FROM p MATCH_RECOGNIZE (PARTITION BY sym ORDER BY ts MEASURES count(*) AS n
  PATTERN (A+) DEFINE A AS price >= (SELECT l.least))) AS longest FROM (VALUES (7), (9), (20)) AS l (least) ORDER BY 1;
--> least | longest
--> 7     | 5
--> 9     | 2
--> 20    | NULL

SELECT least, (SELECT max(n) FROM p MATCH_RECOGNIZE (PARTITION BY sym ORDER BY ts MEASURES count(*) AS n
  PATTERN (A+) DEFINE A AS price >= l.least)) AS longest FROM (VALUES (7), (9)) AS l (least) ORDER BY 1;
--> least | longest
--> 7     | 5
--> 9     | 2

SELECT * FROM p MATCH_RECOGNIZE (MEASURES count(*) AS n AFTER MATCH SKIP TO FIRST A PATTERN (A B));
--! error: cannot skip to the first row of A: it is the first row of the match

SELECT * FROM p MATCH_RECOGNIZE (MEASURES count(*) AS n PATTERN (A) DEFINE B AS price > 1);
--! error: Line 1, column 76: PATTERN has no variable B

SELECT * FROM p MATCH_RECOGNIZE (MEASURES count(*) AS n PATTERN (A) DEFINE A AS price);
--! error: The definition of A must be a condition

SELECT * FROM p MATCH_RECOGNIZE (MEASURES count(*) AS n PATTERN (A) DEFINE A AS FINAL count(*) > 1);
--! error: FINAL cannot stand in DEFINE

SELECT * FROM p MATCH_RECOGNIZE (MEASURES sum(A.price + B.price) AS n PATTERN (A B));
--! error: must all be of one variable

SELECT * FROM p MATCH_RECOGNIZE (MEASURES FIRST(PREV(price)) AS n PATTERN (A));
--! error: PREV cannot stand here

SELECT * FROM p MATCH_RECOGNIZE (MEASURES PREV(price, -1) AS n PATTERN (A));
--! error: The offset of PREV must be written as a number

SELECT * FROM p MATCH_RECOGNIZE (MEASURES A.nope AS n PATTERN (A));
--! error: Column 'nope' not found

SELECT * FROM p MATCH_RECOGNIZE (MEASURES count(*) AS n PATTERN (A{3,2}));
--! error: bounds must ascend

SELECT * FROM p MATCH_RECOGNIZE (MEASURES count(*) AS n PATTERN ((A{1000}){1000}));
--! error: more than 100000 steps

SELECT * FROM p MATCH_RECOGNIZE (MEASURES lag(price) OVER () AS n PATTERN (A));
--! error: take no function with OVER

--! connect: dialect=iotdb

CREATE TABLE d (time TIMESTAMP TIME, dev STRING TAG, v INT32 FIELD);
INSERT INTO d VALUES (1000, 'a', NULL), (2000, 'a', 7), (3000, 'a', 9), (4000, 'a', NULL);

-- Here FIRST and LAST are the aggregates, which skip NULLs.
SELECT * FROM d MATCH_RECOGNIZE (PARTITION BY dev ORDER BY time
  MEASURES RPR_FIRST(v) AS a, RPR_LAST(H.v, 2) AS b, first(v) AS c, last(H.v) AS e PATTERN (H+));
--> dev | a    | b | c | e
--> a   | NULL | 7 | 7 | 9

--! connect: dialect=questdb

CREATE TABLE q (ts TIMESTAMP, v INT) TIMESTAMP(ts);
INSERT INTO q VALUES ('2024-01-01T23:00:00Z', 1), ('2024-01-02T01:00:00Z', 2), ('2024-01-02T02:00:00Z', 3),
  ('2024-01-02T03:00:00Z', 4);

-- The time of a match is a measure, and not one that is inherited from its rows.
SELECT ended, sum(v) AS total FROM q MATCH_RECOGNIZE (MEASURES B.ts AS ended, B.v AS v PATTERN (A B)) SAMPLE BY 1d;
--> ended               | total
--> 2024-01-02 00:00:00 | 6
