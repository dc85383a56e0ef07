import { describe, expect, it, onTestFinished, vi } from "vitest";
import { verifyEveryStage } from "../../codegen/compile.js";
import { verifySource } from "../../codegen/verify.js";
import { observedSession, rowsOf } from "./support.js";

describe("onQuery", () => {
  it.each(["compiled", "interpreted"])("tells what a %s query did", async (execution) => {
    const { spark, reports } = observedSession({ execution });
    const sql = "SELECT id % :groups AS k, count(*) FROM range(5000) GROUP BY k ORDER BY k";
    await rowsOf(spark, sql, { groups: 7 });
    expect(reports).toMatchObject([
      { sql, rows: 7, spilledBytes: 0, threads: 1, fallbacks: [], error: undefined },
    ]);
    const [{ milliseconds, peakMemoryBytes }] = reports;
    expect(peakMemoryBytes).toBeGreaterThan(0);
    expect(milliseconds.compilation > 0).toBe(execution === "compiled");
    for (const phase of ["analysis", "optimization", "execution"]) {
      expect(milliseconds[phase]).toBeGreaterThan(0);
    }
  });

  it("shows that other parameter values reuse the code", async () => {
    const { spark, reports } = observedSession();
    const sql = "SELECT count(*) FROM range(1000) WHERE id ^ 77 > :least AND hex(id) <> :name";
    await rowsOf(spark, sql, { least: 5, name: "a" });
    await rowsOf(spark, sql, { least: 900, name: "bc" });
    expect(reports[0].codeCache.misses).toBeGreaterThan(0);
    expect(reports[1].codeCache.hits).toBeGreaterThan(0);
    expect(reports[1].codeCache.misses).toBe(0);
  });

  it("counts spilled bytes", async () => {
    const { spark, reports } = observedSession({ memoryLimit: 1e6 });
    await (await spark.sql("SELECT id * 7919 AS k FROM range(200000) GROUP BY k")).count();
    expect(reports[0].spilledBytes).toBeGreaterThan(0);
  });

  it("has the error that the caller gets", async () => {
    const { spark, reports } = observedSession();
    const error = await rowsOf(spark, "SELECT 1 div id FROM range(3)").catch((thrown) => thrown);
    expect(error.errorClass).toBe("DIVIDE_BY_ZERO");
    expect(reports.map((report) => report.error)).toEqual([error]);
  });

  it("cannot fail a query", async () => {
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    const { spark } = observedSession({ onQuery: () => JSON.parse("{") });
    expect(await rowsOf(spark, "SELECT 1")).toEqual([[1]]);
    expect(log).toHaveBeenCalledOnce();
  });
});

describe("a stage that cannot be compiled", () => {
  const SQL = "SELECT sum(id ^ 31415) - sum(id ^ 31415) + count(*) FROM range(10)";

  function breakCompiler() {
    verifyEveryStage(() => {
      throw new RangeError("Maximum call stack size exceeded");
    });
    onTestFinished(() => verifyEveryStage(verifySource));
  }

  it("is interpreted in auto mode, which the report and the plan say", async () => {
    breakCompiler();
    const { spark, reports } = observedSession();
    const frame = await spark.sql(SQL);
    expect(await frame.collect({ rows: "arrays" })).toEqual([[10n]]);
    expect(reports[0].fallbacks).toEqual([
      { to: "interpreter", reason: expect.stringContaining("call stack") },
    ]);
    expect(frame.explainString()).toContain("Interpreted, because a stage could not be compiled");
  });

  it("is an error in compiled mode", async () => {
    breakCompiler();
    const { spark } = observedSession({ execution: "compiled" });
    await expect(rowsOf(spark, SQL)).rejects.toMatchObject({ errorClass: "LIMIT_EXCEEDED.NESTING_DEPTH" });
  });
});
