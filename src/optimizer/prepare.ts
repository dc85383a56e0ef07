import { Call, Rewritten } from "../expressions/call.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import type { Settings } from "../types/settings.js";
import { rewriteExpressions } from "./traversal.js";

/** Readies a plan for one run: volatile calls get its "now" and a fresh state; rewritten ones lose their names. */
export function prepare(plan: LogicalPlan, settings: Settings): LogicalPlan {
  return rewriteExpressions(plan, (node) => {
    if (node instanceof Rewritten) return node.replacement;
    const isVolatile = node instanceof Call && node.declaration.volatility !== undefined;
    return isVolatile ? node.rebind(settings.now) : node;
  });
}
