// The answers are those of Spark 4.1 on one partition.
import { describe, test } from "vitest";
import { checkExpression, fails } from "../support/sql.js";

describe("maps and structs", () => {
  test.each([
    ["map($1, 1, $2, 2)", ["0D", "-0D"], fails("DUPLICATED_MAP_KEY")],
    ["map($1, 1)", ["CAST(NULL AS INT)"], fails("NULL_MAP_KEY")],
    ["map($1, 1)", ["map(1, 1)"], fails("DATATYPE_MISMATCH.INVALID_MAP_KEY_TYPE")],
    ["map($1, NULL, $2, 1.5)", ["1", "2L"], "{1:null,2:1.5}"],
    ["map(1)", [], fails("WRONG_NUM_ARGS.WITHOUT_SUGGESTION")],
    ["map_from_arrays($1, $2)", ["array(array(2), array(1))", "array('a', NULL)"], '{[1]:null,[2]:"a"}'],
    ["map_from_entries($1)", ["array(struct(1, 2), NULL)"], "NULL"],
    ["map_concat($1, $2)", ["map(1, 1)", "map(2L, 1.5)"], "{1:1.0,2:1.5}"],
    ["map_concat($1, $1)", ["map(1, 1)"], fails("DUPLICATED_MAP_KEY")],
    [
      "map_keys($1), map_values($1), map_entries($1)",
      ["map('b', NULL, 'a', 1)"],
      '["b","a"]\t[null,1]\t[{"key":"b","value":null},{"key":"a","value":1}]',
    ],
    ["map_contains_key($1, $2)", ["map(1, 2)", "1.0"], "true"],
    ["element_at($1, $2), element_at($1, 3)", ["map(1, 2)", "1L"], "2\tNULL"],
    ["element_at($1, $2)", ["map(1, 2)", "'1'"], fails("DATATYPE_MISMATCH.MAP_FUNCTION_DIFF_TYPES")],
    ["str_to_map($1)", ["'a:b:c,,d'"], '{"":null,"a":"b:c","d":null}'],
    ["str_to_map($1, ',', '')", ["'ab,cd'"], '{"a":"b","c":"d"}'],
    ["named_struct('a', $1, 'b', $2)", ["5L", "CAST(NULL AS STRING)"], '{"a":5,"b":null}'],
    ["named_struct(1, 2)", [], fails("DATATYPE_MISMATCH.CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING")],
  ])("%s of %j", (template, args, expected) => checkExpression(template, args, expected));
});

test("a repeated key keeps its place and takes the later value under LAST_WIN", () =>
  checkExpression(
    "map_entries(map($1, 1, 2, 2, $1, 3))",
    ["7"],
    '[{"key":7,"value":3},{"key":2,"value":2}]',
    { config: { "spark.sql.mapKeyDedupPolicy": "LAST_WIN" } },
  ));
