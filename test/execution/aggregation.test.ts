import { describe, expect, it } from "vitest";
import { Session } from "../../src/index.js";
import { ANSI_OFF, checkQuery, fails, textOf } from "../support/sql.js";

describe("sums", () => {
  it.each([
    // 40,000 × (2^52 - 1) and so on: each passes 2^53 long before its last row.
    ["CAST(4503599627370495 + id * 0 AS DECIMAL(20))", "180143985094819800000"],
    ["CAST(-4503599627370495 + id * 0 AS DECIMAL(20))", "-180143985094819800000"],
    ["CAST(9007199254740993 + id * 0 AS DECIMAL(20))", "360287970189639720000"],
    ["CAST(id AS DECIMAL(20)) * 1000000000000000000000BD", "799980000000000000000000000000"],
    ["if(id % 2 = 0, 9223372036854700001, -9223372036854700000)", "20000"],
  ])("adds %s exactly", async (value, expected) => {
    await checkQuery(`SELECT sum(${value}) FROM range(40000)`, expected);
    await checkQuery(`SELECT sum(${value}) FROM range(40000) GROUP BY id < 0`, expected);
  });

  it("fails or wraps when a BIGINT total overflows", async () => {
    const query = "SELECT sum(x) FROM VALUES (9223372036854775807), (2) AS t(x)";
    await checkQuery(query, fails("ARITHMETIC_OVERFLOW"));
    await checkQuery(query, "-9223372036854775807", { config: ANSI_OFF });
  });

  it("rounds a decimal average half away from zero", () =>
    checkQuery(
      "SELECT avg(if(id = 0, 1BD, 0BD)), avg(if(id = 0, -1BD, 0BD)), avg(if(id = 0, NULL, 0.5)) FROM range(32)",
      "0.0313\t-0.0313\t0.50000",
    ));

  it("gives one row for no input", () =>
    checkQuery(
      "SELECT count(*), sum(id), avg(id), min(id), count(DISTINCT id), collect_list(id) FROM range(9) WHERE id * id < 0",
      "0\tNULL\tNULL\tNULL\t0\t[]",
    ));
});

describe("grouping", () => {
  it.each([
    ["(0.0D), (-0.0D), (double('NaN')), (double('NaN')), (NULL)", "NULL\t1\n0.0\t2\nNaN\t2"],
    [
      "(-9223372036854775808), (0), (NULL), (0), (4294967296)",
      "NULL\t1\n-9223372036854775808\t1\n0\t2\n4294967296\t1",
    ],
    ["(array(1, NULL)), (array(1)), (array(1, NULL))", "[1]\t1\n[1,null]\t2"],
    ["(''), (NULL), ('')", "NULL\t1\n\t2"],
  ])("groups %s", (rows, expected) =>
    checkQuery(`SELECT x, count(*) FROM VALUES ${rows} AS t(x) GROUP BY x ORDER BY x`, expected),
  );

  it("grows its table in the middle of a row that explodes", () =>
    checkQuery(
      `SELECT count(*), sum(n) FROM (
         SELECT count(*) AS n FROM range(3) LATERAL VIEW explode(sequence(1, 30000)) AS x GROUP BY x * 1000003L)`,
      "30000\t90000",
    ));

  it("mixes distinct, filtered and ordered aggregates", () =>
    checkQuery(
      `SELECT id % 2, count(DISTINCT id % 4), sum(DISTINCT id % 3) FILTER (WHERE id > 6), avg(id), collect_list(id)
       FROM range(10) GROUP BY 1 ORDER BY 1`,
      "0\t2\t2\t4.0\t[0,2,4,6,8]\n1\t2\t1\t5.0\t[1,3,5,7,9]",
    ));
});

describe("an aggregation that a query holds twice", () => {
  const setup = ["CREATE TABLE sales USING parquet AS SELECT id % 4 AS shop, id AS amount FROM range(10)"];
  const totals = (where) => `(SELECT shop, sum(amount) AS total FROM sales WHERE ${where} GROUP BY shop)`;
  const best = (other) =>
    `SELECT * FROM ${totals("amount > 0")} WHERE total = (SELECT max(total) FROM ${totals(other)})`;

  it("runs once", async () => {
    await checkQuery(best("amount > 0"), "1\t15", { setup });
    const session = new Session({ execution: "compiled" });
    await session.sql(setup[0]);
    const plan = await textOf(await session.sql(`EXPLAIN ANALYZE ${best("amount > 0")}`));
    expect(plan.match(/HashAggregate\(keys=\[shop.*rows in/g)).toHaveLength(1);
  });

  it("is told from one that differs in a constant", () => checkQuery(best("amount > 3"), "", { setup }));
});

it("keeps every digit of sums that outgrow a double only over many slices", async () => {
  const sums = "sum(200000000001 + id % 2), sum(-200000000001 - id % 2), min(id / 2)";
  await checkQuery(`SELECT ${sums} FROM range(120000)`, "24000000000180000\t-24000000000180000\t0.0");
  await checkQuery(
    `SELECT ${sums} FROM range(120000) GROUP BY id div 60000 ORDER BY 3`,
    "12000000000090000\t-12000000000090000\t0.0\n12000000000090000\t-12000000000090000\t30000.0",
  );
});
