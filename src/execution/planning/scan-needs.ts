/** Finds what an operator needs of the scan below it, where that is less than all its rows. */
import { Attribute, withoutAlias } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { mayFailItself } from "../../plans/fallibility.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import type { Aggregate, Sort } from "../../plans/operators.js";
import { valueKindOf } from "../../types/data-type.js";
import type { ScanNeeds } from "../operators/scan/scan.js";

const MAX_LEADING_ROWS = 10_000;

/** For the first `count` rows of a sort. No row is left out on which an expression could have failed. */
export function needsOfSort(sort: Sort, count: number): ScanNeeds {
  const [first] = sort.order;
  if (first === undefined || count === 0 || count > MAX_LEADING_ROWS) return {};
  let key: Expression | undefined = first.expression;
  let plan: LogicalPlan = sort;
  while (plan === sort || plan.kind === "project" || plan.kind === "filter") {
    if (mayFailItself(plan) || !plan.expressions.every(({ deterministic }) => deterministic)) return {};
    if (plan.kind === "filter" && plan.child.kind !== "relation") return {};
    if (plan.kind === "project") {
      const id: number | undefined = key instanceof Attribute ? key.id : undefined;
      const column: Expression | undefined = plan.expressions
        .filter((each) => each.id === id)
        .map(withoutAlias)[0];
      key = column;
    }
    [plan] = plan.children;
  }
  if (plan.kind !== "relation" || !(key instanceof Attribute) || valueKindOf(key.dataType) === "object") {
    return {};
  }
  return { leading: { key, ascending: first.ascending, nullsFirst: first.nullsFirst, count } };
}

/** Minima, maxima and counts over a whole table do not need its real rows. */
export function needsOfAggregate({ keys, aggregates, child }: Aggregate): ScanNeeds {
  const calls = aggregates.map(({ child: call }) => call);
  const isSummary = calls.every(
    ({ aggregator: { inline }, args, distinct, filter }) =>
      (inline === "min" || inline === "max" || (inline === "count" && !distinct)) &&
      filter === undefined &&
      args.length <= 1 &&
      args.every((arg) => arg instanceof Attribute || arg instanceof Literal),
  );
  if (keys.length > 0 || child.kind !== "relation" || !isSummary) return {};
  return {
    summary: calls.some(({ aggregator }) => aggregator.inline === "count") ? "extremesAndCounts" : "extremes",
  };
}
