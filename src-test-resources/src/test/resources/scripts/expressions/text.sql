CREATE TABLE w (id INT, s VARCHAR, t VARCHAR);
INSERT INTO w VALUES (1, 'Istanbul', 'tan'), (2, '  a😀b  ', '😀'), (3, NULL, 'x'), (4, '50%_off', '50%_off'), (5, '', NULL);

-- Lengths and positions count characters, not UTF-16 units.
SELECT upper(s) AS up, lower(s) AS down, length(s) AS size, position(t IN s) AS place, substring(s, 4, 2) AS part,
  substr(s, -3) AS tail, trim(s) AS trimmed FROM w ORDER BY id;
--> up         | down       | size | place | part | tail  | trimmed
--> ISTANBUL   | istanbul   | 8    | 3     | an   | bul   | Istanbul
--> '  A😀B  ' | '  a😀b  ' | 7    | 4     | 😀b  | 'b  ' | a😀b
--> NULL       | NULL       | NULL | NULL  | NULL | NULL  | NULL
--> 50%_OFF    | 50%_off    | 7    | 1     | _o   | off   | 50%_off
--> ''         | ''         | 0    | NULL  | ''   | ''    | ''

SELECT s || t AS joined, concat(s, '-', t, id) AS skipping, replace(s, t, '*') AS replaced, 'n' || id AS numbered,
  coalesce(s, t) AS either, CASE WHEN id < 3 THEN 'low' WHEN id = 3 THEN t ELSE s END AS chosen FROM w ORDER BY id;
--> joined         | skipping         | replaced  | numbered | either     | chosen
--> Istanbultan    | Istanbul-tan1    | Is*bul    | n1       | Istanbul   | low
--> '  a😀b  😀'   | '  a😀b  -😀2'   | '  a*b  ' | n2       | '  a😀b  ' | low
--> NULL           | -x3              | NULL      | n3       | x          | x
--> 50%_off50%_off | 50%_off-50%_off4 | *         | n4       | 50%_off    | 50%_off
--> NULL           | -5               | NULL      | n5       | ''         | ''

SELECT s LIKE '%a_b%' AS one, s ILIKE 'i%L' AS folded, s LIKE '%!%!_%' ESCAPE '!' AS escaped, s NOT LIKE '_%' AS is_empty,
  s = t AS same, s < t AS earlier, s IN ('', 'Istanbul', 'none') AS listed FROM w ORDER BY id;
--> one   | folded | escaped | is_empty | same  | earlier | listed
--> true  | true   | false   | false    | false | true    | true
--> true  | false  | false   | false    | false | true    | false
--> NULL  | NULL   | NULL    | NULL     | NULL  | NULL    | NULL
--> false | false  | true    | false    | true  | false   | false
--> false | false  | false   | true     | NULL  | NULL    | true

SELECT id FROM w WHERE s <> 'absent' AND 'tan' <> t ORDER BY id;
--> id
--> 2
--> 4

-- A regular expression would try every way of placing these wildcards.
SELECT repeat('a', 200) LIKE '%a%a%a%a%a%a%a%a%a%a%a%a%b' AS matched;
--> matched
--> false

SELECT substring(s, 1, -1) FROM w;
--! error: The length of SUBSTRING must not be negative

-- Calcite computes these, each between operands and a result that the engine computes.
SELECT initcap(lower(s)) AS title, lpad(t, 4, '.') AS padded, length(md5(s)) AS digest, regexp_replace(s, '[aeiou]', '#') AS masked,
  s SIMILAR TO '[A-Z][a-z]+' AS word, split_part(s, '_', 2) AS second, concat_ws('/', s, t) AS path FROM w WHERE id <> 2 ORDER BY id;
--> title    | padded | digest | masked   | word  | second | path
--> Istanbul | .tan   | 32     | Ist#nbul | true  | ''     | Istanbul/tan
--> NULL     | ...x   | NULL   | NULL     | NULL  | NULL   | x
--> 50%_Off  | 50%_   | 32     | 50%_#ff  | false | off    | 50%_off/50%_off
--> ''       | NULL   | 32     | ''       | false | ''     | ''

SELECT overlay('abcd' PLACING 'X' FROM 2) AS placed, ltrim('  a') AS lead_trimmed, left('abc', 2) AS head, ascii('A') AS code,
  json_value('{"a": 5}', '$.a') AS json, starts_with('abc', 'a') AS starts, decode(2, 1, 'one', 2, 'two') AS decoded,
  octet_length(x'0a0b') AS bytes, x'0a' || x'0b' AS binary_joined, cot(1) > 0 AS positive, bitand(6, 3) AS masked;
--> placed | lead_trimmed | head | code | json | starts | decoded | bytes | binary_joined | positive | masked
--> aXcd   | a            | ab   | 65   | 5    | true   | two     | 2     | 0a0b          | true     | 2

-- Text is a value, even where it would mean something in generated Java.
SELECT reverse('"); \u0022 */ \') AS reversed;
--> reversed
--> \ /* 2200u\ ;)"

SELECT ARRAY[id, id + 1][2] AS item, cardinality(ARRAY[s, t]) AS items, MAP['k', t]['k'] AS mapped, (id, t) = (1, 'tan') AS pair
FROM w WHERE id < 4 ORDER BY id;
--> item | items | mapped | pair
--> 2    | 2     | tan    | true
--> 3    | 2     | 😀     | false
--> 4    | 2     | x      | false

SELECT count(DISTINCT rand()) AS draws, count(DISTINCT s || CAST(rand() AS VARCHAR)) AS texts FROM w;
--> draws | texts
--> 5     | 4

SELECT regexp_replace(s, '(', '') FROM w;
--! error: '(' is no regular expression: Unclosed group

SELECT no_such_function(s) FROM w;
--! error: no_such_function

-- An XML parser could be made to open files.
SELECT extractvalue('<a>1</a>', '/a');
--! error: EXTRACTVALUE is not supported

-- Calcite implements these for an INTEGER count only.
SELECT left(s, CAST(id AS BIGINT) + 1) AS head, lpad(t, 4e0, '.') AS padded, bitxor(id, id) AS bits FROM w WHERE id = 1;
--> head | padded | bits
--> Is   | .tan   | 0

SELECT map_from_entries(s) FROM w;
--! error: Line 1, column 8: Cannot apply MAP_FROM_ENTRIES to these arguments

SELECT coalesce(ARRAY[id], s) FROM w;
--! error: Cannot mix ARRAY and VARCHAR
