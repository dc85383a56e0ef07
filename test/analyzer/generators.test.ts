/** Generators and table functions. The answers are Spark 4.1's. */
import { checkCases } from "./support.js";

checkCases(`
  SELECT explode(array(1, 2)) AS x, x + 1
    x:int,(x + 1):int
    1, 2 | 2, 3

  SELECT explode(array(array(1, 2))) AS x, explode(x)
    x:array<int>,col:int
    [1,2], 1 | [1,2], 2

  SELECT explode(array(1, 2)), count(*) OVER () FROM u
    col:int,count(1) OVER (ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING):bigint
    1, 6 | 2, 6 | 1, 6 | 2, 6 | 1, 6 | 2, 6

  SELECT explode(array(min(a), max(a))), count(*) FROM t
    col:int,count(1):bigint
    1, 4 | 2, 4

  SELECT explode(array(min(a))), explode(array(max(a))) FROM t
    UNSUPPORTED_GENERATOR

  SELECT a FROM t WHERE explode(array(true))
    UNSUPPORTED_GENERATOR

  SELECT a FROM t ORDER BY explode(array(1))
    UNSUPPORTED_GENERATOR

  SELECT b FROM t WHERE a IN (SELECT explode(array(t.a)) FROM u)
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT * FROM t, explode(array(a))
    UNRESOLVED_COLUMN

  SELECT * FROM u, LATERAL range(a)
    NON_FOLDABLE_ARGUMENT

  SELECT * FROM range(5, 0, -2) r(x) WHERE r.x > 1
    x:bigint
    5 | 3

  SELECT * FROM range(1.5)
    id:bigint
    0

  SELECT * FROM abs(1)
    UNRESOLVABLE_TABLE_VALUED_FUNCTION

  SELECT * FROM t LATERAL VIEW abs(1) x AS y
    UNSUPPORTED_GENERATOR

  SELECT explode_outer(array()), posexplode_outer(array(1))
    col:void,pos:int,col:int
    NULL, 0, 1

  SELECT * FROM explode(collection => array(1))
    col:int
    1

  SELECT * FROM t, LATERAL (SELECT explode(array(a, b)))
    a:int,b:int,c:string,col:int
    1, 10, x, 1 | 1, 10, x, 10 | 1, 20, y, 1 | 1, 20, y, 20 | 2, 30, x, 2 | 2, 30, x, 30 | NULL, 40, NULL, NULL | NULL, 40, NULL, 40

  SELECT * FROM t, LATERAL (SELECT explode(array(b)) FROM u)
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT * FROM t, LATERAL (SELECT * FROM u LATERAL VIEW explode(array(d)) x AS y WHERE y < b)
    a:int,b:int,c:string,a:int,d:int,y:int
    1, 10, x, 1, 5, 5 | 1, 10, x, 3, 6, 6 | 1, 10, x, NULL, 7, 7 | 1, 20, y, 1, 5, 5 | 1, 20, y, 3, 6, 6 | 1, 20, y, NULL, 7, 7 | 2, 30, x, 1, 5, 5 | 2, 30, x, 3, 6, 6 | 2, 30, x, NULL, 7, 7 | NULL, 40, NULL, 1, 5, 5 | NULL, 40, NULL, 3, 6, 6 | NULL, 40, NULL, NULL, 7, 7

  WITH w AS (SELECT rand() r FROM range(3)) SELECT count(*) FROM w x JOIN w y USING (r)
    count(1):bigint
    3

  SELECT explode(xs), explode(m) FROM n
    col:int,key:string,value:int
    4, k, 8 | 5, k, 8

  SELECT explode(xs) AS (p, q) FROM n
    UDTF_ALIAS_NUMBER_MISMATCH

  SELECT explode(m) AS p FROM n
    UDTF_ALIAS_NUMBER_MISMATCH

  SELECT explode(xs) + 1 FROM n
    UNSUPPORTED_GENERATOR

  SELECT cast(explode(xs) AS string) FROM n
    UNSUPPORTED_GENERATOR

  SELECT explode(xs) FROM n ORDER BY col DESC, id
    col:int
    5 | 4

  SELECT explode(xs) x FROM n GROUP BY xs
    x:int
    4 | 5

  SELECT explode(xs) x, count(*) FROM n GROUP BY x
    UNRESOLVED_COLUMN

  SELECT explode(xs) x, count(*) FROM n GROUP BY 1
    x:int,count(1):bigint
    4, 1 | 5, 1

  SELECT explode(xs) x, count(*) FROM n GROUP BY ALL
    x:int,count(1):bigint
    4, 1 | 5, 1

  SELECT explode(collect_list(b)) x FROM t GROUP BY a HAVING x = 10
    x:int
    10

  SELECT x + 1, explode(xs) x FROM n
    (x + 1):int,x:int
    5, 4 | 6, 5

  SELECT explode(x), explode(array(array(1))) x
    col:int,x:array<int>
    1, [1]

  SELECT explode(xs) id, id FROM n
    id:int,id:int
    4, 1 | 5, 1

  SELECT DISTINCT explode(array(1, 1))
    col:int
    1

  SELECT explode((SELECT array(1, 2)))
    col:int
    1 | 2

  SELECT explode((SELECT collect_list(d) FROM u WHERE u.a = t.a)) FROM t
    UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY

  SELECT inline(ss), p FROM n
    p:int,p:int
    7, 7

  SELECT * FROM u LATERAL VIEW OUTER explode(array()) x
    a:int,d:int,col:void
    1, 5, NULL | 3, 6, NULL | NULL, 7, NULL

  SELECT x.col FROM u LATERAL VIEW explode(array(a)) x
    col:int
    1 | 3 | NULL

  SELECT * FROM explode(array(1)) x(p, q)
    NUM_TABLE_VALUE_ALIASES_MISMATCH

  SELECT * FROM range(1, 2, 3, 4, 5)
    WRONG_NUM_ARGS

  SELECT * FROM range(NULL)
    UNEXPECTED_INPUT_TYPE

  SELECT * FROM range('2')
    id:bigint
    0 | 1

  SELECT * FROM range((SELECT 2))
    NON_FOLDABLE_ARGUMENT
`);
