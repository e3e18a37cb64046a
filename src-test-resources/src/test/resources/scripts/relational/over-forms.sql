-- What may stand in and before OVER. The rows are DuckDB's.
CREATE TABLE lap (id INT, lane VARCHAR, pace INT, ts TIMESTAMP);
INSERT INTO lap VALUES
  (1, 'a', 5, '2024-01-01 00:00:00'), (2, 'a', NULL, '2024-01-01 00:04:00'), (3, 'b', 5, '2024-01-01 00:05:00'),
  (4, 'b', 9, '2024-01-01 00:11:00'), (5, 'a', 20, '2024-01-01 00:12:00');

SELECT id, count(*) FILTER (WHERE lane = 'a') OVER w AS n, sum(DISTINCT pace) FILTER (WHERE id <> 4) OVER w AS total
FROM lap WINDOW w AS (ORDER BY id) ORDER BY id;
--> id | n | total
--> 1  | 1 | 5
--> 2  | 2 | 5
--> 3  | 2 | 5
--> 4  | 2 | 5
--> 5  | 3 | 25

SELECT array_agg(pace) FILTER (WHERE id > 1) OVER () FROM lap;
--! error: ARRAY_AGG takes no FILTER before OVER

SELECT id, sum(id) OVER (ORDER BY pace DESC GROUPS BETWEEN 1 PRECEDING AND CURRENT ROW) AS near,
  count(*) OVER (PARTITION BY lane ORDER BY pace, lane GROUPS BETWEEN CURRENT ROW AND 1 FOLLOWING EXCLUDE GROUP) AS behind
FROM lap ORDER BY id;
--> id | near | behind
--> 1  | 8    | 1
--> 2  | 2    | 0
--> 3  | 8    | 1
--> 4  | 9    | 0
--> 5  | 7    | 1

SELECT id, lag(pace IGNORE NULLS) OVER (ORDER BY id) AS known, nth_value(pace, 2 IGNORE NULLS) OVER (ORDER BY id) AS two
FROM lap ORDER BY id;
--> id | known | two
--> 1  | NULL  | NULL
--> 2  | 5     | NULL
--> 3  | 5     | 5
--> 4  | 5     | 5
--> 5  | 9     | 5

SELECT id, count(*) OVER (ORDER BY ts RANGE BETWEEN 5 MINUTE PRECEDING AND '1' MINUTES FOLLOWING) AS n FROM lap ORDER BY id;
--> id | n
--> 1  | 1
--> 2  | 3
--> 3  | 3
--> 4  | 2
--> 5  | 2

-- Subqueries, aggregates and GROUPING are operands like any others.
SELECT id, rank() OVER (PARTITION BY (SELECT count(*) FROM lap o WHERE o.lane = lap.lane)
  ORDER BY (SELECT max(o.pace) FROM lap o WHERE o.id < lap.id)) AS place
FROM lap ORDER BY id;
--> id | place
--> 1  | 3
--> 2  | 1
--> 3  | 1
--> 4  | 1
--> 5  | 2

SELECT lane, sum(grouping(lane)) OVER () AS totals, lag(min(pace) IGNORE NULLS) OVER (ORDER BY lane) AS low
FROM lap GROUP BY ROLLUP (lane) ORDER BY lane;
--> lane | totals | low
--> a    | 1      | NULL
--> b    | 1      | 5
--> NULL | 1      | 5

SELECT sum(count(*)) OVER () AS n FROM lap;
--> n
--> 5

SELECT sum(rank() OVER (ORDER BY id)) OVER () FROM lap;
--! error: cannot stand inside another

SELECT max(rank() OVER (ORDER BY id)) FROM lap;
--! error: inside an aggregate

SELECT rank() OVER (ORDER BY id) AS place FROM lap GROUP BY place;
--! error: GROUP BY cannot have a function with OVER

SELECT id FROM lap GROUP BY id HAVING rank() OVER (ORDER BY id) = 1;
--! error: use QUALIFY

SELECT id FROM lap WHERE rank() OVER (ORDER BY id) = 1;
--! error: illegal in WHERE

SELECT abs(pace) OVER () FROM lap;
--! error: ABS takes no OVER

SELECT sum(pace) OVER (ORDER BY id ROWS BETWEEN 1 FOLLOWING AND 1 PRECEDING) FROM lap;
--! error: A frame cannot run from FOLLOWING to PRECEDING

SELECT sum(pace) OVER (ORDER BY lane RANGE 1 PRECEDING) FROM lap;
--! error: must be ordered by a number or a time

SELECT sum(pace) OVER (ORDER BY id, pace RANGE 1 PRECEDING) FROM lap;
--! error: exactly one ORDER BY key

SELECT sum(pace) OVER (ORDER BY id ROWS 1.5 PRECEDING) FROM lap;
--! error: whole number

SELECT id, arg_max(id, ts) FILTER (WHERE lane = 'b') OVER (ORDER BY id) AS latest_b,
  count(*) OVER (ORDER BY ts RANGE INTERVAL 60000 MILLISECONDS PRECEDING) AS n
FROM lap ORDER BY id;
--> id | latest_b | n
--> 1  | NULL     | 1
--> 2  | NULL     | 1
--> 3  | 3        | 2
--> 4  | 4        | 1
--> 5  | 4        | 2
