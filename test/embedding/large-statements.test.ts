/** Statements whose trees would double at each level, or grow with the square of their length, if work were copied. */
import { describe, expect, it } from "vitest";
import { functions } from "../../src/index.js";
import { checkExpression, checkQuery, textOf } from "../support/sql.js";
import { observedSession } from "./support.js";

const { rand, col, lit, sum } = functions;
const indices = (count) => Array.from({ length: count }, (_, index) => index);
const repeat = (count, start, step) => indices(count).reduce(step, start);
const ROWS = "SELECT * FROM VALUES (1, 1), (2, 50), (3, NULL) AS t(k, x)";

describe("an operand that a rewrite mentions twice", () => {
  const nullIfs = repeat(40, "x", (inner, index) => `nullif(${inner}, ${index + 20})`);

  it.each([
    [nullIfs, "1\nNULL\nNULL"],
    [repeat(40, "x > 3", (inner) => `(${inner}) BETWEEN true AND true`), "false\ntrue\nNULL"],
    [repeat(41, "k", (inner) => `CASE ${inner} WHEN 1 THEN 2 WHEN 2 THEN 1 END`), "2\n1\nNULL"],
    [repeat(41, "x", (inner) => `decode(${inner}, 1, NULL, NULL, 1, 7)`), "NULL\n7\n1"],
    [repeat(40, "double(x)", (inner) => `nanvl(${inner}, 0)`), "1.0\n50.0\nNULL"],
  ])("may be nested deeply (%#)", (expression, expected) =>
    checkQuery(`SELECT ${expression} FROM (${ROWS})`, expected),
  );

  it("is still the key that it is grouped by", () =>
    checkQuery(`SELECT ${nullIfs}, count(*) FROM (${ROWS}) GROUP BY ${nullIfs} ORDER BY 2`, "1\t1\nNULL\t2"));

  it("is still a constant", () =>
    checkQuery(
      `SELECT k FROM (${ROWS}) LIMIT ${repeat(40, "2", (inner) => `CASE ${inner} WHEN 1 THEN 2 WHEN 2 THEN 1 END`)}`,
      "1\n2",
    ));

  it("evaluates the other operands only where they are reached", () =>
    checkExpression(`CASE $1${" + 0".repeat(20)} WHEN 1 THEN 5 WHEN 1 DIV $2 THEN 6 END`, ["1", "0"], "5"));

  it("is written out in the name of a column", async () => {
    const long = repeat(20, "k", (inner) => `(${inner} + 0)`);
    const frame = await observedSession().spark.sql(`SELECT CASE ${long} WHEN 1 THEN 2 END FROM (${ROWS})`);
    expect(frame.columns).toEqual([`CASE WHEN (${long} = 1) THEN 2 END`]);
  });

  it("is drawn once for all the patterns of LIKE ANY", () =>
    checkQuery("SELECT count(*) FROM range(200) WHERE string(int(rand() * 2)) LIKE ANY ('0', '1')", "200"));
});

describe("a chain", () => {
  const chain = (length, step) =>
    `WITH t0 AS (${ROWS}), ${indices(length).map((n) => `t${n + 1} AS (${step(`t${n}`)})`)}
     SELECT * FROM t${length} ORDER BY k`;

  it("of 1,000 common tables", () =>
    checkQuery(
      chain(1000, (table) => `SELECT k, x + 1 AS x FROM ${table}`),
      "1\t1001\n2\t1050\n3\tNULL",
    ));

  it("of common tables that are each read twice", () =>
    checkQuery(
      chain(
        30,
        (table) =>
          `SELECT k, x + 1 AS x FROM ${table} WHERE k < 2 UNION ALL SELECT * FROM ${table} WHERE k > 1`,
      ),
      "1\t31\n2\t50\n3\tNULL",
    ));

  it("of NOT IN", () => {
    const others = (inner) => `SELECT x FROM (${ROWS}) WHERE x NOT IN (${inner})`;
    return checkQuery(repeat(15, "SELECT 1", others), "50");
  });
});

describe("withColumn", () => {
  it("adds a thousand columns", async () => {
    const first = await observedSession().spark.sql(ROWS);
    const wide = repeat(1000, first, (frame, n) => frame.withColumn(`c${n}`, col("k").plus(n)));
    expect(await textOf(wide.select("c0", "c999"))).toBe("1\t1000\n2\t1001\n3\t1002");
  });

  it("replaces a column 4,000 times, reading it twice each time", async () => {
    const first = await observedSession().spark.sql(ROWS);
    const doubled = col("k").plus(col("k")).mod(7);
    const frame = repeat(4000, first, (earlier) => earlier.withColumn("k", doubled));
    expect(await textOf(frame.select("k"))).toBe("2\n4\n6");
  });

  it("adds 2,500 columns that each read the last", async () => {
    const first = await observedSession().spark.sql("SELECT 1 AS c0");
    const chain = repeat(2500, first, (frame, n) => frame.withColumn(`c${n + 1}`, col(`c${n}`).plus(1)));
    expect(await textOf(chain.select("c150", "c2500"))).toBe("151\t2501");
  });

  it("is refused after about 5,000 random columns that each read the last", async () => {
    const first = await observedSession().spark.sql("SELECT 1 AS c0");
    const chain = () =>
      repeat(5100, first, (frame, n) => frame.withColumn(`c${n + 1}`, col(`c${n}`).plus(rand())));
    expect(chain).toThrow("LIMIT_EXCEEDED.PLAN_SIZE");
  });

  it("reads the columns that earlier calls made, and leaves dropped ones within reach", async () => {
    const first = await observedSession().spark.sql(ROWS);
    const frame = first
      .select("k")
      .withColumn("a", lit(10))
      .withColumn("b", col("a").plus(col("k")));
    expect(await textOf(frame.withColumn("c", col("k")).filter("x > 1"))).toBe("2\t10\t12\t2");
    expect(() => frame.withColumn("total", sum("k"))).toThrow("MISSING_GROUP_BY");
  });
});
