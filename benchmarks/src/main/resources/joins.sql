CREATE MACRO pick(i, salt, n) AS CAST(hash(i, salt) % n AS BIGINT);
CREATE TABLE region AS SELECT i AS r_key, 'R' || i AS r_name FROM range(5) t (i);
CREATE TABLE nation AS SELECT i AS n_key, 'N' || i AS n_name, i % 5 AS n_region FROM range(25) t (i);
CREATE TABLE supplier AS SELECT i AS s_key, pick(i, 1, 25) AS s_nation FROM range(500) t (i);
CREATE TABLE customer AS SELECT i AS c_key, pick(i, 2, 25) AS c_nation FROM range(7500) t (i);
CREATE TABLE part AS SELECT i AS p_key, 'T' || pick(i, 3, 150) AS p_type FROM range(10000) t (i);
CREATE TABLE partsupp AS SELECT i // 4 AS ps_part, (i // 4 + 125 * (i % 4)) % 500 AS ps_supplier, pick(i, 4, 1000) AS ps_cost FROM range(40000) t (i);
CREATE TABLE orders AS SELECT i AS o_key, pick(i, 5, 7500) AS o_customer, DATE '1992-01-01' + CAST(pick(i, 6, 2400) AS INTEGER) AS o_date FROM range(75000) t (i);
CREATE TABLE lineitem AS SELECT i // 4 AS l_order, pick(i, 7, 10000) AS l_part, (pick(i, 7, 10000) + 125 * pick(i, 8, 4)) % 500 AS l_supplier, pick(i, 9, 100000) AS l_cents, DATE '1992-01-01' + CAST(pick(i, 10, 2500) AS INTEGER) AS l_shipped FROM range(300000) t (i);

-- Q5
SELECT n_name, sum(l_cents)
FROM customer, orders, lineitem, supplier, nation, region
WHERE c_key = o_customer AND l_order = o_key AND l_supplier = s_key AND c_nation = s_nation
AND s_nation = n_key AND n_region = r_key AND r_name = 'R2'
AND o_date >= DATE '1994-01-01' AND o_date < DATE '1995-01-01' GROUP BY 1 ORDER BY 1

-- Q7
SELECT n1.n_name, n2.n_name, extract(YEAR FROM l_shipped), sum(l_cents)
FROM supplier, lineitem, orders, customer, nation n1, nation n2
WHERE s_key = l_supplier AND o_key = l_order AND c_key = o_customer AND s_nation = n1.n_key AND c_nation = n2.n_key
AND ((n1.n_name = 'N6' AND n2.n_name = 'N7') OR (n1.n_name = 'N7' AND n2.n_name = 'N6'))
AND l_shipped BETWEEN DATE '1995-01-01' AND DATE '1996-12-31' GROUP BY 1, 2, 3 ORDER BY 1, 2, 3

-- Q8
SELECT extract(YEAR FROM o_date), sum(CASE WHEN n2.n_name = 'N2' THEN l_cents ELSE 0 END), sum(l_cents)
FROM part, supplier, lineitem, orders, customer, nation n1, nation n2, region
WHERE p_key = l_part AND s_key = l_supplier AND l_order = o_key AND o_customer = c_key AND c_nation = n1.n_key
AND n1.n_region = r_key AND r_name = 'R1' AND s_nation = n2.n_key AND p_type = 'T7'
AND o_date BETWEEN DATE '1995-01-01' AND DATE '1996-12-31' GROUP BY 1 ORDER BY 1

-- Q9
SELECT n_name, extract(YEAR FROM o_date), sum(l_cents - ps_cost)
FROM part, supplier, lineitem, partsupp, orders, nation
WHERE s_key = l_supplier AND ps_supplier = l_supplier AND ps_part = l_part AND p_key = l_part AND o_key = l_order
AND s_nation = n_key AND p_type LIKE '%11%' GROUP BY 1, 2 ORDER BY 1, 2

-- chain
SELECT r_name, count(*), sum(l_cents)
FROM lineitem, orders, customer, nation, region
WHERE l_order = o_key AND o_customer = c_key AND c_nation = n_key AND n_region = r_key GROUP BY 1 ORDER BY 1
