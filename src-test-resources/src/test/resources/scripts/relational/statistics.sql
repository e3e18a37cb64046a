CREATE TABLE ticks (i INT, flat DOUBLE, big DOUBLE, v DOUBLE);
INSERT INTO ticks VALUES (1, 410.07, 1700000001, 1), (2, 410.07, 1700000002, NULL), (3, 410.07, 1700000003, 4);

-- Sums of squares would give NaN for the flat price, and nothing near 1 for the large values.
SELECT i, stddev(flat) OVER w AS flat, var_samp(big) OVER w AS spread, covar_samp(big, -big) OVER w AS paired,
  regr_sxx(v, big) OVER w AS xx, regr_syy(v, big) OVER w AS yy
FROM ticks WINDOW w AS (ORDER BY i ROWS 2 PRECEDING) ORDER BY i;
--> i | flat | spread | paired | xx  | yy
--> 1 | NULL | NULL   | NULL   | 0.0 | 0.0
--> 2 | 0.0  | 0.5    | -0.5   | 0.0 | 0.0
--> 3 | 0.0  | 1.0    | -1.0   | 2.0 | 4.5

SELECT covar_pop(flat, big) AS flat, covar_samp(big, big) AS big, covar_pop(v, big) AS gaps FROM ticks;
--> flat | big | gaps
--> 0.0  | 1.0 | 1.5

-- A value that cannot be NULL, under IGNORE NULLS and in a frame that EXCLUDE empties.
SELECT i, last_value(coalesce(v, 0)) IGNORE NULLS OVER (ORDER BY i ROWS 1 PRECEDING) AS latest,
  first_value(7) RESPECT NULLS OVER (ORDER BY i ROWS 1 PRECEDING) AS seven,
  concat('<', max(7) OVER (ORDER BY i ROWS 1 PRECEDING EXCLUDE CURRENT ROW), '>') AS other
FROM ticks ORDER BY i;
--> i | latest | seven | other
--> 1 | 1.0    | 7     | <>
--> 2 | 0.0    | 7     | <7>
--> 3 | 4.0    | 7     | <7>

CREATE TABLE q (ts TIMESTAMP(3), n INT, price DECIMAL(9, 2), name VARCHAR, corr DOUBLE);
INSERT INTO q VALUES ('2024-01-01 00:00:00', 1, 0.10, 'd', 0.1), ('2024-01-01 00:00:01', 2, 0.25, 'a', 0.1),
  ('2024-01-01 00:00:04', 4, 0.20, 'c', 0.1), ('2024-01-01 00:00:09', 10, 0.70, 'b', 0.1), ('2024-01-01 00:00:10', NULL, NULL, NULL, NULL);

-- Quantiles keep the type of what cannot be interpolated, and of times.
SELECT median(n) AS n, median(name) AS name, median(ts) FILTER (WHERE n > 0) AS ts, median(n * 1s) AS wait, quantile_disc(price, 0.5) AS price,
  quantile(name, 1) AS top, quantile_cont(n, ARRAY[0, 0.5])[2] AS second, quantile_disc(n, ARRAY[0.25, 0.26]) AS pair, mad(n) AS mad
FROM q;
--> n   | name | ts                    | wait     | price | top | second | pair   | mad
--> 3.0 | b    | 2024-01-01 00:00:02.5 | 00:00:03 | 0.20  | d   | 3.0    | [1, 2] | 1.5

SELECT n, median(name) OVER w AS name, percentile_disc(0.5) WITHIN GROUP (ORDER BY price) OVER w AS price, count(DISTINCT n / 3) OVER w AS kinds,
  count_if(n > 1) OVER w AS large
FROM q WINDOW w AS (ORDER BY ts ROWS 2 PRECEDING) ORDER BY ts;
--> n    | name | price | kinds | large
--> 1    | d    | 0.10  | 1     | 0
--> 2    | a    | 0.10  | 1     | 1
--> 4    | c    | 0.20  | 2     | 2
--> 10   | b    | 0.25  | 3     | 3
--> NULL | b    | 0.20  | 2     | 2

-- A flat price is its own mean, and has no shape.
SELECT vwap(corr, price) AS vwap, twap(corr, ts) AS twap, ema(corr, 0.3) AS ema, skewness(corr) AS skew, corr(corr, n) AS r, regr_r2(corr, n) AS r2,
  regr_slope(n, corr) AS slope, regr_intercept(2 * n + 3, n) AS intercept, regr_sxy(n, n) AS sxy, regr_avgy(n, corr) AS mean
FROM q;
--> vwap | twap | ema | skew | r    | r2  | slope | intercept | sxy   | mean
--> 0.1  | 0.1  | 0.1 | NULL | NULL | 1.0 | NULL  | 3.0       | 48.75 | 4.25

SELECT product(x) AS product, geomean(abs(x)) > 1 AS large, geomean(x) AS undefined, ksum(y) AS total, count_distinct(x) AS kinds
FROM (VALUES (power(2, 1000), 1e100), (power(2, 1000), 1e0), (power(2, -1000), -1e100), (-power(2, -997), 1e0)) AS v (x, y);
--> product | large | undefined | total | kinds
--> -8.0    | true  | NULL      | 2.0   | 3

SELECT median(n) AS median, count_if(n > 0) AS counted, product(n) AS product, ema(n, 1s) AS ema, corr(n, n) AS r FROM q WHERE n > 99;
--> median | counted | product | ema  | r
--> NULL   | 0       | NULL    | NULL | NULL

-- TWAP goes by its own time, not by that of the window. Backwards, 10 holds for 5 s and 4 for 3 s.
SELECT twap(n, TIMESTAMP '2025-01-01 00:00:00' - (ts - TIMESTAMP '2024-01-01 00:00:00')) AS back FROM q WHERE n > 1 INTERVAL(1m);
--> back
--> 7.75

SELECT _wstart, median(n) AS median, avg(n, 'alpha', 0.5) AS ema FROM q SESSION(ts, 3s);
--> _wstart             | median | ema
--> 2024-01-01 00:00:00 | 2.0    | 2.75
--> 2024-01-01 00:00:09 | 10.0   | 10.0

SELECT _wstart, median(n) AS median, vwap(n, n) AS vwap FROM q WHERE n < 5 INTERVAL(4s) SLIDING(2s);
--> _wstart             | median | vwap
--> 2023-12-31 23:59:58 | 1.5    | 1.6666666666666667
--> 2024-01-01 00:00:00 | 1.5    | 1.6666666666666667
--> 2024-01-01 00:00:02 | 4.0    | 4.0
--> 2024-01-01 00:00:04 | 4.0    | 4.0

-- No expression sees a row outside the windows, and an empty window of a LEFT join is a row of NULLs.
SELECT d.n, median(8 / (10 - p.n)) AS safe, median(coalesce(p.n, 0)) AS padded FROM q AS d LEFT WINDOW JOIN q AS p WINDOW_OFFSET(-4s, -2s) ORDER BY d.ts;
--> n    | safe | padded
--> 1    | NULL | 0.0
--> 2    | NULL | 0.0
--> 4    | 0.5  | 1.5
--> 10   | NULL | 0.0
--> NULL | NULL | 0.0

SELECT n, (SELECT median(i.n) FROM q AS i WHERE i.n <= o.n) AS so_far FROM q AS o GROUP BY n HAVING quantile_cont(n, 0.5) > 2 ORDER BY n;
--> n  | so_far
--> 4  | 2.0
--> 10 | 3.0

SELECT quantile_cont(n, 50) FROM q;
--! error: The fraction of QUANTILE_CONT must be from 0 to 1, not 50

SELECT corr(n) FROM q;
--! error: Too few arguments; write CORR(y, x)

SELECT skewness(name) OVER () FROM q;
--! error: SKEWNESS takes a number, not VARCHAR

SELECT ema(n, 2) FROM q;
--! error: The decay of EMA must be a share above 0 and up to 1

SELECT extreme(3 - n) AS negative, extreme(2 * n - 11) AS tie, extreme(price) AS price, std(n * 0) AS flat, string_distinct_agg(CAST(n / 3 AS VARCHAR), '+') AS kinds FROM q;
--> negative | tie | price | flat | kinds
--> -7       | 9   | 0.70  | 0.0  | 0+1+3

SELECT string_agg(name, '-') OVER (ORDER BY ts ROWS 1 PRECEDING) AS pair FROM q ORDER BY ts;
--> pair
--> d
--> d-a
--> a-c
--> c-b
--> b
