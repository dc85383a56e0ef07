/** Which meaning of a name wins, and which expressions count as a key. The answers are Spark 4.1's. */
import { checkCases } from "./support.js";

checkCases(`
  SELECT a, a FROM t GROUP BY a ORDER BY a
    a:int,a:int
    NULL, NULL | 1, 1 | 2, 2

  SELECT a AS k, a FROM t GROUP BY k HAVING k > 1
    k:int,a:int
    2, 2

  SELECT a AS b, sum(b) FROM t GROUP BY a HAVING b > 1
    b:int,sum(b):bigint
    2, 30

  SELECT 1 AS a FROM t GROUP BY a HAVING a > 1
    a:int
    1

  SELECT 1 AS a, a FROM t GROUP BY a ORDER BY a
    a:int,a:int
    1, NULL | 1, 1 | 1, 2

  SELECT 1 AS a, a FROM t GROUP BY ALL HAVING a > 1
    a:int,a:int
    1, 2

  SELECT 1 AS a, 2 AS a FROM t GROUP BY ALL HAVING a > 1
    AMBIGUOUS_REFERENCE

  SELECT 1 AS z, 2 AS z FROM t GROUP BY z
    z:int,z:int
    1, 2

  SELECT 1 AS z, 2 AS z FROM t GROUP BY ALL HAVING z > 0
    AMBIGUOUS_REFERENCE

  SELECT 1 AS z, 2 AS z FROM t GROUP BY ALL ORDER BY z
    UNRESOLVED_COLUMN

  SELECT 1 AS a, 2 AS a FROM t GROUP BY a ORDER BY a
    a:int,a:int
    1, 2 | 1, 2 | 1, 2

  SELECT 1 AS a, 2 AS a FROM t ORDER BY a
    a:int,a:int
    1, 2 | 1, 2 | 1, 2 | 1, 2

  SELECT 'a' FROM t ORDER BY a
    a:string
    a | a | a | a

  SELECT 'a' FROM t GROUP BY a HAVING a > 1
    a:string
    a

  SELECT 'z' FROM t GROUP BY z
    z:string
    z

  SELECT 'z', z FROM t
    z:string,z:string
    z, z | z, z | z, z | z, z

  SELECT cast(a AS long) FROM t ORDER BY a
    a:bigint
    NULL | 1 | 1 | 2

  SELECT cast(a AS long), a FROM t ORDER BY a
    a:bigint,a:int
    NULL, NULL | 1, 1 | 1, 1 | 2, 2

  SELECT a FROM (SELECT 1 a, 2 a) ORDER BY a
    AMBIGUOUS_REFERENCE

  SELECT 1 FROM (SELECT 1 a, 2 a) ORDER BY a
    UNRESOLVED_COLUMN

  SELECT 1 FROM (SELECT 1 a, 2 a) GROUP BY a
    AMBIGUOUS_REFERENCE

  SELECT 1 a FROM (SELECT 1 a, 2 a) GROUP BY a
    AMBIGUOUS_REFERENCE

  SELECT 1 a FROM (SELECT 1 a, 2 a) ORDER BY a
    a:int
    1

  SELECT 1 FROM (SELECT 1 a, 2 a) HAVING max(a) > 0
    UNRESOLVED_COLUMN

  SELECT 1 a, a FROM (SELECT 1 a, 2 a)
    AMBIGUOUS_REFERENCE

  SELECT s.nope FROM n ORDER BY 1
    FIELD_NOT_FOUND

  SELECT id FROM n ORDER BY s.nope
    UNRESOLVED_COLUMN

  SELECT s FROM n ORDER BY s.nope
    UNRESOLVED_COLUMN

  SELECT s FROM n GROUP BY s HAVING s.nope > 0
    FIELD_NOT_FOUND

  SELECT id FROM n ORDER BY id.x
    UNRESOLVED_COLUMN

  SELECT id FROM n ORDER BY id[0]
    UNRESOLVED_COLUMN

  SELECT id + 1 z FROM n ORDER BY z[0]
    UNRESOLVED_COLUMN

  SELECT s FROM n GROUP BY s.nope
    FIELD_NOT_FOUND

  SELECT 1 AS current_date, current_date = current_date()
    current_date:int,(current_date() = current_date()):boolean
    1, true

  SELECT 1 AS current_date FROM t GROUP BY current_date ORDER BY current_date
    current_date:int
    1

  SELECT current_date FROM (SELECT 1 current_date)
    current_date:int
    1

  SELECT a FROM t GROUP BY a HAVING current_date IS NOT NULL
    a:int
    1 | 2 | NULL

  SELECT max(b) b FROM t HAVING max(b) > 1 ORDER BY b
    b:int
    40

  SELECT max(b) b FROM t ORDER BY max(b)
    MISSING_ATTRIBUTES

  SELECT max(b) FROM t ORDER BY max(b) + min(b)
    max(b):int
    40

  SELECT a, max(b) m FROM t GROUP BY a ORDER BY m + min(b), a
    a:int,m:int
    1, 20 | 2, 30 | NULL, 40

  SELECT a, max(b) m FROM t GROUP BY a HAVING m + min(b) > 50
    a:int,m:int
    2, 30 | NULL, 40

  SELECT a + 1 z FROM t GROUP BY a + 1 ORDER BY a + 1 + 1
    z:int
    NULL | 2 | 3

  SELECT a + 1 z FROM t GROUP BY z ORDER BY a
    UNRESOLVED_COLUMN

  SELECT a + b + 1 FROM t GROUP BY a + 1, b
    MISSING_AGGREGATION

  SELECT a + 1 + 1 FROM t GROUP BY a + 1
    ((a + 1) + 1):int
    3 | 4 | NULL

  SELECT a + 2 FROM t GROUP BY a + 1
    MISSING_AGGREGATION

  SELECT a > b FROM t GROUP BY b < a
    (a > b):boolean
    false | NULL

  SELECT a >= b FROM t GROUP BY NOT (a < b)
    (a >= b):boolean
    false | NULL

  SELECT a IN (1, 2) FROM t GROUP BY a IN (2, 1)
    (a IN (1, 2)):boolean
    true | NULL

  SELECT ifnull(a, 0) FROM t GROUP BY coalesce(a, 0)
    ifnull(a, 0):int
    1 | 2 | 0

  SELECT cast(a AS int) FROM t GROUP BY a
    a:int
    1 | 2 | NULL

  SELECT a FROM t GROUP BY cast(a AS int)
    MISSING_AGGREGATION

  SELECT a BETWEEN 1 AND 1 FROM t GROUP BY a BETWEEN 1 AND 1
    between(a, 1, 1):boolean
    true | false | NULL

  SELECT nullif(a + 1, 2) FROM t GROUP BY a + 1
    nullif((a + 1), 2):int
    NULL | 3 | NULL

  SELECT nullif(a, b) FROM t GROUP BY a
    MISSING_AGGREGATION

  SELECT a + 1L FROM t GROUP BY cast(a AS long)
    (a + 1):bigint
    2 | 3 | NULL

  SELECT struct(a, b).a FROM t GROUP BY struct(a, b)
    struct(a, b).a:int
    1 | 1 | 2 | NULL

  SELECT (a, b) FROM t GROUP BY (a, b)
    named_struct(a, a, b, b):struct<a:int,b:int>
    {"a":1,"b":10} | {"a":1,"b":20} | {"a":2,"b":30} | {"a":null,"b":40}

  SELECT a, b FROM t GROUP BY (a, b)
    MISSING_AGGREGATION
`);
