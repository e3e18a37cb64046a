-- JDBC's escapes, as tools write them.
CREATE TABLE a (id INT, name VARCHAR);
INSERT INTO a VALUES (1, '5%'), (2, '50'), (3, '{limit 1}');
CREATE TABLE b (id INT, oj INT);
INSERT INTO b VALUES (1, 10), (4, 40);

SELECT name FROM a WHERE name LIKE '5!%' {escape '!'} OR name = '{limit 1}' ORDER BY id;
--> name
--> 5%
--> {limit 1}

SELECT id FROM (SELECT id FROM a ORDER BY id { LIMIT 2 OFFSET 1 }) ORDER BY id {limit 1};
--> id
--> 2

SELECT a.id, oj FROM {oj a LEFT OUTER JOIN b ON a.id = {fn abs(b.id)}} ORDER BY a.id;
--> id | oj
--> 1 | 10
--> 2 | NULL
--> 3 | NULL

-- The braces group: each of the 3 rows of c meets the 2 rows of the join.
SELECT count(*) AS n FROM a c, {oj a RIGHT OUTER JOIN b ON a.id = b.id};
--> n
--> 6
--! skip: postgres

SELECT count(*) AS n, count(c.id) AS found
FROM {oj {oj a LEFT OUTER JOIN b ON a.id = b.id} LEFT OUTER JOIN a c ON c.id = b.id};
--> n | found
--> 3 | 1

SELECT id FROM a {limit 1;
--! error: A JDBC escape has no closing }
