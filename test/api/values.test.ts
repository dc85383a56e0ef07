import { expect, test } from "vitest";
import {
  CalendarInterval,
  DayTimeInterval,
  Decimal,
  Instant,
  LocalDate,
  LocalDateTime,
  YearMonthInterval,
} from "../../src/index.js";
import { lit } from "../../src/functions.js";
import { expectFailure, expectRows, openSession } from "./support.js";

const spark = openSession();

async function valueOf(frame, values) {
  return (await frame.collect({ rows: "arrays", values }))[0][0];
}

test.each([
  ["7Y", 7, 7, 7],
  ["true", true, true, true],
  ["'é😀'", "é😀", "é😀", "é😀"],
  ["double('-inf')", -Infinity, -Infinity, "-Infinity"],
  ["float('NaN')", NaN, NaN, "NaN"],
  ["-5L", -5n, -5, "-5"],
  ["-0.050", new Decimal("-0.050"), -0.05, "-0.050"],
  ["DATE '1969-12-31'", new LocalDate(-1), new Date("1969-12-31"), "1969-12-31"],
  ["TIMESTAMP '1969-12-31 23:59:59.999999'", new Instant(-1n), new Date(-1), "1969-12-31T23:59:59.999999Z"],
  [
    "TIMESTAMP_NTZ '1970-01-01 00:00:01'",
    new LocalDateTime(1_000_000n),
    new Date(1000),
    "1970-01-01T00:00:01",
  ],
  ["INTERVAL '1-2' YEAR TO MONTH", new YearMonthInterval(14), "P1Y2M", "P1Y2M"],
  ["INTERVAL '0 00:01:30' DAY TO SECOND", new DayTimeInterval(90_000_000n), "PT1M30S", "PT1M30S"],
  ["make_interval(0, 1, 0, 2)", new CalendarInterval(1, 2, 0n), "P1M2D", "P1M2D"],
  ["X'00FF'", Uint8Array.of(0, 255), Uint8Array.of(0, 255), "AP8="],
  ["array(1L, NULL)", [1n, null], [1, null], ["1", null]],
  ["map(1L, 'a')", new Map([[1n, "a"]]), new Map([[1, "a"]]), [["1", "a"]]],
  ["named_struct('n', 2L)", { n: 2n }, { n: 2 }, { n: "2" }],
  ["NULL", null, null, null],
])("%s in each mode, and back in", async (sql, exact, plain, json) => {
  const frame = await spark.sql(`SELECT ${sql} AS value`);
  expect(await valueOf(frame, undefined)).toStrictEqual(exact);
  expect(await valueOf(frame, "plain")).toStrictEqual(plain);
  expect(await valueOf(frame, "json")).toStrictEqual(json);
  expect(await valueOf(spark.createDataFrame([[exact]], frame.schema), "exact")).toStrictEqual(exact);
  expect(await valueOf(await spark.sql("SELECT ?", [exact]), "exact")).toStrictEqual(exact);
});

test("plain values refuse to be wrong", async () => {
  await expectFailure(
    () => valueOf(spark.range(2n ** 53n + 1n, 2n ** 53n + 2n), "plain"),
    "NUMERIC_VALUE_OUT_OF_RANGE",
  );
  await expectFailure(
    async () => valueOf(await spark.sql("SELECT DATE '+999999-01-01'"), "plain"),
    "DATETIME_OVERFLOW",
  );
});

test.each([
  [2 ** 31 - 1, "int"],
  [2 ** 31, "bigint"],
  [2 ** 53, "double"],
  [0.5, "double"],
  [1n, "bigint"],
  [new Date(0), "timestamp"],
  [new Decimal("12.50"), "decimal(4,2)"],
  [[1, 2.5], "array<double>"],
])("%s is a literal of type %s", (value, type) =>
  expect(spark.range(1).select(lit(value)).dtypes[0][1]).toBe(type),
);

test("types are inferred from all the rows", async () => {
  const frame = spark.createDataFrame([
    { a: null, b: 1, c: 1, nested: { x: [] }, money: new Decimal("0.125") },
    { a: "late", b: 2n, c: 0.5, nested: { x: [1], y: true }, money: new Decimal("100"), extra: undefined },
  ]);
  expect(frame.schema.simpleString()).toBe(
    "struct<a:string,b:bigint,c:double,nested:struct<x:array<int>,y:boolean>,money:decimal(6,3),extra:void>",
  );
  await expectRows(frame, [
    'NULL 1 1.0 {"x":[],"y":null} 0.125 NULL',
    'late 2 0.5 {"x":[1],"y":true} 100.000 NULL',
  ]);
});

test.each([
  [[[1, "a"]], undefined, "struct<_1:int,_2:string>", "1 a"],
  [[[1, "a"]], ["n", "s"], "struct<n:int,s:string>", "1 a"],
  [[{ s: "a", n: 1 }], ["n", "s"], "struct<n:int,s:string>", "1 a"],
  [[{ S: "a", n: 1, unused: 0 }], "n BIGINT, s STRING, m INT", "struct<n:bigint,s:string,m:int>", "1 a NULL"],
  [["a"], undefined, "struct<value:string>", "a"],
  [
    { n: Int8Array.of(-1), u: Uint32Array.of(2 ** 32 - 1), s: ["a"] },
    undefined,
    "struct<n:tinyint,u:bigint,s:string>",
    "-1 4294967295 a",
  ],
  [
    { f: Float32Array.of(0.1), b: BigUint64Array.of(2n ** 63n) },
    undefined,
    "struct<f:float,b:decimal(20,0)>",
    "0.1 9223372036854775808",
  ],
  [{ n: Float64Array.of(3), b: Uint8Array.of(1) }, "n INT, b BOOLEAN", "struct<n:int,b:boolean>", "3 true"],
  [[["2024-02-29", 1.005]], "d DATE, m DECIMAL(4,2)", "struct<d:date,m:decimal(4,2)>", "2024-02-29 1.01"],
])("input form %#", async (data, schema, type, row) => {
  const frame = spark.createDataFrame(data, schema);
  expect(frame.schema.simpleString()).toBe(type);
  await expectRows(frame, [row]);
});

test("an Arrow table goes out and comes back", async () => {
  const table = await spark
    .createDataFrame([
      { n: 1n, s: "a" },
      { n: null, s: "b" },
    ])
    .toArrow();
  await expectRows(spark.createDataFrame(table), ["1 a", "NULL b"]);
  expect(spark.createDataFrame(table, "x INT, y STRING").schema.simpleString()).toBe(
    "struct<x:int,y:string>",
  );
});

const cycle = {};
cycle.self = cycle;

test.each([
  [[], undefined, "CANNOT_INFER_EMPTY_SCHEMA", ""],
  [[{ a: 1 }, { a: "x" }], undefined, "CANNOT_MERGE_TYPE", "`a`"],
  [[{ a: () => 1 }], undefined, "CANNOT_INFER_TYPE_FOR_FIELD", "function"],
  [[cycle], undefined, "LIMIT_EXCEEDED", ""],
  [[[1], [1, 2]], undefined, "AXIS_LENGTH_MISMATCH", "Row 1"],
  [{ a: [1], b: [] }, undefined, "AXIS_LENGTH_MISMATCH", "`b`"],
  [{ a: [1] }, "a INT, b INT", "UNRESOLVED_COLUMN", "`b`"],
  [[{ a: 1.5 }], "a INT", "INVALID_EXTERNAL_TYPE", "1.5"],
  [[{ a: "1.5" }], "a BIGINT", "INVALID_EXTERNAL_TYPE", "1.5"],
  [[{ a: "9223372036854775808" }], "a BIGINT", "INVALID_EXTERNAL_TYPE", "9223372036854775808"],
  [{ a: Int32Array.of(128) }, "a TINYINT", "INVALID_EXTERNAL_TYPE", "128"],
  [[{ a: 2n ** 63n }], undefined, "INVALID_EXTERNAL_TYPE", "9223372036854775808"],
  [[{ a: new Date(NaN) }], undefined, "INVALID_EXTERNAL_TYPE", "invalid Date"],
  [[{ a: null }], "a INT NOT NULL", "NOT_NULL_ASSERT_VIOLATION", "`a`"],
  ["text", undefined, "INVALID_PARAMETER_VALUE", "text"],
])("bad input %#", (data, schema, errorClass, message) =>
  expectFailure(() => spark.createDataFrame(data, schema), errorClass, message),
);

test("what JSON has to carry as text comes back exactly", async () => {
  const original = await spark.sql(`
    SELECT -9223372036854775807L AS n, array(1L, NULL) AS ns, 0.10 AS d, DATE '2024-02-29' AS day,
      TIMESTAMP '2024-02-29 01:02:03.000004' AS moment`);
  const sent = JSON.stringify(await original.collect({ values: "json" }));
  const received = spark.createDataFrame(JSON.parse(sent), original.schema);
  expect(await received.collect()).toEqual(await original.collect());
});

test("a DataFrame shares nothing with its input or its results", async () => {
  const data = { n: Int32Array.of(100_000), list: [[1]], bytes: [Uint8Array.of(65)] };
  const frame = spark.createDataFrame(data);
  data.n[0] = data.list[0][0] = data.bytes[0][0] = 0;
  const row = await frame.first();
  row.list[0] = row.bytes[0] = 0;
  await expectRows(frame, ["100000 [1] A"]);
});

test("names that every object inherits are ordinary", async () => {
  const frame = spark.createDataFrame(JSON.parse('[{"__proto__": {"__proto__": 1}, "constructor": 2}, {}]'));
  const rows = await frame.collect();
  expect(JSON.stringify(rows)).toBe(
    '[{"__proto__":{"__proto__":1},"constructor":2},{"__proto__":null,"constructor":null}]',
  );
  expect(Object.getPrototypeOf(rows[0])).toBe(Object.prototype);
  await expectFailure(() => spark.sql("SELECT :constructor", {}), "UNBOUND_SQL_PARAMETER");
});
