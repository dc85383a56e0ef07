import { describe, expect, it } from "vitest";
import { checkQuery, fails } from "../support/sql.js";
import { planOf, sessionWithTables, TABLES } from "./plans.js";

const session = await sessionWithTables();

/** Rows of t in the order of b: (2, NULL), (2, 0), (1, 10), (NULL, 30). */
const forEachRow = (value: string, expected: string) => [
  `SELECT ${value} FROM t ORDER BY b`,
  expected.replaceAll(" ", "\n"),
];

describe("answers", () => {
  it.each([
    forEachRow("(SELECT count(*) FROM u WHERE x = a)", "0 0 2 0"),
    forEachRow("(SELECT count(*) + 1 FROM u WHERE x < a)", "3 3 1 1"),
    forEachRow("(SELECT count(*) FROM u WHERE x = a GROUP BY x)", "NULL NULL 2 NULL"),
    forEachRow("(SELECT count(*) FROM u WHERE x = a HAVING count(*) = 0)", "0 0 NULL 0"),
    forEachRow("(SELECT collect_list(y) FROM u WHERE x <=> a AND y > 5)", "[] [] [6] [7]"),
    forEachRow("(SELECT y FROM u WHERE x <= a ORDER BY y DESC LIMIT 1 OFFSET 1)", "5 5 5 NULL"),
    forEachRow(
      "(SELECT sum(n) FROM (SELECT y AS n FROM u WHERE x = a UNION ALL SELECT p FROM v WHERE q = a))",
      "7 7 16 NULL",
    ),
    forEachRow("(SELECT a + 1)", "3 3 2 NULL"),
    forEachRow("EXISTS (SELECT max(y) FROM u WHERE x = a)", "true true true true"),
    forEachRow("a IN (SELECT x FROM u)", "false false true false"),
    forEachRow("a NOT IN (SELECT x FROM u)", "false false false false"),
    forEachRow("a NOT IN (SELECT x FROM u WHERE y < 7)", "true true false false"),
    forEachRow("a NOT IN (SELECT x FROM u WHERE y > 7)", "true true true true"),
    forEachRow("(a, b) NOT IN (SELECT x, y FROM u)", "false true true false"),
    ["SELECT NULL IN (SELECT x FROM u), NULL IN (SELECT x FROM u WHERE y > 7)", "NULL\tfalse"],
    ["SELECT b FROM t WHERE a NOT IN (SELECT x FROM u WHERE y < b) ORDER BY b", "NULL\n0"],
    ["SELECT p, n FROM v, LATERAL explode(array(p, q)) AS e(n) ORDER BY p, n", "5\t1\n5\t5\n7\t2\n7\t7"],
    [
      "SELECT p, y FROM v LEFT JOIN LATERAL (SELECT y FROM u WHERE x = q ORDER BY y LIMIT 1) ORDER BY p",
      "5\t5\n7\tNULL",
    ],
    ["SELECT p, y FROM v LEFT JOIN u ON x = q AND y IN (SELECT p FROM v) ORDER BY p", "5\t5\n7\tNULL"],
    ["SELECT a FROM t INTERSECT ALL SELECT x FROM u ORDER BY a", "NULL\n1"],
    ["SELECT x FROM u EXCEPT ALL SELECT a FROM t ORDER BY x", "1\n3"],
    ["SELECT x FROM u EXCEPT SELECT a FROM t", "3"],
  ])("%s", (query, expected) => checkQuery(query, expected, TABLES));

  it.each(["SELECT (SELECT y FROM u) FROM t", "SELECT (SELECT y FROM u WHERE x = a) FROM t"])("%s", (query) =>
    checkQuery(query, fails("SCALAR_SUBQUERY_TOO_MANY_ROWS"), TABLES),
  );
});

describe("plans", () => {
  it.each([
    ["EXISTS (SELECT * FROM u WHERE x = a AND y <> b)", ["LeftSemi, ((x = a) AND (NOT (y = b)))"]],
    ["NOT EXISTS (SELECT * FROM u WHERE x = a)", ["LeftAnti, (x = a)"]],
    ["a IN (SELECT x FROM u) OR b > 0", ["ExistenceJoin, (a = x)"]],
    ["b > (SELECT max(y) FROM u WHERE x = a)", ["Inner, ((x = a) AND (b > max(y)))"]],
    ["b > (SELECT max(y) FROM u)", ["LeftSingle"]],
  ])("%s", async (condition, expected) => {
    const plan = await planOf(session, `SELECT * FROM t WHERE ${condition}`);
    expect(plan.filter((line) => line.startsWith("Join")).map((line) => line.slice("Join ".length))).toEqual(
      expected,
    );
  });

  it("compares no pairs for NOT IN: a join has a key, or one row on its right", async () => {
    const plan = await planOf(session, "SELECT * FROM t WHERE a NOT IN (SELECT x FROM u)");
    const keyless = plan.filter((line) => line.startsWith("Join") && !line.includes(" = "));
    expect(plan.filter((line) => line === "Limit 1")).toHaveLength(keyless.length);
  });
});
