/** PIVOT and UNPIVOT. The answers are Spark 4.1's. */
import { checkCases } from "./support.js";

checkCases(`
  SELECT * FROM t PIVOT (count(b), max(b) m FOR c IN ('x', 'y' AS why, NULL))
    a:int,x_count(b):bigint,x_m:int,why_count(b):bigint,why_m:int,null_count(b):bigint,null_m:int
    1, 1, 10, 1, 20, NULL, NULL | 2, 1, 30, NULL, NULL, NULL, NULL | NULL, NULL, NULL, NULL, NULL, 1, 40

  SELECT * FROM t PIVOT (count(b), max(c) FOR a IN (1, 2))
    1_count(b):bigint,1_max(c):string,2_count(b):bigint,2_max(c):string
    2, y, 1, x

  SELECT * FROM t PIVOT (sum(b) FOR (a, c) IN ((1, 'x'), (2, 'x')))
    {1, x}:bigint,{2, x}:bigint
    10, 30

  SELECT * FROM t UNPIVOT (v FOR k IN (a, b AS bee))
    c:string,k:string,v:int
    x, a, 1 | x, bee, 10 | y, a, 1 | y, bee, 20 | x, a, 2 | x, bee, 30 | NULL, bee, 40

  SELECT t.c FROM t UNPIVOT (v FOR k IN (a, b))
    c:string
    x | x | y | y | x | x | NULL

  SELECT t.a FROM t PIVOT (sum(b) FOR c IN ('x'))
    a:int
    1 | 2 | NULL

  SELECT * FROM t UNPIVOT (v FOR k IN (a, c))
    UNPIVOT_VALUE_DATA_TYPE_MISMATCH

  SELECT * FROM t PIVOT (sum(max(b)) FOR a IN (1))
    NESTED_AGGREGATE_FUNCTION

  SELECT * FROM t PIVOT (sum(b) FOR a IN (b))
    NON_LITERAL_PIVOT_VALUES

  SELECT * FROM t PIVOT (sum(b) FOR a IN (nope))
    UNRESOLVED_COLUMN

  SELECT * FROM t PIVOT (sum(b) FOR a IN ('1', 2.0))
    c:string,1:bigint,2.0:bigint
    x, 10, 30 | y, 20, NULL | NULL, NULL, NULL

  SELECT * FROM t PIVOT (collect_list(c), count(*), first(c) FOR b IN (10, 20))
    a:int,10_collect_list(c):array<string>,10_count(1):bigint,10_first(c):string,20_collect_list(c):array<string>,20_count(1):bigint,20_first(c):string
    1, ["x"], 1, x, ["y"], 1, y | 2, [], 0, NULL, [], 0, NULL | NULL, [], 0, NULL, [], 0, NULL

  SELECT * FROM t PIVOT (sum(b) FOR (a, c) IN (1))
    PIVOT_VALUE_DATA_TYPE_MISMATCH

  SELECT * FROM (SELECT b, array(a) z FROM t) PIVOT (sum(b) FOR z IN (array(1), array(2)))
    [1]:bigint,[2]:bigint
    30, 30

  SELECT * FROM (SELECT b, struct(a, c) z FROM t) PIVOT (sum(b) FOR z IN ((1, 'x')))
    {1, x}:bigint
    10

  SELECT * FROM t UNPIVOT INCLUDE NULLS ((p, q) FOR k IN ((a, b), (b, a) z))
    c:string,k:string,p:int,q:int
    x, a_b, 1, 10 | x, z, 10, 1 | y, a_b, 1, 20 | y, z, 20, 1 | x, a_b, 2, 30 | x, z, 30, 2 | NULL, a_b, NULL, 40 | NULL, z, 40, NULL

  SELECT * FROM n UNPIVOT (v FOR k IN (s.p, id))
    UNPIVOT_REQUIRES_ATTRIBUTES

  SELECT * FROM t UNPIVOT (v FOR k IN (A, t.b)) z
    c:string,k:string,v:int
    x, A, 1 | x, b, 10 | y, A, 1 | y, b, 20 | x, A, 2 | x, b, 30 | NULL, b, 40
`);
