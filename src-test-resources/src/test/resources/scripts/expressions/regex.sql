CREATE TABLE w (id INT, s VARCHAR, p VARCHAR);
INSERT INTO w VALUES (1, 'pump-01', '^p'), (2, 'Fan 7, fan 8', '\d$'), (3, NULL, 'a'), (4, 'a😀b.c', NULL);

SELECT id, s ~ p AS own, s !~ '[[:digit:]]' AS plain, regexp_like(s, '^f', 'i') AS fan, regexp_matches(s, '(?<=p)-') AS behind,
  s RLIKE 'b\.' AS dot, s NOT RLIKE 'p' AS other FROM w ORDER BY id;
--> id | own  | plain | fan   | behind | dot   | other
--> 1  | true | false | false | true   | false | false
--> 2  | true | false | true  | false  | false | true
--> 3  | NULL | NULL  | NULL  | NULL   | NULL  | NULL
--> 4  | NULL | true  | false | false  | true  | true

SELECT id, regexp_extract(s, '\d+') AS digits, regexp_extract(s, 'an (\d)', 1, 2) AS second, regexp_instr(s, '[b7]') AS place,
  regexp_instr(s, '[a-z]+', 2, 1, 1) AS past, cardinality(regexp_extract_all(s, '\d')) AS n FROM w ORDER BY id;
--> id | digits | second | place | past | n
--> 1  | 01     | NULL   | 0     | 5    | 2
--> 2  | 7      | 8      | 5     | 4    | 2
--> 3  | NULL   | NULL   | NULL  | NULL | NULL
--> 4  | NULL   | NULL   | 3     | 4    | 0

SELECT regexp_replace(s, '(\w+) (\d)', '\2$1\\\1') AS one, regexp_replace(s, 'FAN', '<\0>', 'gi') AS each_one FROM w WHERE id = 2;
--> one             | each_one
--> 7$1\Fan, fan 8  | <Fan> 7, <fan> 8

SELECT id, s SIMILAR TO '(pump|fan)-[[:DIGIT:]]{2}' AS device, s SIMILAR TO 'a_b.c' AS one, s SIMILAR TO 'p.mp%' AS dot,
  s NOT SIMILAR TO '%!-%' ESCAPE '!' AS whole FROM w ORDER BY id;
--> id | device | one   | dot   | whole
--> 1  | true   | false | false | false
--> 2  | false  | false | false | true
--> 3  | NULL   | NULL  | NULL  | NULL
--> 4  | false  | true  | false | true

-- Java's engine alone would never finish the first two, and would overflow its stack on the third.
SELECT regexp_like(repeat('a', 5000), '(.*a){12}b') AS never, repeat('a', 5000) SIMILAR TO '%a%a%a%a%a%b' AS unlike,
  length(regexp_replace(repeat('ab', 50000) || 'c', '(a|b)*', '')) AS rest;
--> never | unlike | rest
--> false | false  | 1

SELECT regexp_like(s, '[a') FROM w;
--! error: '[a' is no regular expression: Unclosed character class

SELECT regexp_like(s, 'a', 'x') FROM w;
--! error: The flags of a regular expression are i, c, n, s, m and g, not 'x'

SELECT regexp_extract(s, '(a)(b)') FROM w;
--! error: The pattern may have one group to extract, but has 2

SELECT regexp_replace(s, 'a', '\1') FROM w;
--! error: names a group that the pattern lacks

--! connect: dialect=tdengine

SELECT regexp_extract('pump-01', '(\\w+)-([0-9]+)') AS a, regexp_extract('pump-01', '([a-z]+)-([0-9]+)', 2) AS b, regexp_extract('pump-01', '[a-z]+', 1) AS c;
--> a    | b  | c
--> pump | 01 | NULL

--! connect: dialect=questdb

SELECT regexp_replace('a1b22', '([0-9]+)', '<$1>') AS marked;
--> marked
--> a<1>b<22>
