/** Aggregates that pick the value of one row. */
import { compareValues } from "../../../runtime/ordering.js";
import type { Value } from "../../../runtime/values.js";
import { ArrayType, BOOLEAN, INT } from "../../types/data-type.js";
import { requireNonNullConstant, requirePositiveConstant } from "../collections/checks.js";
import {
  aggregate,
  type AggregateDeclaration,
  type Aggregator,
  type CallSite,
} from "../../expressions/declaration.js";
import { ANY, exactly, optional } from "../../expressions/parameters.js";
import { requireOrderable } from "../predicates/comparisons.js";

const FROM_READINGS = "FROM VALUES (NULL), (4), (9), (NULL) AS t(reading)";
const FROM_HEIGHTS = "FROM VALUES ('oak', 30), ('fir', 60), ('yew', 15) AS t(tree, height)";

const POSITIONAL_SIGNATURE: Pick<AggregateDeclaration, "parameters" | "allowsIgnoreNulls"> = {
  parameters: { input: ANY, ignoreNulls: optional(exactly(BOOLEAN)) },
  allowsIgnoreNulls: true,
};

/** `undefined` until a row has been picked. */
type Picked = Value | undefined;

function bindPositional(call: CallSite, name: "first" | "last" | "any_value"): Aggregator<Picked> {
  const ignoreNulls =
    call.ignoreNulls === true || (call.types.length > 1 && requireNonNullConstant(call, 1) === true);
  const pick: (earlier: Picked, later: Picked) => Picked =
    name !== "last"
      ? (earlier, later) => (earlier === undefined ? later : earlier)
      : (earlier, later) => (later === undefined ? earlier : later);
  return {
    returns: call.types[0],
    nullable: true,
    acceptsNulls: !ignoreNulls,
    flatState: name === "last" ? "last" : "first",
    format: ([input]) => `${call.ignoreNulls === true ? name : call.name}(${input})`,
    initial: () => undefined,
    update: pick,
    merge: pick,
    result: (picked) => picked ?? null,
  };
}

export const first = aggregate({
  ...POSITIONAL_SIGNATURE,
  name: "first",
  aliases: ["first_value"],
  doc: "The value in the group's first row; with `ignoreNulls`, the first value that is not NULL.",
  examples: [[`first(reading), first(reading, true) ${FROM_READINGS}`, "NULL\t4"]],
  bind: (call) => bindPositional(call, "first"),
});

export const last = aggregate({
  ...POSITIONAL_SIGNATURE,
  name: "last",
  aliases: ["last_value"],
  doc: "The value in the group's last row; with `ignoreNulls`, the last value that is not NULL.",
  examples: [[`last(reading), last(reading) IGNORE NULLS ${FROM_READINGS}`, "NULL\t9"]],
  bind: (call) => bindPositional(call, "last"),
});

export const anyValue = aggregate({
  ...POSITIONAL_SIGNATURE,
  name: "any_value",
  doc: "The value in some row of the group; with `ignoreNulls`, one that is not NULL if there is any.",
  examples: [["any_value(code, true) FROM VALUES (NULL), ('k') AS t(code)", "k"]],
  bind: (call) => bindPositional(call, "any_value"),
});

interface Leader {
  value: Value;
  key: Value;
}

function bestRow(call: CallSite, direction: 1 | -1): Aggregator<Leader> {
  const update = (leader: Leader, value: Value, key: Value): Leader => {
    if (key !== null && (leader.key === null || direction * compareValues(key, leader.key) >= 0)) {
      leader.value = value;
      leader.key = key;
    }
    return leader;
  };
  return {
    returns: call.types[0],
    nullable: true,
    acceptsNulls: true,
    flatState: direction > 0 ? "greatest" : "least",
    initial: () => ({ value: null, key: null }),
    update,
    merge: (leader, later) => update(leader, later.value, later.key),
    result: (leader) => leader.value,
  };
}

function bestRows(call: CallSite, direction: 1 | -1): Aggregator<Leader[]> {
  const count = requirePositiveConstant(call, 2);
  const best = (rows: readonly Leader[]): Leader[] =>
    rows.toSorted((left, right) => direction * compareValues(right.key, left.key)).slice(0, count);
  return {
    returns: new ArrayType(call.types[0]),
    nullable: true,
    acceptsNulls: true,
    initial: () => [],
    // Sorting only once the list has doubled keeps the cost of a row logarithmic.
    update: (rows, value: Value, key: Value) =>
      key !== null && rows.push({ value, key }) > 2 * count ? best(rows) : rows,
    merge: (rows, later) => best(rows.concat(later)),
    result: (rows) => (rows.length === 0 ? null : best(rows).map((row) => row.value)),
  };
}

function bindExtremeBy(call: CallSite, direction: 1 | -1): Aggregator {
  requireOrderable(call.types[1], call.name);
  return call.types.length > 2 ? bestRows(call, direction) : bestRow(call, direction);
}

export const maxBy = aggregate({
  name: "max_by",
  doc: "The value in the row with the greatest key; given `k`, an array of those in the top `k` rows.",
  examples: [[`max_by(tree, height), max_by(tree, height, 2) ${FROM_HEIGHTS}`, 'fir\t["fir","oak"]']],
  parameters: { value: ANY, key: ANY, k: optional(INT) },
  bind: (call) => bindExtremeBy(call, 1),
});

export const minBy = aggregate({
  name: "min_by",
  doc: "The value in the row with the least key; given `k`, an array of those in the bottom `k` rows.",
  examples: [[`min_by(tree, height) ${FROM_HEIGHTS}`, "yew"]],
  parameters: { value: ANY, key: ANY, k: optional(INT) },
  bind: (call) => bindExtremeBy(call, -1),
});
