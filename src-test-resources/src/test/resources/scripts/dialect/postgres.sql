-- What PostgreSQL itself can answer is compared with it in PostgresDifferentialTest.
--! connect: dialect=postgres

CREATE TABLE m (ts TIMESTAMPTZ, host TEXT, seq BIGINT, v DOUBLE PRECISION);
INSERT INTO m VALUES
  ('2024-01-01 00:00:10', 'a', 3, 1), ('2024-01-01 00:04:00.5', 'a', 1, NULL),
  ('2024-01-01 00:06:00', 'a', 2, 3), ('2024-01-01 00:01:00', 'b', NULL, 4);

-- TimescaleDB's first and last go by their key, keep a NULL value and skip a NULL key.
SELECT host, first(v, seq), last(v, seq), last(v, ts) AS latest, first(v, seq) FILTER (WHERE v > 0) AS kept
FROM m GROUP BY host ORDER BY host;
--> host | first | last | latest | kept
--> a    | NULL  | 1.0  | 3.0    | 3.0
--> b    | NULL  | NULL | 4.0    | NULL

SELECT seq, first(v, seq) OVER (ORDER BY ts) AS plain, first(v, seq) FILTER (WHERE seq > 1) OVER (ORDER BY ts) AS kept
FROM m WHERE host = 'a' ORDER BY ts;
--> seq | plain | kept
--> 3   | 1.0   | 1.0
--> 1   | NULL  | 1.0
--> 2   | NULL  | 3.0

SELECT time_bucket('5 minutes', ts) AS bucket, count(*), sum(seq) / 8 AS part FROM m GROUP BY 1 ORDER BY 1;
--> bucket              | count | part
--> 2024-01-01 00:00:00 | 3     | 0.5
--> 2024-01-01 00:05:00 | 1     | 0.25

-- The wider sum keeps its meaning in time windows, their gaps and window joins.
SELECT _wstart, sum(seq) / 2 AS half FROM m WHERE host = 'a' AND ts BETWEEN '2024-01-01' AND '2024-01-01 00:07' INTERVAL(2m) FILL(PREV);
--> _wstart             | half
--> 2024-01-01 00:00:00 | 1.5
--> 2024-01-01 00:02:00 | 1.5
--> 2024-01-01 00:04:00 | 0.5
--> 2024-01-01 00:06:00 | 1.0

SELECT ts, sum(seq) AS total FROM m WHERE host = 'a' SAMPLE BY 2m FILL(9);
--> ts                  | total
--> 2024-01-01 00:00:00 | 3
--> 2024-01-01 00:02:00 | 9
--> 2024-01-01 00:04:00 | 1
--> 2024-01-01 00:06:00 | 2

SELECT l.ts, sum(r.seq) / 2 AS half FROM m l WINDOW JOIN m r ON (host)
RANGE BETWEEN 3 MINUTES PRECEDING AND CURRENT ROW EXCLUDE PREVAILING WHERE l.host = 'a';
--> ts                    | half
--> 2024-01-01 00:00:10   | 1.5
--> 2024-01-01 00:04:00.5 | 0.5
--> 2024-01-01 00:06:00   | 1.5

-- A view keeps the dialect's meanings.
CREATE VIEW powers AS SELECT seq ^ 2 AS square, (v / 2)::int AS rounded FROM m WHERE seq = 2;
SELECT * FROM powers;
--> square | rounded
--> 4.0    | 2

-- What Grafana's time macros expand to, without and with TimescaleDB.
SELECT floor(extract(epoch FROM ts) / 300) * 300 AS "time", host AS metric, avg(v) AS "avg"
FROM m WHERE ts BETWEEN '2024-01-01T00:00:00Z' AND '2024-01-01T00:05:59.999999999Z' GROUP BY 1, 2 ORDER BY 1, 2;
--> time       | metric | avg
--> 1704067200 | a      | 1.0
--> 1704067200 | b      | 4.0

SELECT time_bucket('300.000s', ts) AS "time", max(extract(epoch FROM ts)) AS latest FROM m GROUP BY 1 ORDER BY 1;
--> time                | latest
--> 2024-01-01 00:00:00 | 1704067440.5
--> 2024-01-01 00:05:00 | 1704067560

SELECT * FROM generate_series('2024-01-01'::timestamptz, '2024-01-01 00:30', '30 min') AS slot;
--> slot
--> 2024-01-01 00:00:00
--> 2024-01-01 00:30:00

SELECT interval '1 month 01:00';
--! error: cannot mix months with shorter units

SELECT 'soon'::interval;
--! error: Line 1, column 8: This is no interval

SELECT unnest(ARRAY[1, 2]), count(*) FROM m;
--! error: cannot be selected beside *, an aggregate or OVER

SELECT count(*) FROM generate_series(1, 2000 * 2000);
--! error: A computed series may have 1000000 values

-- The spellings work in every dialect, and the meanings stay each dialect's own.
--! connect: dialect=standard

SELECT 2 ^ 3 AS xor, 2.7::int AS cut, 'Ab' ~* '^a' AS any_case, 'ab' OPERATOR(pg_catalog.~~) 'a%' AS alike,
  2 = ANY('{1,2}'::int[]) AS found, TIMESTAMP '2024-01-02 00:00:00' - '1 day 01:00'::interval AS before;
--> xor | cut | any_case | alike | found | before
--> 1   | 2   | true     | true  | true  | 2023-12-31 23:00:00

-- These words are still names.
SELECT operator, pg_catalog.name FROM (VALUES (1, 2)) AS pg_catalog (operator, name);
--> operator | name
--> 1        | 2
