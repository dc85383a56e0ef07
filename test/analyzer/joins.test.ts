/** Joins: conditions, USING and LATERAL. The answers are Spark 4.1's. */
import { checkCases } from "./support.js";

checkCases(`
  SELECT t.a, u.a FROM t JOIN u ON t.a = u.a ORDER BY a
    UNRESOLVED_COLUMN

  SELECT * FROM t, LATERAL (SELECT a + 1, b, t.c, t.a + 2)
    a:int,b:int,c:string,(outer(t.a) + 1):int,b:int,c:string,(outer(t.a) + 2):int
    1, 10, x, 2, 10, x, 3 | 1, 20, y, 2, 20, y, 3 | 2, 30, x, 3, 30, x, 4 | NULL, 40, NULL, NULL, 40, NULL, NULL

  SELECT * FROM t FULL JOIN u USING (a) ORDER BY u.a, b
    a:int,b:int,c:string,d:int
    NULL, NULL, NULL, 7 | 2, 30, x, NULL | NULL, 40, NULL, NULL | 1, 10, x, 5 | 1, 20, y, 5 | 3, NULL, NULL, 6

  SELECT t.*, u.* FROM t FULL JOIN u USING (a)
    a:int,b:int,c:string,a:int,d:int
    NULL, 40, NULL, NULL, NULL | NULL, NULL, NULL, NULL, 7 | 1, 20, y, 1, 5 | 1, 10, x, 1, 5 | 2, 30, x, NULL, NULL | NULL, NULL, NULL, 3, 6

  SELECT u.* FROM t JOIN u USING (a)
    a:int,d:int
    1, 5 | 1, 5

  SELECT * FROM t SEMI JOIN u USING (a)
    a:int,b:int,c:string
    1, 10, x | 1, 20, y

  SELECT * FROM t JOIN u ON 1
    JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE

  SELECT * FROM t JOIN u ON rand() < 2
    INVALID_NON_DETERMINISTIC_EXPRESSIONS

  SELECT * FROM t JOIN u ON max(b) = 1
    UNSUPPORTED_EXPR_FOR_OPERATOR

  SELECT * FROM t JOIN u ON NULL
    JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE

  SELECT * FROM t JOIN u ON t.a = (SELECT min(a) FROM u)
    a:int,b:int,c:string,a:int,d:int
    1, 10, x, 1, 5 | 1, 10, x, 3, 6 | 1, 10, x, NULL, 7 | 1, 20, y, 1, 5 | 1, 20, y, 3, 6 | 1, 20, y, NULL, 7

  SELECT * FROM t JOIN u ON t.a = (SELECT min(w.a) FROM u w WHERE w.d = u.d)
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT * FROM t JOIN u ON EXISTS (SELECT 1 FROM u w WHERE w.d = u.d AND w.a = t.a)
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT * FROM t LEFT JOIN u ON t.a IN (SELECT w.a FROM u w WHERE w.d = u.d)
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT * FROM t, LATERAL (SELECT count(*) + t.a FROM u)
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT * FROM t, LATERAL (SELECT count(*) FROM u WHERE u.a = t.a GROUP BY t.a)
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT * FROM t, LATERAL (SELECT t.a AS x, x + 1 AS y, 5 AS b, b AS z)
    a:int,b:int,c:string,x:int,y:int,b:int,z:int
    1, 10, x, 1, 2, 5, 5 | 1, 20, y, 1, 2, 5, 5 | 2, 30, x, 2, 3, 5, 5 | NULL, 40, NULL, NULL, NULL, 5, 5

  SELECT * FROM t, LATERAL (SELECT t.*)
    a:int,b:int,c:string,a:int,b:int,c:string
    1, 10, x, 1, 10, x | 1, 20, y, 1, 20, y | 2, 30, x, 2, 30, x | NULL, 40, NULL, NULL, 40, NULL

  SELECT * FROM t, LATERAL (SELECT *)
    a:int,b:int,c:string
    1, 10, x | 1, 20, y | 2, 30, x | NULL, 40, NULL

  SELECT * FROM t, LATERAL (SELECT * FROM (SELECT t.b) JOIN LATERAL (SELECT b + 1))
    a:int,b:int,c:string,b:int,(outer(__auto_generated_subquery_name.b) + 1):int
    1, 10, x, 10, 11 | 1, 20, y, 20, 21 | 2, 30, x, 30, 31 | NULL, 40, NULL, 40, 41

  SELECT * FROM t, LATERAL (SELECT * FROM u, LATERAL (SELECT b + d))
    UNRESOLVED_COLUMN

  SELECT * FROM t, LATERAL (SELECT rand(0) < a)
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT * FROM (SELECT 1 a), LATERAL (SELECT rand(0) < a)
    a:int,(rand(0) < outer(__auto_generated_subquery_name.a)):boolean
    1, true

  SELECT * FROM t JOIN LATERAL (SELECT a z) ON rand(0) < 5
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT * FROM t JOIN LATERAL (SELECT a z) ON z = (SELECT min(a) FROM u)
    a:int,b:int,c:string,z:int
    1, 10, x, 1 | 1, 20, y, 1

  SELECT * FROM t JOIN LATERAL (SELECT a z) ON z IN (SELECT a FROM u)
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT * FROM t, LATERAL (SELECT sum(a) FROM (SELECT t.a))
    a:int,b:int,c:string,sum(a):bigint
    1, 20, y, 1 | 1, 10, x, 1 | 2, 30, x, 2 | NULL, 40, NULL, NULL

  SELECT * FROM t, LATERAL (SELECT max(a))
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT * FROM t, LATERAL (SELECT * FROM VALUES (a))
    INVALID_INLINE_TABLE

  SELECT * FROM t JOIN u USING (a), LATERAL (SELECT u.a)
    a:int,b:int,c:string,d:int,a:int
    1, 10, x, 5, 1 | 1, 20, y, 5, 1

  SELECT * FROM t LEFT JOIN u USING (a) WHERE EXISTS (SELECT 1 WHERE u.a IS NULL)
    a:int,b:int,c:string,d:int
    2, 30, x, NULL | NULL, 40, NULL, NULL

  SELECT a, t.a, u.a FROM t RIGHT JOIN u USING (a)
    a:int,a:int,a:int
    1, 1, 1 | 1, 1, 1 | 3, NULL, 3 | NULL, NULL, NULL

  SELECT w.a, u.a, t.a, a FROM t FULL JOIN u USING (a) FULL JOIN u w USING (a)
    a:int,a:int,a:int,a:int
    NULL, NULL, NULL, NULL | NULL, NULL, NULL, NULL | NULL, NULL, NULL, NULL | 1, 1, 1, 1 | 1, 1, 1, 1 | NULL, NULL, 2, 2 | 3, 3, NULL, 3

  SELECT w.*, u.* FROM t FULL JOIN u USING (a) LEFT JOIN u w USING (a)
    a:int,d:int,a:int,d:int
    NULL, NULL, NULL, NULL | NULL, NULL, NULL, 7 | 1, 5, 1, 5 | 1, 5, 1, 5 | NULL, NULL, NULL, NULL | 3, 6, 3, 6

  SELECT x.* FROM (t JOIN u USING (a)) x
    a:int,b:int,c:string,d:int
    1, 10, x, 5 | 1, 20, y, 5

  SELECT u.a FROM (t JOIN u USING (a)) x
    UNRESOLVED_COLUMN

  SELECT a FROM t FULL JOIN u USING (a) GROUP BY a, u.a ORDER BY u.a, 1
    a:int
    NULL | 2 | 1 | 3

  SELECT a FROM (SELECT a, u.a FROM t FULL JOIN u USING (a))
    AMBIGUOUS_REFERENCE

  SELECT a FROM (SELECT a, u.a FROM t JOIN u USING (a))
    AMBIGUOUS_REFERENCE

  SELECT a FROM (SELECT u.a FROM t JOIN u USING (a))
    a:int
    1 | 1

  SELECT a FROM (SELECT a, t.a FROM t JOIN u USING (a))
    a:int
    1 | 1

  SELECT * FROM (SELECT a, a FROM t) x JOIN u USING (a)
    a:int,d:int
    1, 5 | 1, 5

  SELECT * FROM (SELECT a, b a FROM t) x JOIN u USING (a)
    a:int,a:int,d:int
    1, 10, 5 | 1, 20, 5

  SELECT * FROM (SELECT a, b a FROM t) x NATURAL JOIN u
    a:int,a:int,d:int
    1, 10, 5 | 1, 20, 5

  SELECT * FROM t CROSS JOIN u USING (a)
    a:int,b:int,c:string,d:int
    1, 10, x, 5 | 1, 20, y, 5

  SELECT * FROM t NATURAL JOIN (SELECT 1 z)
    a:int,b:int,c:string,z:int
    1, 10, x, 1 | 1, 20, y, 1 | 2, 30, x, 1 | NULL, 40, NULL, 1

  SELECT * FROM t FULL JOIN (SELECT 1L a) USING (a)
    a:bigint,b:int,c:string
    1, 10, x | 1, 20, y | 2, 30, x | NULL, 40, NULL
`);
