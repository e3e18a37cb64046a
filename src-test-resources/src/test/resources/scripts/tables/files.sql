--! connect: directory=${temp}
--! skip: files, server

CREATE TABLE t (ts TIMESTAMP, k TEXT, v INT);
INSERT INTO t VALUES ('2024-01-01 00:00:01', 'a', 1), ('2024-01-01 00:00:02', 'b', 2);
COPY t TO 'saved.csv' (HEADER, DELIMITER ';');
--! count: 2
COPY (SELECT * FROM t WHERE v > 1) TO 'part.parquet';
SHOW TABLES;
--> name  | kind
--> part  | file
--> saved | file
--> t     | table
SELECT k FROM saved WHERE k IN ('b', 'c') AND ts >= '2024-01-01';
--> k
--> b
--! plan has: keys=
SELECT a.k, b.v FROM read_csv('saved.csv', delimiter = ';', header => true) a JOIN TABLE(read_parquet('part.parquet')) b USING (ts);
--> k | v
--> b | 2
SELECT v FROM 'part.parquet';
--> v
--> 2
COPY t FROM 'part.parquet';
--! count: 1

-- The next query sees a changed file.
SELECT count(*) AS n FROM part;
--> n
--> 1
COPY t TO 'part.parquet';
SELECT count(*) AS n FROM part;
--> n
--> 3

INSERT INTO saved VALUES (NULL, 'c', 3);
--! error: COPY (query) TO
DROP TABLE saved;
--! error: is read from a file
SELECT * FROM read_csv('absent.csv');
--! error: absent.csv

-- A table hides the file of its name until it is dropped.
DROP TABLE IF EXISTS saved;
CREATE TABLE saved AS SELECT * FROM saved WHERE v = 1;
SELECT count(*) AS n FROM saved;
--> n
--> 1
DROP TABLE saved;
SELECT count(*) AS n FROM saved;
--> n
--> 2
