CREATE TABLE m (ts TIMESTAMP(9), sensor VARCHAR, n INT, v DOUBLE);
INSERT INTO m VALUES
  ('2024-01-01 00:00:00.000000001', 'a', 3, 1.5),
  ('2024-01-01 00:00:00.000000002', 'b', 1, NULL),
  ('2024-01-01 00:00:01', 'a', NULL, 2.5),
  ('2024-01-01 00:00:01', NULL, 2, -1),
  ('2024-01-01 00:00:03', 'b', 1, 4),
  ('2024-01-01 00:00:04', 'a', 5, NULL),
  ('2024-01-01 00:01:00', 'c', NULL, NULL);

SELECT count(*) AS c, count(v) AS cv, sum(n) AS s, avg(n) AS a, min(ts) AS lo, max(sensor) AS hi FROM m;
--> c | cv | s  | a   | lo                            | hi
--> 7 | 4  | 12 | 2.4 | 2024-01-01 00:00:00.000000001 | c

-- Without keys, no rows still make one group.
SELECT count(*) AS c, sum(v) AS s, max(n) AS hi FROM m WHERE n > 9;
--> c | s    | hi
--> 0 | NULL | NULL

-- Groups come in the order in which they are first seen, and NULL is one of them.
SELECT sensor, count(*) AS c, sum(v) AS s, min(n) AS lo FROM m GROUP BY sensor;
--> sensor | c | s    | lo
--> a      | 3 | 4.0  | 3
--> b      | 2 | 4.0  | 1
--> NULL   | 1 | -1.0 | 2
--> c      | 1 | NULL | NULL

-- Times a nanosecond apart are different keys, and a key that ascends needs no table.
SELECT ts, count(*) AS c FROM m GROUP BY ts;
--> ts                            | c
--> 2024-01-01 00:00:00.000000001 | 1
--> 2024-01-01 00:00:00.000000002 | 1
--> 2024-01-01 00:00:01           | 2
--> 2024-01-01 00:00:03           | 1
--> 2024-01-01 00:00:04           | 1
--> 2024-01-01 00:01:00           | 1
--! plan has: streaming

SELECT timetruncate(ts, 1m) AS t, sensor, max(v) AS hi FROM m GROUP BY 1, 2;
--> t                   | sensor | hi
--> 2024-01-01 00:00:00 | a      | 2.5
--> 2024-01-01 00:00:00 | b      | 4.0
--> 2024-01-01 00:00:00 | NULL   | -1.0
--> 2024-01-01 00:01:00 | c      | NULL

SELECT sensor, count(DISTINCT n) AS d FROM m GROUP BY sensor;
--> sensor | d
--> a      | 2
--> b      | 1
--> NULL   | 1
--> c      | 0

SELECT count(DISTINCT n) AS d, sum(DISTINCT n) AS s, count(DISTINCT sensor) AS e, count(*) AS c FROM m;
--> d | s  | e | c
--> 4 | 11 | 3 | 7

-- Grouping by the distinct column first leaves partial results for the other functions.
SELECT count(DISTINCT n) AS d, count(*) AS c, sum(v) AS s, max(ts) FILTER (WHERE v > 0) AS t FROM m;
--> d | c | s   | t
--> 4 | 7 | 7.0 | 2024-01-01 00:00:03
--! plan lacks: DISTINCT

SELECT count(DISTINCT n) AS d, count(*) AS c, sum(v) AS s FROM m WHERE n > 9;
--> d | c | s
--> 0 | 0 | NULL

SELECT sensor, count(*) FILTER (WHERE v > 2) AS c, sum(n) FILTER (WHERE v IS NULL) AS s FROM m GROUP BY sensor;
--> sensor | c | s
--> a      | 1 | 5
--> b      | 1 | 1
--> NULL   | 0 | NULL
--> c      | 0 | NULL

SELECT var_pop(v) AS vp, var_samp(v) AS vs, stddev_pop(n) AS sp, stddev_samp(n) AS ss FROM m;
--> vp     | vs                | sp                 | ss
--> 3.3125 | 4.416666666666667 | 1.4966629547095767 | 1.6733200530681511

SELECT bit_and(n) AS a, bit_or(n) AS o, bit_xor(n) AS x, bool_and(v > 0) AS e, bool_or(v > 3) AS s FROM m;
--> a | o | x | e     | s
--> 0 | 7 | 4 | false | true

-- A condition on a key goes below the aggregate, and one on a result stays above.
SELECT sensor, sum(n) AS s FROM m GROUP BY sensor HAVING sensor <> 'c' AND sum(n) > 2;
--> sensor | s
--> a      | 8
--! plan has: ColumnarFilter

-- With no keys even a constant condition must stay above.
SELECT count(*) AS c FROM m HAVING 1 = 0;
--> c

SELECT sensor, n, count(*) AS c, grouping(sensor, n) AS g FROM m WHERE sensor < 'c'
GROUP BY ROLLUP (sensor, n) ORDER BY g, sensor, n;
--> sensor | n    | c | g
--> a      | 3    | 1 | 0
--> a      | 5    | 1 | 0
--> a      | NULL | 1 | 0
--> b      | 1    | 2 | 0
--> a      | NULL | 3 | 1
--> b      | NULL | 2 | 1
--> NULL   | NULL | 5 | 3

SELECT sensor, count(*) AS c FROM m WHERE n > 9 GROUP BY GROUPING SETS ((sensor), ());
--> sensor | c
--> NULL   | 0

-- Functions that Calcite computes work beside the engine's own, and keep every digit.
SELECT sensor, listagg(CAST(n AS VARCHAR), '+') WITHIN GROUP (ORDER BY ts DESC) AS l, count(*) AS c
FROM m WHERE n IS NOT NULL GROUP BY sensor;
--> sensor | l   | c
--> a      | 5+3 | 2
--> b      | 1+1 | 2
--> NULL   | 2   | 1

SELECT arg_min(ts, n) AS t, arg_max(n, ts) AS latest FROM m WHERE ts < '2024-01-01 00:00:01';
--> t                             | latest
--> 2024-01-01 00:00:00.000000002 | 1

SELECT mode(n) AS most FROM m;
--> most
--> 1

SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY v) AS c, percentile_disc(0.5) WITHIN GROUP (ORDER BY v DESC) AS d FROM m;
--> c   | d
--> 2.0 | 2.5

CREATE TABLE big (i BIGINT, d DOUBLE, x DECIMAL(10, 2));
INSERT INTO big VALUES (9223372036854775807, 1e16, 1.25), (9223372036854775807, 1, 2.50), (-9223372036854775807, -1e16, NULL);

-- Only the final sum has to fit, and a small addend is not lost between large ones.
SELECT sum(i) AS i, sum(d) AS d, sum(x) AS x, avg(x) AS a FROM big;
--> i                   | d   | x    | a
--> 9223372036854775807 | 1.0 | 3.75 | 1.875

SELECT sum(i) FROM big WHERE i > 0;
--! error: 18446744073709551614 is out of range for BIGINT

-- Among doubles NaN is the greatest, and an infinity is a value like any other.
CREATE TABLE edge (ts TIMESTAMP, k VARCHAR, x DOUBLE);
INSERT INTO edge VALUES
  (1000, 'least', CAST('-Infinity' AS DOUBLE)), (1000, 'most', CAST('Infinity' AS DOUBLE)),
  (1000, 'nan', CAST('NaN' AS DOUBLE)), (1000, 'none', NULL), (1000, 'zero', 0),
  (1000, 'mixed', CAST('NaN' AS DOUBLE)), (2000, 'mixed', CAST('Infinity' AS DOUBLE)),
  (3000, 'mixed', NULL), (1000, 'low', CAST('-Infinity' AS DOUBLE)), (2000, 'low', -2);

SELECT k, min(x) AS lo, max(x) AS hi FROM edge GROUP BY k ORDER BY k;
--> k     | lo        | hi
--> least | -Infinity | -Infinity
--> low   | -Infinity | -2.0
--> mixed | Infinity  | NaN
--> most  | Infinity  | Infinity
--> nan   | NaN       | NaN
--> none  | NULL      | NULL
--> zero  | 0.0       | 0.0

SELECT min(x) AS lo, max(x) AS hi FROM edge WHERE k IN ('mixed', 'nan');
--> lo       | hi
--> Infinity | NaN

SELECT a.k, min(b.x) AS lo, max(b.x) AS hi
FROM (SELECT * FROM edge WHERE k IN ('low', 'mixed')) a
LEFT WINDOW JOIN edge b ON a.k = b.k WINDOW_OFFSET(-1ms, 0s)
ORDER BY a.k, a.ts;
--> k     | lo        | hi
--> low   | -Infinity | -Infinity
--> low   | -Infinity | -2.0
--> mixed | NaN       | NaN
--> mixed | Infinity  | NaN
--> mixed | Infinity  | Infinity
