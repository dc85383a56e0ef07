import { expect, test } from "vitest";
import { EXECUTIONS, textOf } from "../support/sql.js";
import { column, providerOf, sessionAfter } from "./support.js";

const chunksOf = (frame) => providerOf(frame).lastSeen.chunks;

function retainedBytes(frame) {
  const vectors = chunksOf(frame).flatMap(({ batches }) => batches.flatMap(({ columns }) => columns));
  const arrays = vectors.flatMap(({ values, nulls, pool }) => [values, nulls, pool?.bytes, pool?.offsets]);
  const buffers = new Set(arrays.map((array) => array?.buffer));
  return [...buffers].reduce((bytes, buffer) => bytes + (buffer?.byteLength ?? 0), 0);
}

test("appends leave a large chunk alone, and their own chunks merge in order", async () => {
  const spark = await sessionAfter(["CREATE TABLE t AS SELECT id, 'old' AS s FROM range(100000)"]);
  const [loaded] = chunksOf(spark.table("t"));
  for (let start = 100_000; start < 106_000; start += 100) {
    await spark.sql(`INSERT INTO t SELECT id, concat('new ', id) FROM range(${start}, ${start + 100})`);
  }
  const chunks = chunksOf(spark.table("t"));
  expect(chunks[0]).toBe(loaded);
  expect(chunks.flatMap(({ batches }) => batches).length).toBeLessThan(7);
  const added = Array.from({ length: 6000 }, (_, index) => `new ${100_000 + index}`);
  expect(await column(spark, "SELECT s FROM t WHERE id >= 100000")).toEqual(added);
});

test.each(EXECUTIONS)("chunks with other layouts and pools are one table (%s)", async (execution) => {
  const spark = await sessionAfter(
    [
      "CREATE TABLE t AS SELECT id % 2 AS n, if(id % 2 = 0, 'x', 'y') AS s FROM range(80000)",
      "INSERT INTO t SELECT 9223372036854775807, if(id % 2 = 0, 'z', 'x') FROM range(2000)",
      "INSERT INTO t VALUES (NULL, 'y'), (-1, NULL)",
    ],
    { execution },
  );
  expect(chunksOf(spark.table("t"))).toHaveLength(3);
  expect(
    await textOf(await spark.sql("SELECT s, count(*), count(n), max(n) FROM t GROUP BY s ORDER BY s")),
  ).toBe(
    "NULL\t1\t1\t-1\nx\t41000\t41000\t9223372036854775807\ny\t40001\t40000\t1\nz\t1000\t1000\t9223372036854775807",
  );
  expect(await column(spark, "SELECT count(*) FROM t JOIN VALUES (-1L), (1L) AS k(n) USING (n)")).toEqual([
    40_001,
  ]);
});

test("a few rows that are kept do not keep their source", async () => {
  const spark = await sessionAfter([
    "CREATE TABLE big AS SELECT nullif(id, 0) AS id, lpad(id % 500, 100, 'x') AS s FROM range(20000)",
    "CREATE TABLE first AS SELECT * FROM big LIMIT 1",
    "CREATE TABLE alike AS SELECT s FROM big WHERE id % 500 < 10",
  ]);
  expect(retainedBytes(spark.table("first"))).toBeLessThan(200);
  expect(retainedBytes(spark.table("alike"))).toBeLessThan(2000);
  expect(retainedBytes(await spark.table("big").where("id = 7").cache())).toBeLessThan(200);
  expect(retainedBytes(await spark.table("big").limit(1).cache())).toBeLessThan(200);
  expect(await column(spark, "SELECT s FROM first")).toEqual(["0".padStart(100, "x")]);
});
