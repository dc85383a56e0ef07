import { term } from "../../../codegen/code.js";
import { QueryError } from "../../../runtime/errors.js";
import type { ListSlice } from "../../../runtime/kernels/lists/list-slice.js";
import { indexOfMostFrequent, type TieBreak } from "../../../runtime/kernels/lists/table-orders.js";
import { compareValues, equalityKey, type EqualityKey } from "../../../runtime/ordering.js";
import { hashCodeOf, openTableSlots } from "../../../runtime/scalars/collections/jvm-order.js";
import { checkDistinctCount } from "../../../runtime/scalars/collections/limits.js";
import { canonical } from "../../../runtime/scalars/collections/sets.js";
import type { Value } from "../../../runtime/values.js";
import { aggregate, type Aggregator, type CallSite } from "../../expressions/declaration.js";
import { gatheringOf } from "../../expressions/gathering.js";
import { ANY, optional } from "../../expressions/parameters.js";
import { ArrayType } from "../../types/data-type.js";
import { typeSql } from "../../types/type-traits.js";
import { requireNonNullConstant } from "../collections/checks.js";
import { elementIf, elementsOf } from "../collections/elements.js";
import { requireOrderingCount } from "./within-group.js";

type Tallies = Map<EqualityKey, { readonly value: Value; count: number }>;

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
  const ranks = tieBreak === "any" ? openTableSlots(values.map(hashCodeOf), values.length) : values;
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
    const [type] = call.types;
    return {
      returns: type,
      nullable: true,
      gathering: gatheringOf(type, {
        keeps: "counts",
        listed: [0],
        finish: (values: ListSlice, counts: ListSlice) => indexOfMostFrequent(values, counts, tieBreak),
        generate({ builder, lists: [values], finish }) {
          const index = finish();
          const elements = elementsOf(builder, values, new ArrayType(type, false));
          return elementIf(builder, term`${index} >= 0`, elements, index);
        },
      }),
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
