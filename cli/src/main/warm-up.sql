-- The launcher runs these once after each build, and archives what they load.
SELECT t.ts, t.sym, t.price, q.bid, t.price - q.bid AS spread
FROM trades t LEFT ASOF JOIN quotes q ON t.sym = q.sym AND t.ts >= q.ts
WHERE t.size > 10 AND t.ts >= '2024-01-02 09:31:00' LIMIT 5;
SELECT sym, count(*), avg(price), round(max(price), 1) FROM trades GROUP BY sym ORDER BY sym;
.format csv
CREATE TABLE t (ts TIMESTAMP, v INT, name VARCHAR);
INSERT INTO t VALUES ('2024-01-02 09:30:00', 1, 'a');
SELECT * FROM t JOIN trades USING (ts) WHERE name IN ('a', 'b');
SHOW TABLES;
DESCRIBE trades;
.format json
SELECT t.ts, avg(q.bid)
FROM trades t LEFT WINDOW JOIN quotes q ON t.sym = q.sym WINDOW_OFFSET(-1s, 1s);
.format table
EXPLAIN ANALYZE SELECT * FROM trades t LEFT ASOF JOIN quotes q;
SELECT _wstart, device, avg(current) FROM meters PARTITION BY device INTERVAL(1h);
COPY (SELECT * FROM quotes) TO 'copy.parquet';
SELECT max(bid) FROM read_parquet('copy.parquet');
-- These are large enough to be split between threads, and for the compiler to profile their loops.
COPY (
  SELECT CAST(1704187800000 + 10 * n AS TIMESTAMP) AS ts, 'S' || n * n % 101 AS sym,
    100 + n * n % 9973 / 1e2 AS bid, n * 7 % 1000 AS size
  FROM generate_series(1, 400000) AS s(n)) TO 'many.parquet';
COPY (SELECT * FROM read_parquet('many.parquet') WHERE size < 200) TO 'few.parquet';
SELECT count(q.bid), sum(q.bid)
FROM read_parquet('few.parquet') t LEFT ASOF JOIN read_parquet('many.parquet') q ON t.sym = q.sym;
SELECT sym, count(*), avg(bid), max(size) FROM read_parquet('many.parquet') WHERE bid > 101 GROUP BY sym;
-- The last one fails, since errors should be quick too.
SELECT missing FROM trades;
