import { expect, it } from "vitest";
import { observedSession, rowsOf } from "./support.js";

const listOf = (count, item) => Array.from({ length: count }, (_, index) => item(index));

it("lets the event loop turn, and notices the signal, while it reads a long statement", async () => {
  const { spark } = observedSession();
  const text = `SELECT 1 IN (${listOf(300_000, (n) => n)})`;
  const controller = new AbortController();
  const reason = new Error("enough");
  setImmediate(() => controller.abort(reason));
  await expect(spark.sql(text, {}, { signal: controller.signal })).rejects.toBe(reason);
});

it("tells long lists apart by their values", async () => {
  const { spark } = observedSession();
  const count = (items) => `count_if(s IN (${[...items, ...listOf(10, (n) => `'p${n}'`)]}))`;
  const counts = [["'a,b'"], ["'a'", "'b'"], ["'null'"], ["NULL"]].map(count);
  const text = `SELECT ${counts} FROM VALUES ('a'), ('b'), ('a,b'), ('null') AS t(s)`;
  expect(await rowsOf(spark, text)).toEqual([[1, 2, 1, 0]]);
});

it("gives like calls their own constants", async () => {
  const { spark } = observedSession();
  const text = "SELECT round(x, 1), round(x, 2), s = 'a', s = 'b' FROM VALUES (1.256D, 'b') AS t(x, s)";
  expect(await rowsOf(spark, text)).toEqual([[1.3, 1.26, false, true]]);
});
