/** Makes an outer join inner, or one-sided, where the operators above discard the rows that it pads with NULLs. */
import { Alias, Attribute } from "../../expressions/attribute.js";
import { isCallOf } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { And, not, Or } from "../../functions/predicates/logic.js";
import { isNotNull, isNull } from "../../functions/predicates/null-tests.js";
import { Join, type JoinSide, type JoinType } from "../../plans/join.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { strictArgumentsOf } from "../expression-traits.js";
import { isPadded, keepsUnmatched, passesRowsOf, SIDES } from "../../plans/join-traits.js";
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
  if (plan.kind === "join") return visitJoin(plan, required);
  const below = requiredOfInput(plan, required);
  const inputs: LogicalPlan[] = [];
  for (const child of plan.children) inputs.push(visit(child, below));
  return withInputs(plan, inputs);
}

function requiredOfInput(plan: LogicalPlan, required: readonly number[]): readonly number[] {
  if (plan.kind === "sort") return required;
  if (plan.kind === "filter" && plan.condition.deterministic) {
    return [...new Set([...required, ...requiredByCondition(plan.condition)])];
  }
  if (plan.kind !== "project" || required.length === 0) return [];
  if (!plan.expressions.every((column) => column.deterministic)) return [];
  return [...new Set(plan.expressions.filter(({ id }) => required.includes(id)).flatMap(nullingAttributes))];
}

function visitJoin(join: Join, required: readonly number[]): LogicalPlan {
  const staysPadded = (side: JoinSide): boolean =>
    isPadded(join.type, side) && !join[side].output.some(({ id }) => required.includes(id));
  const isOuter = join.type === "left" || join.type === "right" || join.type === "full";
  const type = isOuter ? typeThatPads(staysPadded("left"), staysPadded("right")) : join.type;

  const forMatch = join.condition === undefined ? [] : requiredByCondition(join.condition);
  const [left, right] = SIDES.map((side) =>
    visit(join[side], [
      ...(passesRowsOf(type, side) ? required : []),
      ...(keepsUnmatched(type, side) ? [] : forMatch),
    ]),
  );
  return type === join.type
    ? withInputs(join, [left, right])
    : new Join(type, left, right, join.condition, join.options);
}

function typeThatPads(left: boolean, right: boolean): JoinType {
  if (left) return right ? "full" : "right";
  return right ? "left" : "inner";
}

/** The attributes that cannot be NULL where the condition is true. */
function requiredByCondition(condition: Expression): number[] {
  if (condition instanceof And) return condition.children.flatMap(requiredByCondition);
  if (condition instanceof Or) {
    return condition.children
      .map(requiredByCondition)
      .reduce((common, ids) => common.filter((id) => ids.includes(id)));
  }
  const [operand] = condition.children;
  if (isCallOf(condition, not) && isCallOf(operand, isNull)) return nullingAttributes(operand.children[0]);
  return nullingAttributes(isCallOf(condition, isNotNull) ? operand : condition);
}

/** The attributes that make the expression NULL by being NULL. */
function nullingAttributes(expression: Expression): number[] {
  if (expression instanceof Attribute) return [expression.id];
  return (expression instanceof Alias ? expression.children : strictArgumentsOf(expression)).flatMap(
    nullingAttributes,
  );
}
