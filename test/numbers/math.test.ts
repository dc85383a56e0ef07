import { describe, test } from "vitest";
import { ANSI_OFF, checkExpression, checkQuery, fails } from "../support/sql.js";

describe("rounding", () => {
  test.each([
    ["round($1, 2)", "2.675D", "2.68", "double"],
    ["round($1, 1)", "1.15F", "1.1", "float"],
    ["round($1)", "-0.4D", "0.0", "double"],
    ["round($1, -2)", "-49.9D", "0.0", "double"],
    ["round($1, -2)", "-1250D", "-1300.0", "double"],
    ["bround($1, -2)", "1250D", "1200.0", "double"],
    ["round($1, -21)", "1.23456e23", "1.23E23", "double"],
    ["round($1, 2)", "-123.456F", "-123.46", "float"],
    ["round($1, -1)", "16777216F", "1.677722E7", "float"],
    ["round($1, -400)", "1.5D", "0.0", "double"],
    ["round($1, -308)", "1.7e308", "Infinity", "double"],
    ["round($1, 7)", "1.2345", "1.2345", "decimal(6,4)"],
    ["round($1, -1)", "-15.345", "-20", "decimal(3,0)"],
    ["round($1, -40)", "1.5", "0", "decimal(38,0)"],
    ["round($1, NULL)", "1.5", "NULL", "decimal(2,0)"],
    ["bround($1, -1)", "25L", "20", "bigint"],
    ["bround($1)", "2.5D", "2.0", "double"],
    ["ceil($1)", "-0.1", "0", "decimal(1,0)"],
    ["ceil($1)", "1e30", "9223372036854775807", "bigint"],
    ["ceil($1, 1)", "1.25D", "1.3", "decimal(17,1)"],
    ["floor($1, -1)", "-15Y", "-20", "decimal(4,0)"],
  ])("%s of %s", (template, value, expected, type) => checkExpression(template, [value], expected, { type }));

  test("an integer that rounds out of its type", async () => {
    await checkExpression("round($1, -1)", ["127Y"], fails("ARITHMETIC_OVERFLOW"));
    await checkExpression("round($1, -1)", ["127Y"], "-126", { config: ANSI_OFF });
  });
});

describe("Spark's last digits and edge cases", () => {
  test.each([
    ["exp($1)", ["1"], "2.7182818284590455"],
    ["pow($1, $2)", ["1.7e308", "0.3"], "2.9453348520256445E92"],
    ["pow($1, $2)", ["10", "-5"], "9.999999999999999E-6"],
    ["pow($1, $2)", ["1.1", "100"], "13780.61233982238"],
    ["hypot($1, $2)", ["3e200", "4e200"], "4.9999999999999995E200"],
    ["asinh($1)", ["-1e200"], "-461.2101657793691"],
    ["atan2($1, $2)", ["-0D", "-0D"], "0.0"],
    ["log($1, $2)", ["1", "2"], "Infinity"],
    ["ln($1)", ["0"], "NULL"],
    ["log1p($1)", ["-1"], "NULL"],
    ["width_bucket($1, 10, 0, 5)", ["9"], "1"],
    ["width_bucket($1, 1, 1, 5)", ["9"], "NULL"],
  ])("%s of %j", (template, args, expected) => checkExpression(template, args, expected));
});

test("a seed gives Spark's sequence", () =>
  checkQuery(
    "SELECT rand(1), randn(1), uniform(0, 100, 1) FROM range(2)",
    "0.6363787615254752\t1.6845611254444919\t63\n0.5993846534021868\t1.2276070094376463\t59",
  ));

describe("number formats", () => {
  test.each([
    ["to_number($1, '$9,999.99PR')", "'<$1,234.5>'", "-1234.50"],
    ["try_to_number($1, '9,999')", "'1234'", "NULL"],
    ["try_to_number($1, '99.99')", "'1.555'", "NULL"],
    ["to_char($1, 'S9,999')", "-1", "    -1"],
    ["to_char($1, '99.99')", "0.5", " 0.50"],
    ["to_char($1, '99.99')", "123", "##.##"],
    ["to_char($1, 'hex')", "X'4142'", "4142"],
    ["to_char($1, 'yyyy')", "DATE '2020-01-02'", "2020"],
    ["format_number($1, 2)", "-0.001", "-0.00"],
    ["format_number($1, 1)", "0.15D", "0.1"],
    ["format_number($1, -1)", "1", "NULL"],
    ["format_number($1, '#,##0.00;(#)')", "-1234.5", "(1,234.50)"],
    ["format_number($1, '##0.##E0')", "12345", "12.345E3"],
  ])("%s of %s", (template, value, expected) =>
    // The template's own dollar signs must not be taken for arguments.
    checkQuery(`SELECT ${template.replace("$1", "x")} FROM VALUES (${value}) AS t(x)`, expected),
  );
});

test.each([
  ["ceil(1.5, 1L)", "NON_FOLDABLE_ARGUMENT"],
  ["round(1.5, int(id))", "DATATYPE_MISMATCH.NON_FOLDABLE_INPUT"],
  ["rand(id)", "SEED_EXPRESSION_IS_UNFOLDABLE"],
  ["width_bucket(INTERVAL 1 DAY, 0, 2, 2)", "DATATYPE_MISMATCH.DATA_DIFF_TYPES"],
  ["to_number('x', '9')", "INVALID_FORMAT.MISMATCH_INPUT"],
  ["to_number('1', '9,')", "INVALID_FORMAT.CONT_THOUSANDS_SEPS"],
  ["to_number('1', '99SPR')", "INVALID_FORMAT.UNEXPECTED_TOKEN"],
])("%s fails", (expression, errorClass) =>
  checkQuery(`SELECT ${expression} FROM range(1)`, fails(errorClass)),
);
