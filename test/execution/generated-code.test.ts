import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { verifyEveryStage } from "../../codegen/compile.js";
import { verifySource } from "../../codegen/verify.js";
import { Session } from "../../src/index.js";
import { checkQuery } from "../support/sql.js";

async function codeOf(query, params?, prepare?) {
  const spark = new Session({ execution: "compiled", threads: 1 });
  prepare?.(spark);
  const frame = await spark.sql(query, params);
  await frame.collect();
  return frame.debug.codegenString();
}

const sourceIn = (text) =>
  text
    .split("\n")
    .filter((line) => line.startsWith("/*"))
    .join("\n");
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describe("generated code", () => {
  it("fuses a scan, a filter and an aggregate, and shows them before any run", async () => {
    const frame = await new Session({ threads: 1 }).sql("SELECT sum(id & 3) FROM range(9) WHERE id % 2 = 0");
    expect(frame.explainString()).toMatch(
      /\*\(2\) Project.*\n.*\*\(1\) HashAggregate.*\n.*\*\(1\) Filter.*\n.*\*\(1\) Range/,
    );
    expect(frame.debug.codegenString()).toMatch(
      /^Found 2 WholeStageCodegen subtrees\.\n== Subtree 1 \/ 2 ==[^]*\/\* 001 \*\//,
    );
  });

  it("has no NULL check, overflow check or bigint where the data needs none", async () => {
    const code = sourceIn(
      await codeOf("SELECT p * (1 - d) FROM VALUES (19.99, 0.05), (5.25, 0.10) AS t(p, d)"),
    );
    expect(code).toContain("Math.imul");
    expect(code).not.toMatch(/null|BigInt|raise/i);
  });

  it("is the same for other values of a parameter, and holds none of the query's text", async () => {
    const query = "SELECT id * 741 AS secret FROM range(99) WHERE id > :low AND string(id) <> :text";
    const compiled = [];
    verifyEveryStage((source) => {
      verifySource(source);
      compiled.push(source);
    });
    await codeOf(query, { low: 12345, text: "secret" });
    await codeOf(query, { low: 7, text: '"); throw 1; //' });
    verifyEveryStage(verifySource);
    expect(compiled).toHaveLength(1);
    expect(compiled[0]).not.toMatch(/secret|12345/);
  });

  it("is listed with the names of columns, and a comment for each operator", async () => {
    const code = await codeOf(
      `
      SELECT \`for\`, sum(\`unit price\`) FROM t WHERE \`for\` < 3 GROUP BY 1`,
      undefined,
      (spark) =>
        spark
          .createDataFrame([
            { for: 1, "unit price": 2 },
            { for: 3, "unit price": null },
          ])
          .createTempView("t"),
    );
    expect(code).toMatch(/\/\/ Filter \(for#\d+ < 3\)\n.* const for2 = for_values\[row\];/);
    expect(code).toMatch(
      /\/\/ HashAggregate\(keys=\[for#[^]* const unit_priceIsNull = unit_price_nulls\[row\]/,
    );
  });

  it("shows an Exchange only where rows did move between threads", async () => {
    const frame = await new Session({ threads: 2 }).sql("SELECT id % 2, count(*) FROM range(9) GROUP BY 1");
    expect(frame.explainString()).not.toContain("Exchange");
    expect(await frame.explainString("analyze")).not.toContain("Exchange");
  });

  it.each(
    [
      [`CASE id ${times(2000, (n) => `WHEN ${n} THEN ${2 * n}`).join(" ")} END`, "3998\nNULL"],
      [times(5000, (n) => `id + ${n} = 1999`).join(" OR "), "true\nfalse"],
      [`id IN (${times(3000, (n) => `id * ${n + 1} - 1999`).join(", ")})`, "true\nfalse"],
    ].map(([expression, expected]) => ({ expression, expected })),
  )("splits long expression %#", async ({ expression, expected }) => {
    const query = `SELECT ${expression} FROM VALUES (1999), (2000) AS t(id)`;
    await checkQuery(query, expected);
    expect(await codeOf(query)).toMatch(/function \w+Part/);
  });

  it("splits a projection of 1,000 columns", async () => {
    const query = `SELECT ${times(1000, (n) => `id + ${n}`).join(", ")} FROM range(5, 6)`;
    await checkQuery(query, times(1000, (n) => n + 5).join("\t"));
    expect(await codeOf(query)).toMatch(/function columnsPart40/);
  });

  it("gives way to the interpreter where code cannot be made from strings", () => {
    const script = `
      const { Session } = await import("tungstite");
      const frame = await new Session().sql("SELECT sum(id) FROM range(5)");
      const strict = await new Session({ execution: "compiled" }).sql("SELECT 1");
      const refusal = await strict.collect().catch((error) => error.errorClass);
      console.log(String(await frame.collect({ rows: "arrays" })), refusal, frame.explainString());`;
    const flags = ["--disallow-code-generation-from-strings", "--input-type=module", "-e", script];
    const output = execFileSync(process.execPath, flags, { encoding: "utf8" });
    expect(output).toMatch(/^10 UNSUPPORTED_FEATURE [^]*Interpreted, because this environment forbids/);
  });
});
