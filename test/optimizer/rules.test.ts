import { describe, expect, it } from "vitest";
import { checkQuery, fails } from "../support/sql.js";
import { planOf, sessionWithTables, TABLES } from "./plans.js";

const session = await sessionWithTables();
const withoutFolding = await sessionWithTables({
  "spark.sql.optimizer.excludedRules": "Unheard, org.apache.spark.sql.catalyst.optimizer.ConstantFolding",
});
const withoutRules = await sessionWithTables({ "spark.sql.optimizer.excludedRules": "*" });

async function operators(query: string, kind: RegExp) {
  return (await planOf(session, query)).filter((line) => kind.test(line));
}

describe("expression rules", () => {
  it.each([
    ["a > 1 + 2", "(a > 3)"],
    ["3 < a", "(a > 3)"],
    ["a = 3L", "(a = 3)"],
    ["a IN (3L, 4L)", "(a IN (3, 4))"],
    ["a IN (1.0, 2.5)", "(CAST(a AS DECIMAL(11,1)) IN (1.0, 2.5))"],
    ["a < 3000000000", "(CAST(a AS BIGINT) < 3000000000)"],
    ["CAST(a AS INT) = b", "(a = b)"],
    ["a IN (7)", "(a = 7)"],
    ["a = 1 OR a = 2 OR a IN (3, 4) OR b = 5", "((a IN (1, 2, 3, 4)) OR (b = 5))"],
    ["NOT (a < 1 OR b IS NULL)", "((a >= 1) AND (b IS NOT NULL))"],
    ["a > 1 AND true AND (a > 1 OR false)", "(a > 1)"],
    ["a <=> NULL", "(a IS NULL)"],
    ["coalesce(NULL, a, 1, b) = 2", "(coalesce(a, 1) = 2)"],
    ["CASE WHEN 1 = 2 THEN b WHEN true THEN a ELSE 0 END = 1", "(a = 1)"],
    ["(a = b AND a > 1) OR (b < 0 AND a = b)", "((a = b) AND ((a > 1) OR (b < 0)))"],
  ])("%s", async (condition, expected) => {
    expect(await operators(`SELECT * FROM t WHERE ${condition}`, /^Filter/)).toEqual([`Filter ${expected}`]);
  });

  it("leaves the error in a constant to the rows that reach it", async () => {
    await checkQuery("SELECT count(if(b > 99, 1 DIV 0, 1)) FROM t", "4", TABLES);
    await checkQuery("SELECT if(b > 9, 1 DIV 0, 1) FROM t", fails("DIVIDE_BY_ZERO"), TABLES);
  });

  it("honours excluded rules", async () => {
    expect(await planOf(withoutFolding, "SELECT 1 + 2 AS n")).toContain("Project [(1 + 2) AS n]");
    expect((await planOf(withoutRules, "SELECT a FROM t EXCEPT SELECT x FROM u"))[0]).toBe("Except");
  });
});

describe("predicates", () => {
  it.each([
    [
      "SELECT * FROM (SELECT a + 1 AS c FROM t ORDER BY b) WHERE c > 2",
      ["Sort", "Filter ((a IS NOT NULL) AND ((a + 1) > 2))", "Relation"],
    ],
    [
      "SELECT a, count(*) AS n FROM t GROUP BY a HAVING n > 1 AND a > 0",
      ["Filter (count(1) > 1)", "Aggregate", "Filter (a > 0)", "Relation"],
    ],
    [
      "SELECT * FROM (SELECT a, b, rank() OVER (PARTITION BY a ORDER BY b) FROM t) WHERE a > 0 AND b > 0",
      ["Filter (b > 0)", "Window", "Filter (a > 0)", "Relation"],
    ],
    [
      "SELECT * FROM (SELECT a FROM t UNION ALL SELECT x FROM u) WHERE a > 0",
      ["Union", "Filter (a > 0)", "Relation", "Filter (x > 0)", "Relation"],
    ],
    ["SELECT * FROM (SELECT a FROM t LIMIT 2) WHERE a > 1", ["Filter (a > 1)", "Limit", "Relation"]],
    [
      "SELECT * FROM t JOIN u ON a = x WHERE x > 1",
      ["Join Inner, (a = x)", "Filter (a > 1)", "Relation", "Filter (x > 1)", "Relation"],
    ],
    [
      "SELECT * FROM t LEFT JOIN u ON a = x AND b > 0 AND y > 0 WHERE x IS NULL",
      [
        "Filter (x IS NULL)",
        "Join LeftOuter, ((a = x) AND (b > 0))",
        "Relation",
        "Filter (y > 0)",
        "Relation",
      ],
    ],
    [
      "SELECT * FROM t FULL JOIN u ON a = x WHERE b + 1 > 0",
      ["Join LeftOuter, (a = x)", "Filter ((b + 1) > 0)", "Relation", "Relation"],
    ],
    [
      "SELECT * FROM t, u WHERE (a = 1 AND y = 5) OR (a = 2 AND y = 7)",
      [
        "Join Inner, (((a = 1) AND (y = 5)) OR ((a = 2) AND (y = 7)))",
        "Filter (a IN (1, 2))",
        "Relation",
        "Filter (y IN (5, 7))",
        "Relation",
      ],
    ],
    ["SELECT * FROM t JOIN u ON a = x + NULL", ["LocalRelation"]],
    ["SELECT * FROM t LEFT JOIN (SELECT * FROM u LIMIT 0) ON a = x WHERE 1 = 1", ["Relation"]],
  ])("%s", async (query, expected) => {
    const lines = await operators(query, /^(?!Project)/);
    expect(lines.map((line) => (/^(Filter|Join)/.test(line) ? line : line.split(" ")[0]))).toEqual(expected);
  });

  it.each([
    ["SELECT a FROM (SELECT * FROM t WHERE b <> 0) WHERE 10 DIV b = 1", "1"],
    ["SELECT a FROM (SELECT a, 10 DIV b AS c, b FROM t) WHERE b <> 0 AND c = 1", "1"],
    ["SELECT a FROM t WHERE (b > 0 AND 10 DIV b = 1) OR (b < 0 AND 10 DIV b = 1)", "1"],
    [
      "SELECT count(*) FROM t JOIN range(10, 1000, 100) AS kinds(k) ON b = k JOIN range(1, 2) ON int(s) = id",
      "1",
    ],
    ["SELECT b FROM t GROUP BY b HAVING max(b) > 0 AND 10 DIV b = 1", "10"],
    ["SELECT count(*) FROM (SELECT * FROM u WHERE 10 DIV (x - 2) > 0) JOIN t ON a = x", "0"],
  ])("keeps a guard before what it guards: %s", (query, expected) => checkQuery(query, expected, TABLES));

  it("draws a random value once for each row", async () => {
    await checkQuery(
      "SELECT count(*) FROM (SELECT r, r AS copy FROM (SELECT rand() AS r FROM range(50))) WHERE r <> copy",
      "0",
    );
    await checkQuery("SELECT max(r) < 0.5 FROM (SELECT rand() AS r FROM range(200)) WHERE r < 0.5", "true");
  });
});

describe("operators", () => {
  it.each([
    [
      "SELECT c * 2 AS d FROM (SELECT a + 1 AS c, s FROM t)",
      ["Project [((a + 1) * 2) AS d]", "Relation [a]"],
    ],
    [
      "SELECT c * c AS d FROM (SELECT a + 1 AS c FROM t)",
      ["Project [(c * c) AS d]", "Project [(a + 1) AS c]", "Relation [a]"],
    ],
    ["SELECT a FROM (SELECT a, sum(b), max(s) FROM t GROUP BY a)", ["Aggregate [a], []", "Relation [a]"]],
    ["SELECT a FROM (SELECT a, rank() OVER (ORDER BY b) FROM t)", ["Relation [a]"]],
    ["SELECT a FROM (SELECT a FROM t ORDER BY b) ORDER BY a", ["Sort [a ASC NULLS FIRST]", "Relation [a]"]],
    [
      "SELECT a FROM t ORDER BY b LIMIT 2",
      ["Project [a]", "Limit 2", "Sort [b ASC NULLS FIRST]", "Relation [a, b]"],
    ],
    [
      "SELECT * FROM (SELECT a FROM t LIMIT 3 OFFSET 1) LIMIT 5 OFFSET 1",
      ["Limit 2, offset 2", "Relation [a]"],
    ],
    [
      "SELECT a FROM t UNION ALL SELECT x FROM u UNION ALL SELECT p FROM v",
      ["Union", "Relation [a]", "Relation [x]", "Relation [p]"],
    ],
  ])("%s", async (query, expected) => expect(await planOf(session, query)).toEqual(expected));

  it("keeps a sort only for an aggregate that can see it", async () => {
    expect(await operators("SELECT max(a) FROM (SELECT * FROM t ORDER BY b)", /^Sort/)).toHaveLength(0);
    await checkQuery("SELECT collect_list(b) FROM (SELECT * FROM t ORDER BY b DESC)", "[30,10,0]", TABLES);
  });
});

describe("generated queries", { timeout: 60_000 }, () => {
  const times = (count: number, item) => Array.from({ length: count }, (_, index) => item(index));
  const countOf = async (query: string) => (await session.sql(query)).count();

  it("takes 5,000 ORs", async () => {
    expect(
      await countOf(`SELECT * FROM range(10) WHERE ${times(5000, (n) => `id = ${2 * n}`).join(" OR ")}`),
    ).toBe(5);
  });

  it("takes a UNION ALL of 1,000", async () => {
    expect(
      await countOf(
        `SELECT * FROM (${times(1000, (n) => `SELECT ${n} AS n`).join(" UNION ALL ")}) WHERE n > 9`,
      ),
    ).toBe(990);
  });

  it("takes 1,000 stacked projections that each read their input twice", async () => {
    let frame = session.range(5);
    for (let step = 0; step < 1000; step++) frame = frame.selectExpr("id + id - id AS id");
    expect(await frame.filter("id > 1").count()).toBe(3);
  });

  it("takes many subqueries that each need a domain", async () => {
    const tests = times(40, (n) => `EXISTS (SELECT 1 FROM u WHERE x < a + ${n} HAVING count(*) > 0)`);
    expect(await countOf(`SELECT * FROM t WHERE ${tests.join(" AND ")}`)).toBe(2);
  });
});

describe("a struct as a key", () => {
  it.each([
    "SELECT struct(a, 7 AS n), count(b) FROM t GROUP BY 1",
    "SELECT k, count(b) FROM (SELECT struct(a, 7 AS n) AS k, b FROM t) GROUP BY k",
  ])("gives way to its fields in %s", async (query) => {
    expect(await operators(query, /^Aggregate/)).toEqual([
      expect.stringMatching(/^Aggregate \[(a AS )?field\]/),
    ]);
    await checkQuery(
      `${query} ORDER BY 1`,
      '{"a":null,"n":7}\t1\n{"a":1,"n":7}\t1\n{"a":2,"n":7}\t1',
      TABLES,
    );
  });

  it("stays if it is constant, since no rows make no group", () =>
    checkQuery("SELECT count(*) FROM (SELECT count(*) FROM t WHERE b > 99 GROUP BY struct(1))", "0", TABLES));
});
