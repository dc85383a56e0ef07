/** Common tables, set operations and VALUES. The answers are Spark 4.1's. */
import { checkCases } from "./support.js";

checkCases(`
  SELECT DISTINCT m FROM n
    UNSUPPORTED_FEATURE

  SELECT 1 UNION ALL SELECT 1.5 UNION ALL SELECT '2'
    1:double
    1.0 | 1.5 | 2.0

  SELECT named_struct('a', 1) UNION ALL SELECT named_struct('b', 2)
    named_struct(a, 1):struct<a:int>
    {"a":1} | {"a":2}

  SELECT named_struct('a', 1) UNION ALL SELECT named_struct('A', 2)
    named_struct(a, 1):struct<a:int>
    {"a":1} | {"a":2}

  SELECT * FROM t TABLESAMPLE (100 PERCENT)
    a:int,b:int,c:string
    1, 10, x | 1, 20, y | 2, 30, x | NULL, 40, NULL

  SELECT * FROM VALUES (1, 2) x(p)
    INVALID_INLINE_TABLE

  SELECT * FROM VALUES (1, 2), (3) x(p, q)
    INVALID_INLINE_TABLE

  SELECT * FROM VALUES (1), ('a')
    INVALID_INLINE_TABLE

  SELECT * FROM VALUES (array(1)), (array(1.5)), (NULL)
    col1:array<decimal(11,1)>
    [1.0] | [1.5] | NULL

  SELECT * FROM VALUES (rand())
    INVALID_INLINE_TABLE

  SELECT * FROM VALUES (1 AS x, 2 AS y), (3, 4)
    col1:int,col2:int
    1, 2 | 3, 4

  SELECT * FROM VALUES (nope)
    UNRESOLVED_COLUMN

  SELECT * FROM VALUES (struct(1, 2)), (struct(3, 4))
    col1:int,col2:int
    1, 2 | 3, 4

  WITH w(x, y) AS (SELECT 1) SELECT * FROM w
    ASSIGNMENT_ARITY_MISMATCH

  WITH w(x, x) AS (SELECT 1, 2) SELECT * FROM w
    x:int,x:int
    1, 2

  WITH w AS (SELECT * FROM w) SELECT * FROM w
    TABLE_OR_VIEW_NOT_FOUND

  WITH w AS (SELECT nope) SELECT 1
    UNRESOLVED_COLUMN

  WITH t AS (SELECT a + 1 a FROM t) SELECT * FROM t
    a:int
    2 | 2 | 3 | NULL

  WITH w AS (SELECT rand() r) SELECT x.r = y.r FROM w x, w y
    (r = r):boolean
    true

  SELECT DISTINCT make_interval(a) FROM t
    make_interval(a, 0, 0, 0, 0, 0, 0.000000):interval
    1 years | 2 years | NULL

  SELECT m FROM n UNION ALL SELECT m FROM n
    m:map<string,int>
    {"k":8} | {"k":8}

  SELECT m FROM n UNION SELECT m FROM n
    UNSUPPORTED_FEATURE

  SELECT 1 UNION SELECT true
    INCOMPATIBLE_COLUMN_TYPE

  SELECT NULL INTERSECT SELECT NULL
    NULL:void
    NULL

  SELECT a, a FROM t EXCEPT SELECT a, d FROM u
    a:int,a:int
    1, 1 | 2, 2 | NULL, NULL
`);
