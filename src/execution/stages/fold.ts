import type { Range } from "../../../codegen/range.js";
import type { AggregateCall } from "../../expressions/aggregate-call.js";
import type { Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { listOf } from "../../plans/logical-plan.js";
import { isFloating } from "../../types/type-traits.js";

/**
 * One running state of an aggregation; `avg` needs two. "count" counts rows, and "tally" adds up counts.
 * "update" and "merge" call those methods of an aggregator.
 */
export type FoldOperation =
  "count" | "tally" | "sum" | "min" | "max" | "and" | "or" | "xor" | "update" | "merge";

export interface Fold {
  readonly operation: FoldOperation;
  readonly args: readonly Expression[];
  readonly filter: Expression | undefined;
  readonly call: AggregateCall;
  /** For a sum: a total that leaves this range stays outside it, whatever is added later. */
  readonly limit?: Range | undefined;
  /** The columns in which the state comes out: one, unless the aggregator has a `flatState`. */
  readonly states: readonly Attribute[];
}

/** The fold that combines the states that `fold` gave for parts of the input. */
export function merging(fold: Fold): Fold {
  const { operation, states } = fold;
  const merge = operation === "count" ? "tally" : operation === "update" ? "merge" : operation;
  return { ...fold, operation: merge, args: states, filter: undefined };
}

/** Whether the order in which rows come, or how they are divided, can show in the state. */
export function dependsOnOrder(fold: Fold): boolean {
  return callsAggregator(fold) || (fold.operation === "sum" && isFloating(fold.states[0].dataType));
}

/** Any other fold shows the order of its rows in the last digits of a double at most. */
export function callsAggregator({ operation }: Fold): boolean {
  return operation === "update" || operation === "merge";
}

export function statesOf(folds: readonly Fold[]): Attribute[] {
  return folds.flatMap((fold) => fold.states);
}

/** Every expression that the fold evaluates. */
export function expressionsOf({ args, filter }: Fold): readonly Expression[] {
  return filter === undefined ? args : [filter, ...args];
}

export function describeGrouping(keys: readonly Expression[], folds: readonly Fold[]): string {
  return `HashAggregate(keys=${listOf(keys)}, functions=${listOf(folds.map(describeFold))})`;
}

function describeFold({ operation, args, filter, call }: Fold): string {
  const name = operation === "update" ? call.facts.name : operation;
  return `${name}(${args.join(", ")})${filter === undefined ? "" : ` FILTER (WHERE ${filter})`}`;
}
