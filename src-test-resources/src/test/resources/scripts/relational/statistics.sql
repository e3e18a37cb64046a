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
