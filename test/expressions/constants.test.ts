import { test } from "vitest";
import { checkQuery, fails } from "../support/sql.js";

const limitedBy = (count: string) => `SELECT id FROM range(3) LIMIT ${count}`;

test.each([
  "try_add(1, 0)",
  "ifnull(1, 2)",
  "abs(nullif(1, 2))",
  "length(lpad(X'01', 1))",
  "int(contains(X'01', X'01'))",
  "int(try_make_timestamp(2000, 1, 1, 1, 1, 1) IS NOT NULL)",
])("%s is not yet a constant when arguments are checked", async (count) => {
  await checkQuery(limitedBy(count), fails("INVALID_LIMIT_LIKE_EXPRESSION.IS_UNFOLDABLE"));
});

test.each([
  "coalesce(1, 2)",
  "length(lpad('a', 1))",
  "int(contains('a', 'a'))",
  "int(try_make_timestamp_ntz(2000, 1, 1, 1, 1, 1) IS NOT NULL)",
])("%s is a constant", async (count) => {
  await checkQuery(limitedBy(count), "0");
});
