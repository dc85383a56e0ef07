import { expect, test } from "vitest";
import { Decimal } from "../../src/index.js";
import { col } from "../../src/functions.js";
import { expectFailure, inEachExecution, openSession } from "./support.js";

inEachExecution((spark) => {
  test.each([
    ["~n", "n TINYINT", Int8Array.of(0, -128), Int8Array.of(-1, 127)],
    ["n & 7", "n INT", Int32Array.of(13, -1), Int32Array.of(5, 7)],
    ["n * -3", "n BIGINT", Int32Array.of(2 ** 31 - 1, -2), BigInt64Array.of(-6442450941n, 6n)],
    ["n >>> 1", "n BIGINT", BigInt64Array.of(-1n), BigInt64Array.of(2n ** 63n - 1n)],
    ["n / 4", "n DOUBLE", Float64Array.of(1), Float64Array.of(0.25)],
    ["n + n", "n FLOAT", Float32Array.of(0.1), Float32Array.of(0.2)],
    ["n > 1", "n INT", [1, 2], Uint8Array.of(0, 1)],
    ["hex(n)", "n INT", Int32Array.of(255), ["FF"]],
    ["n * 1.5", "n INT", [3], [new Decimal("4.5")]],
    ["7", "n INT", [1, 2], Int32Array.of(7, 7)],
    ["n + 1", "n INT, unused STRING", new Int32Array(0), new Int32Array(0)],
  ])("%s over %s", (expression, schema, n, values) => {
    expect(spark.compile(expression, schema)({ n })).toStrictEqual({ values });
  });

  test("each batch may have other ranges and NULLs, and keeps its result", async () => {
    const double = spark.compile(col("n").multiply(2), "n INT");
    const first = double({ n: Int32Array.of(1, 2) });
    expect(double({ n: [1_000_000, null] })).toEqual({
      values: Int32Array.of(2_000_000, 0),
      nulls: Uint8Array.of(0, 1),
    });
    expect(first).toEqual({ values: Int32Array.of(2, 4) });
    await expectFailure(() => double({ n: Int32Array.of(2 ** 30) }), "ARITHMETIC_OVERFLOW");
    await expectFailure(() => double({ m: [1] }), "UNRESOLVED_COLUMN", "`n`");
  });
});

const compiling = openSession();

test("the source is JavaScript with the operator inline", () => {
  expect(compiling.compile("a ^ b", "a INT, b INT").source).toContain(" ^ ");
});

test("a batch that outlasts a slice of time is computed to its end", async () => {
  // This leaves behind a deadline that has passed.
  await (await compiling.sql("SELECT hex(id) FROM range(3)")).collect();
  const n = Int32Array.from({ length: 300_000 }, (_, row) => row);
  const { values } = compiling.compile("concat('#', hex(n))", "n INT")({ n });
  expect(values.findIndex((text, row) => text !== `#${row.toString(16).toUpperCase()}`)).toBe(-1);
  expect(values).toHaveLength(n.length);
});
