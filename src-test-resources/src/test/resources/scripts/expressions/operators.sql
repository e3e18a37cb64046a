SELECT round_up(-1.21e0, 1) AS up, round_up(9.91, 1) AS carried, round_down(-1.29e0, 1) AS down, round_half_even(2.5e0) AS even, round_even(0.135, 2) AS exact,
  round_half_even(250, -2) AS hundreds, mid(1, 2) AS mid, spread_bps(99, 101) AS bps, wmid(1, 10, 14, 3) AS wmid, ltrim('xxaxb', 'x') AS trimmed, length_bytes('ü') AS size;
--> up   | carried | down | even | exact | hundreds | mid | bps   | wmid | trimmed | size
--> -1.3 | 10.0    | -1.2 | 2.0  | 0.14  | 200      | 1.5 | 200.0 | 11.0 | axb     | 2

-- Underscores group digits, in every kind of number.
SELECT 7200 / 3_600 AS hours, 1_000.000_5 AS exact, 1_0e1 AS approximate, 1_500ms AS length;
--> hours | exact     | approximate | length
--> 2     | 1000.0005 | 100.0       | 00:00:01.500

SELECT 1__000;
--! error: Line 1, column 8: In a number, _ must stand between two digits

CREATE TABLE lots (size INT, price DECIMAL(18, 8), tick DECIMAL(4, 2), seconds DOUBLE, ts TIMESTAMP(3));
INSERT INTO lots VALUES (250, 0.00001234, 0.3, 34200.000125, '2024-03-08');

-- Between an operand and a number, // divides.
SELECT size // 100 AS a, -size//100 AS b, (size + 50) // -100 * 2 AS c, lots.size // 1_00 AS d, 7.5 // 2 AS e
FROM lots WHERE size > 1000 // 10;
--> a | b  | c  | d | e
--> 2 | -2 | -6 | 2 | 3.75

-- Anywhere else it starts a comment.
SELECT size AS a, // 2 columns
  size // the same again
  // 3 rows would be too many
  AS b FROM lots // 1st table
;
--> a   | b
--> 250 | 250

-- The bit operators and || bind below + and above comparisons, from left to right.
SELECT 1 + 1 | 2 AS a, 6 & 1 + 2 AS b, 1 << 2 | 1 AS c, 4 | 1 & 3 AS d, 1 ^ 1 + 2 AS e,
  1 + 2 || '3' AS f, 3 = 1 | 2 AS g, 3 BETWEEN 1 AND 2 | 1 AS h;
--> a | b | c | d | e | f  | g    | h
--> 2 | 2 | 5 | 1 | 2 | 33 | true | true

-- A quotient of decimals is the DOUBLE nearest to the true one.
SELECT price * 1000 / 1000 AS small, tick / 0.1 AS ticks, size / 100.0 AS lots, 1 / 3.0 AS third FROM lots;
--> small      | ticks | lots | third
--> 0.00001234 | 3.0   | 2.5  | 0.3333333333333333

SELECT price / (tick - tick) FROM lots;
--! error: Division by zero

-- A fraction of an interval keeps its digits beside a coarser time.
SELECT TIMESTAMP '2024-03-08 00:00:00' + seconds * INTERVAL 1 SECOND AS a, ts + INTERVAL (seconds) SECOND AS b,
  ts + CAST(seconds AS INTERVAL SECOND) AS c, ts - 1s / 8000 AS d FROM lots;
--> a                          | b                          | c                          | d
--> 2024-03-08 09:30:00.000125 | 2024-03-08 09:30:00.000125 | 2024-03-08 09:30:00.000125 | 2024-03-07 23:59:59.999875

SELECT TIMESTAMP '1970-01-01 00:00:00' + 1709856000.000000125 * 1s AS exact,
  TIMESTAMP '1970-01-01 00:00:00' + 1709856000.000127e0 * 1s AS nearest;
--> exact                         | nearest
--> 2024-03-08 00:00:00.000000125 | 2024-03-08 00:00:00.000127

SELECT size * CAST(true AS INT) AS a, size / CAST('2' AS INT) AS b,
  size * CAST(TIMESTAMP '1970-01-01 00:00:01.000' AS BIGINT) AS c FROM lots;
--> a   | b   | c
--> 250 | 125 | 250000

SELECT strcmp('a', 'b') AS a, strcmp('b', 'a') AS b, strcmp('a', 'a') AS c;
--> a  | b | c
--> -1 | 1 | 0

SELECT age('2024-05-06 08:00:00', '2024-05-06 08:00:00.5') AS a,
  age('2024-03-01', '2023-01-31 12:00:00.000001') AS b, age(DATE '2020-01-01', '2021-03-03 01:00:00') AS c;
--> a           | b                            | c
--> -00:00:00.5 | 1 year 1 mon 11:59:59.999999 | -1 year -2 mons -2 days -01:00:00
