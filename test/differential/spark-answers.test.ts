/** The smallest case of each difference that the random generators found on Spark 4.1, with Spark's answer. */
import { test } from "vitest";
import { ANSI_OFF, checkExpression, checkQuery, fails } from "../support/sql.js";

const WIDE = "1234567890123456789012345678901234567.5";
const mismatch = (subclass: string) => fails(`DATATYPE_MISMATCH.${subclass}`);

test.each([
  ["-$1", [WIDE], "-1234567890123456789012345678901235000.0"],
  ["abs($1)", [WIDE], WIDE],
  ["abs($1)", [`-${WIDE}`], "1234567890123456789012345678901235000.0"],
  ["-$1", ["1234567890123456789012345678901234500.0"], "-1234567890123456789012345678901234000.0"],
  ["-$1", [`${"9".repeat(38)}BD`], fails("NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION")],
  ["TRY_CAST($1 AS TIMESTAMP)", ["9999999999999999999999999999.9999999999"], "+128820-05-28 18:25:50.112768"],
  ["$1 | $2", ["1.5", "2D"], mismatch("BINARY_OP_WRONG_TYPE")],
  ["$1 | $2", ["1.5", "2F"], mismatch("BINARY_OP_DIFF_TYPES")],
  ["$1 | -1", ["1BD"], mismatch("BINARY_OP_WRONG_TYPE")],
  [
    "$1 + INTERVAL 1 DAY",
    ["INTERVAL '106751991' DAY"],
    fails("INTERVAL_ARITHMETIC_OVERFLOW.WITH_SUGGESTION"),
  ],
  ["$1 div $2", ["2.5D", "1.5"], mismatch("BINARY_OP_WRONG_TYPE")],
  ["$1 - 1", ["TIMESTAMP'2020-01-01'"], mismatch("UNEXPECTED_INPUT_TYPE")],
  ["$1 - 1", ["INTERVAL 1 HOUR"], mismatch("BINARY_OP_DIFF_TYPES")],
  ["$1 * 1", ["DATE'2020-01-01'"], mismatch("BINARY_OP_DIFF_TYPES")],
  ["$1 * '1'", ["DATE'2020-01-01'"], mismatch("BINARY_OP_WRONG_TYPE")],
  ["array_insert(7, $1, 0)", ["'1'"], mismatch("ARRAY_FUNCTION_DIFF_TYPES")],
  ["atan2($1, $2)", ["1e-8D", "-1e-278D"], "1.5707963267948968"],
  ["to_date('1', $1)", [`"N '1' Y"`], fails("INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER")],
  ["try_make_interval()", [], fails("WRONG_NUM_ARGS")],
  ["to_timestamp('1', $1)", ["'b MMMMM A'"], fails("INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER")],
  ["to_timestamp('1', $1)", ["'b MMMMM'"], fails("INVALID_DATETIME_PATTERN.LENGTH")],
  ["to_timestamp_ntz('1', $1)", ["'YYYY'"], fails("INVALID_DATETIME_PATTERN.WITH_SUGGESTION")],
])("%s of %j", (template, args, expected) => checkExpression(template, args, expected));

test.each([["CAST($1 AS DATE)", ["1"], mismatch("CAST_WITHOUT_SUGGESTION")]])(
  "%s of %j, without ANSI mode",
  (template, args, expected) => checkExpression(template, args, expected, { config: ANSI_OFF }),
);

test.each([["SELECT sort_array(array(1), up) FROM VALUES true AS t(up)", mismatch("NON_FOLDABLE_INPUT")]])(
  "%s",
  (query, expected) => checkQuery(query, expected),
);
