-- Times and keys at the edges of their types, and the order of outer joins.
CREATE TABLE a (ts TIMESTAMP(3), id INT, k VARCHAR);
INSERT INTO a VALUES
  ('2024-01-01 00:00:01.200', 1, 'x'), ('2024-01-01 00:00:02.500', 2, 'y'),
  ('2024-01-01 00:00:04', 3, 'x'), ('2024-01-01 00:00:09', 4, 'x'), ('2024-01-01 00:00:09', 5, NULL);
CREATE TABLE b (ts TIMESTAMP(6), id INT, k VARCHAR, v DOUBLE);
INSERT INTO b VALUES
  ('2024-01-01 00:00:01', 11, 'x', 1), ('2024-01-01 00:00:01.900', 12, 'x', 2),
  ('2024-01-01 00:00:02.500', 13, 'y', 0), ('2024-01-01 00:00:04', 14, 'x', 4),
  ('2024-01-01 00:00:04.000001', 15, 'x', NULL), ('2024-01-01 00:00:07', 16, 'z', 8);

-- Unmatched rows of both sides come out in time order.
SELECT a.id, b.id FROM a FULL JOIN b ON a.ts = b.ts;
--> id   | id
--> NULL | 11
--> 1    | NULL
--> NULL | 12
--> 2    | 13
--> 3    | 14
--> NULL | 15
--> NULL | 16
--> 4    | NULL
--> 5    | NULL

-- A right join follows its right side.
SELECT a.id, b.id FROM a RIGHT JOIN b ON a.ts = b.ts;
--> id   | id
--> NULL | 11
--> NULL | 12
--> 2    | 13
--> 3    | 14
--> NULL | 15
--> NULL | 16
--! plan has: type=[left]

-- A join keeps its driver's order, and in an inner join on equal times the probe's too.
SELECT a.id, b.id FROM a JOIN b ON a.ts = b.ts ORDER BY b.ts;
--> id | id
--> 2  | 13
--> 3  | 14
--! plan lacks: Sort

SELECT a.ts, count(b.id) FROM a LEFT WINDOW JOIN b WINDOW_OFFSET(0s, 1s) WHERE a.id < 3 ORDER BY a.ts;
--> ts                      | count(b.id)
--> 2024-01-01 00:00:01.200 | 1
--> 2024-01-01 00:00:02.500 | 1
--! plan lacks: Sort

-- Nothing lies beyond the ends of BIGINT.
CREATE TABLE ends (n BIGINT);
INSERT INTO ends VALUES (-9223372036854775808), (0), (9223372036854775807), (NULL);

SELECT l.n, r.n FROM ends l ASOF LEFT JOIN ends r ON l.n < r.n ORDER BY 1;
--> n                    | n
--> -9223372036854775808 | 0
--> 0                    | 9223372036854775807
--> 9223372036854775807  | NULL
--> NULL                 | NULL

SELECT l.n, r.n FROM ends l ASOF LEFT JOIN ends r ON l.n > r.n ORDER BY 1;
--> n                    | n
--> -9223372036854775808 | NULL
--> 0                    | -9223372036854775808
--> 9223372036854775807  | 0
--> NULL                 | NULL

-- A time that nanoseconds cannot hold still compares with them.
CREATE TABLE far (ts TIMESTAMP(3), id INT);
INSERT INTO far VALUES ('1000-01-01 00:00:00', 1), ('9999-12-31 00:00:00', 2);
CREATE TABLE fine (ts TIMESTAMP(9), id INT);
INSERT INTO fine VALUES ('1969-12-31 23:59:59.999999999', 21), ('2024-01-01 00:00:00.000000001', 22);

SELECT far.id, back.id, ahead.id FROM far LEFT ASOF JOIN fine back ON far.ts >= back.ts
LEFT ASOF JOIN fine ahead ON far.ts <= ahead.ts;
--> id | id   | id
--> 1  | NULL | 21
--> 2  | 22   | NULL

-- Truncation rounds towards the past before 1970 too.
CREATE TABLE early (ts TIMESTAMP(3), id INT);
INSERT INTO early VALUES ('1969-12-31 23:59:58.500', 1), ('1969-12-31 23:59:59.500', 2), ('1970-01-01 00:00:00.500', 3);

SELECT l.id, r.id FROM early l JOIN early r ON timetruncate(l.ts, 1s) = timetruncate(r.ts, 1s);
--> id | id
--> 1  | 1
--> 2  | 2
--> 3  | 3

-- Doubles order with the two zeros equal and NaN last; decimals and text by value.
CREATE TABLE sortable (id INT, x DOUBLE, d DECIMAL(5, 2), w VARCHAR);
INSERT INTO sortable VALUES (1, -1.5, 10.5, 'b'), (2, CAST('-0.0' AS DOUBLE), 9, 'é'), (3, 0, -3, 'B'),
  (4, CAST('NaN' AS DOUBLE), NULL, ''), (5, NULL, 9, NULL);

SELECT l.id, x.id, d.id, w.id FROM sortable l
ASOF LEFT JOIN sortable x ON l.x < x.x
ASOF LEFT JOIN sortable d ON l.d + 1 >= d.d
ASOF LEFT JOIN sortable w ON l.w > w.w
ORDER BY 1;
--> id | id   | id   | id
--> 1  | 2    | 1    | 3
--> 2  | 4    | 5    | 1
--> 3  | 4    | 3    | 4
--> 4  | NULL | NULL | NULL
--> 5  | NULL | 5    | NULL
--! skip: files

-- A month's tolerance is not monotone: the earlier row here reaches less far back than the later.
CREATE TABLE march (ts TIMESTAMP, id INT);
INSERT INTO march VALUES ('2023-03-30 23:00:00', 1), ('2023-03-31 01:00:00', 2);
CREATE TABLE february (ts TIMESTAMP, id INT);
INSERT INTO february VALUES ('2023-02-28 12:00:00', 31);

SELECT m.id, f.id FROM march m LEFT ASOF JOIN february f TOLERANCE 1mo;
--> id | id
--> 1  | NULL
--> 2  | 31

-- The work of planning a chain grows with its length, not exponentially.
SELECT a.id, b39.id FROM a
LEFT ASOF JOIN b b0 LEFT ASOF JOIN b b1 LEFT ASOF JOIN b b2 LEFT ASOF JOIN b b3
LEFT ASOF JOIN b b4 LEFT ASOF JOIN b b5 LEFT ASOF JOIN b b6 LEFT ASOF JOIN b b7
LEFT ASOF JOIN b b8 LEFT ASOF JOIN b b9 LEFT ASOF JOIN b b10 LEFT ASOF JOIN b b11
LEFT ASOF JOIN b b12 LEFT ASOF JOIN b b13 LEFT ASOF JOIN b b14 LEFT ASOF JOIN b b15
LEFT ASOF JOIN b b16 LEFT ASOF JOIN b b17 LEFT ASOF JOIN b b18 LEFT ASOF JOIN b b19
LEFT ASOF JOIN b b20 LEFT ASOF JOIN b b21 LEFT ASOF JOIN b b22 LEFT ASOF JOIN b b23
LEFT ASOF JOIN b b24 LEFT ASOF JOIN b b25 LEFT ASOF JOIN b b26 LEFT ASOF JOIN b b27
LEFT ASOF JOIN b b28 LEFT ASOF JOIN b b29 LEFT ASOF JOIN b b30 LEFT ASOF JOIN b b31
LEFT ASOF JOIN b b32 LEFT ASOF JOIN b b33 LEFT ASOF JOIN b b34 LEFT ASOF JOIN b b35
LEFT ASOF JOIN b b36 LEFT ASOF JOIN b b37 LEFT ASOF JOIN b b38 LEFT ASOF JOIN b b39
WHERE a.id = 4;
--> id | id
--> 4  | 16

-- Days follow the zone's clock, so this one has 23 hours.
--! connect: timeZone=Europe/Berlin

CREATE TABLE hours (ts TIMESTAMP, id INT);
INSERT INTO hours VALUES ('2024-03-30 12:00:00', 1), ('2024-03-31 00:00:00', 2),
  ('2024-03-31 12:00:00', 3), ('2024-03-31 23:30:00', 4), ('2024-04-01 00:30:00', 5);

SELECT l.id, min(r.id), max(r.id) FROM hours l JOIN hours r ON timetruncate(l.ts, 1d) = timetruncate(r.ts, 1d)
GROUP BY l.id ORDER BY 1;
--> id | min(r.id) | max(r.id)
--> 1  | 1         | 1
--> 2  | 2         | 4
--> 3  | 2         | 4
--> 4  | 2         | 4
--> 5  | 5         | 5

SELECT l.id, r.id FROM hours l JOIN hours r ON r.ts = l.ts + 1d;
--> id | id
--> 1  | 3
