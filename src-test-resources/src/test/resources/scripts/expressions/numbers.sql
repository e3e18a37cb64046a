CREATE TABLE n (id INT, i INT, b BIGINT, r REAL, d DOUBLE, m DECIMAL(10, 2));
INSERT INTO n VALUES (1, 7, 9007199254740993, 0.1, 2.5, 12.35), (2, -7, 0, -1.5, -0.125, -0.05),
  (3, NULL, NULL, NULL, NULL, NULL), (4, 2147483647, 2, 3, 0, 99999999.99);

-- Integers divide as integers, and the remainder has the sign of the dividend.
SELECT i / 2 AS half, i % 4 AS rest, mod(d, 2) AS fraction, i / 2.0 AS exact, -i AS negated FROM n ORDER BY id;
--> half       | rest | fraction | exact             | negated
--> 3          | 3    | 0.5      | 3.500000          | -7
--> -3         | -3   | -0.125   | -3.500000         | 7
--> NULL       | NULL | NULL     | NULL              | NULL
--> 1073741823 | 3    | 0.0      | 1073741823.500000 | -2147483647

SELECT m + 1 AS more, m * 1.5 AS product, m / 3 AS third, m * d AS approximate, r * 2 AS doubled FROM n ORDER BY id;
--> more         | product       | third                  | approximate | doubled
--> 13.35        | 18.525        | 4.1166666666667        | 30.875      | 0.20000000298023224
--> 0.95         | -0.075        | -0.0166666666667       | 0.00625     | -3.0
--> NULL         | NULL          | NULL                   | NULL        | NULL
--> 100000000.99 | 149999999.985 | 33333333.3300000000000 | 0.0         | 6.0

SELECT i + 1 FROM n;
--! error: out of range for INTEGER; cast an operand to BIGINT

SELECT b * b FROM n;
--! error: out of range for BIGINT

SELECT i / b FROM n;
--! error: Division by zero

SELECT d / 0 AS quotient FROM n ORDER BY id;
--> quotient
--> Infinity
--> -Infinity
--> NULL
--> NaN

-- A guard keeps the rows that would fail from the guarded expression.
SELECT id, CASE WHEN b <> 0 THEN 10 / b ELSE -1 END AS guarded, 10 / NULLIF(b, 0) AS nulled FROM n ORDER BY id;
--> id | guarded | nulled
--> 1  | 0       | 0
--> 2  | -1      | NULL
--> 3  | -1      | NULL
--> 4  | 5       | 5

SELECT id FROM n WHERE b <> 0 AND 10 / b > 1 OR b = 0 ORDER BY id;
--> id
--> 2
--> 4

-- Comparisons are exact beyond the 53 bits of a double, and a literal beside a REAL is a REAL.
SELECT b = 9007199254740992 AS rounded, b > 9007199254740992.5 AS above, r = 0.1 AS same, i > 6.5 AS more,
  m = 12.350 AS scaled, i = '7' AS text FROM n WHERE id = 1;
--> rounded | above | same | more | scaled | text
--> false   | true  | true | true | true   | true

SELECT id, i IN (7, 8, 9.5) AS mixed, i NOT IN (1, 2, 7, NULL) AS unknown, d IN (0, 2.5, 9) AS doubles,
  i BETWEEN SYMMETRIC 8 AND 0 AS symmetric_range, i IS DISTINCT FROM 7 AS differs FROM n ORDER BY id;
--> id | mixed | unknown | doubles | symmetric_range | differs
--> 1  | true  | false   | true    | true            | false
--> 2  | false | NULL    | false   | false           | true
--> 3  | NULL  | NULL    | NULL    | NULL            | true
--> 4  | false | NULL    | true    | false           | true

SELECT round(d) AS whole, round(d, 2) AS cents, round(m, 1) AS tenths, round(i, -1) AS tens, floor(d) AS below,
  ceil(m) AS above, truncate(d, 1) AS cut, abs(m) AS size, sign(i) AS signed FROM n WHERE id < 4 ORDER BY id;
--> whole | cents | tenths | tens | below | above | cut  | size  | signed
--> 3.0   | 2.5   | 12.4   | 10   | 2.0   | 13    | 2.5  | 12.35 | 1
--> 0.0   | -0.13 | -0.1   | -10  | -1.0  | 0     | -0.1 | 0.05  | -1
--> NULL  | NULL  | NULL   | NULL | NULL  | NULL  | NULL | NULL  | NULL

SELECT round(2.675e0, 2) AS shown, sqrt(16) AS root, pow(2, 10) AS power, log(8, 2) AS logarithm, ln(exp(1)) AS one,
  greatest(1, 2.5, NULL) AS most, least('b', 'a') AS fewest, sqrt(-1) AS imaginary;
--> shown | root | power  | logarithm | one | most | fewest | imaginary
--> 2.68  | 4.0  | 1024.0 | 3.0       | 1.0 | 2.5  | a      | NaN

SELECT CAST(2.9 AS INT) AS cut, CAST(-2.9e0 AS INT) AS towards_zero, CAST(1.235 AS DECIMAL(4, 2)) AS rounded,
  ' 12 '::INT AS trimmed, CAST(12345678.5e0 AS VARCHAR) AS plain, CAST(TRUE AS INT) AS truth,
  TRY_CAST('x' AS INT) AS tried, TRY_CAST(300 AS TINYINT) AS too_large, CAST('abcdef' AS VARCHAR(3)) AS short;
--> cut | towards_zero | rounded | trimmed | plain      | truth | tried | too_large | short
--> 2   | -2           | 1.24    | 12      | 12345678.5 | 1     | NULL  | NULL      | abc

SELECT CAST(i AS SMALLINT) FROM n;
--! error: 2147483647 is out of range for SMALLINT

SELECT id,
  CAST('1.5' AS INT) FROM n;
--! error: Line 2, column 3: Cannot convert '1.5' from VARCHAR to INTEGER

SELECT CAST(DATE '2024-01-01' AS BOOLEAN);
--! error: Cannot cast DATE to BOOLEAN

SELECT TRUE + 1;
--! error: Line 1, column 8: Cannot apply + to BOOLEAN and INTEGER

SELECT id FROM n WHERE i = DATE '2024-01-01';
--! error: Cannot compare INTEGER with DATE

-- Sums widen, and an average keeps its fraction.
SELECT sum(i) + 1 AS total, avg(id) AS mean, sum(m) AS money FROM n;
--> total      | mean | money
--> 2147483648 | 2.5  | 100000012.29

SELECT i % 2 AS parity, count(*) AS n FROM n GROUP BY i % 2 HAVING count(*) IN (1, 2, 3) ORDER BY 1;
--> parity | n
--> -1     | 1
--> 1      | 2
--> NULL   | 1

SELECT NULL + 1 AS more, NULL = NULL AS same, coalesce(NULL, NULL) AS nothing, CASE WHEN FALSE THEN NULL END AS never,
  ifnull(NULL, 2.5) AS second, if(1 > 0, 'yes', 'no') AS answer, -NULL AS negated;
--> more | same | nothing | never | second | answer | negated
--> NULL | NULL | NULL    | NULL  | 2.5    | yes    | NULL

-- ROLLUP makes an expression nullable.
SELECT x % 2 AS parity, count(*) AS n FROM (VALUES (1), (2), (3)) AS v (x) GROUP BY ROLLUP (x % 2) ORDER BY 1;
--> parity | n
--> 0      | 1
--> 1      | 2
--> NULL   | 3

SELECT -CAST(-128 AS TINYINT) AS negated, abs(CAST(-32768 AS SMALLINT)) AS size;
--> negated | size
--> 128     | 32768

SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY id) AS middle, percentile_cont(0.25) WITHIN GROUP (ORDER BY id DESC) AS upper_quartile FROM n;
--> middle | upper_quartile
--> 2.5    | 3.25
