import { describe, it } from "vitest";
import { ANSI_OFF, checkExpression, checkQuery, fails } from "../support/sql.js";

const LONG_MIN = "-9223372036854775808L";

describe("bit operations", () => {
  it.each([
    ["$1 & $2", ["5Y", "3Y"], "1", "tinyint"],
    ["$1 & $2", ["5Y", "3S"], "1", "smallint"],
    ["$1 & $2", ["-1L", "4294967296L"], "4294967296", "bigint"],
    ["$1 & $2", [LONG_MIN, "255"], "0", "bigint"],
    ["$1 & $2", ["9007199254740993L", "255"], "1", "bigint"],
    ["$1 & $2", ["'6'", "3"], "2", "bigint"],
    ["$1 | $2", [LONG_MIN, "1"], "-9223372036854775807", "bigint"],
    ["$1 | $2", ["2147483648L", "1"], "2147483649", "bigint"],
    ["$1 ^ $2", ["-128Y", "127Y"], "-1", "tinyint"],
    ["$1 ^ $2", ["1", "CAST(NULL AS INT)"], "NULL", "int"],
    ["~$1", ["5S"], "-6", "smallint"],
    ["~$1", [LONG_MIN], "9223372036854775807", "bigint"],
    ["~$1", ["9007199254740991L"], "-9007199254740992", "bigint"],
    ["shiftleft($1, $2)", ["64Y", "1"], "128", "int"],
    ["shiftleft($1, $2)", ["1", "-1"], "-2147483648", "int"],
    ["shiftleft($1, $2)", ["1L", "65"], "2", "bigint"],
    ["$1 << $2", ["3L", "62"], "-4611686018427387904", "bigint"],
    ["$1 << $2", ["3L", "40"], "3298534883328", "bigint"],
    ["shiftright($1, $2)", ["-5L", "63"], "-1", "bigint"],
    ["$1 >> $2", ["-8589934593L", "1"], "-4294967297", "bigint"],
    ["shiftrightunsigned($1, $2)", ["-1Y", "1"], "2147483647", "int"],
    ["shiftrightunsigned($1, $2)", ["-1", "32"], "-1", "int"],
    ["shiftrightunsigned($1, $2)", ["-1L", "0"], "-1", "bigint"],
    ["$1 >>> $2", ["-5L", "1"], "9223372036854775805", "bigint"],
    ["$1 >>> $2", ["-1L", "60"], "15", "bigint"],
    ["bit_count($1)", ["-1S"], "64", "int"],
    ["bit_count($1)", ["true"], "1", "int"],
    ["bit_count($1)", [LONG_MIN], "1", "int"],
    ["bit_count($1)", ["-4294967296L"], "32", "int"],
    ["bit_get($1, $2)", ["-128Y", "7"], "1", "tinyint"],
    ["getbit($1, $2)", ["1099511627776L", "40"], "1", "tinyint"],
    ["getbit($1, $2)", ["-2L", "63"], "1", "tinyint"],
    ["bin($1)", ["13.7"], "1101", "string"],
    ["hex($1)", ["-1"], "FFFFFFFFFFFFFFFF", "string"],
    ["hex($1)", ["'é'"], "C3A9", "string"],
    ["hex(unhex($1))", ["'F'"], "0F", "string"],
    ["conv($1, $2, $3)", ["'12x3'", "10", "2"], "1100", "string"],
    ["conv($1, $2, $3)", ["'-10'", "16", "-10"], "-16", "string"],
    ["conv($1, $2, $3)", ["'ffffffffffffffff'", "16", "-10"], "-1", "string"],
    ["conv($1, $2, $3)", ["'-ffffffffffffffff'", "16", "10"], "18446744073709551615", "string"],
    ["conv($1, $2, $3)", ["''", "10", "2"], "NULL", "string"],
  ])("%s of %j", (template, args, expected, type) => checkExpression(template, args, expected, { type }));

  it.each([
    ["bit_get($1, $2)", ["1Y", "8"], "INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE"],
    ["bit_get($1, $2)", ["1L", "-1"], "INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE"],
    ["bit_get($1, $2)", ["1.0", "1"], "DATATYPE_MISMATCH"],
    ["$1 & $2", ["1.0", "1"], "DATATYPE_MISMATCH"],
    ["$1 | $2", ["'1'", "'1'"], "DATATYPE_MISMATCH.BINARY_OP_WRONG_TYPE"],
    ["~$1", ["'1'"], "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE"],
    ["conv($1, 16, 10)", ["'1ffffffffffffffff'"], "ARITHMETIC_OVERFLOW"],
  ])("%s of %j fails", (template, args, errorClass) => checkExpression(template, args, fails(errorClass)));

  it("saturates conv without ANSI mode", () =>
    checkExpression("conv($1, 16, 10)", ["'1ffffffffffffffff'"], "18446744073709551615", {
      config: ANSI_OFF,
    }));

  it.each([
    ["(12Y), (-6Y), (NULL)", "8\t-2\t-10"],
    [`(${LONG_MIN}), (-1L)`, "-9223372036854775808\t-1\t9223372036854775807"],
    ["(4294967297L), (4294967298L)", "4294967296\t4294967299\t3"],
    ["(CAST(NULL AS INT))", "NULL\tNULL\tNULL"],
  ])("aggregates the bits of %s", (rows, expected) =>
    checkQuery(`SELECT bit_and(x), bit_or(x), bit_xor(x) FROM VALUES ${rows} AS t(x)`, expected),
  );
});
