/** Turns INTERSECT into a semi join and EXCEPT into an anti join; with ALL, the nth copy of a row seeks the nth. */
import { Attribute, withoutAlias } from "../../expressions/attribute.js";
import { FALSE_LITERAL } from "../../expressions/literal.js";
import { Pattern } from "../../expressions/patterns.js";
import { Coalesce } from "../../functions/conditionals/coalesce.js";
import { not } from "../../functions/predicates/logic.js";
import { Join } from "../../plans/join.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Aggregate, Filter } from "../../plans/operators.js";
import { Shapes } from "../../plans/shapes.js";
import { containsType, isFloating } from "../../types/type-traits.js";
import { alike, call, conditionOf, numbered, selected } from "../build.js";
import { byPosition, substitute } from "../../plans/expression-traits.js";
import { benefitsFromGuards } from "../../plans/fallibility.js";
import type { PlanRule } from "../rule.js";

export const replaceSetOperations: PlanRule = {
  name: "ReplaceSetOperations",
  required: true,
  needs: Pattern.SetOperation,
  apply(plan) {
    if (plan.kind !== "setOperation") return plan;
    const hasFloats = plan.output.some(({ dataType }) => containsType(dataType, isFloating));
    const isExcept = plan.operator === "except" && !plan.all;
    const remaining = isExcept && !hasFloats ? exceptAsFilter(plan.children[0], plan.children[1]) : undefined;
    if (remaining !== undefined) return selected(distinctRows(remaining), plan.output);

    const withCopyNumbers = (input: LogicalPlan): LogicalPlan => numbered(input, input.output, []);
    const [left, right] = plan.all ? plan.children.map(withCopyNumbers) : plan.children;
    const type = plan.operator === "intersect" ? "semi" : "anti";
    const join = new Join(type, left, right, conditionOf(alike(left.output, right.output)));

    // Numbered rows are distinct already, but grouping also turns -0.0 into 0.0.
    const needsGrouping = !plan.all || hasFloats;
    return selected(needsGrouping ? distinctRows(join) : join, plan.output);
  },
};

/** Where the right side is a filter of the left, Spark negates that filter, which then guards the left's own work. */
function exceptAsFilter(left: LogicalPlan, right: LogicalPlan): LogicalPlan | undefined {
  const filter = withoutIdleProjections(right);
  if (filter.kind !== "filter" || !filter.condition.deterministic || !benefitsFromGuards(left)) {
    return undefined;
  }
  const shapes = new Shapes();
  const [whole, source] = [left, filter.child].map((side) => shapes.numberOf(withoutIdleProjections(side)));
  if (whole !== source) return undefined;
  const isRemoved = substitute(filter.condition, byPosition(filter.output, left.output));
  return new Filter(call(not, new Coalesce([isRemoved, FALSE_LITERAL])), left);
}

function withoutIdleProjections(plan: LogicalPlan): LogicalPlan {
  if (plan.kind !== "project" || plan.output.length !== plan.child.output.length) return plan;
  const passesAll = plan.expressions.every((column, position) => {
    const value = withoutAlias(column);
    return value instanceof Attribute && value.id === plan.child.output[position].id;
  });
  return passesAll ? withoutIdleProjections(plan.child) : plan;
}

function distinctRows(plan: LogicalPlan): LogicalPlan {
  const keys = new Map(plan.output.map((attribute) => [attribute.id, attribute]));
  return new Aggregate([...keys.values()], [], plan);
}
