--! connect: directory=${temp}

CREATE TABLE t (ts TIMESTAMP, sym VARCHAR, d DATE, lot INTEGER, v INTEGER);
INSERT INTO t VALUES ('2024-01-01 00:00:01', 'a', '2024-01-01', -1, 1),
  ('2024-01-01 00:00:02', 'b', '2024-01-01', 2, 2), ('2024-01-01 00:00:03', 'a', '2024-01-01', -1, 3),
  ('2024-01-02 00:00:00', 'a', '2024-01-02', NULL, 4);
COPY t TO 'parts' (FORMAT parquet, PARTITION_BY (D, sym, lot), COMPRESSION zstd);
--! count: 4

-- The keys come back from the folders' names, and the rows in order of time.
SELECT * FROM parts;
--> ts                  | v | d          | sym | lot
--> 2024-01-01 00:00:01 | 1 | 2024-01-01 | a   | -1
--> 2024-01-01 00:00:02 | 2 | 2024-01-01 | b   | 2
--> 2024-01-01 00:00:03 | 3 | 2024-01-01 | a   | -1
--> 2024-01-02 00:00:00 | 4 | 2024-01-02 | a   | NULL
--! plan lacks: Sort

SELECT v FROM 'parts/d=2024-01-01/sym=a/lot=-1/data_0.parquet';
--> v
--> 1
--> 3

COPY t TO 'parts' (FORMAT parquet, PARTITION_BY (d, sym, lot));
--! error: it is not empty

COPY (FROM t WHERE v = 2) TO 'parts' (FORMAT parquet, PARTITION_BY (d, sym, lot), APPEND);
COPY (SELECT ts, sym, d, lot, 40 AS v FROM t WHERE v = 4)
TO 'parts' (FORMAT parquet, PARTITION_BY (d, sym, lot), OVERWRITE_OR_IGNORE);
SELECT v FROM parts ORDER BY v;
--> v
--> 1
--> 2
--> 2
--> 3
--> 40

-- Any text stays text, and stays in its one folder.
CREATE TABLE odd (n INTEGER, `../k` VARCHAR);
INSERT INTO odd VALUES (1, '../../x'), (2, '/etc'), (3, '..'), (4, 'a=b%20+c'), (5, '温 度'), (6, NULL),
  (7, 'NULL'), (8, '__HIVE_DEFAULT_PARTITION__'), (9, ''), (10, '07'), (11, '7'), (12, '*?[\');
COPY odd TO 'odd_parts' (FORMAT parquet, PARTITION_BY `../k`);
SELECT count(*) AS n FROM read_parquet('odd_parts/*/data_0.parquet') p JOIN odd o
ON p.n = o.n AND p.`../k` IS NOT DISTINCT FROM o.`../k`;
--> n
--> 12

-- A type that a name cannot give back stays in the files.
COPY (SELECT v, v > 2 AS big, date_trunc('day', ts) AS ts FROM t) TO 'typed' (FORMAT parquet, PARTITION_BY (big, ts));
SELECT v, ts + 1h AS later FROM typed WHERE big ORDER BY v;
--> v | later
--> 3 | 2024-01-01 01:00:00
--> 4 | 2024-01-02 01:00:00

COPY t TO 'text' (FORMAT csv, PARTITION_BY sym, COMPRESSION gzip, WRITE_PARTITION_COLUMNS);
SELECT sym, v FROM read_csv('text/sym=b/data_0.csv.gz', hive_partitioning = false);
--> sym | v
--> b   | 2

-- A failure leaves no folder.
COPY (SELECT v, CASE v WHEN 4 THEN repeat('z', 300) END AS k FROM t) TO 'failed' (FORMAT parquet, PARTITION_BY k);
--! error: too long for the name of a folder

SELECT * FROM read_parquet('failed');
--! error: no such file or folder

COPY t TO 'x' (FORMAT parquet, PARTITION_BY (sym, nope));
--! error: Line 1, column 51: The rows have no column nope

COPY t TO 'x' (PARTITION_BY sym);
--! error: needs a FORMAT

COPY t TO 'x' (FORMAT parquet, PARTITION_BY sym, delimiter ';');
--! error: Unknown option

COPY t TO 'x' (FORMAT parquet, PARTITION_BY sym, OVERWRITE);
--! error: no statement removes a file

COPY (SELECT sym FROM t) TO 'x' (FORMAT parquet, PARTITION_BY sym);
--! error: leaves no column
