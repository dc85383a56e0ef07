/** Turns INTERSECT into a semi join and EXCEPT into an anti join; with ALL, the nth copy of a row seeks the nth. */
import { Pattern } from "../../expressions/patterns.js";
import { Join } from "../../plans/join.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Aggregate } from "../../plans/operators.js";
import { containsType, isFloating } from "../../types/type-traits.js";
import { alike, conditionOf, numbered, selected } from "../build.js";
import type { PlanRule } from "../rule.js";

export const replaceSetOperations: PlanRule = {
  name: "ReplaceSetOperations",
  required: true,
  needs: Pattern.SetOperation,
  apply(plan) {
    if (plan.kind !== "setOperation") return plan;
    const withCopyNumbers = (input: LogicalPlan): LogicalPlan => numbered(input, input.output, []);
    const [left, right] = plan.all ? plan.children.map(withCopyNumbers) : plan.children;
    const type = plan.operator === "intersect" ? "semi" : "anti";
    const join = new Join(type, left, right, conditionOf(alike(left.output, right.output)));

    // Numbered rows are distinct already, but grouping also turns -0.0 into 0.0.
    const needsGrouping = !plan.all || plan.output.some(({ dataType }) => containsType(dataType, isFloating));
    return selected(needsGrouping ? distinctRows(join) : join, plan.output);
  },
};

function distinctRows(plan: LogicalPlan): LogicalPlan {
  const keys = new Map(plan.output.map((attribute) => [attribute.id, attribute]));
  return new Aggregate([...keys.values()], [], plan);
}
