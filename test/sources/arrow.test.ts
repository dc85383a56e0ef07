import { readFileSync } from "node:fs";
import {
  columnFromArray,
  getCompressionCodec,
  int32,
  tableFromArrays,
  tableFromColumns,
} from "@uwdata/flechette";
import { expect, test } from "vitest";
import { batchOfRows, rowsOf } from "../../runtime/columns/vector.js";
import { fromArrow, isArrowTable } from "../../src/sources/formats/arrow/from-arrow.js";
import { toArrow } from "../../src/sources/formats/arrow/to-arrow.js";
import { parseSchema } from "../../src/types/text/parse-type.js";
import { FLAT, NESTED, UNUSUAL } from "./expected.js";
import { fixture, read } from "./support.js";

const LAYOUTS = {
  schema:
    "large:string,view:string,runs:bigint,pairs:array<int>,windows:array<int>,day:date," +
    "span:interval day to second,second:timestamp",
  rows: [
    ["a", "short", 7n, [1, 2], [1], -1, 2_000_000n, 1_000_000n],
    [null, null, 7n, null, null, null, null, null],
    ["b", "longer than twelve bytes", null, [3, 4], [], 1, 0n, null],
  ],
};

test.each([
  ["flat-lz4.arrow", FLAT],
  ["flat-polars.arrow", FLAT],
  ["nested.arrows", NESTED],
  ["unusual.arrow", UNUSUAL],
  ["layouts.arrow", LAYOUTS],
])("reads %s", async (name, expected) => {
  expect(await read("arrow", fixture(name))).toEqual(expected);
  expect([getCompressionCodec(0), getCompressionCodec(1)]).toEqual([null, null]);
});

test.each(["flat-lz4.arrow", "nested.arrows"])("refuses %s cut short", async (name) => {
  await expect(read("arrow", readFileSync(fixture(name)).subarray(0, -40))).rejects.toThrow(
    /FAILED_READ_FILE.*cut short/,
  );
});

test("shares the arrays of a Flechette table", () => {
  const [ints, doubles] = [Int32Array.of(1, 2), Float64Array.of(0.5, 1.5)];
  const table = tableFromArrays({ ints, doubles, words: ["x", null] });
  const { schema, batches } = fromArrow(table);
  expect([isArrowTable(table), isArrowTable({ schema: [] })]).toEqual([true, false]);
  expect(schema.simpleString()).toBe("struct<ints:int,doubles:double,words:string>");
  expect(rowsOf(batches[0])).toEqual([
    [1, 0.5, "x"],
    [2, 1.5, null],
  ]);
  expect(batches[0].columns[0].values.buffer).toBe(ints.buffer);
  expect(batches[0].columns[1].values.buffer).toBe(doubles.buffer);
});

test("lines up columns that are cut into different chunks", () => {
  const column = (maxBatchRows) => columnFromArray([1, 2, 3, 4, 5], int32(), { maxBatchRows });
  const { batches } = fromArrow(tableFromColumns({ a: column(2), b: column(3) }));
  expect(batches.flatMap(rowsOf)).toEqual([1, 2, 3, 4, 5].map((value) => [value, value]));
});

test("reads a slice laid out as apache-arrow lays it out", () => {
  // Rows 1 and 2 of three. Bitmaps keep their first bit, and other buffers are cut.
  const slice = { length: 2, offset: 1, nullCount: 1, nullBitmap: Uint8Array.of(0b011) };
  const columns = [
    [
      { typeId: 2, bitWidth: 8, isSigned: false },
      { ...slice, values: Uint8Array.of(1, 200, 99).subarray(1) },
    ],
    [{ typeId: 6 }, { ...slice, values: Uint8Array.of(0b110) }],
    [
      { typeId: 5 },
      { ...slice, values: Buffer.from("abcd"), valueOffsets: Int32Array.of(0, 1, 3, 4).subarray(1) },
    ],
  ];
  const table = {
    numRows: 2,
    schema: { fields: columns.map(([type], index) => ({ name: `c${index}`, type })) },
    getChildAt: (index) => ({ data: [columns[index][1]] }),
  };
  expect(fromArrow(table).batches.flatMap(rowsOf)).toEqual([
    [200, true, "bc"],
    [null, null, null],
  ]);
});

test("makes a table that Flechette reads", () => {
  const schema = parseSchema("id BIGINT, price DECIMAL(5,2), tags ARRAY<STRING>");
  const batch = batchOfRows(
    ["long", "long", "object"],
    [
      [2n ** 62n, -150n, ["a", null]],
      [null, null, null],
    ],
  );
  expect(toArrow(schema, [batch]).toArray()).toEqual([
    { id: 2n ** 62n, price: -1.5, tags: ["a", null] },
    { id: null, price: null, tags: null },
  ]);
});

test.each(["clock", "huge", "either", "clocks", "any"].map((name, column) => [name, column]))(
  "the column %s cannot be read, and leaves the others readable",
  async (name, column) => {
    const readColumn = (index) => read("arrow", fixture("lacking.arrow"), {}, { columns: [index] });
    await expect(readColumn(column)).rejects.toThrow(new RegExp(`UNSUPPORTED_FEATURE.*\`${name}\``));
    expect((await readColumn(5)).rows).toEqual([[7n]]);
  },
);

test("columns of one name keep their own values", async () => {
  expect((await read("arrow", fixture("namesakes.arrow"), {}, { columns: [2, 0] })).rows).toEqual([
    [10n, 1n],
    [20n, 2n],
  ]);
});
