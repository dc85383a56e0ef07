import { Range, Relation, Values } from "../plans/leaves.js";
import type { LogicalPlan } from "../plans/logical-plan.js";

export function estimateRows(plan: LogicalPlan): number {
  if (plan instanceof Values) return plan.rows.length;
  if (plan instanceof Range) return Number(plan.rowCount);
  if (!(plan instanceof Relation)) return Math.max(...plan.children.map(estimateRows));
  return plan.source.kind === "memory" ? plan.source.table().rowCount : plan.source.estimatedRows;
}
