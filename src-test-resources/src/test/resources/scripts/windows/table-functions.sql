--! connect: dialect=iotdb;timeZone=Asia/Kolkata

CREATE TABLE r (k STRING TAG, v DOUBLE FIELD, seen TIMESTAMP FIELD);
INSERT INTO r (time, k, v, seen) VALUES
  ('2025-03-03 09:00:00', 'p', 1, '2025-03-04 05:29:00'), ('2025-03-03 09:02:00', 'q', 9, NULL),
  ('2025-03-03 09:03:00', 'p', 2.5, '2025-03-04 05:30:00'), ('2025-03-03 09:07:00', 'p', NULL, NULL),
  ('2025-03-03 09:08:00', 'p', 3, NULL);

-- Days count from midnight UTC, and a row without a time is in no window.
SELECT * FROM TUMBLE(SIZE => 1d, DATA => r, TIMECOL => 'seen') ORDER BY time;
--> window_start        | window_end          | time                | k | v   | seen
--> 2025-03-03 05:30:00 | 2025-03-04 05:30:00 | 2025-03-03 09:00:00 | p | 1.0 | 2025-03-04 05:29:00
--> 2025-03-04 05:30:00 | 2025-03-05 05:30:00 | 2025-03-03 09:03:00 | p | 2.5 | 2025-03-04 05:30:00

-- The size need be no multiple of the slide.
SELECT h.window_start, window_end, count(*) AS c
FROM HOP(DATA => (SELECT time FROM r WHERE k = 'p'), SLIDE => 3m, SIZE => 4m, ORIGIN => 2025-03-03 09:01:00) h
GROUP BY 1, 2 ORDER BY 1;
--> window_start        | window_end          | c
--> 2025-03-03 08:58:00 | 2025-03-03 09:02:00 | 1
--> 2025-03-03 09:01:00 | 2025-03-03 09:05:00 | 1
--> 2025-03-03 09:04:00 | 2025-03-03 09:08:00 | 1
--> 2025-03-03 09:07:00 | 2025-03-03 09:11:00 | 2

-- With a slide longer than the size, some rows are in no window.
SELECT time FROM HOP(DATA => r, SLIDE => 5m, SIZE => 3m) ORDER BY 1;
--> time
--> 2025-03-03 09:00:00
--> 2025-03-03 09:02:00
--> 2025-03-03 09:07:00

CREATE VIEW growing AS
SELECT window_end, sum(v) AS total FROM CUMULATE(DATA => TABLE(r), STEP => 2m, SIZE => 6m) GROUP BY window_end;

SELECT * FROM growing ORDER BY 1;
--> window_end          | total
--> 2025-03-03 09:02:00 | 1.0
--> 2025-03-03 09:04:00 | 12.5
--> 2025-03-03 09:06:00 | 12.5
--> 2025-03-03 09:08:00 | NULL
--> 2025-03-03 09:10:00 | 3.0
--> 2025-03-03 09:12:00 | 3.0

SELECT window_start, window_end, k, v FROM SESSION(DATA => r PARTITION BY k ORDER BY time, GAP => 3m) ORDER BY time;
--> window_start        | window_end          | k | v
--> 2025-03-03 09:00:00 | 2025-03-03 09:03:00 | p | 1.0
--> 2025-03-03 09:02:00 | 2025-03-03 09:02:00 | q | 9.0
--> 2025-03-03 09:00:00 | 2025-03-03 09:03:00 | p | 2.5
--> 2025-03-03 09:07:00 | 2025-03-03 09:08:00 | p | NULL
--> 2025-03-03 09:07:00 | 2025-03-03 09:08:00 | p | 3.0

-- A value is compared with the first of its window, in the order given.
SELECT a.time, a.window_index AS forward, b.window_index AS backward
FROM VARIATION(DATA => r PARTITION BY (k), COL => 'v', DELTA => 1.5) a
JOIN VARIATION(DATA => r PARTITION BY k ORDER BY time DESC, COL => 'v', DELTA => 1.5) b ON a.time = b.time ORDER BY 1;
--> time                | forward | backward
--> 2025-03-03 09:00:00 | 0       | 1
--> 2025-03-03 09:02:00 | 0       | 0
--> 2025-03-03 09:03:00 | 0       | 0
--> 2025-03-03 09:07:00 | 0       | 0
--> 2025-03-03 09:08:00 | 1       | 0

SELECT window_index, v FROM CAPACITY(DATA => r ORDER BY k DESC, v NULLS FIRST, SIZE => 2) ORDER BY 1, 2;
--> window_index | v
--> 0            | 9.0
--> 0            | NULL
--> 1            | 1.0
--> 1            | 2.5
--> 2            | 3.0

-- FIRST and LAST follow the rows' own time, not the window's start or the order of the input.
SELECT window_start, first(v) AS earliest, last(v) AS latest
FROM TABLE(TUMBLE(DATA => (SELECT * FROM r ORDER BY v DESC LIMIT 9), SIZE => 10m)) GROUP BY 1;
--> window_start        | earliest | latest
--> 2025-03-03 09:00:00 | 1.0      | 3.0

SELECT * FROM TUMBLE(DATA => r);
--! error: TUMBLE needs SIZE =>

SELECT * FROM TUMBLE(DATA => r, SIZE => 1mo);
--! error: SIZE of TUMBLE must be a fixed duration above zero

SELECT * FROM CUMULATE(DATA => r, STEP => 4m, SIZE => 6m);
--! error: SIZE of CUMULATE must be a multiple of STEP

SELECT * FROM HOP(DATA => r, SLIDE => 1ms, SIZE => 1d);
--! error: HOP would put each row in 86400000 windows

SELECT * FROM CAPACITY(DATA => r, GAP => 1);
--! error: CAPACITY takes DATA, SIZE

SELECT * FROM TUMBLE(DATA => r, TIMECOL => 'nope', SIZE => 1m);
--! error: Column 'nope' not found
