/** Columns, fields, stars and aliases. The answers are Spark 4.1's. */
import { checkCases } from "./support.js";

checkCases(`
  SELECT A, T.B, cast(a as string), try_cast(c as int), cast(cast(a as long) as string) FROM t
    A:int,B:int,a:string,c:int,CAST(CAST(a AS BIGINT) AS STRING):string
    1, 10, 1, NULL, 1 | 1, 20, 1, NULL, 1 | 2, 30, 2, NULL, 2 | NULL, 40, NULL, NULL, NULL

  SELECT s.p, s.q.r, cast(s.p as string), s['p'], s.p + 1, ss.p, ss[0].p, m.k, m['k'], xs[0], (s).p, n.s.q.R FROM n
    p:int,r:int,CAST(s.p AS STRING):string,s.p:int,(s.p + 1):int,p:array<int>,ss[0].p:int,k:int,m[k]:int,xs[0]:int,p:int,R:int
    1, 2, 1, 1, 2, [7], 7, 8, 8, 4, 1, 2

  SELECT struct(s.p, xs[0], m['k'], id, id + 1, 1 as z, cast(id as string), ss[0].p, m.k, ss.p), struct(*) FROM n
    struct(s.p, xs[0], m[k], id, (id + 1), 1 AS z, CAST(id AS STRING), ss[0].p, m[k], ss.p):struct<p:int,col2:int,k:int,id:int,col5:int,z:int,col7:string,p:int,k:int,p:array<int>>,struct(id, s, ss, m, xs):struct<id:int,s:struct<p:int,q:struct<r:int,z:int>>,ss:array<struct<p:int>>,m:map<string,int>,xs:array<int>>
    {"p":1,"col2":4,"k":8,"id":1,"col5":2,"z":1,"col7":"1","p":7,"k":8,"p":[7]}, {"id":1,"s":{"p":1,"q":{"r":2,"z":3}},"ss":[{"p":7}],"m":{"k":8},"xs":[4,5]}

  SELECT s.* FROM n
    p:int,q:struct<r:int,z:int>
    1, {"r":2,"z":3}

  SELECT n.s.q.*, id FROM n
    r:int,z:int,id:int
    2, 3, 1

  SELECT * EXCEPT (s.q.r, ss, m) FROM n
    id:int,s:struct<p:int,q:struct<z:int>>,xs:array<int>
    1, {"p":1,"q":{"z":3}}, [4,5]

  SELECT * EXCEPT (s.nope) FROM n
    FIELD_NOT_FOUND

  SELECT * EXCEPT (id.nope) FROM n
    INVALID_EXTRACT_BASE_FIELD_TYPE

  SELECT * EXCEPT (ss.p) FROM n
    EXCEPT_NESTED_COLUMN_INVALID_TYPE

  SELECT * EXCEPT (a, a) FROM t
    EXCEPT_OVERLAPPING_COLUMNS

  SELECT a + 1 AS x, x + 1, x, x * 2 AS y, y + x FROM t
    x:int,(lateralAliasReference(x) + 1):int,x:int,y:int,(lateralAliasReference(y) + lateralAliasReference(x)):int
    2, 3, 2, 4, 6 | 2, 3, 2, 4, 6 | 3, 4, 3, 6, 9 | NULL, NULL, NULL, NULL, NULL

  SELECT b AS a, a FROM t
    a:int,a:int
    10, 1 | 20, 1 | 30, 2 | 40, NULL

  SELECT 1 AS x, 2 AS x, x
    AMBIGUOUS_LATERAL_COLUMN_ALIAS

  SELECT (a, b) AS (x, y) FROM t
    MULTI_ALIAS_WITHOUT_GENERATOR

  SELECT t.a FROM (SELECT a FROM t)
    UNRESOLVED_COLUMN

  SELECT * FROM (SELECT a FROM t) WHERE b > 1
    UNRESOLVED_COLUMN

  SELECT * FROM t WHERE NULL
    DATATYPE_MISMATCH

  SELECT * FROM t WHERE 'true'
    DATATYPE_MISMATCH

  SELECT * FROM t WHERE 1
    DATATYPE_MISMATCH

  SELECT 1 AND true
    DATATYPE_MISMATCH

  SELECT 'true' AND true, NULL OR NULL
    (true AND true):boolean,(NULL OR NULL):boolean
    true, NULL

  SELECT 'true' AND 'true'
    DATATYPE_MISMATCH

  SELECT abs(DISTINCT 1)
    INVALID_SQL_SYNTAX

  SELECT abs(1) RESPECT NULLS
    abs(1):int
    1

  SELECT xs[2] FROM n
    INVALID_ARRAY_INDEX

  SELECT xs['0'] FROM n
    DATATYPE_MISMATCH

  SELECT xs.p FROM n
    DATATYPE_MISMATCH

  SELECT s[1] FROM n
    INVALID_EXTRACT_FIELD_TYPE

  SELECT t.a FROM t, t
    AMBIGUOUS_REFERENCE

  SELECT t.* FROM t, u t
    a:int,b:int,c:string,a:int,d:int
    1, 10, x, 1, 5 | 1, 10, x, 3, 6 | 1, 10, x, NULL, 7 | 1, 20, y, 1, 5 | 1, 20, y, 3, 6 | 1, 20, y, NULL, 7 | 2, 30, x, 1, 5 | 2, 30, x, 3, 6 | 2, 30, x, NULL, 7 | NULL, 40, NULL, 1, 5 | NULL, 40, NULL, 3, 6 | NULL, 40, NULL, NULL, 7

  SELECT * FROM t x(p, q)
    ASSIGNMENT_ARITY_MISMATCH

  SELECT a FROM t WHERE a IN (*)
    a:int
    1 | 1 | 2

  SELECT a FROM u WHERE coalesce(*) = 1
    a:int
    1

  SELECT * + 1 FROM (SELECT 1)
    INVALID_USAGE_OF_STAR_OR_REGEX

  SELECT * AS x FROM t
    INVALID_USAGE_OF_STAR_OR_REGEX

  SELECT s AS z, z.p FROM n
    z:struct<p:int,q:struct<r:int,z:int>>,p:int
    {"p":1,"q":{"r":2,"z":3}}, 1

  SELECT s AS z, z.* FROM n
    CANNOT_RESOLVE_STAR_EXPAND

  SELECT a x FROM t WHERE x > 1
    UNRESOLVED_COLUMN

  SELECT t.* EXCEPT (a), u.* EXCEPT (u.a) FROM t, u
    b:int,c:string,d:int
    10, x, 5 | 10, x, 6 | 10, x, 7 | 20, y, 5 | 20, y, 6 | 20, y, 7 | 30, x, 5 | 30, x, 6 | 30, x, 7 | 40, NULL, 5 | 40, NULL, 6 | 40, NULL, 7

  SELECT * EXCEPT (a) FROM t, u
    AMBIGUOUS_REFERENCE

  SELECT s.* EXCEPT (q.r) FROM n
    p:int,q:struct<z:int>
    1, {"z":3}

  SELECT s.* EXCEPT (s.p) FROM n
    UNRESOLVED_COLUMN

  SELECT * EXCEPT (s.p, s.q, ss, m) FROM n
    id:int,s:struct<>,xs:array<int>
    1, {}, [4,5]

  SELECT * EXCEPT (s.q.r) FROM (SELECT IF(false, s, NULL) s FROM n)
    s:struct<p:int,q:struct<z:int>>
    {"p":null,"q":{"z":null}}

  SELECT * EXCEPT (m.k) FROM n
    EXCEPT_NESTED_COLUMN_INVALID_TYPE

  SELECT struct(* EXCEPT (a)), array(* EXCEPT (c)) FROM t
    struct(b, c):struct<b:int,c:string>,array(a, b):array<int>
    {"b":10,"c":"x"}, [1,10] | {"b":20,"c":"y"}, [1,20] | {"b":30,"c":"x"}, [2,30] | {"b":40,"c":null}, [null,40]
`);
