import { Call, Rewritten } from "../expressions/call.js";
import { Pattern } from "../expressions/patterns.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import { Subquery } from "../plans/subquery.js";
import type { Settings } from "../types/settings.js";
import { resolveUnknownIns } from "./subqueries/null-aware-in.js";
import { rewriteExpressions } from "./traversal.js";

/**
 * Readies a plan for one run, optimized or not: volatile calls get its "now" and a fresh state, rewritten calls
 * lose their names, and each IN subquery learns what to give in place of NULL.
 */
export function prepare(plan: LogicalPlan, settings: Settings): LogicalPlan {
  let hasInSubquery = false;
  const prepared = rewriteExpressions(plan, Pattern.Rewritten | Pattern.Volatile, (node) => {
    hasInSubquery ||= node instanceof Subquery && node.kind === "in";
    if (node instanceof Rewritten) return node.replacement;
    const isVolatile = node instanceof Call && node.declaration.volatility !== undefined;
    return isVolatile ? node.rebind(settings.now) : node;
  });
  return hasInSubquery ? resolveUnknownIns(prepared) : prepared;
}
