/** Moves each broadcast hint into the nearest join above it, and drops those that have none. */
import { Pattern } from "../../expressions/patterns.js";
import { Join } from "../../plans/join.js";
import { type LogicalPlan, UnaryPlan } from "../../plans/logical-plan.js";
import { BroadcastHint } from "../../plans/operators.js";
import { SIDES } from "../../plans/join-traits.js";
import type { PlanRule } from "../rule.js";
import { rewriteOperators } from "../traversal.js";

export const resolveHints: PlanRule = {
  name: "ResolveHints",
  required: true,
  needs: Pattern.Hint,
  apply(root) {
    const hinted = new Set<LogicalPlan>();
    return rewriteOperators(root, Pattern.Hint, (plan) => {
      if (plan instanceof BroadcastHint) {
        hinted.add(plan.child);
        return plan.child;
      }
      if (plan instanceof UnaryPlan && hinted.has(plan.child)) hinted.add(plan);
      if (!(plan instanceof Join)) return plan;
      const broadcast = SIDES.findLast((side) => hinted.has(plan[side]));
      if (broadcast === undefined) return plan;
      return new Join(plan.type, plan.left, plan.right, plan.condition, { ...plan.options, broadcast });
    });
  },
};
