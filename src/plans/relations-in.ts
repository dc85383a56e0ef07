import type { Relation } from "./leaves.js";
import type { LogicalPlan } from "./logical-plan.js";
import { subqueryPlansOf } from "./subquery.js";

/** Subqueries and common tables included. A node with several parents is visited once. */
export function relationsIn(root: LogicalPlan): Relation[] {
  const plans = new Set([root]);
  for (const plan of plans) {
    if (plan.kind === "commonTableScan") plans.add(plan.table.plan);
    for (const input of plan.children.concat(subqueryPlansOf(plan))) plans.add(input);
  }
  return [...plans].filter((plan) => plan.kind === "relation");
}
