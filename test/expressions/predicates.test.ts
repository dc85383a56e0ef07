import { describe, it } from "vitest";
import { checkExpression, checkQuery, fails } from "../support/sql.js";

const NAN = "double('NaN')";
const UNKNOWN = "CAST(NULL AS BOOLEAN)";
const NO_INT = "CAST(NULL AS INT)";

describe("predicates and conditionals", () => {
  it.each([
    ["$1 = $2", [NAN, NAN], "true"],
    ["$1 = $2", ["-0.0D", "0.0D"], "true"],
    ["$1 > $2", [NAN, "double('Infinity')"], "true"],
    ["$1 <= $2", [NAN, "1D"], "false"],
    ["$1 < $2", ["9007199254740992L", "9007199254740993L"], "true"],
    ["$1 < $2", ["'\uffff'", "'😀'"], "true"],
    ["$1 < $2", ["array(1, NULL)", "array(1, 0)"], "true"],
    ["$1 < $2", ["false", "true"], "true"],
    ["$1 <=> $2", [NO_INT, NO_INT], "true"],
    ["$1 <=> $2", ["0", NO_INT], "false"],
    ["$1 AND $2", [UNKNOWN, "false"], "false"],
    ["$1 AND $2", [UNKNOWN, "true"], "NULL"],
    ["$1 OR $2", [UNKNOWN, "true"], "true"],
    ["$1 OR $2", ["false", UNKNOWN], "NULL"],
    ["$1 IN (1, $2)", ["2", NO_INT], "NULL"],
    ["$1 IN (1, $2)", ["1", NO_INT], "true"],
    ["$1 IN (1, 2, 3, 4, 5, 6, 7, 8, 9, 10)", ["10"], "true"],
    ["$1 IN (1, 2, 3, 4, 5, 6, 7, 8, 9, NULL)", ["10"], "NULL"],
    ["$1 IN (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)", ["1"], "NULL"],
    ...["-7L", "-4294967295L", "9007199254740991L", "-9223372036854775807L"].map((member) => [
      `$1 IN (1, 2, 3, 4, 5, 6, 7, 8, ${member})`,
      [member],
      "true",
    ]),
    ["$1 IN (1, 2, 3, 4, 5, 6, 7, 8, 4294967305)", ["9L"], "false"],
    ["$1 IN (1, 2, 3, 4, 5, 6, 7, 8, 9)", ["4611686018427387913L"], "false"],
    ["$1 IN (1, 2, 3, 4, 5, 6, 7, 8, -1234567890123456789012.5)", ["-1234567890123456789012.5"], "true"],
    ...["''", "'é😀'", `'${"long".repeat(300)}'`].map((member) => [
      `$1 IN ('a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', ${member})`,
      [member],
      "true",
    ]),
    ["$1 IN ('a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'ab')", ["'ba'"], "false"],
    ["$1 IN ('a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', '')", ["CAST(NULL AS STRING)"], "NULL"],
    ["upper(CASE WHEN $1 < 0 THEN 'a' WHEN $1 = 0 THEN NULL WHEN $1 = 1 THEN 'é' ELSE 'a' END)", ["1"], "É"],
    [
      "if($1 = 1, 'x', 'y') < if($1 = 1, 'y', 'x'), if($1 = 1, 'x', 'y') = if($1 = 1, 'y', 'x')",
      ["1"],
      "true\tfalse",
    ],
    ["$1 BETWEEN $2 AND 5", ["5", "5"], "true"],
    ["coalesce($1, $2, 9223372036854775807)", [NO_INT, "2"], "2"],
    ["nullif($1, $2)", ["1", "1L"], "NULL"],
    ["nanvl($1, $2)", [NAN, "2"], "2.0"],
    ["greatest($1, $2, 3)", [NO_INT, "2"], "3"],
    ["greatest($1, $2)", [NAN, "1D"], "NaN"],
    ["least($1, $2)", ["'b'", "'a'"], "a"],
  ])("%s of %j", (template, args, expected) => checkExpression(template, args, expected));

  it.each([
    ["if($1, 2, 3)", ["1"], "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE"],
    ["$1 = $1", ["map(1, 2)"], "DATATYPE_MISMATCH.INVALID_ORDERING_TYPE"],
    ["greatest($1, $2)", ["1", "'2'"], "DATATYPE_MISMATCH.DATA_DIFF_TYPES"],
  ])("%s of %j fails", (template, args, errorClass) => checkExpression(template, args, fails(errorClass)));

  it.each([
    ["CASE WHEN x <> 0 THEN 6 div x + 6 div x ELSE -1 END", "-1\n6"],
    ["if(x = 0, -1, 6 div x) + if(x = 0, -1, 6 div x + 1)", "-2\n7"],
    ["x <> 0 AND 6 div x > 1 AND 6 div x < 9", "false\ntrue"],
    ["x = 0 OR 6 div x > 5 OR 6 div x < 1", "true\nfalse"],
    ["coalesce(nullif(x, 2), 6 div x, 6 div x + 1)", "0\n3"],
  ])("evaluates nothing outside its guard in %s", (expression, expected) =>
    checkQuery(`SELECT ${expression} FROM VALUES (0), (2) AS t(x)`, expected),
  );
});

it("groups and sorts by the text of a CASE's labels, of which some are equal", () =>
  checkQuery(
    `SELECT CASE id % 5 WHEN 0 THEN 'z' WHEN 1 THEN 'b' WHEN 2 THEN 'z' WHEN 3 THEN NULL END, count(*), min(if(id > 4, 'a', 'b'))
     FROM range(7) GROUP BY 1 ORDER BY 1`,
    "NULL\t2\tb\nb\t2\ta\nz\t3\ta",
  ));
