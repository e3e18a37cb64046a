--! connect: dialect=duckdb;timeZone=Europe/Berlin

CREATE TABLE t (ts TIMESTAMP, until TIMESTAMP(9), tags VARCHAR, n INT);
INSERT INTO t VALUES ('2024-03-30 12:00:00', '2024-03-31 00:00:00', 'a,,b', 1),
  ('2024-03-31 00:00:00', NULL, '', 2), ('2024-04-01 12:00:00', 'infinity', NULL, 6);

SELECT column_name, column_type, "min", approx_unique, "avg", std, q50, "count", null_percentage
FROM (SUMMARIZE SELECT tags, n FROM t);
--> column_name | column_type | min | approx_unique | avg  | std                | q50  | count | null_percentage
--> tags        | VARCHAR     | ''  | 2             | NULL | NULL               | NULL | 3     | 33.33
--> n           | INTEGER     | 1   | 3             | 3.0  | 2.6457513110645907 | 2.0  | 3     | 0.00

CREATE VIEW large AS SELECT n FROM t WHERE n > 9;

SUMMARIZE large;
--> column_name | column_type | min  | max  | approx_unique | avg  | std  | q25  | q50  | q75  | count | null_percentage
--> n           | INTEGER     | NULL | NULL | 0             | NULL | NULL | NULL | NULL | NULL | 0     | NULL

-- A count is drawn before WHERE and before aggregates, and a share of a join too.
SELECT (SELECT count(DISTINCT x.n) FROM t x USING SAMPLE reservoir(2 ROWS)) AS drawn,
  (SELECT count(*) FROM t WHERE n > 1 USING SAMPLE 9) AS whole,
  (SELECT count(*) BETWEEN 500 AND 1500 FROM range(100) a CROSS JOIN range(100) b USING SAMPLE 10 PERCENT (bernoulli)) AS tenth,
  (SELECT count(*) FROM t USING SAMPLE 0%) AS nothing;
--> drawn | whole | tenth | nothing
--> 2     | 2     | true  | 0

SELECT * FROM t USING SAMPLE 10% (system, 3);
--! error: A sample with a seed is not supported

SELECT * FROM t a CROSS JOIN t b USING SAMPLE 3;
--! error: put the join in a subquery

SELECT a.n, b.tags, range FROM (SELECT n FROM t ORDER BY n DESC) a POSITIONAL JOIN (FROM t WHERE n = 1) b POSITIONAL JOIN range(4);
--> n    | tags | range
--> 6    | a,,b | 0
--> 2    | NULL | 1
--> 1    | NULL | 2
--> NULL | NULL | 3

SELECT len(string_split(tags, ',')) AS parts, list_contains(string_split(tags, ','), '') AS gap,
  string_split(tags, '')[3] AS third, list_position([2.5, n], 2) AS place, hash(tags) = hash('a,' || ',b') AS same FROM t;
--> parts | gap  | third | place | same
--> 3     | true | ,     | NULL  | true
--> 1     | true | NULL  | 2     | false
--> NULL  | NULL | NULL  | NULL  | false

SELECT count(DISTINCT hash(range)) AS numbers, count(DISTINCT hash('k' || range) % 16) AS buckets FROM range(1000);
--> numbers | buckets
--> 1000    | 16

SELECT a.n, count(*) AS alive, isfinite(a.until) AS ends, a.until::timestamp = 'infinity' AS open
FROM t a JOIN t b ON b.ts >= a.ts AND b.ts < coalesce(a.until, 'infinity') AND b.ts > '-infinity' GROUP BY ALL ORDER BY 1;
--> n | alive | ends  | open
--> 1 | 1     | true  | false
--> 2 | 2     | NULL  | NULL
--> 6 | 1     | false | true

-- Days follow the calendar, and range leaves out its end.
SELECT generate_series AS day FROM generate_series((SELECT min(ts) FROM t), (SELECT max(ts) FROM t), INTERVAL 1 DAY);
--> day
--> 2024-03-30 12:00:00
--> 2024-03-31 12:00:00
--> 2024-04-01 12:00:00

SELECT n, range FROM t, range(ts + INTERVAL 3 HOUR, ts, -INTERVAL '90 minutes') WHERE n = 2;
--> n | range
--> 2 | 2024-03-31 04:00:00
--> 2 | 2024-03-31 01:30:00

SELECT unnest(generate_series(n, 2)) AS i FROM t ORDER BY 1;
--> i
--> 1
--> 2
--> 2

SELECT count(*) FROM t, generate_series(ts, now(), INTERVAL 1 SECOND);
--! error: A computed series may have 1000000 values
