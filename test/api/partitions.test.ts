import { expect, test } from "vitest";
import { desc } from "../../src/functions.js";
import { expectFailure, linesOf, openSession } from "./support.js";

const spark = openSession();

test("there is one partition", async () => {
  const frame = spark.range(3).repartition(4).repartition(2, "id").repartition("id").coalesce(1);
  expect(await linesOf(frame.sortWithinPartitions(desc("id")))).toEqual(["2", "1", "0"]);
  await expectFailure(() => frame.repartition(2, "idd"), "UNRESOLVED_COLUMN");
  await expectFailure(() => frame.coalesce(0), "INVALID_PARAMETER_VALUE");
});

test.each([
  [3, 0],
  [3, 5],
  [0, 2],
  [300_000, 2],
  [300_000, 100_001],
])("the tail of %i rows, %i long", async (length, count) => {
  const rows = await spark.range(length).tail(count, { rows: "arrays", values: "plain" });
  const start = Math.max(0, length - count);
  expect(rows.length).toBe(length - start);
  expect(rows.every(([id], index) => id === start + index)).toBe(true);
});

test("a misspelt option of an action is refused", () =>
  expectFailure(() => spark.range(1).collect({ value: "plain" }), "INVALID_PARAMETER_VALUE", "`values`"));
