/** GROUP BY and HAVING. The answers are Spark 4.1's. */
import { checkCases } from "./support.js";

checkCases(`
  SELECT count(*, a), count(distinct *) FROM t
    count(a, b, c, a):bigint,count(DISTINCT a, b, c):bigint
    3, 3

  SELECT a AS x, sum(b) AS s, s + x FROM t GROUP BY a
    x:int,s:bigint,(lateralAliasReference(s) + lateralAliasReference(x)):bigint
    1, 30, 31 | 2, 30, 32 | NULL, 40, NULL

  SELECT a AS x, sum(x) FROM t GROUP BY a
    UNSUPPORTED_FEATURE

  SELECT a AS x, x + 1 AS y FROM t GROUP BY a, y
    UNSUPPORTED_FEATURE

  SELECT a AS x, x + 1 AS y FROM t GROUP BY 1, 2
    UNSUPPORTED_FEATURE

  SELECT a AS x, x + 1 AS y, count(*) FROM t GROUP BY ALL
    UNSUPPORTED_FEATURE

  SELECT a, sum(b) AS b FROM t GROUP BY a HAVING sum(b) > 30
    a:int,b:bigint
    NULL, 40

  SELECT a, sum(b) AS s FROM t GROUP BY a HAVING sum(s) > 30
    MISSING_ATTRIBUTES

  SELECT a AS z FROM t GROUP BY a HAVING sum(z) > 1
    MISSING_ATTRIBUTES

  SELECT a FROM t GROUP BY a HAVING b > 1
    UNRESOLVED_COLUMN

  SELECT a FROM t WHERE sum(b) > 1
    INVALID_WHERE_CONDITION

  SELECT count(*) FROM n GROUP BY m
    count(1):bigint
    1

  SELECT a AS x, b AS x FROM t GROUP BY x
    MISSING_AGGREGATION

  SELECT b + a FROM t GROUP BY a + b
    (b + a):int
    11 | 21 | 32 | NULL

  SELECT 1 + a + b FROM t GROUP BY a + b + 1
    ((1 + a) + b):int
    12 | 22 | 33 | NULL

  SELECT transform(xs, x -> x + 1) FROM n GROUP BY transform(xs, y -> y + 1)
    transform(xs, lambdafunction((namedlambdavariable() + 1), namedlambdavariable())):array<int>
    [5,6]

  SELECT count(*) FROM t HAVING NULL
    count(1):bigint
    no rows

  SELECT count(*) FILTER (WHERE NULL) FROM t
    INVALID_AGGREGATE_FILTER

  SELECT sum(rand()) > -1 FROM t
    AGGREGATE_FUNCTION_WITH_NONDETERMINISTIC_EXPRESSION

  SELECT 1 FROM t HAVING max(b) > 1
    1:int
    1

  SELECT a FROM t HAVING a > 1
    MISSING_GROUP_BY

  SELECT 1 FROM t HAVING a > 1
    UNRESOLVED_COLUMN

  SELECT 1 x FROM t HAVING x > 0
    x:int
    1

  SELECT * FROM VALUES (count(1))
    INVALID_INLINE_TABLE

  SELECT a FROM t GROUP BY -1
    GROUP_BY_POS_OUT_OF_RANGE

  SELECT a, rand(0) < 2, count(*) FROM t GROUP BY a, 2
    a:int,(rand(0) < 2):boolean,count(1):bigint
    1, true, 2 | 2, true, 1 | NULL, true, 1

  SELECT a, rand(0) < 2 FROM t GROUP BY a
    a:int,(rand(0) < 2):boolean
    1, true | 2, true | NULL, true

  SELECT 2, a FROM t GROUP BY 1, 2
    2:int,a:int
    2, 1 | 2, 2 | 2, NULL

  SELECT 5 x, count(*) FROM t WHERE false GROUP BY x
    x:int,count(1):bigint
    no rows

  SELECT 5, count(*) FROM t WHERE false GROUP BY ALL
    5:int,count(1):bigint
    no rows

  SELECT * FROM u GROUP BY ALL
    a:int,d:int
    1, 5 | 3, 6 | NULL, 7

  SELECT a + sum(b), a FROM t GROUP BY ALL
    (a + sum(b)):bigint,a:int
    31, 1 | 32, 2 | NULL, NULL

  SELECT a + sum(b), c FROM t GROUP BY ALL
    MISSING_AGGREGATION

  SELECT a FROM t GROUP BY *
    INVALID_USAGE_OF_STAR_OR_REGEX

  SELECT sum(*) FROM (SELECT 1)
    sum(1):bigint
    1

  SELECT count(a, *) FROM t
    count(a, a, b, c):bigint
    3

  SELECT count() FROM t
    WRONG_NUM_ARGS

  SELECT s AS z FROM n GROUP BY z.p
    UNRESOLVED_COLUMN

  SELECT s.p FROM n GROUP BY p
    p:int
    1

  SELECT cast(a as long) FROM t GROUP BY a HAVING a > 1
    a:bigint
    2

  SELECT sum(b) s FROM t GROUP BY s
    GROUP_BY_AGGREGATE

  SELECT a x FROM t GROUP BY x + 1
    MISSING_AGGREGATION

  SELECT a + 1 x FROM t GROUP BY x HAVING x > 2 AND a + 1 > 2
    x:int
    3

  SELECT sum(b) x, x + 1 y FROM t GROUP BY a HAVING y > 31
    x:bigint,y:bigint
    40, 41

  SELECT b AS x, x + 1 FROM t GROUP BY a
    MISSING_AGGREGATION

  SELECT count(DISTINCT m) FROM n
    count(DISTINCT m):bigint
    1

  SELECT max(m) FROM n
    DATATYPE_MISMATCH

  SELECT count(*) FROM t GROUP BY make_interval(a)
    count(1):bigint
    2 | 1 | 1
`);
