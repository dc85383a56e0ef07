/**
 * Spark departs from the standard: where NULLs leave it open, both `x IN (subquery)` and `x NOT IN (subquery)`
 * are false rather than NULL. A WHERE clause cannot tell the difference, but a SELECT list can.
 */
import { isCallOf } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { isLiteral } from "../../expressions/literal.js";
import { Pattern } from "../../expressions/patterns.js";
import { equal } from "../../functions/predicates/comparisons.js";
import { And, not, Or } from "../../functions/predicates/logic.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { outerAttributesOf, Subquery } from "../../plans/subquery.js";
import { foldConstants } from "../rules/expressions/fold-constants.js";
import { rewriteOperatorsAndSubqueries } from "../traversal.js";

/** A join's condition keeps the standard's meaning, since Spark's answer there depends on its plan. */
export function resolveUnknownIns(root: LogicalPlan): LogicalPlan {
  const settleOperator = (plan: LogicalPlan): LogicalPlan =>
    plan.kind === "join" ? plan : plan.mapExpressions((expression) => settle(expression, false));
  return rewriteOperatorsAndSubqueries(root, Pattern.Subquery, settleOperator);
}

function settle(expression: Expression, isNegated: boolean): Expression {
  if (!expression.holds(Pattern.Subquery)) return expression;
  const negatesChildren = isNegation(expression) ? !isNegated : isNegated && isConnective(expression);
  const settled = expression.mapChildren((child) => settle(child, negatesChildren));
  if (!(settled instanceof Subquery) || settled.kind !== "in" || seeksNull(settled)) return settled;
  return new Subquery("in", settled.plan, settled.children, isNegated);
}

function isNegation(expression: Expression): boolean {
  return (
    isCallOf(expression, not) ||
    (isCallOf(expression, equal) && expression.children.some((side) => isLiteral(side, false)))
  );
}

function isConnective(expression: Expression): boolean {
  return expression instanceof And || expression instanceof Or;
}

/** The one form that Spark does answer with NULL. */
function seeksNull({ children, plan }: Subquery): boolean {
  return (
    children.length === 1 &&
    isLiteral(foldConstants.apply(children[0]), null) &&
    outerAttributesOf(plan).length === 0
  );
}
