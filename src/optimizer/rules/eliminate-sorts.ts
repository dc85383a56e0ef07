/** Drops sort keys that decide nothing, and sorts whose order no operator above can see. */
import type { AggregateCall } from "../../expressions/aggregate-call.js";
import { Literal } from "../../expressions/literal.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import type { Window } from "../../plans/operators.js";
import { Sort } from "../../plans/operators.js";
import { isFloating } from "../../types/type-traits.js";
import type { PlanRule } from "../rule.js";
import { withInputs } from "../traversal.js";

export const eliminateSorts: PlanRule = {
  name: "EliminateSorts",
  apply(plan) {
    if (plan.kind === "sort") {
      const order = plan.order.filter((key) => !(key.expression instanceof Literal));
      if (order.length === 0) return plan.child;
      if (order.length < plan.order.length) return new Sort(order, unsorted(plan.child));
    }
    if (plan.kind === "window") {
      return withInputs(plan, [sortsAlike(plan) ? unsorted(plan.child) : plan.child]);
    }
    const ignoresOrder =
      plan.kind === "sort" ||
      plan.kind === "join" ||
      (plan.kind === "aggregate" && plan.aggregates.every(({ child }) => isCommutative(child)));
    return ignoresOrder && isDeterministic(plan) ? plan.mapChildren(unsorted) : plan;
  },
};

function unsorted(plan: LogicalPlan): LogicalPlan {
  if (plan.kind === "sort") return unsorted(plan.child);
  const passesOrderOn = plan.kind === "project" || plan.kind === "filter";
  return passesOrderOn && isDeterministic(plan) ? plan.mapChildren(unsorted) : plan;
}

function isDeterministic({ expressions }: LogicalPlan): boolean {
  return expressions.every((expression) => expression.deterministic);
}

/** A sum of doubles rounds by the order of its terms. */
function isCommutative({ aggregator: { inline }, dataType }: AggregateCall): boolean {
  return inline !== undefined && !((inline === "sum" || inline === "average") && isFloating(dataType));
}

/** Whether the window orders its rows just as the Sort below it does, as after a LIMIT in a subquery. */
function sortsAlike({ expressions: [{ child: window }], child }: Window): boolean {
  let input = child;
  while (input.kind === "project") input = input.child;
  return input.kind === "sort" && input.order === window.orderBy;
}
