/** Work that is cut into steps only when it is large gives the same answers as when it is small. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import {
  addValue,
  Distribution,
  emptySample,
  rankedSample,
} from "../../runtime/kernels/statistics/distribution.js";
import { folderWith } from "../sources/support.js";
import { observedSession, rowsOf } from "./support.js";

const scattered = (index) => (index * 48_271) % 1_000_003;

it.each([
  ["distinct values", scattered],
  ["rising values", (index) => index],
  ["ties", (index) => scattered(index) % 500],
  ["infinities and NaN", (index) => [NaN, Infinity, -Infinity][scattered(index) % 10] ?? index],
])("percentiles of a large group of %s", (_, valueAt) => {
  const values = Float64Array.from({ length: 600_001 }, (_, index) => valueAt(index));
  const sample = values.reduce((state, value) => addValue(state, value), emptySample());
  const sorted = values.toSorted();
  const fractions = [0, 0.25, 0.5, 0.875, 1, 0.125, 0.75];
  const expected = fractions.map((fraction) => sorted[fraction * 600_000]);
  const together = new Distribution(rankedSample(sample), true);
  expect(fractions.map((fraction) => together.continuous(fraction))).toEqual(expected);
  expect(
    fractions.map((fraction) => new Distribution(rankedSample(sample), false).continuous(1 - fraction)),
  ).toEqual(expected);
});

describe.each(["compiled", "interpreted"])("%s", (execution) => {
  it("a window aggregate pauses within long frames", async () => {
    const rows = await rowsOf(
      observedSession({ execution }).spark,
      `SELECT id, min(text) OVER (ORDER BY id ROWS BETWEEN 2 PRECEDING AND 9000 FOLLOWING), max(text) OVER ()
       FROM (SELECT id, string(id + 10000) AS text FROM range(20000)) ORDER BY id`,
    );
    expect(rows).toEqual(
      Array.from({ length: 20_000 }, (_, id) => [id, String(Math.max(0, id - 2) + 10_000), "29999"]),
    );
  });
});

it("a sort keeps many computed strings, NULLs among them", async () => {
  const rows = await rowsOf(
    observedSession().spark,
    "SELECT id, if(id % 7 = 0, NULL, concat('é', id + 100000)) AS text FROM range(300000) ORDER BY text DESC, id",
  );
  const ids = Array.from({ length: 300_000 }, (_, id) => id);
  const expected = [
    ...ids
      .filter((id) => id % 7 !== 0)
      .map((id) => `${id},é${id + 100_000}`)
      .reverse(),
    ...ids.filter((id) => id % 7 === 0).map((id) => `${id},`),
  ];
  expect(rows.join("\n") === expected.join("\n")).toBe(true);
});

it.each(["parquet", "arrow", "json"])("%s files of many batches and nested values", async (format) => {
  const { spark } = observedSession();
  const path = join(folderWith(), `rows.${format}`);
  const frame = await spark.sql(
    "SELECT id, array(id, NULL) AS pair, if(id % 3 = 0, NULL, binary(string(id))) AS bytes FROM range(140000)",
  );
  const digest = (rows) => rows.selectExpr("count(*)", "sum(hash(id, pair, bytes))").collect();
  await frame.write[format](path);
  const read = await spark.read[format](path, { schema: frame.schema });
  expect(await digest(read)).toEqual(await digest(frame));
});

it("files that are decoded at once do not share their scratch memory", async () => {
  const { spark } = observedSession();
  const lines = (factor) => Array.from({ length: 100_000 }, (_, id) => `{"a":[${id * factor}]}`).join("\n");
  const folder = folderWith({ "1.json": lines(1), "2.json": lines(2), "3.json": lines(3) });
  const sums = [1, 2, 3].map(async (factor) => {
    const frame = await spark.read.json(join(folder, `${factor}.json`));
    return (await frame.selectExpr("sum(a[0]) AS sum").first({ values: "plain" })).sum;
  });
  expect(await Promise.all(sums)).toEqual([1, 2, 3].map((factor) => factor * 4_999_950_000));
});

it("a signal stops the inference of types", async () => {
  const bytes = new TextEncoder().encode("1.5,2020-01-01\n".repeat(4_000_000));
  const signal = AbortSignal.timeout(20);
  const opening = observedSession().spark.read.csv(bytes, { inferSchema: true, signal });
  expect(await opening.catch((error) => error)).toBe(signal.reason);
});

it.each(["csv", "parquet"])("a signal stops a write of %s, which leaves nothing", async (format) => {
  const folder = folderWith();
  const signal = AbortSignal.timeout(100);
  const writing = observedSession().spark.range(1e12).write[format](join(folder, "rows"), { signal });
  expect(await writing.catch((error) => error)).toBe(signal.reason);
  expect(readdirSync(folder)).toEqual([]);
});
