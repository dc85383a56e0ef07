// The answers are those of Spark 4.1 on one partition.
import { describe, test } from "vitest";
import { checkExpression, fails } from "../support/sql.js";

describe("higher-order functions", () => {
  test.each([
    [
      "transform($1, x -> transform(x, (y, i) -> y + i + size(x) + $2))",
      ["array(array(1, 2), NULL)", "10L"],
      "[[13,15],null]",
    ],
    ["transform($1, 7)", ["array(1, 2)"], "[7,7]"],
    ["transform($1, x -> 1 / x)", ["array(1, 0)"], fails("DIVIDE_BY_ZERO")],
    ["transform(NULL, x -> x)", [], fails("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE")],
    ["transform($1, (a, b, c) -> a)", ["array(1)"], fails("INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH")],
    ["filter($1, (x, i) -> x > i)", ["array(1, NULL, 2, 9)"], "[1,9]"],
    ["filter($1, x -> 'true')", ["array(1)"], fails("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE")],
    [
      "exists($1, x -> x > 1), forall($1, x -> x > 0), exists($1, x -> x > 0), forall($1, x -> x > 1)",
      ["array(NULL, 1)"],
      "NULL\tNULL\ttrue\tfalse",
    ],
    [
      "aggregate($1, $2, (sum, x) -> coalesce(sum, 0) + x, sum -> sum * 2)",
      ["array(1, 2)", "CAST(NULL AS INT)"],
      "6",
    ],
    [
      "aggregate($1, 0, (sum, x) -> sum + x)",
      ["array(1L)"],
      fails("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE"),
    ],
    ["zip_with($1, $2, (a, b) -> concat(a, b))", ["array('a')", "array(1, 2)"], '["a1",null]'],
    ["array_sort($1, (a, b) -> a % 10 - b % 10)", ["array(21, 11, 30)"], "[30,21,11]"],
    ["array_sort($1, (a, b) -> a - b)", ["array(1, NULL)"], fails("COMPARATOR_RETURNS_NULL")],
    ["array_sort($1, (a, b) -> 1L)", ["array(1)"], fails("DATATYPE_MISMATCH.UNEXPECTED_RETURN_TYPE")],
    [
      "map_filter($1, (k, v) -> v > 1), transform_values($1, (k, v) -> k + v)",
      ["map(1, NULL, 2, 2)"],
      "{2:2}\t{1:null,2:4}",
    ],
    ["transform_keys($1, (k, v) -> 0)", ["map(1, 1, 2, 2)"], fails("DUPLICATED_MAP_KEY")],
    [
      "map_zip_with($1, $2, (k, a, b) -> struct(k, a, b))",
      ["map(1.5, 'a', 1, 'b')", "map(1, 'c')"],
      '{1.0:{"k":1.0,"a":"b","b":"c"},1.5:{"k":1.5,"a":"a","b":null}}',
    ],
    [
      "map_zip_with($1, $2, (k, a, b) -> a)",
      ["map(1, 1)", "map('1', 1)"],
      fails("DATATYPE_MISMATCH.MAP_ZIP_WITH_DIFF_TYPES"),
    ],
  ])("%s of %j", (template, args, expected) => checkExpression(template, args, expected));
});
