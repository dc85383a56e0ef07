import { groupBy } from "../../../runtime/lists.js";
import { Pattern } from "../../expressions/patterns.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import type { Aggregate } from "../../plans/operators.js";
import { Shapes } from "../../plans/shapes.js";

/**
 * Finds aggregations that the plan holds more than once, as it does a common table that is used twice.
 * Those that give the same rows map to the same number.
 */
export function findRepeatedAggregates(root: LogicalPlan): Map<LogicalPlan, number> {
  const repeated = new Map<LogicalPlan, number>();
  const shapes = new Shapes();
  // Most differ at a glance, which spares them the keys of all that lies below.
  const candidates = sharingKey(
    aggregatesIn(root),
    ({ keys, expressions, patterns }) => `${keys.length} ${expressions.length} ${patterns & Pattern.Join}`,
  );
  for (const plan of sharingKey(candidates, (each) => shapes.numberOf(each))) {
    repeated.set(plan, shapes.numberOf(plan));
  }
  return repeated;
}

function sharingKey(plans: readonly Aggregate[], keyOf: (plan: Aggregate) => unknown): Aggregate[] {
  if (plans.length < 2) return [];
  return [...groupBy(plans, keyOf).values()].filter((group) => group.length > 1).flat();
}

function aggregatesIn(plan: LogicalPlan, found: Aggregate[] = []): Aggregate[] {
  if (plan.kind === "aggregate") found.push(plan);
  for (const child of plan.children) aggregatesIn(child, found);
  return found;
}
