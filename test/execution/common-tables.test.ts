import { describe, expect, it } from "vitest";
import { observedSession, rowsOf } from "../embedding/support.js";
import { checkQuery, fails } from "../support/sql.js";

const RANDOM = "WITH t AS (SELECT id, uuid() AS u FROM range(1000))";
const SELF_JOIN = (table) => `SELECT count(*) FROM ${table} a JOIN ${table} b ON a.u = b.u`;
const NOT_INLINED = { "spark.sql.optimizer.excludedRules": "InlineCTE" };

describe("a random common table", () => {
  it.each([
    [SELF_JOIN("t"), "1000"],
    ["SELECT count(*) FROM t WHERE u IN (SELECT u FROM t)", "1000"],
    ["SELECT count(*) FROM t a WHERE EXISTS (SELECT * FROM t b WHERE a.u = b.u)", "1000"],
    ["SELECT count(*) FROM (SELECT * FROM t WHERE id > 500) a JOIN t b ON a.u = b.u", "499"],
    ["SELECT count(DISTINCT u) FROM (SELECT u FROM t UNION ALL SELECT u FROM t)", "1000"],
    ["SELECT count(*) FROM (SELECT * FROM t EXCEPT SELECT * FROM t)", "0"],
    ["SELECT count(*) FROM t a, t b", "1000000"],
    [`, s AS (SELECT u FROM t) ${SELF_JOIN("s")}`, "1000"],
  ])("gives each reader the same rows: %s", (query, expected) => checkQuery(`${RANDOM} ${query}`, expected));

  it("may be random only in a subquery", () =>
    checkQuery(`WITH t AS (SELECT (SELECT uuid()) AS u FROM range(10)) ${SELF_JOIN("t")}`, "100"));

  it("computes no column that nothing reads", () =>
    checkQuery(`WITH t AS (SELECT uuid() AS u, 1 / (id - 5) AS z FROM range(10)) ${SELF_JOIN("t")}`, "10"));

  it("is refused where it reads an outer column and is used twice", () =>
    checkQuery(
      `SELECT (WITH t AS (SELECT uuid() AS u FROM range(9) r WHERE r.id > o.id) ${SELF_JOIN("t")}) FROM range(2) o`,
      fails("UNSUPPORTED_FEATURE"),
    ));

  it("spills where it does not fit", async () => {
    const { spark, reports } = observedSession({ execution: "compiled", memoryLimit: 2 ** 21 });
    const sums = "SELECT count(*), sum(hash(u)), sum(id) FROM t";
    const table = "WITH t AS (SELECT id, uuid() AS u FROM range(100000))";
    const [first, second] = await rowsOf(spark, `${table} ${sums} UNION ALL ${sums}`);
    expect(first).toEqual([100000, second[1], 4999950000]);
    expect(second).toEqual(first);
    expect(reports.at(-1).spilledBytes).toBeGreaterThan(0);
  });

  it("shows once in the plan, and in the code", async () => {
    const { spark } = observedSession({ execution: "compiled" });
    const frame = await spark.sql(`${RANDOM} ${SELF_JOIN("t")}`);
    const plan = frame.explainString();
    expect([plan.match(/uuid\(/g).length, plan.match(/CommonTableScan/g).length]).toEqual([1, 2]);
    expect(frame.debug.codegenString()).toMatch(/== Subtree 1 .*\n.*CommonTable t/);
  });
});

describe("a random view", () => {
  it.each([
    "SELECT uuid() AS u FROM range(100)",
    "SELECT rand() AS u FROM range(100)",
    `${RANDOM} SELECT a.u FROM t a JOIN t b ON a.u = b.u`,
  ])("draws its own values for each use: %s", (view) =>
    checkQuery(SELF_JOIN("v"), "0", { setup: [`CREATE TEMP VIEW v AS ${view}`] }),
  );

  it("is refused where a chain of them doubles at every step", async () => {
    const { spark } = observedSession();
    await spark.sql("CREATE TEMP VIEW v0 AS SELECT rand() AS u");
    const chain = async () => {
      for (let n = 0; n < 30; n++) {
        await spark.sql(`CREATE TEMP VIEW v${n + 1} AS SELECT * FROM v${n} UNION ALL SELECT * FROM v${n}`);
      }
    };
    await expect(chain()).rejects.toMatchObject({ errorClass: "LIMIT_EXCEEDED.PLAN_SIZE" });
  });
});

describe.each(["interpreted", "compiled"])("a common table that is not inlined, %s", (execution) => {
  const rows = (query) => rowsOf(observedSession({ execution, config: NOT_INLINED }).spark, query);

  it("leaves out the rows that every reader filters away", async () => {
    const table = "WITH t AS (SELECT id, 12 DIV id AS z FROM range(5))";
    const query = `${table} SELECT z FROM t WHERE id = 1 UNION ALL SELECT z FROM t WHERE id > 2`;
    expect(await rows(query)).toEqual([[12], [4], [3]]);
  });

  it("keeps all rows for a reader without a filter, in their order", async () => {
    const table = "WITH t AS (SELECT id, -id AS y FROM range(3) ORDER BY y)";
    const query = `${table} SELECT y FROM t WHERE id = 1 UNION ALL SELECT id FROM t`;
    expect(await rows(query)).toEqual([[-1], [2], [1], [0]]);
  });

  it("does not run if nothing reads it", async () => {
    const table = "WITH t AS (SELECT 1 DIV id AS z FROM range(5))";
    expect(await rows(`${table} SELECT 7 UNION ALL SELECT z FROM t WHERE false`)).toEqual([[7]]);
  });
});
