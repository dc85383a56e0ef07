import { expect, it } from "vitest";
import { Session } from "../../src/index.js";
import { textOf } from "../support/sql.js";

const ids = Array.from({ length: 20_000 }, (_, id) => id);
// The slot of a NULL holds 0, which lies outside the range of `far` and inside that of `near`.
const rows = ids.map((id) => ({
  id,
  near: id % 7 === 0 ? null : (id % 100) - 50,
  far: id % 5 === 0 ? null : (id % 1000) + 5_000_000,
  s: id % 3 === 0 ? null : `s${id % 10}`,
}));

const spark = new Session({ execution: "compiled", threads: 1 });
await spark.sql(`CREATE TABLE t AS SELECT id, if(id % 7 = 0, NULL, id % 100 - 50) AS near,
  if(id % 5 = 0, NULL, id % 1000 + 5000000) AS far, if(id % 3 = 0, NULL, concat('s', id % 10)) AS s,
  CAST(NULL AS INT) AS none FROM range(${ids.length})`);

it.each([
  ["near BETWEEN -3 AND 3", ({ near }) => near !== null && Math.abs(near) <= 3],
  ["near = 0", ({ near }) => near === 0],
  ["far < 5000300", ({ far }) => far !== null && far < 5_000_300],
  ["s = 's1'", ({ s }) => s === "s1"],
  ["coalesce(s, 's1') = 's1'", ({ s }) => s === "s1" || s === null],
  ["s IS NULL OR s = 's2'", ({ s }) => s === "s2" || s === null],
  ["none < 1", () => false],
  ["near IN (SELECT id * 9 FROM range(3))", ({ near }) => [0, 9, 18].includes(near)],
  [
    "s = 's1' AND far IN (SELECT id + 5000000 FROM range(99))",
    ({ s, far }) => s === "s1" && far !== null && far < 5_000_099,
  ],
])("a scan of nullable columns keeps the rows where %s", async (condition, holds) => {
  const kept = await textOf(await spark.sql(`SELECT id FROM t WHERE ${condition} ORDER BY id`));
  expect(kept).toBe(
    rows
      .filter(holds)
      .map(({ id }) => id)
      .join("\n"),
  );
});

it("calls a function of the user once for each row, though a large grouping surveys its keys", async () => {
  const small = new Session({
    execution: "compiled",
    threads: 1,
    config: { "spark.tungstite.morselRows": "32" },
  });
  let calls = 0;
  small.udf.register("counted", () => ++calls > 0, "boolean");
  await small.sql("CREATE TABLE t AS SELECT id FROM range(9000)");
  const groups = await small.sql("SELECT id * 7, count(*) FROM t WHERE counted(id) GROUP BY 1");
  expect([(await groups.collect()).length, calls]).toEqual([9000, 9000]);
});
