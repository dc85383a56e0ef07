import { openTableSlots } from "../../../runtime/scalars/collections/jvm-order.js";
import { checkDistinctCount } from "../../../runtime/scalars/collections/limits.js";
import { canonical } from "../../../runtime/scalars/collections/sets.js";
import { QueryError } from "../../../runtime/errors.js";
import { compareValues, type EqualityKey, equalityKey } from "../../../runtime/ordering.js";
import type { Value } from "../../../runtime/values.js";
import { typeSql } from "../../types/type-traits.js";
import { requireNonNullConstant } from "../collections/checks.js";
import { aggregate, type Aggregator, type CallSite } from "../../expressions/declaration.js";
import { ANY, optional } from "../../expressions/parameters.js";
import { requireOrderingCount } from "./within-group.js";

type Tallies = Map<EqualityKey, { readonly value: Value; count: number }>;
type TieBreak = "least" | "greatest" | "any";

function tally(tallies: Tallies, value: Value, times: number): Tallies {
  const key = equalityKey(value);
  const entry = tallies.get(key);
  if (entry === undefined) {
    checkDistinctCount(tallies.size + 1);
    return tallies.set(key, { value: canonical(value), count: times });
  }
  entry.count += times;
  return tallies;
}

function mostFrequent(tallies: Tallies, tieBreak: TieBreak): Value {
  const entries = [...tallies.values()];
  const values = entries.map((entry) => entry.value);
  const ranks = tieBreak === "any" ? openTableSlots(values) : values;
  const direction = tieBreak === "greatest" ? 1 : -1;
  let best = 0;
  entries.forEach(({ count }, index) => {
    const lead = count - entries[best].count || direction * compareValues(ranks[index], ranks[best]);
    if (lead > 0) best = index;
  });
  return values[best] ?? null;
}

function tieBreakOf(call: CallSite): TieBreak {
  const { types, ordering } = call;
  if (types.length === 0) {
    throw new QueryError(
      "INVALID_WITHIN_GROUP_EXPRESSION.WITHIN_GROUP_MISSING",
      "`mode` needs an argument or WITHIN GROUP (ORDER BY ...).",
    );
  }
  if (types.length === ordering.length) {
    requireOrderingCount(call, 1);
    return ordering[0].ascending ? "least" : "greatest";
  }
  requireOrderingCount(call, 0);
  if (types.length === 1) return "any";
  if (call.constant(1) === undefined) {
    throw new QueryError("NON_FOLDABLE_ARGUMENT", "Argument 2 of `mode` must be a constant.");
  }
  const isDeterministic = requireNonNullConstant(call, 1);
  if (types[1].kind === "boolean") return isDeterministic === true ? "least" : "any";
  throw new QueryError(
    "UNEXPECTED_INPUT_TYPE",
    `Argument 2 of \`mode\` must be BOOLEAN, not ${typeSql(types[1])}.`,
  );
}

export const mode = aggregate({
  name: "mode",
  doc: "The most frequent value that is not NULL. A tie goes to the least if `deterministic`, or to the first in the order of WITHIN GROUP.",
  examples: [
    ["mode(size) FROM VALUES (9), (7), (9) AS t(size)", "9"],
    ["mode() WITHIN GROUP (ORDER BY size DESC) FROM VALUES (7), (9) AS t(size)", "9"],
  ],
  parameters: { value: optional(ANY), deterministic: optional(ANY) },
  withinGroup: "optional",
  checkDistinct() {
    throw new QueryError(
      "INVALID_WITHIN_GROUP_EXPRESSION.DISTINCT_UNSUPPORTED",
      "`mode` does not take DISTINCT.",
    );
  },
  bind(call): Aggregator<Tallies> {
    const tieBreak = tieBreakOf(call);
    return {
      returns: call.types[0],
      nullable: true,
      // Spark names the column after the opposite direction.
      format: ([value]) =>
        tieBreak === "any"
          ? `mode(${value})`
          : `mode() WITHIN GROUP (ORDER BY ${value}${tieBreak === "least" ? " DESC" : ""})`,
      initial: () => new Map(),
      update: (tallies, value: Value) => tally(tallies, value, 1),
      merge(tallies, later) {
        for (const { value, count } of later.values()) tally(tallies, value, count);
        return tallies;
      },
      result: (tallies) => mostFrequent(tallies, tieBreak),
    };
  },
});
