import { describe, test } from "vitest";
import { ANSI_OFF, checkExpression, fails } from "../support/sql.js";

const LONG_MAX = "9223372036854775807L";
const LONG_MIN = "-9223372036854775808L";
const NINES = "9".repeat(38);

describe("results and their types", () => {
  test.each([
    ["$1 + $2", ["1Y", "2S"], "3", "smallint"],
    ["$1 + $2", ["9007199254740992L", "1"], "9007199254740993", "bigint"],
    ["$1 * $2", ["94906267L", "94906267L"], "9007199515875289", "bigint"],
    ["$1 + $2", ["16777217", "1F"], "1.6777218E7", "double"],
    ["$1 + $2", ["0.1F", "0.2F"], "0.3", "float"],
    ["$1 + $2", ["'4'", "1"], "5", "bigint"],
    ["$1 + $2", ["NULL", "NULL"], "NULL", "double"],
    ["$1 * (1 - $2) * (1 + $3)", ["901.00", "0.04", "0.02"], "882.259200", "decimal(15,6)"],
    ["$1 / $2", ["1", "4"], "0.25", "double"],
    ["$1 / $2", ["-2.0", "3.0"], "-0.666667", "decimal(8,6)"],
    ["$1 / $2", ["1.5", "NULL"], "NULL", "decimal(8,6)"],
    ["$1 / $2", ["NULL", "1.5"], "NULL", "double"],
    ["$1 div $2", ["-7.5", "2"], "-3", "bigint"],
    ["$1 % $2", ["-7.5", "2.0"], "-1.5", "decimal(2,1)"],
    ["$1 % $2", [LONG_MIN, "-1"], "0", "bigint"],
    ["double($1 * $2)", ["-5000000000L", "0L"], "0.0", "double"],
    ["pmod($1, $2)", ["-7", "3"], "2", "int"],
    ["pmod($1, $2)", ["-7", "-3"], "-1", "int"],
    ["pmod($1, $2)", ["-2000000000", "-2100000000"], "194967296", "int"],
    ["pmod($1, $2)", ["-7D", "3D"], "2.0", "double"],
    ["-$1", ["0D"], "-0.0", "double"],
    ["abs($1)", [NINES], NINES, "decimal(38,0)"],
    ["try_add($1, $2)", ["'a'", "1"], "NULL", "bigint"],
    ["try_multiply($1, $2)", ["2147483647", "2147483647"], "NULL", "int"],
    ["try_divide($1, $2)", ["1.0", "0.0"], "NULL", "decimal(8,6)"],
  ])("%s of %j", (template, args, expected, type) => checkExpression(template, args, expected, { type }));
});

describe("what fails in ANSI mode, and what it gives otherwise", () => {
  test.each([
    ["$1 + $2", ["2147483647", "1"], "ARITHMETIC_OVERFLOW", "-2147483648"],
    ["$1 * $2", ["2147483647", "2147483647"], "ARITHMETIC_OVERFLOW", "1"],
    ["$1 * $2", ["127Y", "2Y"], "BINARY_ARITHMETIC_OVERFLOW", "-2"],
    ["$1 + $2", [LONG_MAX, "1"], "ARITHMETIC_OVERFLOW", "-9223372036854775808"],
    ["$1 div $2", [LONG_MIN, "-1"], "ARITHMETIC_OVERFLOW", "-9223372036854775808"],
    ["-$1", ["-128Y"], "ARITHMETIC_OVERFLOW", "-128"],
    ["abs($1)", ["-2147483648"], "ARITHMETIC_OVERFLOW", "-2147483648"],
    ["$1 + $2", [NINES, "1"], "NUMERIC_VALUE_OUT_OF_RANGE", "NULL"],
    ["$1 / $2", ["1", "0"], "DIVIDE_BY_ZERO", "NULL"],
    ["$1 / $2", ["1.0", "0.0"], "DIVIDE_BY_ZERO", "NULL"],
    ["$1 div $2", ["1", "0"], "DIVIDE_BY_ZERO", "NULL"],
    ["$1 % $2", ["1D", "0"], "REMAINDER_BY_ZERO", "NULL"],
    ["pmod($1, $2)", [LONG_MAX, "0"], "REMAINDER_BY_ZERO", "NULL"],
    ["$1 + $2", ["'1.5'", "1"], "CAST_INVALID_INPUT", "2.5"],
    ["$1 + $2", ["'1'", "'1'"], "DATATYPE_MISMATCH.BINARY_OP_WRONG_TYPE", "2.0"],
  ])("%s of %j", async (template, args, errorClass, lenient) => {
    await checkExpression(template, args, fails(errorClass));
    await checkExpression(template, args, lenient, { config: ANSI_OFF });
  });
});
