SHOW FUNCTIONS LIKE 'version';
--> name    | kind   | usage     | description
--> version | scalar | version() | Tells of the server, the session or the catalog.

SHOW FUNCTIONS LIKE 'regr_s%';
--> name       | kind      | usage            | description
--> regr_slope | aggregate | regr_slope(y, x) | The slope of the least-squares line; NULL if x is constant.
--> regr_sxx   | aggregate | regr_sxx(y, x)   | The sum of the squared distances of x from its mean.
--> regr_sxy   | aggregate | regr_sxy(y, x)   | The sum of the products of the distances from the means.
--> regr_syy   | aggregate | regr_syy(y, x)   | The same for y.

SHOW FUNCTIONS LIKE 'POW';
--> name | kind   | usage               | description
--> pow  | scalar | pow(base, exponent) | The power, as a DOUBLE.

SHOW FUNCTIONS LIKE 'initcap';
--> name | kind   | usage     | description
--> initcap | scalar | initcap(...) | As in Apache Calcite.

CREATE TABLE t (k INT, x DOUBLE);

SELECT k, meidan(x) FROM t GROUP BY k;
--! error: Line 1, column 11: No function is named 'meidan'; did you mean MEDIAN?

SELECT kurtosys(x) FILTER (WHERE k > 0) OVER () FROM t;
--! error: No function is named 'kurtosys'; did you mean KURTOSIS?

SELECT k FROM t WHERE to_time_zone(now(), 'UTC') > now();
--! error: did you mean TO_TIMEZONE?

SELECT bucket(1h, now());
--! error: did you mean TIME_BUCKET

SELECT frobnicate(x) FROM t;
--! error: No function is named 'frobnicate'; SHOW FUNCTIONS lists them

SELECT average(time_weight('Linear', now(), x)) FROM t;
--! error: TIME_WEIGHT is not supported; use TWA(x) or TWAP(x, time)

SELECT * FROM t LATEST ON x;
--! error: Line 1, column 17: LATEST ON is not supported; write LATEST ON time PARTITION BY key

SELECT st_area(x) FROM t;
--! error: ST_AREA is not supported

--! connect: model=inline:{"version": "1.0", "defaultSchema": "own", "schemas": [{"name": "own", "functions": [{"name": "median", "className": "java.lang.Math", "methodName": "expm1"}, {"name": "mid", "className": "java.lang.Math", "methodName": "hypot"}]}]}

-- A schema's own functions hide ours.
SELECT median(x) AS grown, mid(3e0, 4e0) AS long_side FROM (VALUES (0e0), (0e0)) AS v (x);
--> grown | long_side
--> 0.0   | 5.0
--> 0.0   | 5.0
--! skip: stock, server, postgres
