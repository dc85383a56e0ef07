import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parquetMetadata, parquetReadObjects, readColumnIndex, readOffsetIndex } from "hyparquet";
import { expect, test } from "vitest";
import { createPool } from "../../runtime/columns/string-pool.js";
import { createVector } from "../../runtime/columns/vector.js";
import { Session } from "../../src/index.js";
import { writeBatches } from "../../src/sources/files/index.js";
import { parseSchema } from "../../src/types/text/parse-type.js";
import { context, folderWith, read, write } from "./support.js";

const parsers = { stringFromBytes: (bytes) => Buffer.from(bytes).toString("hex") };
const hex = (text) => Buffer.from(text).toString("hex");

/** As another library reads it. */
function inspect(path) {
  const file = new Uint8Array(readFileSync(path)).buffer;
  const metadata = parquetMetadata(file, { parsers });
  const leaves = metadata.schema.filter(({ type }) => type !== undefined);
  const at = (offset) => ({ view: new DataView(file, Number(offset)), offset: 0 });
  const chunks = metadata.row_groups[0].columns.map((chunk, ordinal) => ({
    ...chunk.meta_data,
    pages: readOffsetIndex(at(chunk.offset_index_offset)).page_locations,
    index:
      chunk.column_index_offset && readColumnIndex(at(chunk.column_index_offset), leaves[ordinal], parsers),
  }));
  return { file, chunks, rowCounts: metadata.row_groups.map(({ num_rows }) => Number(num_rows)) };
}

async function chunkOf(type, values) {
  const path = join(folderWith(), "out.parquet");
  const rows = values.map((value) => [value]);
  await write("parquet", path, `v ${type}`, rows);
  expect((await read("parquet", path)).rows).toEqual(rows);
  return inspect(path).chunks[0];
}

test.each([
  ["int", [3, null, -7, 5], -7, 5],
  ["boolean", [true, null, false], false, true],
  ["bigint", [2n ** 31n, 1n, -(2n ** 63n), 2n ** 31n - 1n], -(2n ** 63n), 2n ** 31n],
  ["decimal(38,0)", [2n ** 64n, -1n, 2n ** 63n, -(2n ** 70n)], -(2 ** 70), 2 ** 64],
  ["double", [0, 0], -0, 0],
  ["float", [-0, -0], -0, 0],
  ["double", [1, -Infinity, null], -Infinity, 1],
  ["string", ["z", "é", "", "😀", "\uffff"], "", hex("😀")],
  ["string", ["a".repeat(100)], hex("a".repeat(64)), hex(`${"a".repeat(63)}b`)],
  ["string", [`a${"é".repeat(50)}`], hex(`a${"é".repeat(31)}`), hex(`a${"é".repeat(30)}ê`)],
  ["string", [`a${"\x7f¿".repeat(50)}`], hex(`a${"\x7f¿".repeat(21)}`), hex("b")],
  ["binary", [new Uint8Array(70).fill(255, 1)], `00${"ff".repeat(63)}`, "01"],
])("the range of a %s column covers its values (%#)", async (type, values, least, greatest) => {
  const { statistics, index } = await chunkOf(type, values);
  expect([statistics.min_value, statistics.max_value]).toEqual([least, greatest]);
  expect([index.min_values, index.max_values]).toEqual([[least], [greatest]]);
  expect(statistics.null_count).toBe(BigInt(values.filter((value) => value === null).length));
});

test("a shortened bound says that it is not a value", async () => {
  const { statistics } = await chunkOf("string", ["a", "b".repeat(65)]);
  expect(statistics).toMatchObject({ is_min_value_exact: true, is_max_value_exact: false });
});

test.each([
  ["double", [NaN, 1]],
  ["float", [1, 2, NaN]],
  ["double", Array.from({ length: 20_000 }, (_, row) => (row === 19_999 ? NaN : row % 3))],
  ["binary", [new Uint8Array(70).fill(255)]],
])("no range is given where it would mislead (%#)", async (type, values) => {
  const { statistics, index } = await chunkOf(type, values);
  expect([statistics.min_value, statistics.max_value, index]).toEqual([undefined, undefined, undefined]);
});

test("values that repeat get a dictionary, which tells 0 from -0", async () => {
  const encodingsOf = async (type, valueAt) =>
    (
      await chunkOf(
        type,
        Array.from({ length: 500 }, (_, row) => valueAt(row)),
      )
    ).encodings;
  expect(await encodingsOf("double", (row) => [0, -0, null][row % 3])).toContain("RLE_DICTIONARY");
  expect(await encodingsOf("decimal(30,0)", (row) => BigInt(row >> 6) << 64n)).toContain("RLE_DICTIONARY");
  expect(await encodingsOf("string", (row) => "x".repeat(row % 37))).toContain("RLE_DICTIONARY");
  expect(await encodingsOf("string", (row) => `${row}`)).not.toContain("RLE_DICTIONARY");
});

test("the page indexes of a stored table point at whole rows and cover them", async () => {
  const path = join(folderWith(), "out.parquet");
  const spark = new Session({ threads: 1 });
  const frame = await spark.sql(`
    SELECT if(id < 17000, NULL, int(id DIV 100)) AS late,
      if(id % 11 = 0, NULL, transform(sequence(0, int(id % 3)), n -> named_struct('v', int(id) + n))) AS list
    FROM range(20000)`);
  await (await frame.cache()).write.parquet(path);
  const { file, chunks } = inspect(path);
  const [late, list] = chunks;
  expect(late.index).toMatchObject({ null_pages: [true, false], null_counts: [16_384n, 616n] });
  expect([late.index.min_values[1], late.index.max_values[1]]).toEqual([170, 199]);

  const rows = await parquetReadObjects({ file });
  const listOf = (id) => (id % 11 === 0 ? [] : [id, id + 1, id + 2].slice(0, 1 + (id % 3)));
  expect(rows.map((row) => (row.list ?? []).map(({ v }) => v).join())).toEqual(
    rows.map((_, id) => listOf(id).join()),
  );
  expect(list.pages).toHaveLength(3);
  const starts = [...list.pages.map((page) => Number(page.first_row_index)), 20_000];
  for (const page of list.pages.keys()) {
    const values = Array.from({ length: starts[page + 1] - starts[page] }, (_, row) =>
      listOf(starts[page] + row),
    ).flat();
    expect([list.index.min_values[page], list.index.max_values[page]]).toEqual([
      Math.min(...values),
      Math.max(...values),
    ]);
  }
  const last = list.pages.at(-1);
  expect(last.offset + BigInt(last.compressed_page_size)).toBe(
    list.data_page_offset + list.total_compressed_size,
  );
});

/** Rows of a partition number and one string of a megabyte. */
function writeHeavyRows(path, partitionsOfBatches, options) {
  const pool = createPool(new Uint8Array(2 ** 20).fill(0x61), Int32Array.of(0, 2 ** 20), true);
  async function* batches() {
    for (const partitions of partitionsOfBatches) {
      const { length } = partitions;
      const text = createVector("string", new Int32Array(length), null, pool);
      yield { length, columns: [createVector("int", Int32Array.from(partitions)), text] };
    }
  }
  return writeBatches("parquet", path, parseSchema("p int, s string"), batches(), options, context);
}

test("a row group of long values ends early", async () => {
  const path = join(folderWith(), "out.parquet");
  await writeHeavyRows(path, [new Array(200).fill(0)], {});
  const { rowCounts } = inspect(path);
  expect(Math.max(...rowCounts)).toBeLessThanOrEqual(128);
  expect(rowCounts.reduce((sum, count) => sum + count)).toBe(200);
});

test("partitions do not all hold their rows until the end", async () => {
  const path = join(folderWith(), "out");
  const partitions = Array.from({ length: 200 }, (_, row) => row % 5);
  await writeHeavyRows(path, [partitions, [0, 1, 2, 3, 4]], { partitionBy: "p" });
  const rowCounts = [0, 1, 2, 3, 4].map((partition) => {
    const folder = join(path, `p=${partition}`);
    return inspect(join(folder, readdirSync(folder)[0])).rowCounts;
  });
  expect(rowCounts.map(String).sort()).toEqual(["40,1", "40,1", "41", "41", "41"]);
});
