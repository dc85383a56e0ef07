/** Subqueries, and where they may read the outer query. The answers are Spark 4.1's. */
import { checkCases } from "./support.js";

checkCases(`
  SELECT a, (SELECT max(d) FROM u WHERE u.a = t.a) FROM t GROUP BY a
    SCALAR_SUBQUERY_IS_IN_GROUP_BY_OR_AGGREGATE_FUNCTION

  SELECT a, (SELECT max(d) FROM u WHERE u.a = t.b) FROM t GROUP BY a
    SCALAR_SUBQUERY_IS_IN_GROUP_BY_OR_AGGREGATE_FUNCTION

  SELECT (SELECT max(d) FROM u WHERE u.a = t.a) x FROM t GROUP BY x
    x:int
    5 | NULL

  SELECT (SELECT max(d) FROM u WHERE u.a = t.a) FROM t GROUP BY (SELECT max(d) FROM u WHERE u.a = t.a)
    scalarsubquery(a):int
    5 | NULL

  SELECT a, (SELECT max(d) FROM u WHERE u.d < max(t.b)) FROM t GROUP BY a
    INVALID_WHERE_CONDITION

  SELECT (SELECT max(t.b)) FROM t
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT a FROM t WHERE EXISTS (SELECT 1 FROM u WHERE u.d < max(t.b))
    INVALID_WHERE_CONDITION

  SELECT a FROM t WHERE EXISTS (SELECT 1 FROM u HAVING max(t.b + d) > 1)
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT a FROM t GROUP BY a HAVING EXISTS (SELECT 1 FROM u WHERE u.d * 5 = min(t.b))
    a:int
    2

  SELECT a, sum(b) s FROM t GROUP BY a HAVING EXISTS (SELECT 1 FROM u WHERE u.d * 5 = s)
    a:int,s:bigint
    1, 30 | 2, 30

  SELECT (SELECT d FROM u WHERE u.a = t.a) FROM t
    scalarsubquery(a):int
    5 | 5 | NULL | NULL

  SELECT (SELECT max(d) FROM u WHERE u.a > t.a GROUP BY d) FROM t
    scalarsubquery(a):int
    6 | 6 | 6 | NULL

  SELECT b FROM t ORDER BY (SELECT max(d) FROM u WHERE u.a = t.a), b
    UNRESOLVED_COLUMN

  SELECT a, b FROM t ORDER BY (SELECT max(d) FROM u WHERE u.a = t.a), b
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT b FROM t WHERE EXISTS (SELECT 1 FROM u ORDER BY t.a)
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT b FROM t WHERE EXISTS (SELECT 1 FROM u GROUP BY t.a)
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT b FROM t WHERE a IN (SELECT t.a FROM u)
    b:int
    10 | 20 | 30

  SELECT b FROM t WHERE EXISTS (SELECT t.a + d FROM u)
    b:int
    10 | 20 | 30 | 40

  SELECT b FROM t WHERE EXISTS (SELECT 1 FROM u JOIN u w ON w.a = t.a)
    b:int
    10 | 20

  SELECT b FROM t WHERE EXISTS (SELECT 1 FROM u LEFT JOIN u w ON w.a = t.a)
    b:int
    10 | 20 | 30 | 40

  SELECT b FROM t WHERE EXISTS (SELECT 1 FROM u LEFT JOIN (SELECT * FROM u WHERE a = t.a) w ON true)
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT b FROM t WHERE EXISTS (SELECT 1 FROM u WHERE EXISTS (SELECT 1 WHERE b = 10))
    UNRESOLVED_COLUMN

  SELECT b FROM t WHERE a IN (SELECT a FROM u WHERE d < b EXCEPT SELECT 3)
    b:int
    10 | 20

  SELECT b FROM t WHERE a IN (SELECT a FROM u WHERE d < b INTERSECT ALL SELECT 1)
    b:int
    10 | 20

  SELECT b FROM t WHERE a IN (SELECT rank() OVER (ORDER BY d) FROM u WHERE d < b)
    b:int
    10 | 20 | 30

  SELECT b FROM t WHERE a IN (SELECT a FROM u WHERE d < b GROUP BY ROLLUP (a))
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT b FROM t WHERE a IN (SELECT * FROM VALUES (t.a))
    INVALID_INLINE_TABLE

  SELECT a IN (SELECT a FROM u), EXISTS (SELECT 1 FROM u WHERE u.a = t.a), (a, b) NOT IN (SELECT a, d FROM u WHERE d < b) FROM t
    (a IN (listquery())):boolean,exists(a):boolean,(NOT (named_struct('a', a, 'b', b) IN (listquery(b)))):boolean
    true, true, true | true, true, true | false, false, true | false, false, true

  SELECT transform(xs, x -> (SELECT 1)) FROM n
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT * FROM VALUES ((SELECT 1))
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT a FROM t LIMIT (SELECT 1)
    INVALID_LIMIT_LIKE_EXPRESSION

  (SELECT a FROM t ORDER BY b LIMIT 2) ORDER BY b
    a:int
    1 | 1

  SELECT a, a IN (SELECT a FROM u), a NOT IN (SELECT a FROM u), (a IN (SELECT a FROM u)) IS NULL FROM t
    a:int,(a IN (listquery())):boolean,(NOT (a IN (listquery()))):boolean,((a IN (listquery())) IS NULL):boolean
    1, true, false, false | 1, true, false, false | 2, false, false, false | NULL, false, false, false

  SELECT a FROM t WHERE (a IN (SELECT a FROM u)) IS NULL
    a:int
    no rows

  SELECT a FROM t WHERE (a NOT IN (SELECT a FROM u)) IS NULL
    a:int
    no rows

  SELECT a FROM t WHERE (a IN (SELECT a FROM u)) <=> false
    a:int
    2 | NULL

  SELECT a FROM t WHERE NOT (a IN (SELECT a FROM u) OR b = 10)
    a:int
    no rows

  SELECT a, count(*) FROM t GROUP BY a HAVING a IN (SELECT a FROM u)
    a:int,count(1):bigint
    1, 2

  SELECT a z, count(*) FROM t GROUP BY a HAVING z IN (SELECT a FROM u)
    z:int,count(1):bigint
    1, 2

  SELECT count(*) FROM t GROUP BY a HAVING count(*) > (SELECT count(*) FROM u WHERE u.a = t.a)
    count(1):bigint
    2 | 1 | 1

  SELECT a, count(*) FROM t GROUP BY a HAVING count(*) > (SELECT count(*) FROM u WHERE u.a = t.a)
    a:int,count(1):bigint
    1, 2 | 2, 1 | NULL, 1

  SELECT a FROM t GROUP BY a HAVING EXISTS (SELECT max(t.b) FROM u)
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT a, (SELECT max(d) FROM u) FROM t GROUP BY a
    a:int,scalarsubquery():int
    1, 7 | 2, 7 | NULL, 7

  SELECT a, EXISTS (SELECT 1 FROM u WHERE u.a = t.a) FROM t GROUP BY a
    a:int,exists(a):boolean
    1, true | 2, false | NULL, false

  SELECT a, EXISTS (SELECT 1 FROM u WHERE u.a = t.b) FROM t GROUP BY a
    MISSING_AGGREGATION

  SELECT sum((SELECT max(d) FROM u WHERE u.a = t.a)) FROM t
    sum(scalarsubquery(a)):bigint
    10

  SELECT count(*) FILTER (WHERE EXISTS (SELECT 1 FROM u WHERE u.a = t.a)) FROM t
    count(1) FILTER (WHERE exists(a)):bigint
    2

  SELECT count(*) FILTER (WHERE a = (SELECT min(a) FROM u)) FROM t
    count(1) FILTER (WHERE (a = scalarsubquery())):bigint
    2

  SELECT count(*) FROM t GROUP BY (SELECT max(d) FROM u WHERE u.a = t.a)
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT a FROM t ORDER BY (SELECT 1), a
    a:int
    NULL | 1 | 1 | 2

  SELECT a FROM t ORDER BY a IN (SELECT a FROM u), a
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT sum(b) OVER (PARTITION BY (SELECT max(d) FROM u WHERE u.a = t.a)) FROM t
    sum(b) OVER (PARTITION BY scalarsubquery(a) ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING):bigint
    70 | 70 | 30 | 30

  SELECT (SELECT sum(d) + t.a FROM u) FROM t
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT (SELECT sum(d + t.a) FROM u) FROM t
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT (SELECT max(d) FROM u HAVING max(d) < t.b) FROM t
    scalarsubquery(b):int
    7 | 7 | 7 | 7

  SELECT (SELECT DISTINCT t.a FROM u) FROM t
    scalarsubquery(a):int
    1 | 1 | 2 | NULL

  SELECT (SELECT d FROM u ORDER BY d + t.a LIMIT 1) FROM t
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT (SELECT t.a z FROM u ORDER BY z LIMIT 1) FROM t
    scalarsubquery(a):int
    1 | 1 | 2 | NULL

  SELECT (SELECT t.*) FROM (SELECT 1 a) t
    scalarsubquery(a):int
    1

  SELECT a x, (SELECT x) FROM t
    UNRESOLVED_COLUMN

  SELECT (SELECT a x FROM u WHERE d = 5) y, y FROM t
    y:int,y:int
    1, 1 | 1, 1 | 1, 1 | 1, 1

  SELECT (SELECT (SELECT t.a)) FROM t
    UNRESOLVED_COLUMN

  SELECT (SELECT a FROM (SELECT t.a)) FROM t
    scalarsubquery(a):int
    1 | 1 | 2 | NULL

  SELECT (WITH w AS (SELECT t.a z) SELECT z FROM w) FROM t
    scalarsubquery(a):int
    1 | 1 | 2 | NULL

  SELECT (SELECT count(*) OVER w) FROM t WINDOW w AS ()
    MISSING_WINDOW_SPECIFICATION

  SELECT struct(1, 2) IN (SELECT 1, 2)
    (named_struct('1', 1, '2', 2) IN (listquery())):boolean
    true

  SELECT z IN (SELECT 1, 2) FROM (SELECT (1, 2) z)
    DATATYPE_MISMATCH

  SELECT named_struct('a', 1, 'b', 2) IN (SELECT 1, 2)
    DATATYPE_MISMATCH

  SELECT 1 IN (SELECT array(1))
    DATATYPE_MISMATCH

  SELECT m IN (SELECT m FROM n) FROM n
    DATATYPE_MISMATCH
`);
