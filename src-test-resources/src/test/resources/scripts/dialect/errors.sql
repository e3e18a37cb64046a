-- Each fault is reported with its place and cause, and the connection still works.
CREATE TABLE a (ts TIMESTAMP(3), k VARCHAR, v INT);

SELEC * FROM a;
--! error: Line 1, column 1: No statement begins with "SELEC"

SELECT k +
  FROM a;
--! error: Syntax error at

SELECT k, end FROM a;
--! error: write it in backticks

SELECT nope FROM a;
--! error: Line 1, column 8: Column 'nope' not found

SELECT 5x FROM a;
--! error: "5x" is no duration

SELECT 1mo2d FROM a;
--! error: mixes months with shorter units

SELECT 0.5ns FROM a;
--! error: must be a whole number

SELECT * FROM a LIMIT -1;
--! error: LIMIT cannot be negative

SELECT * FROM a x LEFT ASOF JOIN a y JLIMIT 1025;
--! error: Line 1, column 45: JLIMIT must be a whole number from 0 to 1024

SELECT * FROM a x LEFT ASOF JOIN a y JLIMIT -1;
--! error: JLIMIT must be a whole number from 0 to 1024

SELECT * FROM a x LEFT ASOF JOIN (SELECT v FROM a) y;
--! error: The right side of this ASOF JOIN has no time column

SELECT * FROM (SELECT v FROM a) x RIGHT WINDOW JOIN a y WINDOW_OFFSET(0s, 1s);
--! error: The left side of this WINDOW JOIN has no time column

SELECT * FROM a x TIMESTAMP(v) ASOF JOIN a y;
--! error: Column 'v' is not a TIMESTAMP

SELECT * FROM a x ASOF JOIN a y ON (w);
--! error: Column 'w' not found

SELECT * FROM a x ASOF JOIN (SELECT ts FROM a) y ON (k);
--! error: Column 'k' not found on the right side

SELECT * FROM a x LEFT ASOF JOIN a y ON x.ts <> y.ts;
--! error: must be compared with <, <=, =, >= or >

SELECT * FROM a x ASOF JOIN a y ON x.ts >= y.ts OR x.v = y.v;
--! error: cannot stand under OR

SELECT * FROM a x LEFT ASOF JOIN a y ON x.ts >= y.ts AND x.ts = y.ts;
--! error: compares the time columns twice

SELECT * FROM a x ASOF JOIN a y MATCH_CONDITION x.v >= x.v ON TRUE;
--! error: MATCH_CONDITION must compare the two sides

SELECT * FROM a x ASOF JOIN a y ON x.v >= y.v TOLERANCE 1s;
--! error: TOLERANCE needs timestamps

SELECT * FROM a x ASOF JOIN a y TOLERANCE -1s;
--! error: TOLERANCE cannot be negative

SELECT * FROM a x ASOF JOIN a y JLIMIT 2 IGNORE NULLS;
--! error: IGNORE NULLS gives one match

SELECT y.v FROM a x ASOF SEMI JOIN a y ON x.ts >= y.ts;
--! error: This join returns no columns of 'y'

SELECT * FROM a x LEFT WINDOW JOIN a y;
--! error: WINDOW JOIN needs WINDOW_OFFSET

SELECT * FROM a x LEFT WINDOW JOIN a y WINDOW_OFFSET(-1mo, 0s);
--! error: Months and years have no fixed length

SELECT * FROM a x LEFT WINDOW JOIN a y WINDOW_OFFSET(-1us, 0s);
--! error: finer than its time columns

SELECT y.v, count(*) FROM a x LEFT WINDOW JOIN a y WINDOW_OFFSET(-1s, 0s);
--! error: not being grouped

SELECT count(*) FROM a x WINDOW JOIN a y RANGE BETWEEN 1 second FOLLOWING AND CURRENT ROW;
--! error: ends before it starts

SELECT count(*) FROM a x WINDOW JOIN a y RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW;
--! error: two finite bounds

SELECT count(*) FROM a x WINDOW JOIN a y RANGE BETWEEN y.v seconds PRECEDING AND CURRENT ROW;
--! error: depends on the driving side alone

SELECT count(*) FROM a x HORIZON JOIN a y LIST (1s, 1s) AS h;
--! error: must increase

SELECT count(*) FROM a x HORIZON JOIN a y RANGE FROM 0s TO 1d STEP 1s AS h;
--! error: at most 10000 offsets

SELECT * FROM a x SPLICE JOIN a y ON x.v > y.v;
--! error: takes only equalities

SELECT * FROM a x LEFT JOIN a y;
--! error: LEFT JOIN needs ON or USING

SELECT * FROM a x JOIN a y;
--! error: for all pairs, write CROSS JOIN

SELECT * FROM a x WINDOW JOIN a y WINDOW_OFFSET(0s, 1s);
--! error: write LEFT or RIGHT before WINDOW JOIN

SELECT * FROM a x LEFT WINDOW JOIN a y WINDOW_OFFSET(0, 1s);
--! error: "0" is no duration

SELECT * FROM a x ASOF JOIN a y ON (0);
--! error: The ON of this ASOF JOIN is no condition

SELECT CASE WHEN v, 1 THEN 1 END FROM a;
--! error: WHEN takes one condition

SELECT * FROM max(1);
--! error: No table function is named 'MAX'

SELECT row_number() OVER (ORDER BY (SELECT 1)) AS n FROM (VALUES (5)) t (x);
--> n
--> 1

SELECT (SELECT count(*) FROM a y WHERE y.k = x.k), count(*) FROM a x;
--! error: 'x.k' is not being grouped

SELECT * FROM a x ASOF JOIN LATERAL (SELECT * FROM a WHERE k = x.k) y;
--! error: cannot have a LATERAL or UNNEST side

SELECT count(*) AS n FROM a;
--> n
--> 0
