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
  ["date_format($1, 'e')", ["CAST(NULL AS TIMESTAMP)"], "NULL"],
  [
    "date_format($1, 'e')",
    ["TIMESTAMP'2020-01-01'"],
    fails("INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN"),
  ],
  ["atan2($1, $2)", ["1e-8D", "-1e-278D"], "1.5707963267948968"],
  ["to_date('1', $1)", [`"N '1' Y"`], fails("INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER")],
  ["try_make_interval()", [], fails("WRONG_NUM_ARGS")],
  ["to_timestamp('1', $1)", ["'b MMMMM A'"], fails("INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER")],
  ["to_timestamp('1', $1)", ["'b MMMMM'"], fails("INVALID_DATETIME_PATTERN.LENGTH")],
  ["to_timestamp_ntz('1', $1)", ["'YYYY'"], fails("INVALID_DATETIME_PATTERN.WITH_SUGGESTION")],
  [
    "printf('%a|%<A|%<.0a|%<.15a|%<020.2a', $1)",
    ["-0.1D"],
    "-0x1.999999999999ap-4|-0X1.999999999999AP-4|-0x1.ap-4|-0x1.999999999999a00p-4|-0x00000000001.9ap-4",
  ],
  ["printf('%a|%<.3a|%<+a|%<020.2a', $1)", ["0D"], "0x0.0p0|0x0.000p0|+0x0.0p0|0x00000000000000.00p0"],
  ["printf('%a|%<.3a', $1)", ["1e-310D"], "0x0.012688b70e62bp-1022|0x1.269p-1030"],
  ["printf('%.12a', $1)", ["1.7976931348623157E308D"], "0x1.000000000000p1024"],
  ["printf('%.1a|%.1a', $1, $2)", ["1.03125D", "1.09375D"], "0x1.0p0|0x1.2p0"],
  ["printf('%a|%A', $1, $2)", ["0.1F", "double('-inf')"], "0x1.99999ap-4|-INFINITY"],
  ["printf('%(a', $1)", ["1D"], fails("INVALID_PARAMETER_VALUE.FORMAT_STRING")],
  [
    "printf('%h|%H|%.2h|%h', $1, $2, $3, true)",
    ["'aé😀'", "5000000000L", "123456"],
    "742f18e9|2A05F201|1e|4cf",
  ],
  ["format_number($1, '2024-02-29')", ["-1234.5"], "-2123424-2-29"],
  ["format_number($1, '#a#.0b0')", ["1234.5"], "1234.50ab"],
  ["format_number($1, 'a0b0c;(0d0)')", ["-1234.5"], "(1234d)"],
  ["format_number($1, '0E0x0')", ["1234.5"], "12E2x"],
  ["ceil($1, -38)", ["1.5"], fails("NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION")],
  ["schema_of_json('1', map('a', $1))", ["1L"], fails("INVALID_OPTIONS.NON_STRING_TYPE")],
  [
    "to_json(array($1), map_from_arrays(array('a'), array('b')))",
    ["1"],
    fails("INVALID_OPTIONS.NON_MAP_FUNCTION"),
  ],
  ["to_json(array($1), map('a', string(NULL)))", ["1"], fails("FAILED_FUNCTION_CALL")],
  ["from_json($1, '2')", ["'{}'"], fails("PARSE_SYNTAX_ERROR")],
  ["from_json($1, 'true')", ["'{}'"], fails("UNSUPPORTED_DATATYPE")],
  ["cbrt($1)", ["7.4E-323D"], "4.2004127877769355E-108"],
  ["pow($1, 0.3)", ["3.416e-319D"], "2.8844040323568897E-96"],
  ["hypot($1, $1 * 3)", ["1.3771361441258e-310D"], "4.3548868635794E-310"],
  ["pow($1, 1e11D)", ["1.0000000001D"], "22026.48400858053"],
  ["date_part(url_decode('year'), $1)", ["DATE'2020-01-01'"], fails("NON_FOLDABLE_ARGUMENT")],
  ["round($1, if(1 BETWEEN 1 AND 2, 1, 1))", ["1.5"], mismatch("NON_FOLDABLE_INPUT")],
  ["like($1, 'a', trim('x'))", ["'a'"], fails("INVALID_ESCAPE_CHAR")],
  ["timestampadd(unit, 1, $1)", ["TIMESTAMP'2020-01-01'"], fails("UNRESOLVED_ROUTINE")],
])("%s of %j", (template, args, expected) => checkExpression(template, args, expected));

test.each([
  ["CAST($1 AS DATE)", ["1"], mismatch("CAST_WITHOUT_SUGGESTION")],
  ["$1 >= $2", ["'-9.99E-8'", "0BD"], "true"],
])("%s of %j, without ANSI mode", (template, args, expected) =>
  checkExpression(template, args, expected, { config: ANSI_OFF }),
);

test.each([
  ["SELECT sort_array(array(1), up) FROM VALUES true AS t(up)", mismatch("NON_FOLDABLE_INPUT")],
  ["SELECT 1 LIMIT nvl(1, 1)", fails("INVALID_LIMIT_LIKE_EXPRESSION.IS_UNFOLDABLE")],
  ["SELECT * FROM range(nvl(1, 1))", fails("NON_FOLDABLE_ARGUMENT")],
  [
    "SELECT int(s) div n, int(s) / n, int(s) % n, pmod(int(s), n) FROM VALUES ('x', int(NULL)) AS t(s, n)",
    "NULL\tNULL\tNULL\tNULL",
  ],
  ["SELECT n div int(s) FROM VALUES ('x', int(NULL)) AS t(s, n)", fails("CAST_INVALID_INPUT")],
  ["SELECT percentile(1, nvl(0.5, 1))", mismatch("NON_FOLDABLE_INPUT")],
  ["SELECT named_struct(left('a', 1), 1)", mismatch("CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING")],
  ["SELECT from_json('{}', left('a int', 5))", fails("INVALID_SCHEMA.NON_STRING_LITERAL")],
])("%s", (query, expected) => checkQuery(query, expected));
