import { describe, expect, it } from "vitest";
import { observedSession, rowsOf } from "./support.js";

const ALL = "range(1000000000000)";
const SOME = "range(30000)";

/** None of these ends by itself, so each passes only if timers fire while it runs, and it heeds the signal. */
const ENDLESS = {
  "a scan": `SELECT max(id % 7) FROM ${ALL}`,
  "an exploding join": `SELECT max(a.id ^ b.id ^ c.id) FROM ${SOME} a, ${SOME} b, ${SOME} c`,
  "generators in a row": `SELECT max(x ^ y) FROM range(100)
    LATERAL VIEW explode(sequence(id, 100000)) AS x LATERAL VIEW explode(sequence(id, 100000)) AS y`,
  "a sort": `SELECT id FROM ${ALL} ORDER BY hex(id)`,
  "a window": `SELECT rank() OVER (PARTITION BY id % 1000 ORDER BY -id) FROM ${ALL}`,
  "an aggregation": `SELECT id * 3, count(*) FROM ${ALL} GROUP BY 1`,
  "the building of rows": `SELECT * FROM ${ALL}`,
};

describe.each(["compiled", "interpreted"])("%s", (execution) => {
  it.each(Object.keys(ENDLESS))("a signal stops %s", async (name) => {
    const { spark, reports } = observedSession({ execution });
    const frame = await spark.sql(ENDLESS[name]);
    const signal = AbortSignal.timeout(60);
    expect(await frame.collect({ signal }).catch((error) => error)).toBe(signal.reason);
    expect(reports).toHaveLength(1);
  });

  it("a signal stops cache()", async () => {
    const frame = await observedSession({ execution }).spark.sql(`SELECT hex(id) FROM ${ALL}`);
    await expect(frame.cache({ signal: AbortSignal.timeout(30) })).rejects.toMatchObject({
      name: "TimeoutError",
    });
  });

  it("a stream works only as far as it is read, and ends when the reader leaves", async () => {
    const { spark, reports } = observedSession({ execution });
    const reader = (await spark.sql(`SELECT id + 1 FROM ${ALL}`)).stream()[Symbol.asyncIterator]();
    await reader.next();
    await new Promise((resolve) => setTimeout(resolve, 50));
    await reader.return();
    expect(reports).toMatchObject([{ error: undefined }]);
    expect(reports[0].rows).toBeLessThan(100_000);
  });

  it("small queries finish while large ones run, and close() cancels those", async () => {
    const { spark } = observedSession({ execution });
    const large = [1, 2, 3].map(() => rowsOf(spark, ENDLESS["a scan"]).catch((error) => error.errorClass));
    const counts = [1000, 2000, 3000, 4000];
    const small = counts.map((count) =>
      rowsOf(spark, "SELECT count(*) FROM range(:count) WHERE id % 2 = 0", { count }),
    );
    expect(await Promise.all(small)).toEqual(counts.map((count) => [[count / 2]]));
    await spark.close();
    expect(await Promise.all(large)).toEqual(Array(3).fill("INVALID_HANDLE.SESSION_CLOSED"));
  });
});

it("short queries that follow each other let the event loop turn", async () => {
  const { spark } = observedSession({ execution: "compiled" });
  let hasFired = false;
  setTimeout(() => (hasFired = true));
  for (let count = 0; !hasFired && count < 20_000; count++) await rowsOf(spark, "SELECT 1");
  expect(hasFired).toBe(true);
});

it("a signal stops rows that turn slow after many quick ones", async () => {
  const { spark } = observedSession({ execution: "compiled" });
  const controller = new AbortController();
  let slowRows = 0;
  const pause = (id) => {
    if (id < 200_000) return 0;
    if (slowRows++ === 0) setTimeout(() => controller.abort());
    return Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2).length;
  };
  spark.udf.register("pause", pause, "int");
  const frame = await spark.sql("SELECT sum(pause(id)) FROM range(300000)");
  await expect(frame.collect({ signal: controller.signal })).rejects.toMatchObject({ name: "AbortError" });
  expect(slowRows).toBeLessThan(200);
});
