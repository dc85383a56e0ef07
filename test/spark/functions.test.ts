/** Each function's documented example, sent to Spark as the tree of calls that a DataFrame makes of it. */
import { test } from "vitest";
import { BUILT_IN_FUNCTIONS } from "../../src/functions/registry.js";
import * as F from "../../src/functions.js";
import { Window } from "../../src/index.js";
import { expectSame } from "./both.js";

/** Two describe the engine, and `max_by` takes a count only here. */
const DIFFERENT = ["version", "current_user", "max_by"];

/** The items of a select list, and the relation after its FROM. */
function partsOf(example: string) {
  const items = [""];
  let depth = 0;
  for (const { 0: token, index } of example.matchAll(/'(?:\\.|[^'])*'| FROM |./gs)) {
    depth += Number("([".includes(token)) - Number(")]".includes(token));
    if (depth === 0 && token === " FROM ") return { items, relation: example.slice(index + token.length) };
    if (depth === 0 && token === ",") items.push("");
    else items[items.length - 1] += token;
  }
  return { items, relation: "range(1)" };
}

const examples = BUILT_IN_FUNCTIONS.filter(
  ({ name, declaration }) => name === declaration.name && !DIFFERENT.includes(name),
)
  .flatMap(({ declaration }) => declaration.examples.map(([example]) => example))
  .filter((example) => !/ GROUP BY /.test(example));

test.each(examples)("%s", (example) => {
  const { items, relation } = partsOf(example);
  return expectSame(async (spark) => (await spark.sql(`SELECT * FROM ${relation}`)).selectExpr(items));
});

const byId = Window.orderBy("id");
const moment = F.timestamp_seconds("id");

test.each([
  F.timestamp_add("DAY", "id", moment),
  F.timestamp_diff("second", moment, F.timestamp_seconds(F.lit(9))),
  F.negate(F.bitwise_not("id")),
  F.call_function("upper", "text"),
  F.trim("text", "1"),
  F.ltrim("text", "1"),
  F.rtrim("text", "1"),
  F.decode(F.col("text").cast("binary"), "UTF-8"),
  F.sum_distinct("id"),
  F.lag(F.nullif("id", F.lit(1)), 1, 7, true).over(byId),
  F.nth_value(F.nullif("id", F.lit(0)), 1, true).over(byId),
  F.from_json(F.to_json(F.struct("id"), {}), "id INT", { mode: "FAILFAST" }),
  F.transform(F.array("id"), (item, index) => F.filter(F.array(item), (inner) => inner.gt(index))),
])("%s", (column) =>
  expectSame((spark) => spark.range(3).selectExpr("id", "concat(id, 'a', id) AS text").select(column)),
);
