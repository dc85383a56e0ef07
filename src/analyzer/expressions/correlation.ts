/** The places where Spark refuses a subquery, or a column of the outer query inside one. */
import { QueryError } from "../../../runtime/errors.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { outerAttributesOf, Subquery } from "../../plans/subquery.js";
import { readsOuter } from "./references.js";

function refusal(subclass: string, reason: string): QueryError {
  return new QueryError(`UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.${subclass}`, reason);
}

/** Checks the plan of a subquery, or of the right side of a lateral join. */
export function checkCorrelation(plan: LogicalPlan): void {
  if (!plan.holds(Pattern.OuterReference | Pattern.Subquery)) return;
  if (plan.kind === "sort") refuseOuterColumns(plan.expressions, "ORDER BY");
  if (plan.kind === "generate" && plan.child.output.length > 0) {
    refuseOuterColumns(plan.expressions, "a generator beside other columns");
  }
  if (plan.kind === "expand") refuseCorrelated(plan.child, "beneath grouping sets or UNPIVOT");
  if (plan.kind !== "join") return plan.children.forEach(checkCorrelation);

  const { type, left, right, options } = plan;
  if (type === "right" || type === "full") refuseCorrelated(left, `on the left of a ${type} join`);
  checkCorrelation(left);
  // The right side of a lateral join has been checked as a subquery of its own.
  if (options.lateral === true) return;
  if (type !== "right" && type !== "inner") refuseCorrelated(right, `on the right of a ${type} join`);
  checkCorrelation(right);
}

export function refuseOuterColumns(expressions: readonly Expression[], place: string): void {
  if (!expressions.some(readsOuter)) return;
  throw refusal("CORRELATED_REFERENCE", `A subquery cannot read an outer column in ${place}.`);
}

function refuseCorrelated(plan: LogicalPlan, place: string): void {
  const [column] = outerAttributesOf(plan);
  if (column === undefined) return;
  throw refusal(
    "ACCESSING_OUTER_QUERY_COLUMN_IS_NOT_ALLOWED",
    `A subquery cannot read the outer column \`${column.name}\` ${place}.`,
  );
}

export function isCorrelatedScalar(expression: Expression): boolean {
  return expression instanceof Subquery && expression.kind === "scalar" && expression.references.size > 0;
}

/** Refuses correlated scalar subqueries, and IN and EXISTS unless it `allowsPredicates`. */
export function refuseSubqueries(
  expression: Expression,
  place: string,
  { allowsPredicates }: { readonly allowsPredicates: boolean },
): void {
  if (!expression.holds(Pattern.Subquery)) return;
  if (expression.some(isCorrelatedScalar)) {
    throw refusal(
      "UNSUPPORTED_CORRELATED_SCALAR_SUBQUERY",
      `A correlated scalar subquery cannot stand in ${place}.`,
    );
  }
  if (!allowsPredicates && expression.some((node) => node instanceof Subquery && node.kind !== "scalar")) {
    throw refusal("UNSUPPORTED_IN_EXISTS_SUBQUERY", `Neither IN nor EXISTS can have a subquery in ${place}.`);
  }
}
