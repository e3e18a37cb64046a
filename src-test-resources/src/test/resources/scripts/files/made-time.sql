--! connect: directory=${here}/data;timeZone=Europe/Berlin
--! skip: files

-- A file with only a DATE has a hidden time, and its star is as it was.
SELECT * FROM prices LIMIT 1;
--> Date       | Close
--> 2024-01-30 | 10.5

SELECT * FROM read_csv('prices.csv') p (a, b) LIMIT 1;
--> a          | b
--> 2024-01-30 | 10.5

SELECT * FROM prices NATURAL JOIN 'prices.csv' LIMIT 1;
--> Date       | Close
--> 2024-01-30 | 10.5

SELECT _wstart, sum(Close) AS total FROM prices INTERVAL(1mo);
--> _wstart             | total
--> 2024-01-01 00:00:00 | 22.0
--> 2024-02-01 00:00:00 | 20.0
--! plan lacks: Sort

SELECT * FROM gauge g LEFT ASOF JOIN read_csv('prices.csv') p ORDER BY Zeit;
--> Zeit                | Pegel  | Date       | Close
--> 2024-01-31 11:05:00 | 998.25 | 2024-01-31 | 11.5
--> 2024-01-31 11:25:00 | 1204.5 | 2024-01-31 | 11.5

SELECT Close FROM prices WHERE _rowts >= '2024-02-01';
--> Close
--> 20.0

-- It passes through subqueries and views, unseen.
WITH dear AS (SELECT Close FROM (SELECT * FROM prices) WHERE Close > 11)
SELECT _wstart, count(*) AS n FROM dear INTERVAL(1mo);
--> _wstart             | n
--> 2024-01-01 00:00:00 | 1
--> 2024-02-01 00:00:00 | 1

WITH p AS (SELECT * FROM prices) SELECT * FROM p UNION SELECT * FROM p x (a, b) ORDER BY 1 LIMIT 1;
--> Date       | Close
--> 2024-01-30 | 10.5

CREATE VIEW doubled (v) AS SELECT 2 * Close FROM prices;

SELECT * FROM gauge g LEFT ASOF JOIN doubled ORDER BY Zeit LIMIT 1;
--> Zeit                | Pegel  | v
--> 2024-01-31 11:05:00 | 998.25 | 23.0

CREATE TABLE copied AS SELECT * FROM doubled;

SELECT * FROM copied LIMIT 1;
--> v
--> 21.0

SELECT * FROM (SELECT diff(Close) AS step FROM prices);
--> step
--> 1.0
--> 8.5

SELECT * FROM (SELECT top(Close, 1) AS best FROM prices);
--> best
--> 20.0

SELECT * FROM (SELECT interp(Close) AS v FROM prices RANGE('2024-01-30 12:00') FILL(LINEAR));
--> v
--> 11.0

-- A TIMESTAMP that is selected, or is joined to it, stays the time.
SELECT min(_rowts) AS t FROM (SELECT TIMESTAMP '2020-01-01 00:00:00' AS fixed FROM prices);
--> t
--> 2020-01-01 00:00:00

SELECT _wstart, count(*) AS n FROM prices p JOIN gauge g ON p.Close = 20 INTERVAL(1d);
--> _wstart             | n
--> 2024-01-31 00:00:00 | 2

-- DuckDB's lists and structs.
SELECT * FROM read_csv(['prices.csv', 'prices.csv'], union_by_name = true,
  columns = {ts: 'VARCHAR', 'd': 'DECIMAL(4, 2)'}, nullstr = ['10.5', -1]) WHERE d IS NULL;
--> ts         | d
--> 2024-01-30 | NULL
--> 2024-01-30 | NULL

-- A number column that became text says why.
SELECT sum(state) FROM states;
--! error: The column 'state' is VARCHAR because of 'offline' in

SELECT state * 2 FROM read_csv('states.log');
--! error: states.log, line 3

SELECT sum(state) AS total FROM read_csv('states.log', types = {'state': 'DOUBLE'}, ignore_errors = true);
--> total
--> 4.0

-- Columns that time_column names beat a TIMESTAMP, also behind a star.
CREATE VIEW worked AS SELECT * FROM read_csv('shifts.csv', time_column = ['day', 'clock']);

SELECT _wstart, sum(v) AS v FROM (SELECT * FROM worked WHERE v > 0) INTERVAL(1h);
--> _wstart             | v
--> 2024-01-31 11:00:00 | 1
--> 2024-01-31 12:00:00 | 2

SELECT * FROM (SELECT * FROM worked) LIMIT 1;
--> exported            | day        | clock    | v
--> 2024-03-01 00:00:00 | 2024-01-31 | 11:10:00 | 1

-- A pivot does not group by it.
SELECT * FROM prices PIVOT (sum(prices.Close) FOR "Date" IN (DATE '2024-01-30' AS a, DATE '2024-01-31' AS b));
--> a    | b
--> 10.5 | 11.5

WITH p AS (SELECT * FROM prices)
SELECT * FROM p PIVOT (sum(Close) FOR "Date" IN (DATE '2024-01-30' AS a, DATE '2024-01-31' AS b));
--> a    | b
--> 10.5 | 11.5

SELECT * FROM read_csv('prices.csv') UNPIVOT (v FOR k IN (Close)) LIMIT 1;
--> Date       | k     | v
--> 2024-01-30 | Close | 10.5
