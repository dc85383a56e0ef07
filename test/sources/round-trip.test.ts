import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ArrayType, MapType, STRING, StructType } from "../../src/types/data-type.js";
import { parseDataType } from "../../src/types/text/parse-type.js";
import { folderWith, read, write } from "./support.js";

const long = (bits) => fc.bigInt(-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n);
const decimal = (digits) =>
  fc.oneof(long(8), fc.bigInt(1n - 10n ** BigInt(digits), 10n ** BigInt(digits) - 1n));
// The years 1 to 9999.
const instant = fc.oneof(long(52), fc.bigInt(-62_135_596_800_000_000n, 253_402_300_799_999_999n));
const awkward = fc.constantFrom(
  '"',
  "\\",
  ",",
  ";",
  "\n",
  "\r",
  "\t",
  " ",
  "é",
  "😀",
  "\ufeff",
  "\0",
  "a",
  "1",
);

const VALUES = {
  boolean: fc.boolean(),
  tinyint: long(8).map(Number),
  smallint: long(16).map(Number),
  int: long(32).map(Number),
  bigint: fc.oneof(long(32), long(54), long(64)),
  float: fc.oneof(fc.float(), fc.constantFrom(0, -0, NaN)),
  double: fc.oneof(
    fc.double(),
    fc.constantFrom(0, -0, NaN),
    fc.integer().map((cents) => cents / 100),
  ),
  "decimal(9,2)": decimal(9),
  "decimal(18,18)": decimal(18),
  "decimal(19,0)": decimal(19),
  "decimal(38,6)": decimal(38),
  string: fc.string({ unit: awkward }),
  date: fc.integer({ min: -719_162, max: 2_932_896 }),
  timestamp: instant,
  timestamp_ntz: instant,
  "interval year to month": long(32).map(Number),
  "interval day to second": long(64),
  binary: fc.uint8Array(),
};

const nullable = (values) => fc.option(values, { freq: 4 });
const atomOf = (names) =>
  fc.constantFrom(...names).map((name) => ({ type: parseDataType(name), values: VALUES[name] }));

function structOf(fields) {
  return {
    type: new StructType(
      fields.map(({ type }, index) => ({ name: `c${index}`, dataType: type, nullable: true })),
    ),
    values: fc.tuple(...fields.map(({ values }) => nullable(values))),
  };
}

function columnOf(depth) {
  const atom = atomOf(Object.keys(VALUES));
  if (depth === 0) return atom;
  const inner = columnOf(depth - 1);
  const entries = (values) =>
    fc.uniqueArray(fc.tuple(VALUES.string, nullable(values)), { maxLength: 3, selector: ([key]) => key });
  return fc.oneof(
    { arbitrary: atom, weight: 3 },
    inner.map(({ type, values }) => ({
      type: new ArrayType(type),
      values: fc.array(nullable(values), { maxLength: 3 }),
    })),
    inner.map(({ type, values }) => ({
      type: new MapType(STRING, type),
      values: entries(values).map((pairs) => ({
        keys: pairs.map(([key]) => key),
        values: pairs.map(([, value]) => value),
      })),
    })),
    fc.array(inner, { minLength: 1, maxLength: 2 }).map(structOf),
  );
}

const flatColumn = atomOf(Object.keys(VALUES).filter((name) => name !== "binary"));

test.each([
  ["parquet", "out.parquet", columnOf(3)],
  ["arrow", "out.arrow", columnOf(3)],
  ["json", "out.json.gz", columnOf(3)],
  ["csv", "out.csv", flatColumn],
])("every type survives %s", async (format, name, column) => {
  const path = join(folderWith(), name);
  const tables = fc
    .array(column, { minLength: 1, maxLength: 5 })
    .map(structOf)
    .chain(({ type, values }) =>
      fc.record({ schema: fc.constant(type), rows: fc.array(values, { maxLength: 40, size: "max" }) }),
    );
  const property = fc.asyncProperty(tables, async ({ schema, rows }) => {
    await write(format, path, schema, rows, { mode: "overwrite" });
    const result = await read(format, path, format === "csv" || format === "json" ? { schema } : {});
    expect(`struct<${result.schema}>`).toBe(schema.simpleString());
    expect(result.rows).toEqual(rows);
  });
  await fc.assert(property, { seed: 6, numRuns: Number(process.env.IO_RUNS ?? 60) });
});
