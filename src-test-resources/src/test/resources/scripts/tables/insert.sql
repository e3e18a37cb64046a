-- Rows of a plain table stay in the order of their insertion, equal times included.
CREATE TABLE t (id INT, ts TIMESTAMP, k VARCHAR(4), v DOUBLE);
INSERT INTO t VALUES (1, '2024-01-01 00:00:02', 'a', 1.5), (2, TIMESTAMP '2024-01-01 00:00:01', 'it''s long', -2e3);
--! count: 2
INSERT INTO t (v, id) VALUES (7, 3);
INSERT INTO t VALUES (1 + 3, TIMESTAMP '2024-01-01 00:00:00' + 1s, upper('b'), NULL);
SELECT * FROM t;
--> id | ts                  | k         | v
--> 1  | 2024-01-01 00:00:02 | a         | 1.5
--> 2  | 2024-01-01 00:00:01 | it's long | -2000.0
--> 3  | NULL                | NULL      | 7.0
--> 4  | 2024-01-01 00:00:01 | B         | NULL

-- A statement with one bad value stores nothing.
INSERT INTO t VALUES (5, NULL, 'c', 1), (6, 'noon', 'c', 1);
--! error: Line 1, column 45: For the column ts
INSERT INTO t VALUES (5, NULL, 'c', 1), (3000000000, NULL, 'c', 1);
--! error: 3000000000 is out of range for INTEGER
INSERT INTO t VALUES (5, NULL, 'c');
--! error: The row gives 3 values for 4 columns
INSERT INTO t (id, ID) VALUES (5, 5);
--! error: ID is named twice
INSERT INTO t (id, w) VALUES (5, 5);
--! error: t has no column w
INSERT INTO missing VALUES (1);
--! error: There is no table missing in
SELECT count(*) AS n FROM t;
--> n
--> 4

-- A query reads the table as it was before the statement, and its values are converted.
INSERT INTO t (id, k) SELECT v + 0.25, id FROM t WHERE v > 0;
--! count: 2
INSERT INTO t BY NAME SELECT 'z' AS k, 9 AS id;
SELECT id, k FROM t WHERE ts IS NULL;
--> id | k
--> 3  | NULL
--> 2  | 1
--> 7  | 3
--> 9  | z

CREATE TABLE kinds (b BOOL, i TINYINT UNSIGNED, d DECIMAL(5, 2), r REAL, day DATE, clock TIME, ns TIMESTAMP_NS, s TIMESTAMP(0), z TIMESTAMP WITH TIME ZONE);
INSERT INTO kinds VALUES (true, 255, 1.005, 0.1, DATE '2024-02-29', '12:30:00', '2024-01-01 00:00:00.123456789', 1700000000000, '2024-01-01T08:00:00+08:00');
SELECT * FROM kinds;
--> b    | i   | d    | r   | day        | clock    | ns                            | s                   | z
--> true | 255 | 1.01 | 0.1 | 2024-02-29 | 12:30:00 | 2024-01-01 00:00:00.123456789 | 2023-11-14 22:13:20 | 2024-01-01 00:00:00
--! skip: files, stock, server
INSERT INTO kinds (i) VALUES (256);
--! error: holds 0 to 255, not 256
DESCRIBE kinds;
--> name  | type          | role
--> b     | BOOLEAN       | ''
--> i     | SMALLINT      | ''
--> d     | DECIMAL(5, 2) | ''
--> r     | REAL          | ''
--> day   | DATE          | ''
--> clock | TIME          | ''
--> ns    | TIMESTAMP(9)  | time
--> s     | TIMESTAMP(3)  | ''
--> z     | TIMESTAMP(6)  | ''
--! skip: files

-- Defaults, NOT NULL and unique keys.
CREATE TABLE c (id INT PRIMARY KEY, code TEXT UNIQUE, n INT NOT NULL DEFAULT 2 * 3, note TEXT DEFAULT 'none');
INSERT INTO c (id) VALUES (1), (2);
INSERT INTO c VALUES (3, 'x', DEFAULT, NULL);
INSERT INTO c (id) VALUES (4), (1);
--! error: Two rows of c would have the same (id)
INSERT INTO c (id, code) VALUES (4, 'y'), (5, 'y');
--! error: Two rows of c would have the same (code)
INSERT INTO c (id, n) VALUES (4, NULL);
--! error: The column n of c cannot be NULL
INSERT INTO c (id, code) VALUES (4, 'y');
SELECT * FROM c;
--> id | code | n | note
--> 1  | NULL | 6 | none
--> 2  | NULL | 6 | none
--> 3  | x    | 6 | NULL
--> 4  | y    | 6 | none
CREATE TABLE bad (n INT DEFAULT 'many');
--! error: Cannot convert 'many'
CREATE TABLE bad (n INT CHECK (n > 0));
--! error: not enforced
CREATE TABLE bad (n INT, N INT);
--! error: two columns named 'N'
CREATE TABLE bad (n INTEGR);
--! error: Line 1, column 21: Syntax error at "INTEGR"; expected a type

-- Each system's type names work in a cast too.
SELECT CAST('7' AS LONG) + 1 AS a, CAST(12 AS SYMBOL) AS b, '1'::INT32 AS c, CAST('abc' AS NCHAR(2)) AS d;
--> a | b  | c | d
--> 8 | 12 | 1 | ab

CREATE TABLE waits (name VARCHAR(MAX), wait INTERVAL);
INSERT INTO waits VALUES ('a', INTERVAL '90' MINUTE), ('b', 2s);
SELECT name, TIMESTAMP '2024-01-01 00:00:00' + wait AS due FROM waits;
--> name | due
--> a    | 2024-01-01 01:30:00
--> b    | 2024-01-01 00:00:02
--! skip: files

-- A number counts the ticks of the column that it is given to, as in CAST, however it gets there.
CREATE TABLE ticks (n INT, ms TIMESTAMP(3) DEFAULT 1704067200000, ns TIMESTAMP(9));
INSERT INTO ticks VALUES (1, 1704067200000, 1704067200000000000), (2, 1704067199999 + 1, NULL);
INSERT INTO ticks SELECT 3, 1704067200000, 1704067200000000000;
INSERT INTO ticks (n) VALUES (4);
UPDATE ticks SET ns = 1704067200000000000 WHERE ns IS NULL;
SELECT count(*) AS n FROM ticks
WHERE ms = TIMESTAMP '2024-01-01 00:00:00' AND ns = ms AND ms = CAST(1704067200000 AS TIMESTAMP(3));
--> n
--> 4
