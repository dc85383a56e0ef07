import { expect, test } from "vitest";
import { Session } from "../../../src/index.js";

test("a column selected from another DataFrame still answers to its alias, though Spark refuses that", async () => {
  const table = new Session().createDataFrame([{ k: 1 }]);
  const selected = table.alias("o").select(table.col("k"));
  expect(await selected.select("o.k").collect()).toEqual([{ k: 1 }]);
  expect(await selected.select("o.*").collect()).toEqual([{ k: 1 }]);
});
