/** Makes an outer join inner, or one-sided, where the operators above discard the rows that it pads with NULLs. */
import { Pattern } from "../../expressions/patterns.js";
import { Join, type JoinSide, type JoinType } from "../../plans/join.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { isPadded } from "../../plans/join-traits.js";
import { requiredOfInput } from "../required-columns.js";
import type { PlanRule } from "../rule.js";
import { withInputs } from "../traversal.js";

export const eliminateOuterJoins: PlanRule = {
  name: "EliminateOuterJoin",
  needs: Pattern.OuterJoin,
  apply: (plan) => visit(plan, []),
};

/** A row with a NULL in one of the `required` attributes makes no difference to the result. */
function visit(plan: LogicalPlan, required: readonly number[]): LogicalPlan {
  if (!plan.holds(Pattern.OuterJoin)) return plan;
  const operator = plan.kind === "join" ? narrowed(plan, required) : plan;
  const inputs: LogicalPlan[] = [];
  for (const [position, child] of operator.children.entries()) {
    inputs.push(visit(child, requiredOfInput(operator, position, required)));
  }
  return withInputs(operator, inputs);
}

function narrowed(join: Join, required: readonly number[]): Join {
  if (join.type !== "left" && join.type !== "right" && join.type !== "full") return join;
  const staysPadded = (side: JoinSide): boolean =>
    isPadded(join.type, side) && !join[side].output.some(({ id }) => required.includes(id));
  const type = typeThatPads(staysPadded("left"), staysPadded("right"));
  return type === join.type ? join : new Join(type, join.left, join.right, join.condition, join.options);
}

function typeThatPads(left: boolean, right: boolean): JoinType {
  if (left) return right ? "full" : "right";
  return right ? "left" : "inner";
}
