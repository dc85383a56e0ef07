/** Drops a condition that is always true. */
import { isLiteral } from "../../expressions/literal.js";
import { Join } from "../../plans/join.js";
import type { PlanRule } from "../rule.js";

export const pruneFilters: PlanRule = {
  name: "PruneFilters",
  apply(plan) {
    if (plan.kind === "filter") return isLiteral(plan.condition, true) ? plan.child : plan;
    if (plan.kind !== "join" || plan.condition === undefined || !isLiteral(plan.condition, true)) {
      return plan;
    }
    return new Join(plan.type, plan.left, plan.right, undefined, plan.options);
  },
};
