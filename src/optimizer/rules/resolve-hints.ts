/** Moves each broadcast hint into the nearest join above it, and drops those that have none. */
import { Pattern } from "../../expressions/patterns.js";
import { Join } from "../../plans/join.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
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
      if (plan.kind === "broadcastHint") {
        hinted.add(plan.child);
        return plan.child;
      }
      if (plan.children.length === 1 && hinted.has(plan.children[0])) hinted.add(plan);
      if (plan.kind !== "join") return plan;
      const broadcast = SIDES.findLast((side) => hinted.has(plan[side]));
      if (broadcast === undefined) return plan;
      return new Join(plan.type, plan.left, plan.right, plan.condition, { ...plan.options, broadcast });
    });
  },
};
