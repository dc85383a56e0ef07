/** Does the joins of each region in the order that is estimated to handle the fewest rows. */
import { Pattern } from "../../expressions/patterns.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { selected } from "../build.js";
import { JoinGraph } from "../join-order/graph.js";
import { regionOf, startsRegion } from "../join-order/region.js";
import { cheapestTree } from "../join-order/search.js";
import type { PlanRule } from "../rule.js";
import { withInputs } from "../traversal.js";

export const reorderJoins: PlanRule = { name: "ReorderJoin", needs: Pattern.Join, apply: reorder };

function reorder(plan: LogicalPlan): LogicalPlan {
  if (!plan.holds(Pattern.Join)) return plan;
  const region = startsRegion(plan) ? regionOf(plan) : undefined;
  if (region !== undefined && region.inputs.length > 2) {
    const inputs = region.inputs.map((input) => ({ ...input, plan: reorder(input.plan) }));
    return selected(cheapestTree(new JoinGraph({ ...region, inputs }, plan)).build(), plan.output);
  }
  const inputs: LogicalPlan[] = [];
  for (const child of plan.children) inputs.push(reorder(child));
  return withInputs(plan, inputs);
}
