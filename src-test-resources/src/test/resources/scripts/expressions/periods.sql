-- The rows of the fixed periods are those that QuestDB 9.3.4 gives.
--! connect: dialect=questdb

CREATE TABLE m (id INT, ts TIMESTAMP, seen TIMESTAMP, s VARCHAR) TIMESTAMP(ts);
INSERT INTO m VALUES
  (1, '2024-03-29T08:00:00Z', '2024-03-29T08:00:00Z', '2024-03'),
  (2, '2024-03-29T23:59:59.999Z', NULL, '2024-02'),
  (3, '2024-03-30T23:30:00Z', '2024-03-31T00:00:00Z', NULL),
  (4, '2024-03-31T01:30:00Z', '2024-03-29T12:00:00Z', '2024-W13'),
  (5, '2024-04-01T00:00:00Z', '2024-04-01T00:00:00Z', '2024-03');

-- One range is nothing but two bounds of the scan.
SELECT id FROM m WHERE ts IN '2024-03-29';
--> id
--> 1
--> 2
--! plan has: range=[ts >=
--! plan lacks: PERIOD

SELECT id FROM m WHERE ts IN '2024-03-[29,31]' AND id > 1;
--> id
--> 2
--> 4
--! plan has: IN_PERIOD

SELECT id FROM m WHERE ts NOT IN '2024-03-31@Europe/Berlin';
--> id
--> 1
--> 2
--> 5

SELECT id FROM m WHERE ts IN ('2024-04') OR ts IN ('2024-03-29T08:00', '2024-03-30');
--> id
--> 1
--> 5

SELECT count(*) AS n FROM m WHERE ts IN '2024-03-29#Sat';
--> n
--> 0

-- != leaves out a period only for the time column, and only where WHERE requires it.
SELECT id, ts != '2024-03-30' AS other FROM m WHERE '2024-03-29' != ts AND seen != '2024-03-29';
--> id | other
--> 3  | true
--> 4  | true
--> 5  | true

SELECT id, seen IN '2024-03-29' AS inside, seen NOT IN '2024-03-[29,31]' AS outside, ts IN s AS own,
  seen NOT IN interval('2024-03-29', '2024-03-31') AS apart, s IN '2024-03' AS same FROM m;
--> id | inside | outside | own   | apart | same
--> 1  | true   | false   | true  | false | true
--> 2  | false  | true    | false | true  | false
--> 3  | false  | false   | false | false | false
--> 4  | true   | false   | true  | false | false
--> 5  | false  | true    | false | true  | true

DECLARE @day := '2024-03-30', @span := interval('2024-03-31T01:30:00Z', '2024-04-01')
SELECT id FROM m WHERE ts IN @day OR ts IN @span;
--> id
--> 3
--> 4
--> 5

-- The clock is read when the statement runs.
SELECT count(*) AS n FROM m WHERE ts IN '$now-100y..$now' AND ts NOT IN today();
--> n
--> 5
--! plan has: PERIOD_START

SELECT now() IN today() AS a, now() IN '$now' AS b, now() IN yesterday() AS c,
  dateadd('d', 1, now()) IN tomorrow('+09:00') AS d, interval_start(today()) = today() AS e,
  interval_end(yesterday()) + 1 = today() AS f, tomorrow() = dateadd('d', 2, yesterday()) AS g;
--> a    | b    | c     | d    | e    | f    | g
--> true | true | false | true | true | true | true

SELECT interval_start(interval(ts, seen)) AS a, interval_end(interval(ts, '2025-01-01')) AS b,
  interval_start('2024-W14') AS c FROM m LIMIT 1;
--> a                   | b                   | c
--> 2024-03-29 08:00:00 | 2025-01-01 00:00:00 | 2024-04-01 00:00:00

SELECT ts, count() AS n FROM m WHERE ts IN '2024-03-30;2d' SAMPLE BY 1d;
--> ts                  | n
--> 2024-03-30 00:00:00 | 1
--> 2024-03-31 00:00:00 | 1

SELECT id FROM m WHERE ts IN '2024-03' || '-30'::string;
--> id
--> 3

SELECT id FROM m WHERE ts IN '2024-03' + 1;
--! error: What follows IN cannot be an operand of +

SELECT id FROM m WHERE ts IN '2024-13';
--! error: Line 1, column 30: '2024-13' is not a valid period

SELECT id FROM m WHERE ts IN concat(s, ';');
--! error: is not a valid period

SELECT interval(ts, seen) FROM m;
--! error: interval(a, b) is no value

--! connect: timeZone=Asia/Tokyo

CREATE TABLE r (ts TIMESTAMP(9), d DATE, v INT);
INSERT INTO r VALUES ('2024-03-01 00:00:00', '2024-03-01', 1), ('2024-03-02 08:00:00', NULL, 2),
  ('2024-03-04 10:00:00', '2024-04-01', 3);
CREATE VIEW march AS SELECT * FROM r WHERE ts IN '2024-03#workday';

-- A period is on the connection's clocks, and NULL is in none.
SELECT v, ts IN '2024-03-01' AS local_day, ts IN '2024-03-01@UTC' AS utc_day, d IN '2024-03' AS dated,
  ts IN '1000..9999' AS ever, v IN [1, 3] AS listed FROM r;
--> v | local_day | utc_day | dated | ever | listed
--> 1 | true      | false   | true  | true | true
--> 2 | false     | true    | NULL  | true | false
--> 3 | false     | false   | false | true | true

SELECT v, sum(v) OVER (ORDER BY ts) AS total FROM march
WHERE EXISTS (SELECT 1 FROM r WHERE r.ts IN interval(march.ts, march.ts + 1h));
--> v | total
--> 1 | 1
--> 3 | 4

-- FILL takes its range from the period.
SELECT _wstart, count(*) AS n FROM r WHERE ts IN '2024-03-02;3d' INTERVAL(1d) FILL(VALUE, 0);
--> _wstart             | n
--> 2024-03-02 00:00:00 | 1
--> 2024-03-03 00:00:00 | 0
--> 2024-03-04 00:00:00 | 1

-- In parentheses, the text is an instant.
SELECT count(*) AS n FROM r WHERE ts IN ('2024-03-02');
--> n
--> 0

SELECT v FROM r WHERE v IN '2024';
--! error: put a list of values in parentheses
