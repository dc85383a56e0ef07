import { describe, expect, it, vi } from "vitest";
import { XorShiftRandom } from "../../runtime/scalars/numbers/random.js";
import { Session } from "../../src/index.js";
import { textOf } from "../support/sql.js";

function keptPositions(seed: bigint, fraction: number, count: number) {
  const random = new XorShiftRandom(seed);
  return Array.from({ length: count }, (_, position) => position).filter(
    () => random.nextDouble() < fraction,
  );
}

describe("samples", () => {
  it.each(["WebAssembly", "JavaScript"])("are found from any position, in %s", async (kernel) => {
    vi.resetModules();
    if (kernel === "JavaScript") vi.stubGlobal("WebAssembly", undefined);
    const { Sampler } = await import("../../runtime/kernels/sampler.js");
    const rows = new Int32Array(20_000);
    for (const fraction of [0, 0.01, 0.5, 1]) {
      const expected = keptPositions(-7n, fraction, 70_000);
      const sampler = new Sampler(-7n, fraction);
      for (const [start, end, offset] of [
        [0, 100, 0],
        [100, 9000, 0],
        [5, 16_384, 50_001],
        [0, 4096, 4096],
      ]) {
        const found = rows.subarray(0, sampler.select(rows, start, end, offset));
        const wanted = expected
          .map((position) => position - offset)
          .filter((row) => row >= start && row < end);
        expect(found.join()).toBe(wanted.join());
      }
    }
    vi.unstubAllGlobals();
  });

  it("keep the rows that rand gives, through every chunk of a table", async () => {
    const session = new Session({ execution: "compiled" });
    await session.sql("CREATE TABLE t AS SELECT id FROM range(70000)");
    await session.sql("INSERT INTO t SELECT id FROM range(70000, 75000)");
    const expected = keptPositions(3n, 0.02, 75_000).filter((id) => id % 2 === 0);
    for (const source of ["t", "range(75000)"]) {
      const query = `SELECT id FROM (SELECT id FROM ${source}) TABLESAMPLE (2 PERCENT) REPEATABLE (3) WHERE id % 2 = 0`;
      expect(await textOf(await session.sql(query))).toBe(expected.join("\n"));
    }
  });
});
