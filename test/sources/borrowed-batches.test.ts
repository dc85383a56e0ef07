import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { folderWith } from "./support.js";

async function sessionOver(rowCount, rowGroupSize) {
  const ids = Array.from({ length: rowCount }, (_, row) => row);
  const columnData = [
    { name: "id", type: "INT32", data: ids },
    { name: "tag", type: "STRING", data: ids.map((id) => (id % 7 === 0 ? null : `t${id % 11}`)) },
  ];
  const path = join(folderWith(), "rows.parquet");
  writeFileSync(path, new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize })));
  const spark = new Session({ threads: 1, execution: "compiled" });
  (await spark.read.parquet(path)).createOrReplaceTempView("t");
  const rowsOf = async (sql) => (await spark.sql(sql)).collect({ rows: "arrays" });
  return { spark, rowsOf };
}

test("rows that outlive their row group are not overwritten by the next", async () => {
  const { spark, rowsOf } = await sessionOver(120_000, 20_000);
  (await (await spark.sql("SELECT * FROM t")).cache()).createOrReplaceTempView("kept");
  const tagOf = (id) => (id % 7 === 0 ? null : `t${id % 11}`);
  const all = Array.from({ length: 120_000 }, (_, id) => [id, tagOf(id)]);
  for (const sql of [
    "SELECT * FROM t",
    "SELECT * FROM t ORDER BY id",
    "SELECT * FROM t LIMIT 120000",
    "SELECT a.id, b.tag FROM t a JOIN t b ON a.id = b.id ORDER BY 1",
    "SELECT * FROM kept",
  ]) {
    expect(JSON.stringify(await rowsOf(sql)) === JSON.stringify(all), sql).toBe(true);
  }
});

test("long row groups, which pause, may be read by several queries at once", async () => {
  const { rowsOf } = await sessionOver(420_000, 420_000);
  const sql = "SELECT CAST(sum(id) AS DOUBLE), CAST(count(tag) AS INT) FROM t";
  const expected = [[(420_000 * 419_999) / 2, 360_000]];
  expect(await Promise.all([rowsOf(sql), rowsOf(sql)])).toEqual([expected, expected]);
}, 30_000);
