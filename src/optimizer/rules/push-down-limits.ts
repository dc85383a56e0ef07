/** Moves a Limit towards the Sort that it can shorten, and limits an input of which one row tells enough. */
import { Pattern } from "../../expressions/patterns.js";
import { readsOnly } from "../../plans/join-keys.js";
import { idsOf, type LogicalPlan } from "../../plans/logical-plan.js";
import { Limit } from "../../plans/operators.js";
import { testsExistence } from "../../plans/join-traits.js";
import type { PlanRule } from "../rule.js";

export const pushDownLimits: PlanRule = {
  name: "LimitPushDown",
  needs: Pattern.Limit | Pattern.Join,
  apply(plan) {
    if (plan.kind === "limit") return limited(plan.limit, plan.offset, plan.child);
    if (plan.kind !== "join" || !testsExistence(plan.type)) return plan;
    const ignoresRight = plan.condition === undefined || readsOnly(plan.condition, idsOf(plan.left.output));
    return ignoresRight ? plan.withChildren([plan.left, limited(1, 0, plan.right)]) : plan;
  },
};

function limited(limit: number, offset: number, input: LogicalPlan): LogicalPlan {
  if (input.kind === "limit") {
    return limited(Math.min(limit, Math.max(0, input.limit - offset)), input.offset + offset, input.child);
  }
  if (input.kind === "project" && (offset === 0 || input.expressions.every((each) => each.deterministic))) {
    return input.withChildren([limited(limit, offset, input.child)]);
  }

  // The other operators stop when their consumer does, so only a sort gains from a limit of its own.
  const shortened = (child: LogicalPlan): LogicalPlan =>
    limit < Infinity && isSorted(child) ? limited(offset + limit, 0, child) : child;
  if (input.kind === "union") return new Limit(limit, offset, input.mapChildren(shortened));
  return new Limit(limit, offset, input);
}

function isSorted(plan: LogicalPlan): boolean {
  return plan.kind === "project" ? isSorted(plan.child) : plan.kind === "sort";
}
