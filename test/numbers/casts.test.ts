import { describe, test } from "vitest";
import { ANSI_OFF, checkExpression, checkQuery, fails } from "../support/sql.js";

describe("casts that succeed in every mode", () => {
  test.each([
    ["-2.5", "DECIMAL(2,0)", "-3"],
    ["-2.9", "TINYINT", "-2"],
    ["true", "DECIMAL(3,2)", "1.00"],
    ["0.01", "BOOLEAN", "true"],
    ["double('NaN')", "BOOLEAN", "true"],
    ["double('NaN')", "DECIMAL(5,2)", "NULL"],
    ["2.675D", "DECIMAL(5,2)", "2.68"],
    ["1.1F", "DECIMAL(20,15)", "1.100000023841858"],
    ["0.3", "DOUBLE", "0.3"],
    ["9007199254740993.1", "DOUBLE", "9.007199254740994E15"],
    // Just above a tie between two floats, which rounding to a double first would lose.
    ["1.00000005960464477539062500001", "FLOAT", "1.0000001"],
    ["'1.00000005960464477539062500001'", "FLOAT", "1.0000001"],
    ["' -12 '", "SMALLINT", "-12"],
    ["'9223372036854775807'", "BIGINT", "9223372036854775807"],
    ["'1.5e1d'", "DOUBLE", "15.0"],
    ["'0x1.8p1'", "DOUBLE", "3.0"],
    ["'-INF'", "FLOAT", "-Infinity"],
    ["'1e-400'", "DECIMAL(5,2)", "0.00"],
    ["' Yes'", "BOOLEAN", "true"],
    ["2e23", "STRING", "1.9999999999999998E23"],
    ["4.9e-324", "STRING", "4.9E-324"],
    ["0.001D", "STRING", "0.001"],
    ["1e7", "STRING", "1.0E7"],
    ["array(1, NULL)", "STRING", "[1, null]"],
    ["map('a', struct(1, 'b'))", "STRING", "{a -> {1, b}}"],
    ["array('1', NULL)", "ARRAY<INT>", "[1,null]"],
    ["struct(1, 2)", "STRUCT<a: STRING, b: DOUBLE>", '{"a":"1","b":2.0}'],
    ["'abc'", "CHAR(2)", "abc"],
  ])("%s as %s", async (value, type, expected) => {
    await checkExpression(`CAST($1 AS ${type})`, [value], expected);
    await checkQuery(`SELECT CAST(${value} AS ${type})`, expected, { config: ANSI_OFF });
  });
});

describe("casts that fail in ANSI mode, and what they give otherwise", () => {
  test.each([
    ["300", "TINYINT", "CAST_OVERFLOW", "44"],
    ["4294967297L", "INT", "CAST_OVERFLOW", "1"],
    ["1e10", "INT", "CAST_OVERFLOW", "2147483647"],
    ["1e10", "SMALLINT", "CAST_OVERFLOW", "-1"],
    ["double('NaN')", "BIGINT", "CAST_OVERFLOW", "0"],
    ["99.95", "DECIMAL(3,1)", "NUMERIC_VALUE_OUT_OF_RANGE", "NULL"],
    ["true", "DECIMAL(1,1)", "NUMERIC_VALUE_OUT_OF_RANGE", "NULL"],
    ["'1.9'", "INT", "CAST_INVALID_INPUT", "1"],
    ["'128'", "TINYINT", "CAST_INVALID_INPUT", "NULL"],
    ["''", "DOUBLE", "CAST_INVALID_INPUT", "NULL"],
    ["'on'", "BOOLEAN", "CAST_INVALID_INPUT", "NULL"],
    ["'1e50'", "DECIMAL(38,0)", "NUMERIC_OUT_OF_SUPPORTED_RANGE", "NULL"],
  ])("%s as %s", async (value, type, errorClass, lenient) => {
    await checkExpression(`CAST($1 AS ${type})`, [value], fails(errorClass));
    await checkExpression(`CAST($1 AS ${type})`, [value], lenient, { config: ANSI_OFF });
    await checkExpression(`TRY_CAST($1 AS ${type})`, [value], "NULL");
  });
});

test.each([
  ["CAST(1 AS BINARY)", "CAST_WITH_CONF_SUGGESTION"],
  ["CAST(1 AS DATE)", "CAST_WITH_FUNC_SUGGESTION"],
  ["CAST(array(1) AS INT)", "CAST_WITHOUT_SUGGESTION"],
  ["TRY_CAST(map('a', 1) AS MAP<INT, INT>)", "CAST_WITHOUT_SUGGESTION"],
])("%s is refused", (cast, subclass) => checkQuery(`SELECT ${cast}`, fails(`DATATYPE_MISMATCH.${subclass}`)));

test("TRY_CAST makes only the element that fails NULL", () =>
  checkQuery("SELECT TRY_CAST(array('a', '1') AS ARRAY<INT>)", "[null,1]"));

test("with ANSI mode off, an integer casts to its bytes and a small decimal to scientific notation", () =>
  checkQuery("SELECT hex(CAST(-2S AS BINARY)), CAST(0.00000012 AS STRING)", "FFFE\t1.2E-7", {
    config: ANSI_OFF,
  }));

describe("common types, in ANSI mode and without it", () => {
  test.each([
    ["coalesce(1Y, 1F)", "1.0", "double", "1.0", "float"],
    ["coalesce(1, '2')", "1", "bigint", "1", "string"],
    ["coalesce(1, 0.25)", "1.00", "decimal(12,2)", "1.00", "decimal(12,2)"],
    ["coalesce(array(1), array(0.5D))", "[1.0]", "array<double>", "[1.0]", "array<double>"],
    ["16777217 = 16777216F", "false", "boolean", "true", "boolean"],
  ])("%s", async (expression, strict, strictType, lenient, lenientType) => {
    await checkQuery(`SELECT ${expression}`, strict, { type: strictType });
    await checkQuery(`SELECT ${expression}`, lenient, { type: lenientType, config: ANSI_OFF });
  });

  test("an integer against a decimal literal", () =>
    checkExpression("$1 > -2.5, $1 >= -1.5, -2.5 < $1, $1 <= -2.5", ["-2"], "true\tfalse\ttrue\tfalse"));

  test("a boolean equals a number only without ANSI mode", async () => {
    await checkQuery("SELECT true = 1", fails("DATATYPE_MISMATCH.BINARY_OP_DIFF_TYPES"));
    await checkQuery("SELECT true = 1, true = 2", "true\tfalse", { config: ANSI_OFF });
  });
});
