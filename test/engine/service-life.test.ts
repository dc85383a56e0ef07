import { getEventListeners } from "node:events";
import { expect, test, vi } from "vitest";
import { collectGarbage } from "../../runtime/scheduling/node/heap.js";
import { observedSession } from "../embedding/support.js";
import { providerOf } from "./support.js";

async function pausedStream(spark, options) {
  const iterator = spark.range(1e9).stream(options)[Symbol.asyncIterator]();
  await iterator.next();
  return iterator;
}

/** Collects garbage until the check passes. */
const onceCollected = (check) => vi.waitFor(() => (collectGarbage(), check()), { timeout: 20_000 });

test("a stream that is dropped ends, and is reported once", async () => {
  const { spark, reports } = observedSession();
  const { signal } = new AbortController();
  const kept = await pausedStream(spark);
  await pausedStream(spark, { signal }).then(() => undefined);
  await onceCollected(() => expect(reports).toHaveLength(1));
  expect(reports[0].error).toBeUndefined();
  expect(getEventListeners(signal, "abort")).toEqual([]);
  expect((await kept.next()).done).toBe(false);
});

test("a stream that is aborted while paused is reported without another read", async () => {
  const { spark, reports } = observedSession();
  const controller = new AbortController();
  const iterator = await pausedStream(spark, controller);
  controller.abort("stop");
  await vi.waitFor(() => expect(reports.map(({ error }) => error)).toEqual(["stop"]));
  await expect(iterator.next()).rejects.toBe("stop");
  expect(reports).toHaveLength(1);
});

test("many queries on one signal share a listener, and all hear it", async () => {
  const { spark, reports } = observedSession();
  const controller = new AbortController();
  const streams = await Promise.all(Array.from({ length: 12 }, () => pausedStream(spark, controller)));
  await streams[0].return();
  expect(getEventListeners(controller.signal, "abort")).toHaveLength(1);
  controller.abort("stop");
  await vi.waitFor(() => expect(reports.filter(({ error }) => error === "stop")).toHaveLength(11));
  expect(streams).toHaveLength(12);
});

test.each([
  ["a syntax error", (spark) => spark.sql("SELEC")],
  ["a missing table", (spark) => spark.sql("SELECT * FROM missing")],
  ["a command", (spark) => spark.sql("SET a = b")],
  ["a failing query", (spark) => spark.range(1).selectExpr("1 / 0").collect()],
  ["an aborted signal", (spark) => spark.range(1).collect({ signal: AbortSignal.abort() })],
  ["damaged bytes", (spark) => spark.read.parquet(new Uint8Array(20))],
])("a loop of %s lets timers run", async (_, act) => {
  const { spark } = observedSession();
  await act(spark).catch(() => undefined);
  let hasFired = false;
  setTimeout(() => (hasFired = true), 1);
  for (let round = 0; round < 20_000 && !hasFired; round++) await act(spark).catch(() => undefined);
  expect(hasFired).toBe(true);
});

test("a closed session lets go of its tables", async () => {
  const { spark } = observedSession();
  await spark.sql("CREATE TABLE t AS SELECT 1 AS n");
  const table = new WeakRef(providerOf(spark.table("t")));
  await spark.close();
  await onceCollected(() => expect(table.deref() === undefined).toBe(true));
});
