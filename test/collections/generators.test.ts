// The answers are those of Spark 4.1 on one partition.
import { describe, test } from "vitest";
import { checkQuery, fails } from "../support/sql.js";

describe("generators", () => {
  test.each([
    ["posexplode(array('a', NULL))", "0\ta\n1\tNULL"],
    ["posexplode(map('k', 1))", "0\tk\t1"],
    ["count(*) FROM (SELECT explode(array()))", "0"],
    ["posexplode_outer(map())", "NULL\tNULL\tNULL"],
    ["explode(NULL)", fails("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE")],
    ["inline(array(struct(1, 'a'), NULL))", "1\ta\nNULL\tNULL"],
    ["inline_outer(CAST(NULL AS ARRAY<STRUCT<a: INT>>))", "NULL"],
    ["inline(array(1))", fails("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE")],
    ["stack(3, 1, 2)", "1\n2\nNULL"],
    ["stack(2, 1, NULL, NULL, 'b')", "1\tNULL\nNULL\tb"],
    ["stack(2, 1, 'a')", fails("DATATYPE_MISMATCH.STACK_COLUMN_DIFF_TYPES")],
    ["stack(0, 1)", fails("DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE")],
  ])("%s", (select, expected) => checkQuery(`SELECT ${select}`, expected));
});
