import { describe, expect, test } from "vitest";
import { parseColumnName, parseExpression, parseStatement } from "../../src/sql/parser.js";
import { syntaxTreeString } from "../../src/sql/print-query.js";
import { expressionText } from "../../src/sql/print-syntax.js";
import { createSettings } from "../../src/types/settings.js";
import { parseDataType, parseSchema } from "../../src/types/text/parse-type.js";

const settings = createSettings();
const planOf = (sql) => syntaxTreeString(parseStatement(sql, settings).query);

function errorOf(parse) {
  try {
    parse();
  } catch (error) {
    return error;
  }
  throw new Error("It parsed.");
}

describe("expressions", () => {
  test.each([
    ["a | b ^ c & d << e + f * g", "(a | (b ^ (c & (d << (e + (f * g))))))"],
    ["a - b - c", "((a - b) - c)"],
    ["a >>> 1 >> 2 > 3", "(((a >>> 1) >> 2) > 3)"],
    ["a || b + c", "(concat(a, b) + c)"],
    ["-a * ~b DIV -1", "div(((- a) * ~(b)), -1)"],
    ["a -1", "(a - 1)"],
    ["NOT a = b AND c OR d OR e", "((not((a = b)) AND c) OR d OR e)"],
    ["a <> b", "not((a = b))"],
    ["a !> b", "(a <= b)"],
    ["a NOT BETWEEN 1 AND 2 AND b", "(not(between(a, 1, 2)) AND b)"],
    ["a IS NOT DISTINCT FROM b", "(a <=> b)"],
    ["a IS NOT TRUE", "not((a <=> true))"],
    ["a < b IS UNKNOWN", "isnull((a < b))"],
    ["a LIKE 'x' ESCAPE '#'", "like(a, x, #)"],
    ["a NOT ILIKE ALL ('x', 'y')", "(not(ilike(a, x)) AND not(ilike(a, y)))"],
    ["(a, b) IN (SELECT 1, 2)", "(a, b IN (listquery()))"],
    ["a IN ((SELECT 1), 2)", "(a IN (scalarsubquery(), 2))"],
    ["((SELECT 1) + 2)", "(scalarsubquery() + 2)"],
    ["((SELECT 1) UNION (SELECT 2))", "scalarsubquery()"],
    ["exists(xs, (x, i) -> x > i)", "exists(xs, (x, i) -> (x > i))"],
    ["a::array<array<int>>[0].b", "CAST(a AS ARRAY<ARRAY<INT>>)[0].b"],
    ["t.`a.b`.1st", "t.`a.b`.`1st`"],
    ["t.* EXCEPT (a, b.c)", "t.* EXCEPT (a, b.c)"],
    ["CASE a WHEN 1 THEN 'x' ELSE 'y' END", "CASE a WHEN 1 THEN x ELSE y END"],
    ["trim(LEADING 'x' FROM a)", "ltrim(x, a)"],
    ["f(case + 1, case) and", "f((case + 1), case) AS and"],
    ["trim(both)", "trim(both)"],
    ["substr(a FROM 2 FOR 3)", "substring(a, 2, 3)"],
    ["position(a IN b)", "locate(a, b)"],
    ["overlay(a PLACING b FROM 2)", "overlay(a, b, 2)"],
    ["extract(week FROM a)", "extract(week, a)"],
    ["dateadd(HOUR, 1, a)", "timestampadd(HOUR, 1, a)"],
    ["datediff(day, a)", "datediff(day, a)"],
    ["f(1, size => 2)", "f(1, size => 2)"],
    ["first(a IGNORE NULLS)", "first(a) IGNORE NULLS"],
    ["count(DISTINCT a) FILTER (WHERE b) n", "count(DISTINCT a) FILTER (WHERE b) AS n"],
    [
      "sum(a) OVER (ORDER BY b DESC ROWS 2 PRECEDING)",
      "sum(a) OVER (ORDER BY b DESC NULLS LAST ROWS BETWEEN 2 PRECEDING AND CURRENT ROW)",
    ],
    ["explode(m) AS (k, v)", "explode(m) AS (k, v)"],
    ["IDENTIFIER('t.' 'a') + IDENTIFIER('abs')(:x)", "(t.a + abs(:x))"],
    ["1 /* a /* nested */ comment */ + -- another\n2", "(1 + 2)"],
  ])("%s", (sql, expected) => {
    expect(expressionText(parseExpression(sql, settings))).toBe(expected);
  });
});

describe("literals", () => {
  test.each([
    ["-2147483648", -2147483648, "int"],
    ["2147483648", 2147483648n, "bigint"],
    ["-0", 0, "int"],
    ["9223372036854775808", 9223372036854775808n, "decimal(19,0)"],
    ["-128Y", -128, "tinyint"],
    ["7s", 7, "smallint"],
    ["7L", 7n, "bigint"],
    ["0.050", 50n, "decimal(3,3)"],
    ["12.", 12n, "decimal(2,0)"],
    ["1.5e2BD", 150n, "decimal(3,0)"],
    ["25e-1", 2.5, "double"],
    ["0.1F", Math.fround(0.1), "float"],
    ["x'abc'", Uint8Array.of(0x0a, 0xbc), "binary"],
    [`'it''s' " a ""b"""`, `it's a "b"`, "string"],
    [String.raw`'\t\u00e9\U0001F600\101\q\%'`, "\té😀Aq\\%", "string"],
    [String.raw`r'\t'`, "\\t", "string"],
    ["DATE '1970-01-03'", 2, "date"],
    ["INTERVAL -1 YEAR '2' MONTHS", -10, "interval year to month"],
    ["INTERVAL -'1:30' HOUR TO MINUTE", -5_400_000_000n, "interval hour to minute"],
  ])("%s", (sql, value, type) => {
    const literal = parseExpression(sql, settings);
    expect([literal.value, literal.type.simpleString()]).toEqual([value, type]);
  });
});

describe("queries", () => {
  test("keywords are names where no clause can start", () => {
    expect(planOf("SELECT 1 order, limit, 2 from, select FROM window table")).toBe(
      "'Project [1 AS order, limit, 2 AS from, select]\n+- 'SubqueryAlias table\n   +- 'UnresolvedRelation [window]\n",
    );
  });

  test("INTERSECT binds tighter than UNION, and like unions share a node", () => {
    const { query } = parseStatement(
      "TABLE a UNION ALL TABLE b UNION ALL TABLE c INTERSECT TABLE d UNION TABLE e",
      settings,
    );
    expect(query).toMatchObject({
      all: false,
      inputs: [{ all: true, inputs: [{}, {}, { operator: "intersect" }] }, {}],
    });
  });

  test.each([
    ["FROM t SELECT a WHERE b", "SELECT a FROM t WHERE b"],
    ["SELECT a FROM t, u JOIN v", "SELECT a FROM ((t JOIN u) INNER JOIN v)"],
    ["SELECT a FROM t GROUP BY a, b WITH ROLLUP", "SELECT a FROM t GROUP BY ROLLUP (a, (b))"],
    ["SELECT a FROM t CLUSTER BY a LIMIT ALL;;", "((SELECT ALL a FROM t)) ORDER BY a ASC NULLS FIRST"],
    ["SELECT a FROM t TABLESAMPLE (25 PERCENT)", "SELECT a FROM t TABLESAMPLE (BUCKET 1 OUT OF 4)"],
    ["SELECT /*+ MERGE(t), X */ a FROM t", "SELECT /*+ MERGE(t) */ /*+ X */ a FROM t"],
  ])("%s", (sql, same) => {
    expect(planOf(sql)).toBe(planOf(same));
  });
});

describe("errors", () => {
  test.each([
    ["", "PARSE_EMPTY_STATEMENT"],
    ["SELECT 1 x y", "PARSE_SYNTAX_ERROR"],
    ["SELECT 1; SELECT 2", "PARSE_SYNTAX_ERROR"],
    ["SELECT 'open", "PARSE_SYNTAX_ERROR"],
    ["SELECT 1 IN ()", "PARSE_SYNTAX_ERROR"],
    ["SELECT 1 /* /* */", "UNCLOSED_BRACKETED_COMMENT"],
    ["SELECT a, FROM t", "TRAILING_COMMA_IN_SELECT"],
    ["SELECT * FROM my-table", "INVALID_IDENTIFIER"],
    ["SELECT 128Y", "INVALID_NUMERIC_LITERAL_RANGE"],
    ["SELECT 1e400", "INVALID_NUMERIC_LITERAL_RANGE"],
    ["SELECT 1e999999999BD", "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION"],
    ["SELECT x'zz'", "INVALID_TYPED_LITERAL"],
    ["SELECT colour 'red'", "UNSUPPORTED_TYPED_LITERAL"],
    ["SELECT 1::array", "INCOMPLETE_TYPE_DEFINITION.ARRAY"],
    ["SELECT 1::char", "DATATYPE_MISSING_SIZE"],
    ["SELECT 1::text", "UNSUPPORTED_DATATYPE"],
    ["SELECT :a, ?", "INVALID_QUERY_MIXED_QUERY_PARAMETERS"],
    ["SELECT f(a => 1, 2)", "UNEXPECTED_POSITIONAL_ARGUMENT"],
    ["WITH a AS (SELECT 1), A AS (SELECT 2) TABLE a", "DUPLICATED_CTE_NAMES"],
    ["SELECT * FROM a NATURAL CROSS JOIN b", "INCOMPATIBLE_JOIN_TYPES"],
    ["SELECT * FROM a RIGHT JOIN LATERAL (SELECT 1)", "INVALID_LATERAL_JOIN_TYPE"],
    ["WITH RECURSIVE r AS (SELECT 1) TABLE r", "UNSUPPORTED_FEATURE"],
    ["TABLE t |> SELECT a", "UNSUPPORTED_FEATURE"],
    ["SELECT 'a' COLLATE UNICODE", "UNSUPPORTED_FEATURE"],
    ["SELECT TRANSFORM(a) USING 'cat' FROM t", "UNSUPPORTED_FEATURE"],
    ["BEGIN SELECT 1; END", "UNSUPPORTED_FEATURE"],
  ])("%s", (sql, errorClass) => {
    expect(errorOf(() => parseStatement(sql, settings)).errorClass).toBe(errorClass);
  });

  test("point at the token", () => {
    const { message } = errorOf(() => parseStatement("SELECT a\nFROM t WHERE (a > )", settings));
    expect(message).toContain("Expected an expression, but found ')'.\nline 2, column 19");
  });
});

describe("types and names", () => {
  test.each([
    ["dec", "decimal(10,0)"],
    ["MAP<string, ARRAY<real>>", "map<string,array<float>>"],
    ["struct<a int NOT NULL, `b c`: varchar(3) COMMENT 'x'>", "struct<a:int,b c:varchar(3)>"],
    ["struct<>", "struct<>"],
    ["interval hour to second", "interval hour to second"],
  ])("%s", (text, expected) => {
    expect(parseDataType(text).simpleString()).toBe(expected);
  });

  test("a schema is a list of columns or a struct", () => {
    expect(parseSchema("struct INT, b DATE")).toEqual(parseSchema("struct<struct:int,b:date>"));
  });

  test("in a column's name only dots and backquotes are special", () => {
    expect(parseColumnName("a b.`c.``d`").parts).toEqual(["a b", "c.`d"]);
    expect(parseColumnName("t.*")).toEqual({ kind: "star", qualifier: ["t"] });
    for (const name of ["a.", ".a", "a..b", "`a", "a`b`"]) {
      expect(errorOf(() => parseColumnName(name)).errorClass).toBe("INVALID_ATTRIBUTE_NAME_SYNTAX");
    }
  });
});
