--! connect: dialect=standard;timeZone=Europe/Berlin

SELECT * FROM range(3);
--> range
--> 0
--> 1
--> 2
SELECT i FROM generate_series(4, -2, -3) t (i);
--> i
--> 4
--> 1
--> -2
SELECT count(*) AS n, sum(x) AS total FROM long_sequence(100);
--> n   | total
--> 100 | 5050
SELECT count(*) AS n FROM TABLE(range(5, 5));
--> n
--> 0
SELECT count(*) AS n FROM generate_series(9223372036854775806, 9223372036854775807);
--> n
--> 2

-- A day follows the calendar across a change of the clocks, and 24 hours do not.
SELECT ts FROM range(DATE '2024-03-30', '2024-04-02', INTERVAL 1 DAY) t (ts) ORDER BY ts;
--> ts
--> 2024-03-30 00:00:00
--> 2024-03-31 00:00:00
--> 2024-04-01 00:00:00
--! plan lacks: Sort
SELECT ts FROM range('2024-03-31'::TIMESTAMP, '2024-04-02', 24h) t (ts);
--> ts
--> 2024-03-31 00:00:00
--> 2024-04-01 01:00:00
SELECT ts FROM generate_series('2024-03-31', '2024-01-01', -1mo) t (ts);
--> ts
--> 2024-03-31 00:00:00
--> 2024-02-29 00:00:00
--> 2024-01-29 00:00:00
SELECT * FROM range(1, 5, 0);
--! error: cannot be 0
SELECT * FROM range('2024-01-01', '2024-01-02', 5);
--! error: The step must be a duration
