/** CUBE, ROLLUP and GROUPING SETS. The answers are Spark 4.1's. */
import { checkCases } from "./support.js";

checkCases(`
  SELECT a, c, grouping(a), grouping_id(), grouping__id, sum(a), array(a) FROM t GROUP BY CUBE (a, c)
    a:int,c:string,grouping(a):tinyint,grouping_id():bigint,grouping__id:bigint,sum(a):bigint,array(a):array<int>
    1, x, 0, 0, 0, 1, [1] | 1, NULL, 0, 1, 1, 2, [1] | NULL, x, 1, 2, 2, 3, [null] | NULL, NULL, 1, 3, 3, 4, [null] | 1, y, 0, 0, 0, 1, [1] | NULL, y, 1, 2, 2, 1, [null] | 2, x, 0, 0, 0, 2, [2] | 2, NULL, 0, 1, 1, 2, [2] | NULL, NULL, 0, 0, 0, NULL, [null] | NULL, NULL, 0, 1, 1, NULL, [null] | NULL, NULL, 1, 2, 2, NULL, [null]

  SELECT a FROM t GROUP BY ROLLUP (a, a + b) ORDER BY a + b, 1
    UNRESOLVED_COLUMN

  SELECT a FROM t GROUP BY ROLLUP (a) HAVING a IS NULL AND grouping(a) = 1
    a:int
    NULL

  SELECT a AS z FROM t GROUP BY ROLLUP (a) ORDER BY grouping(z), z
    GROUPING_COLUMN_MISMATCH

  SELECT a AS z, grouping(z) FROM t GROUP BY ROLLUP (z)
    GROUPING_COLUMN_MISMATCH

  SELECT count(*) FROM t WHERE false GROUP BY ROLLUP (a)
    count(1):bigint
    no rows

  SELECT count(*) FROM t WHERE false GROUP BY GROUPING SETS (())
    count(1):bigint
    no rows

  SELECT a FROM t GROUP BY a GROUPING SETS ((b))
    a:int
    NULL | NULL | NULL | NULL

  SELECT a, sum(b) FROM t GROUP BY ROLLUP(a) HAVING max(b) > 0 ORDER BY grouping(a), a
    a:int,sum(b):bigint
    NULL, 40 | 1, 30 | 2, 30 | NULL, 100

  SELECT a FROM t GROUP BY ROLLUP(a) ORDER BY sum(b), a
    a:int
    1 | 2 | NULL | NULL

  SELECT a FROM t GROUP BY ROLLUP(a) ORDER BY sum(a), a
    a:int
    NULL | NULL | 1 | 2

  SELECT a FROM t GROUP BY ROLLUP(a) HAVING sum(a) > 1
    a:int
    1 | NULL | 2

  SELECT a + b x FROM t GROUP BY ROLLUP(a + b) HAVING a + b > 11
    x:int
    21 | 32

  SELECT a, b FROM t GROUP BY CUBE(a, b) ORDER BY grouping__id, 1, 2
    a:int,b:int
    NULL, 40 | 1, 10 | 1, 20 | 2, 30 | NULL, NULL | 1, NULL | 2, NULL | NULL, 10 | NULL, 20 | NULL, 30 | NULL, 40 | NULL, NULL

  SELECT a FROM t GROUP BY a ORDER BY grouping(a)
    UNSUPPORTED_GROUPING_EXPRESSION

  SELECT a FROM t GROUP BY a HAVING grouping(a) > 0
    UNSUPPORTED_GROUPING_EXPRESSION

  SELECT a FROM t ORDER BY grouping(a)
    UNSUPPORTED_GROUPING_EXPRESSION

  SELECT a FROM t WHERE grouping(a) = 0 GROUP BY CUBE(a)
    UNSUPPORTED_GROUPING_EXPRESSION

  SELECT sum(grouping(a)) FROM t GROUP BY CUBE(a)
    sum(grouping(a)):bigint
    0 | 4 | 0 | 0

  SELECT a, b, count(*) FROM t GROUP BY CUBE(1, 3)
    GROUP_BY_POS_AGGREGATE

  SELECT 'k' AS x, count(*) FROM t GROUP BY ROLLUP(x)
    x:string,count(1):bigint
    k, 4 | NULL, 4
`);
