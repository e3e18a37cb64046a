-- Long, distinct text through whatever holds rows, with far less memory than it takes.
-- Row x has the time x ms, the key x mod 10, and 1,000 characters that end in x.
--! connect: memoryLimit=1MB;batchSize=64
--! skip: batches, threads, spill, server, stock, files, rules

CREATE VIEW logs AS
SELECT CAST(x * 1000 AS TIMESTAMP) AS ts, x, mod(x, 10) AS k,
  repeat('word ', 199) || CAST(10000 + x AS VARCHAR) AS msg
FROM long_sequence(3000);

SELECT x, right(msg, 5) AS ending FROM (SELECT * FROM logs ORDER BY msg DESC OFFSET 2998);
--> x | ending
--> 2 | 10002
--> 1 | 10001

SELECT count(*) AS n, sum(c) AS total FROM (SELECT msg, count(*) AS c FROM logs GROUP BY msg);
--> n    | total
--> 3000 | 3000

SELECT count(DISTINCT m) AS n, right(min(m), 5) AS least
FROM (SELECT mod(x, 1500), max(msg) AS m FROM logs GROUP BY 1);
--> n    | least
--> 1500 | 11501

SELECT count(*) AS n FROM (SELECT msg FROM logs UNION SELECT msg FROM logs);
--> n
--> 3000

SELECT count(*) AS n FROM (SELECT msg FROM logs INTERSECT ALL SELECT msg FROM logs WHERE k < 3);
--> n
--> 900

SELECT count(*) AS n FROM (SELECT msg FROM logs EXCEPT SELECT msg FROM logs WHERE k < 3);
--> n
--> 2100

SELECT count(*) AS n, sum(b.x) AS total FROM logs a JOIN logs b ON a.msg = b.msg;
--> n    | total
--> 3000 | 4501500

-- The right side's rows without a match come last, in their own order.
SELECT a.x AS l, b.x AS r, right(b.msg, 5) AS ending
FROM (SELECT * FROM logs WHERE x IN (2, 4)) a FULL JOIN logs b ON a.msg = b.msg LIMIT 5;
--> l    | r | ending
--> 2    | 2 | 10002
--> 4    | 4 | 10004
--> NULL | 1 | 10001
--> NULL | 3 | 10003
--> NULL | 5 | 10005

SELECT count(*) AS n FROM logs a
WHERE NOT EXISTS (SELECT 1 FROM logs b WHERE b.msg = a.msg AND b.k > 0);
--> n
--> 300

-- A table function's rows are in no schema, so JSON cannot name them.
SELECT count(b.msg) AS n, sum(a.x - b.x) AS distance
FROM logs a LEFT ASOF JOIN logs b ON a.k = b.k AND a.ts > b.ts;
--! skip: json
--> n    | distance
--> 2990 | 29900

-- One key never comes, and another only at the very end.
SELECT a.x AS l, right(b.msg, 5) AS ending
FROM (SELECT ts, x, x * 3000 AS wanted FROM logs WHERE x <= 2) a
LEFT ASOF JOIN logs b ON a.wanted = b.x AND a.ts <= b.ts;
--! skip: json
--> l | ending
--> 1 | 13000
--> 2 | NULL

SELECT count(before) AS n, right(max(before), 5) AS greatest
FROM (SELECT lag(msg) OVER (PARTITION BY k ORDER BY ts) AS before FROM logs);
--> n    | greatest
--> 2990 | 12990

SELECT max(repeat('word ', 199) || CAST(x AS VARCHAR)) OVER () FROM long_sequence(50000);
--! error: A partition of OVER needs more than
