-- CREATE MACRO. The rows are DuckDB's.

CREATE TABLE quote (id INT, sym VARCHAR, bid INT, ask INT);
INSERT INTO quote VALUES (1, 'A', 10, 14), (2, 'A', 12, 14), (3, 'B', 30, 40);

CREATE MACRO gap(bid, ask) AS ask - bid;
CREATE MACRO scaled(x, factor := 10) AS gap(0, x) * factor;
CREATE MACRO mean_gap(a, b) AS avg(gap(a, b));
CREATE MACRO cheaper(x) AS (SELECT count(*) AS x FROM quote WHERE bid < x);
CREATE MACRO of_symbol(s) AS TABLE SELECT id, gap(bid, ask) AS width FROM quote WHERE sym = s;

SELECT id, 2 * GAP(ask, bid) AS swapped, scaled(bid + 1) AS usual, scaled(bid, factor := 2) AS twice, cheaper(q.bid) AS n
FROM quote q ORDER BY id;
--> id | swapped | usual | twice | n
--> 1  | -8      | 110   | 20    | 0
--> 2  | -4      | 130   | 24    | 1
--> 3  | -20     | 310   | 60    | 2

SELECT sym, mean_gap(bid, ask) AS width FROM quote GROUP BY ALL ORDER BY ALL;
--> sym | width
--> A   | 3.0
--> B   | 10.0

SELECT a.id, b.width FROM of_symbol('A') a JOIN of_symbol('B') b ON a.id < b.id ORDER BY 1;
--> id | width
--> 1  | 10
--> 2  | 10

-- A view, and a plan that was cached, follow the macro.
CREATE VIEW widths AS SELECT sum(gap(bid, ask)) AS total FROM quote;

SELECT * FROM widths;
--> total
--> 16

CREATE OR REPLACE MACRO gap(bid, ask) AS ask + bid;

SELECT * FROM widths;
--> total
--> 120

CREATE MACRO gap(x) AS x;
--! error: gap exists already

SELECT cheaper(bid) FROM quote;
--! error: write before bid an alias

SELECT cheaper(quote.bid) FROM quote;
--! error: an alias that the macro does not use

SELECT gap(1);
--! error: Line 1, column 8: The macro gap takes (bid, ask)

SELECT of_symbol('A');
--! error: call it in FROM

DROP MACRO scaled;

SELECT scaled(1);
--! error: scaled

DROP MACRO scaled;
--! error: There is no macro scaled

CREATE MACRO twice(x) AS x + x;

SELECT twice(twice(twice(twice(twice(twice(twice(twice(twice(twice(twice(twice(twice(twice(twice(twice(twice(twice(twice(1)))))))))))))))))));
--! error: makes this statement longer

CREATE OR REPLACE MACRO twice(x) AS twice(x);

SELECT twice(1);
--! error: calls itself
