import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openSource } from "../../src/sources/files/index.js";
import { FLAT, NESTED, UNUSUAL } from "./expected.js";
import { context, days, fixture, folderWith, micros, read, scan, write } from "./support.js";

const readFixture = (name, options = {}, request = {}) =>
  read("parquet", fixture(`${name}.parquet`), options, request);

describe("files from other writers", () => {
  test.each([
    ["flat-snappy", FLAT],
    ["flat-fallback-gzip", FLAT],
    ["flat-plain-v2-lz4", FLAT],
    ["flat-int96-brotli", FLAT],
    ["flat-delta-zstd", FLAT],
    ["flat-duckdb", FLAT],
    ["flat-duckdb-v2", FLAT],
    ["flat-polars", FLAT],
    ["nested", NESTED],
    ["nested-v2", NESTED],
    ["nested-duckdb", NESTED],
    ["unusual", UNUSUAL],
  ])("%s", async (name, expected) => {
    expect(await readFixture(name)).toEqual(expected);
  });

  test("DuckDB's UUID and INTERVAL", async () => {
    expect((await readFixture("unusual-duckdb")).rows).toEqual([
      ["00112233-4455-6677-8899-aabbccddeeff", { months: 1, days: 2, microseconds: 3_000_000n }],
    ]);
  });

  test("Spark's INT96 and intervals", async () => {
    expect(await readFixture("spark")).toEqual({
      schema:
        "early:timestamp,wall:timestamp_ntz,amount:decimal(22,2),months:interval year to month," +
        "days:array<interval day>,lookup:map<string,struct<a:tinyint>>",
      rows: [
        [
          micros("1500-01-02T03:04:05Z") + 6n,
          micros("2024-02-29T12:00:00Z"),
          -1234567890123456789012n,
          14,
          [86_400_000_000n],
          { keys: ["k"], values: [[1]] },
        ],
      ],
    });
  });

  test("Spark's legacy lists, in Hadoop's LZ4", async () => {
    expect((await readFixture("spark-legacy")).rows).toEqual([
      [[1, 2], [1, null], [[1]], [[1], [2, 3]], { keys: [1], values: ["x"] }, -15n],
    ]);
  });

  test("columns of one name keep their own values and statistics", async () => {
    const bounds = [{ column: 2, operator: ">", values: [5n] }];
    expect((await readFixture("namesakes", { mergeSchema: true }, { columns: [2, 0], bounds })).rows).toEqual(
      [
        [10n, 1n],
        [20n, 2n],
      ],
    );
  });

  test("a VARIANT is not shown as its parts", async () => {
    expect(await readFixture("spark-variant", {}, { columns: [2] })).toEqual({
      schema: "any:binary,many:array<binary>,id:int",
      rows: [[7]],
    });
    await expect(readFixture("spark-variant")).rejects.toThrow(/UNSUPPORTED_FEATURE.*VARIANT.*`any`/);
    await expect(readFixture("spark-variant", {}, { columns: [1] })).rejects.toThrow(/VARIANT.*`many/);
  });

  test("a column that cannot be read leaves the others readable", async () => {
    await expect(readFixture("with-time")).rejects.toThrow(/UNSUPPORTED_FEATURE.*TIME.*clock/);
    expect((await readFixture("with-time", {}, { columns: [0] })).rows).toEqual([[1n]]);
    await expect(readFixture("spark-hybrid")).rejects.toThrow(/UNSUPPORTED_FEATURE.*hybrid calendar/);
    expect((await readFixture("spark-hybrid", {}, { columns: [1] })).rows).toEqual([[days("2000-01-01")]]);
  });
});

test("values go into the narrowest arrays, and dictionaries are kept", async () => {
  const source = await openSource("parquet", fixture("flat-snappy.parquet"), {}, context);
  const [{ columns }] = await scan(source, { columns: [4, 5, 6, 14, 9] });
  expect(columns.map(({ values }) => values.constructor)).toEqual([
    Int16Array,
    Float64Array,
    BigInt64Array,
    Int32Array,
    Uint8Array,
  ]);
  expect(columns[0]).toMatchObject({ min: -5, max: 4 });
  expect(columns[4].pool).toMatchObject({ size: 5, distinct: true });
});

describe("row groups that a bound rules out are skipped", () => {
  // The file's groups start at rows 0, 50 and 100.
  test.each([
    [0, "=", 50, [50]],
    [0, "<", 50, [0]],
    [0, "<=", 50, [0, 50]],
    [0, ">", 99, [100]],
    [0, ">=", 99, [50, 100]],
    [0, ">", 139, []],
    [5, ">", 0n, [50, 100]],
    [8, "<", 0, [0]],
    [8, ">", 1000, [0, 50, 100]],
    [10, ">=", "this is row 50", [0, 50]],
    [12, "<", -7000, []],
    [13, ">", 4n * 10n ** 14n, [100]],
    [14, "=", -20n * 1001n, [50]],
    [16, ">", 29n * 10n ** 35n + 98n, [50, 100]],
  ])("column %i %s %s", async (column, operator, value, starts) => {
    const source = await openSource("parquet", fixture("flat-snappy.parquet"), {}, context);
    const batches = await scan(source, { columns: [0], bounds: [{ column, operator, values: [value] }] });
    expect(batches.map(({ columns }) => columns[0].values[0])).toEqual(starts);
  });
});

describe("schemas", () => {
  test("a declared one picks columns by name, widens them and fills in the missing", async () => {
    const { rows } = await readFixture("flat-snappy", {
      schema: "TINY BIGINT, absent STRING, dec9 DECIMAL(12,3)",
    });
    expect(rows[0]).toEqual([-128n, null, -700700n]);
    expect((await readFixture("nested", { schema: "point STRUCT<y: INT, x: BIGINT>" })).rows[0]).toEqual([
      [null, 1n],
    ]);
  });

  test("one that would lose values is refused", async () => {
    await expect(readFixture("flat-snappy", { schema: "wide INT" })).rejects.toThrow(
      /DATA_TYPE_MISMATCH.*`wide` is BIGINT, not INT/,
    );
  });

  test("mergeSchema takes the columns of every file", async () => {
    const folder = folderWith();
    await write("parquet", join(folder, "1.parquet"), "a INT", [[1]]);
    await write("parquet", join(folder, "2.parquet"), "b STRING, a BIGINT", [["x", 2n]]);
    expect(await read("parquet", folder, { mergeschema: "true" })).toEqual({
      schema: "a:bigint,b:string",
      rows: [
        [1n, null],
        [2n, "x"],
      ],
    });
  });
});

test.each([
  ["an empty file", () => Buffer.alloc(0), /too short/],
  ["text", () => Buffer.from("a,b\n1,2\n3,4\n5,6\n"), /not a Parquet file/],
  ["a truncated file", (bytes) => bytes.subarray(0, 5000), /cut short/],
  [
    "a file without its middle",
    (bytes) => Buffer.concat([bytes.subarray(0, 100), bytes.subarray(-7000)]),
    /outside the file/,
  ],
  [
    "an absurd footer length",
    (bytes) => bytes.fill(0x7f, bytes.length - 8, bytes.length - 4),
    /longer than the file/,
  ],
])("%s is refused", async (_, damage, message) => {
  const failure = read("parquet", damage(readFileSync(fixture("flat-snappy.parquet"))));
  await expect(failure).rejects.toMatchObject({
    errorClass: "FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER",
    message: expect.stringMatching(message),
  });
});

test("a page that claims an absurd size is refused before it is decompressed", async () => {
  // The first page header starts at byte 4, with a byte for its type and a varint for each of its two lengths.
  const bytes = readFileSync(fixture("flat-snappy.parquet"));
  const afterVarint = (start) => start + bytes.subarray(start).findIndex((byte) => byte < 0x80) + 1;
  const bodyLengthStart = afterVarint(7) + 1;
  const twoGigabytes = Uint8Array.of(0xfe, 0xff, 0xff, 0xff, 0x0f);
  const growth = twoGigabytes.length - (afterVarint(7) - 7);
  // The body shrinks by as much as the header grows, so that all else stays in place. Its length is doubled.
  bytes[bodyLengthStart] -= 2 * growth;
  const parts = [
    bytes.subarray(0, 7),
    twoGigabytes,
    bytes.subarray(afterVarint(7), 40),
    bytes.subarray(40 + growth),
  ];
  await expect(read("parquet", Buffer.concat(parts))).rejects.toThrow(/claims an impossible size/);
});
