--! connect: directory=${here}/data;timeZone=Europe/Berlin
--! skip: files

-- time_column holds although another TIMESTAMP comes first: in a window,
SELECT _wstart, sum(qty) AS qty FROM read_csv('orders.csv', time_column = 'filled') INTERVAL(1h);
--> _wstart             | qty
--> 2024-01-31 11:00:00 | 3
--> 2024-01-31 12:00:00 | 4

-- on either side of a join,
SELECT o.qty, g.Pegel
FROM read_csv('orders.csv', time_column = 'filled') o LEFT ASOF JOIN gauge g ORDER BY qty;
--> qty | Pegel
--> 1   | 998.25
--> 2   | 1204.5
--> 4   | 1204.5
--> 8   | NULL

SELECT g.Pegel, o.qty
FROM gauge g LEFT ASOF JOIN read_csv('orders.csv', time_column = 'filled') o ORDER BY Pegel;
--> Pegel  | qty
--> 998.25 | NULL
--> 1204.5 | 1

-- and through new names, subqueries and views.
SELECT max(_rowts) AS latest FROM read_csv('orders.csv', time_column = 'filled') o (a, b, c);
--> latest
--> 2024-01-31 12:30:00

WITH o AS (SELECT * FROM read_csv('orders.csv', time_column = 'filled') WHERE qty < 4)
SELECT last(qty) AS qty, max(_rowts) AS latest FROM o;
--> qty | latest
--> 2   | 2024-01-31 11:30:00

CREATE VIEW fills AS SELECT * FROM read_csv('orders.csv', time_column = 'filled');

SELECT min(_rowts) AS earliest FROM fills;
--> earliest
--> 2024-01-31 11:10:00

-- A row without a time is still a row.
SELECT count(o.*) AS n FROM gauge g JOIN read_csv('orders.csv', time_column = 'filled') o ON g.Pegel > 1000;
--> n
--> 4
