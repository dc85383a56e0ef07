import { Call, Rewritten } from "../expressions/call.js";
import type { Expression } from "../expressions/expression.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import { Subquery } from "../plans/subquery.js";
import type { Settings } from "../types/settings.js";

/** Readies a plan for one run: volatile calls get its "now" and a fresh state, and rewritten calls lose their names. */
export function prepare(plan: LogicalPlan, settings: Settings): LogicalPlan {
  const prepareNode = (node: Expression): Expression => {
    if (node instanceof Rewritten) return node.replacement;
    if (node instanceof Subquery) return node.withPlan(prepare(node.plan, settings));
    return node instanceof Call && node.declaration.volatility !== undefined
      ? node.rebind(settings.now)
      : node;
  };
  return plan.transformUp((node) => node.mapExpressions((expression) => expression.transformUp(prepareNode)));
}
