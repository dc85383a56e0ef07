// The answers are those of Spark 4.1 on one partition.
import { describe, test } from "vitest";
import { ANSI_OFF, checkExpression, checkQuery, fails } from "../support/sql.js";

describe("making and editing arrays", () => {
  test.each([
    ["array($1, $2, NULL)", ["1", "'2'"], "[1,2,null]"],
    ["array($1, $2)", ["1", "array(1)"], fails("DATATYPE_MISMATCH.DATA_DIFF_TYPES")],
    [
      "array_append($1, $2), array_prepend($1, $2)",
      ["array(1)", "CAST(NULL AS DOUBLE)"],
      "[1.0,null]\t[null,1.0]",
    ],
    ["array_append($1, $2)", ["array(1)", "1.5"], fails("DATATYPE_MISMATCH.ARRAY_FUNCTION_DIFF_TYPES")],
    [
      "array_insert($1, 4, 9), array_insert($1, -2, 9), array_insert($1, -5, 9)",
      ["array(1, 2)"],
      "[1,2,null,9]\t[1,9,2]\t[9,null,null,1,2]",
    ],
    ["array_insert($1, $2, 9)", ["array(1)", "0"], fails("INVALID_INDEX_OF_ZERO")],
    ["array_insert($1, $2, 9)", ["array(1)", "2147483647"], fails("COLLECTION_SIZE_LIMIT_EXCEEDED.FUNCTION")],
    ["array_remove($1, $2)", ["array(0D, -0D, NULL, 1D)", "0D"], "[null,1.0]"],
    ["array_repeat($1, $2), array_repeat($1, -$2)", ["CAST(NULL AS STRING)", "2"], "[null,null]\t[]"],
    ["array_repeat(1, $1)", ["2147483647"], fails("COLLECTION_SIZE_LIMIT_EXCEEDED.PARAMETER")],
    ["slice($1, -3, 2), slice($1, 3, 2), slice($1, -1, 5)", ["array(1, 2)"], "[]\t[]\t[2]"],
    ["slice($1, $2, 1)", ["array(1)", "0"], fails("INVALID_PARAMETER_VALUE.START")],
    ["slice($1, 1, $2)", ["array(1)", "-1"], fails("INVALID_PARAMETER_VALUE.LENGTH")],
    ["flatten($1)", ["array(array(1), NULL)"], "NULL"],
    ["arrays_zip(array(1), named_struct('b', array(2, 3)).b)", [], '[{"0":1,"b":2},{"0":null,"b":3}]'],
  ])("%s of %j", (template, args, expected) => checkExpression(template, args, expected));
});

describe("searching arrays", () => {
  test.each([
    [
      "array_contains($1, $2), array_position($1, $2)",
      ["array(1D, double('NaN'))", "double('NaN')"],
      "true\t2",
    ],
    ["array_contains($1, $2)", ["array(1, NULL)", "1.5"], "NULL"],
    ["array_contains($1, $2)", ["array(1)", "'1'"], fails("DATATYPE_MISMATCH.ARRAY_FUNCTION_DIFF_TYPES")],
    ["array_contains(array(1), NULL)", [], fails("DATATYPE_MISMATCH.NULL_TYPE")],
    ["array_max($1), array_min($1)", ["array(NULL, double('NaN'), -1D)"], "NaN\t-1.0"],
    ["element_at($1, $2)", ["array(1)", "-2"], fails("INVALID_ARRAY_INDEX_IN_ELEMENT_AT")],
    ["element_at($1, $2)", ["array(1)", "1L"], fails("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE")],
    ["try_element_at($1, $2), get($1, $2)", ["array(1)", "-2"], "NULL\tNULL"],
    ["try_element_at($1, $2)", ["array(1)", "0"], fails("INVALID_INDEX_OF_ZERO")],
    ["size($1), array_size($1)", ["CAST(NULL AS ARRAY<INT>)"], "NULL\tNULL"],
  ])("%s of %j", (template, args, expected) => checkExpression(template, args, expected));
});

describe("with ANSI mode off", () => {
  test.each([
    ["size($1), array_size($1)", ["CAST(NULL AS ARRAY<INT>)"], "-1\tNULL"],
    ["element_at($1, $2)", ["array(1)", "2"], "NULL"],
    ["concat($1, $2)", ["array(1)", "array('a')"], '["1","a"]'],
  ])("%s of %j", (template, args, expected) =>
    checkExpression(template, args, expected, { config: ANSI_OFF }),
  );
});

describe("arrays as sets, and their order", () => {
  test.each([
    ["array_distinct($1)", ["array(-0D, 0D, double('NaN'), NULL, double('NaN'), NULL)"], "[0.0,NaN,null]"],
    ["array_distinct($1)", ["array(array('a,b'), array('a', 'b'), array('a,b'))"], '[["a,b"],["a","b"]]'],
    ["array_distinct($1)", ["array(map(1, 1))"], fails("DATATYPE_MISMATCH.INVALID_ORDERING_TYPE")],
    [
      "array_union($1, $2), array_intersect($1, $2), array_except($1, $2)",
      ["array(3, NULL, 1, 3)", "array(NULL, 2L, 1L)"],
      "[3,null,1,2]\t[null,1]\t[3]",
    ],
    ["array_union($1, $2)", ["array(1)", "array(1.5)"], fails("DATATYPE_MISMATCH.BINARY_ARRAY_DIFF_TYPES")],
    ["arrays_overlap($1, $2)", ["array(1, NULL)", "array(2)"], "NULL"],
    ["arrays_overlap($1, slice($1, 1, 0))", ["array(1, NULL)"], "false"],
    [
      "sort_array($1), sort_array($1, false), array_sort($1)",
      ["array('😀', NULL, '～', 'a')"],
      '[null,"a","～","😀"]\t["😀","～","a",null]\t["a","～","😀",null]',
    ],
    [
      "array_sort($1)",
      ["array(struct(2, 'a'), NULL, struct(2, NULL))"],
      '[{"col1":2,"col2":null},{"col1":2,"col2":"a"},null]',
    ],
    ["shuffle(sequence(1, 7), 42), shuffle(sequence(1, 700), -5)[3]", [], "[6,3,2,1,4,7,5]\t346"],
  ])("%s of %j", (template, args, expected) => checkExpression(template, args, expected));
});

describe("strings and arrays end to end", () => {
  test.each([
    ["concat($1, $2, $3)", ["'a'", "1.50", "DATE '2020-01-01'"], "a1.502020-01-01"],
    ["$1 || $2", ["'a'", "CAST(NULL AS STRING)"], "NULL"],
    ["hex(concat($1, $2))", ["X'41'", "X'FF'"], "41FF"],
    ["concat($1, $2)", ["array(1)", "'a'"], fails("DATATYPE_MISMATCH.DATA_DIFF_TYPES")],
    ["reverse($1), reverse($2)", ["'a😀b'", "120"], "b😀a\t021"],
    ["array_join($1, '-'), array_join($1, '-', '')", ["array(1.5, NULL, 2)"], "1.5-2.0\t1.5--2.0"],
  ])("%s of %j", (template, args, expected) => checkExpression(template, args, expected));
});

describe("sequence", () => {
  test.each([
    ["sequence($1, $2, $3)", ["127Y", "-128Y", "-100Y"], "[127,27,-73]"],
    [
      "sequence($1, $2)",
      ["9223372036854775806L", "9223372036854775807L"],
      "[9223372036854775806,9223372036854775807]",
    ],
    ["sequence($1, $1, 0)", ["4"], "[4]"],
    ["sequence($1, $2)", ["1L", "9999999999L"], fails("COLLECTION_SIZE_LIMIT_EXCEEDED.PARAMETER")],
    ["sequence($1, $2)", ["1.0", "2.0"], fails("DATATYPE_MISMATCH.SEQUENCE_WRONG_INPUT_TYPES")],
    ["sequence($1, $2)", ["DATE '2020-03-01'", "DATE '2020-02-28'"], "[2020-03-01,2020-02-29,2020-02-28]"],
    [
      "sequence($1, $2, $3)",
      ["DATE '2020-01-01'", "DATE '2020-01-03'", "INTERVAL 25 HOURS"],
      "[2020-01-01,2020-01-02]",
    ],
    [
      "sequence($1, $2, $3)",
      ["TIMESTAMP_NTZ '2020-01-31 10:00:00'", "TIMESTAMP_NTZ '2019-11-01'", "INTERVAL -1 MONTH"],
      "[2020-01-31 10:00:00,2019-12-31 10:00:00,2019-11-30 10:00:00]",
    ],
  ])("%s of %j", (template, args, expected) => checkExpression(template, args, expected));
});

describe("sequence across a change of the clocks", () => {
  test.each([
    [
      "sequence($1, $2)",
      ["TIMESTAMP '2020-03-28 12:00:00'", "TIMESTAMP '2020-03-29 12:00:00'"],
      "[2020-03-28 12:00:00,2020-03-29 12:00:00]",
    ],
    [
      "sequence($1, $2, INTERVAL 12 HOURS)",
      ["TIMESTAMP '2020-03-28 12:00:00'", "TIMESTAMP '2020-03-29 14:00:00'"],
      "[2020-03-28 12:00:00,2020-03-29 00:00:00,2020-03-29 13:00:00]",
    ],
  ])("%s of %j", (template, args, expected) =>
    checkExpression(template, args, expected, { config: { "spark.sql.session.timeZone": "Europe/Oslo" } }),
  );
});

describe("arrays that Spark could make but the heap cannot hold", () => {
  test.each([
    "sequence(1, 100000000)",
    "array_repeat(0, 100000000)",
    "array_insert(array(1), -100000000, 1)",
    "flatten(array_repeat(sequence(1, 10000), 10000))",
    "sequence(TIMESTAMP '0001-01-01', TIMESTAMP '9999-01-01', INTERVAL 1 SECOND * 1000)",
  ])("%s", (array) => checkQuery(`SELECT size(${array})`, fails("LIMIT_EXCEEDED.MEMORY")));
});
