import { describe, expect, it, onTestFinished, vi } from "vitest";
import { col } from "../../src/functions.js";
import { observedSession, rowsOf } from "./support.js";

const listOf = (count, item) => Array.from({ length: count }, (_, index) => item(index));

describe.each(["compiled", "interpreted"])("%s", (execution) => {
  const open = () => observedSession({ execution }).spark;

  it.each([
    [
      "5,000 ORs",
      () => `SELECT count(*) FROM range(20) WHERE ${listOf(5000, (n) => `id = ${2 * n}`).join(" OR ")}`,
      10,
    ],
    [
      "IN of 100,000",
      () => `SELECT count(*) FROM range(20) WHERE id IN (${listOf(100_000, (n) => 2 * n)})`,
      10,
    ],
    [
      "UNION ALL of 1,000",
      () => `SELECT sum(n) FROM (${listOf(1000, (n) => `SELECT ${n} AS n`).join(" UNION ALL ")})`,
      499_500,
    ],
  ])("runs %s", async (_, sql, expected) => {
    expect(await rowsOf(open(), sql())).toEqual([[expected]]);
  });

  it("runs 1,000 withColumn calls", async () => {
    let frame = open().range(1);
    for (let step = 0; step < 1000; step++) frame = frame.withColumn("id", col("id").plus(1));
    expect(await frame.collect()).toEqual([{ id: 1000n }]);
  });

  it.each(
    [
      [`SELECT ${"(".repeat(100_000)}1${")".repeat(100_000)}`, "LIMIT_EXCEEDED.NESTING_DEPTH"],
      [`SELECT ${"1 - ".repeat(100_000)}1`, "LIMIT_EXCEEDED.NESTING_DEPTH"],
      [`SELECT 1${" ".repeat(2 ** 24)}`, "LIMIT_EXCEEDED.STATEMENT_SIZE"],
      ["SELECT repeat('abc', 2000000000 + id) FROM range(1)", "LIMIT_EXCEEDED.MEMORY"],
      ["SELECT sequence(id, 2000000000) FROM range(1)", "LIMIT_EXCEEDED.MEMORY"],
      ["SELECT array_repeat(id, 2000000000) FROM range(1)", "LIMIT_EXCEEDED.MEMORY"],
    ].map(([sql, errorClass]) => ({ sql, errorClass })),
  )("refuses statement %# with $errorClass", async ({ sql, errorClass }) => {
    await expect(rowsOf(open(), sql)).rejects.toMatchObject({ errorClass });
  });

  it("ends a row whose lambdas never would, and cannot pause", async () => {
    let now = performance.now();
    const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 50));
    onTestFinished(() => clock.mockRestore());
    const sql =
      "SELECT array_sort(sequence(id, 1000000), (x, z) -> int(exists(sequence(id, 1000), y -> x + y + z < 0))) FROM range(1)";
    await expect(rowsOf(open(), sql)).rejects.toMatchObject({ errorClass: "LIMIT_EXCEEDED.ROW_TIME" });
  });
});

it("refuses an aggregate that outgrows the memoryLimit", async () => {
  const { spark } = observedSession({ memoryLimit: 4e6 });
  const collecting = rowsOf(spark, "SELECT size(collect_list(id)) FROM range(5000000)");
  await expect(collecting).rejects.toMatchObject({ errorClass: "LIMIT_EXCEEDED.MEMORY" });
});
