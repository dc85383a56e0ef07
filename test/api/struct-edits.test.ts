import { expect, test } from "vitest";
import { col } from "../../src/functions.js";

import { expectFailure, inEachExecution, linesOf } from "./support.js";

inEachExecution((spark) => {
  const structs = spark.createDataFrame(
    [{ s: { a: 1, inner: { x: 2, y: 3 } } }, { s: { a: 4, inner: null } }, { s: null }],
    "s STRUCT<a: INT, inner: STRUCT<x: INT, y: INT>>",
  );
  const s = col("s");

  test.each([
    [s.dropFields("inner").withField("b", col("s.a").plus(1)), '{"a":1,"b":2}', '{"a":4,"b":5}'],
    [s.withField("A", "new").dropFields("absent", "inner"), '{"A":"new"}', '{"A":"new"}'],
    [s.dropFields("inner").withField("`b.c`", null), '{"a":1,"b.c":null}', '{"a":4,"b.c":null}'],
    [s.withField("inner.x", 9), '{"a":1,"inner":{"x":9,"y":3}}', '{"a":4,"inner":null}'],
    [s.dropFields("a", "inner.x"), '{"inner":{"y":3}}', '{"inner":null}'],
  ])("%s", async (column, ...expected) => {
    expect(await linesOf(structs.select(column))).toEqual([...expected, "NULL"]);
  });

  test.each([
    [s.dropFields("a", "inner"), "DATATYPE_MISMATCH.CANNOT_DROP_ALL_FIELDS"],
    [s.withField("a.b", 1), "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE"],
    [col("s.a").withField("b", 1), "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE"],
    [s.withField("iner.x", 1), "FIELD_NOT_FOUND"],
  ])("%s is refused", (column, errorClass) => expectFailure(() => structs.select(column), errorClass));
});
