--! connect: directory=${here}/data;timeZone=Europe/Berlin
--! skip: files

-- A German spreadsheet's export: a title, semicolons, decimal commas, dotted dates, newest first.
SELECT * FROM gauge;
--> Zeit                | Pegel
--> 2024-01-31 11:25:00 | 1204.5
--> 2024-01-31 11:05:00 | 998.25

-- Files that overlap in time are merged, and so need no sort.
SELECT ts, site, level FROM readings;
--> ts                  | site  | level
--> 2024-01-31 11:00:00 | north | 1.0
--> 2024-01-31 11:10:00 | south | 2.5
--> 2024-01-31 11:20:00 | north | 3.0
--> 2024-01-31 11:30:00 | south | NULL
--! plan has: order=[ts]

SELECT r.ts, r.site, g.Pegel FROM readings r LEFT ASOF JOIN gauge g;
--> ts                  | site  | Pegel
--> 2024-01-31 11:00:00 | north | NULL
--> 2024-01-31 11:10:00 | south | 998.25
--> 2024-01-31 11:20:00 | north | 998.25
--> 2024-01-31 11:30:00 | south | 1204.5

-- Folders and times prune, and the rows that are left are still filtered.
SELECT ts, level FROM readings WHERE site = 'south' AND ts > '2024-01-31 11:15';
--> ts                  | level
--> 2024-01-31 11:30:00 | NULL

SELECT sum(level) AS total FROM readings WHERE site < 'p';
--> total
--> 4.0
--! plan lacks: Filter

SELECT count(*) AS n FROM readings WHERE site LIKE 'w%';
--> n
--> 0

SELECT filename, count(*) AS n FROM read_csv('readings/*/*.csv', filename = true)
GROUP BY filename ORDER BY filename;
--> filename                  | n
--> readings/site=north/1.csv | 2
--> readings/site=south/1.csv | 2

-- An ambiguous file stops with the option that settles it, and spares the other tables.
SELECT * FROM ambiguous;
--! error: ambiguous.csv, line 2: '03/04/2024' in the column 'day' may have its day, month and year

SELECT * FROM read_csv('ambiguous.csv', date_order = 'DMY');
--> day        | v
--> 2024-04-03 | 1

-- A date becomes the time column on request.
SELECT a.day, g.Pegel
FROM read_csv('ambiguous.csv', date_order = 'MDY', time_column = 'day') a LEFT ASOF JOIN gauge g;
--> day                 | Pegel
--> 2024-03-04 00:00:00 | 1204.5

SELECT * FROM read_parquet('gauge.csv');
--! error: gauge.csv: it is not a Parquet file

SELECT * FROM read_csv('gauge.csv', seperator = ';');
--! error: Unknown option 'seperator' for reading CSV
