--! connect: dialect=postgres;directory=${temp}

--! skip: stock

CREATE TABLE readings (ts TIMESTAMP(3) NOT NULL, "Sensor Id" INT, v DECIMAL(9, 2), PRIMARY KEY ("Sensor Id"));
CREATE VIEW recent AS SELECT v FROM readings;
CREATE SCHEMA lab;
CREATE TABLE lab.runs (id BIGINT);
COPY (SELECT 1.5e0 AS level) TO 'levels.parquet';

SELECT table_schema, table_name, table_type FROM information_schema.tables
WHERE table_schema NOT IN ('pg_catalog', 'information_schema') ORDER BY 1, 2;
--> table_schema | table_name | table_type
--> lab          | runs       | BASE TABLE
--> main         | levels     | BASE TABLE
--> main         | readings   | BASE TABLE
--> main         | recent     | VIEW

SELECT column_name, data_type, is_nullable, numeric_scale, datetime_precision FROM INFORMATION_SCHEMA.COLUMNS
WHERE table_name IN ('readings', 'levels') ORDER BY table_name, ordinal_position;
--> column_name | data_type                | is_nullable | numeric_scale | datetime_precision
--> level       | double precision         | YES         | NULL          | NULL
--> ts          | timestamp with time zone | NO          | NULL          | 3
--> Sensor Id   | integer                  | NO          | NULL          | NULL
--> v           | numeric                  | YES         | 2             | NULL

SELECT k.table_name, k.column_name FROM information_schema.key_column_usage k
JOIN information_schema.table_constraints c USING (constraint_schema, constraint_name) WHERE c.constraint_type = 'PRIMARY KEY';
--> table_name | column_name
--> readings   | Sensor Id

SELECT attrelid::regclass AS owner, format_type(atttypid, atttypmod) AS shown, atttypid::regtype::text AS plain
FROM pg_attribute WHERE attrelid IN ('lab.runs'::regclass, 'READINGS'::regclass) AND attnum = 1 ORDER BY attname;
--> owner    | shown                       | plain
--> lab.runs | bigint                      | bigint
--> readings | timestamp(3) with time zone | timestamp with time zone

SELECT pg_get_constraintdef(oid) AS definition, conindid::regclass AS by_index FROM pg_constraint;
--> definition                | by_index
--> PRIMARY KEY ("Sensor Id") | readings_pkey

SELECT 'runs'::regclass;
--! error: There is no table 'runs'

-- The same text sees each change, although its plan is kept.
SELECT to_regclass('later') IS NOT NULL AS found, (SELECT count(*) FROM pg_attribute WHERE attrelid = 'lab.runs'::regclass) AS width;
--> found | width
--> false | 1

COPY (SELECT 1 AS i) TO 'later.csv';
ALTER TABLE lab.runs ADD COLUMN note TEXT;
SELECT to_regclass('later') IS NOT NULL AS found, (SELECT count(*) FROM pg_attribute WHERE attrelid = 'lab.runs'::regclass) AS width;
--> found | width
--> true  | 2

-- A view whose table is gone has no columns, and hides no other table's.
CREATE VIEW broken AS SELECT * FROM lab.runs;
DROP TABLE lab.runs;
SELECT count(*) FILTER (WHERE table_name = 'broken') AS broken, count(*) FILTER (WHERE table_name = 'recent') AS recent
FROM information_schema.columns;
--> broken | recent
--> 0      | 1

-- Grafana's kinds of query: the version, TimescaleDB, and the tables and columns on the search path.
SELECT current_setting('server_version_num')::int / 100 AS version,
  (SELECT extversion FROM pg_extension WHERE extname = 'timescaledb') AS timescale;
--> version | timescale
--> 1400    | NULL

CREATE TABLE lab."Odd One" (i INT);
SELECT CASE WHEN quote_ident(table_schema) IN (
    SELECT CASE WHEN trim(path[n]) = '"$user"' THEN user ELSE trim(path[n]) END
    FROM generate_series(
        array_lower(string_to_array(current_setting('search_path'), ','), 1),
        array_upper(string_to_array(current_setting('search_path'), ','), 1)) AS n,
      string_to_array(current_setting('search_path'), ',') path)
  THEN quote_ident(table_name) ELSE quote_ident(table_schema) || '.' || quote_ident(table_name) END AS "table"
FROM information_schema.tables WHERE table_name IN ('readings', 'Odd One')
ORDER BY CASE WHEN table_schema IN (SELECT s[i] FROM generate_series(1, 1 + 0) AS i, current_schemas(false) s) THEN 0 ELSE 1 END, 1;
--> table
--> readings
--> lab."Odd One"

SELECT quote_ident(column_name) AS "column", data_type AS "type" FROM information_schema.columns
WHERE CASE WHEN array_length(parse_ident('main.recent'), 1) = 2
  THEN quote_ident(table_schema) = (parse_ident('main.recent'))[1] AND quote_ident(table_name) = (parse_ident('main.recent'))[2]
  ELSE quote_ident(table_name) = 'main.recent' AND table_schema IN (SELECT trim(s[i]) FROM generate_series(1, 1 + 0) AS i, string_to_array('main', ',') s) END;
--> column | type
--> v      | numeric

USE lab;
SELECT current_schema(), current_setting('search_path') AS path, current_setting('nope', true) AS missing, 'main.readings'::regclass AS name;
--> current_schema | path | missing | name
--> lab            | lab  | NULL    | main.readings

-- A user's table hides one of the system's, and SHOW leaves the system out.
CREATE TABLE pg_type AS SELECT 1 AS mine;
SELECT * FROM pg_type;
--> mine
--> 1

SHOW DATABASES;
--> name
--> lab
--> main
