/** The places in a subquery where Spark refuses a column of the outer query. */
import { QueryError } from "../../../runtime/errors.js";
import { Join } from "../../plans/join.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Sort, Window } from "../../plans/operators.js";
import { outerAttributesOf } from "../../plans/subquery.js";
import { readsOuter } from "./references.js";

export function checkCorrelation(plan: LogicalPlan): void {
  if ((plan instanceof Sort || plan instanceof Window) && plan.expressions.some(readsOuter)) {
    throw new QueryError(
      "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.CORRELATED_REFERENCE",
      `A subquery cannot read an outer column in ${plan instanceof Sort ? "ORDER BY" : "a window function"}.`,
    );
  }
  if (!(plan instanceof Join)) return plan.children.forEach(checkCorrelation);

  // The right side of a lateral join is a subquery of its own, and has been checked as one.
  const sides = plan.options.lateral === true ? [plan.left] : plan.children;
  for (const side of sides) {
    const isKept =
      plan.type === "inner" || (plan.type !== "full" && (side === plan.right) === (plan.type === "right"));
    if (!isKept && outerAttributesOf(side).length > 0) {
      throw new QueryError(
        "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.ACCESSING_OUTER_QUERY_COLUMN_IS_NOT_ALLOWED",
        `A subquery cannot read an outer column on the ${side === plan.left ? "left" : "right"} of a ${plan.type} join.`,
      );
    }
    checkCorrelation(side);
  }
}
