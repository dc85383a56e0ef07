/** What Spark refuses in a join. */
import { QueryError } from "../../../runtime/errors.js";
import type { Expression } from "../../expressions/expression.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { outerAttributesOf, Subquery } from "../../plans/subquery.js";
import { checkCorrelation, refuseSubqueries } from "../expressions/correlation.js";
import { requireBoolean, requireRowwise } from "../expressions/placement.js";

const PLACE = "a join condition";

export function checkJoinCondition(
  condition: Expression,
  sides: readonly LogicalPlan[],
  isLateral: boolean,
): Expression {
  requireBoolean(requireRowwise(condition, PLACE), "JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE");
  refuseSubqueries(condition, PLACE, { allowsPredicates: !isLateral });
  const readsBothSides = (node: Expression): boolean =>
    node instanceof Subquery &&
    outerAttributesOf(node.plan).length > 0 &&
    sides.every(({ output }) => output.some(({ id }) => node.references.has(id)));
  if (condition.some(readsBothSides)) {
    throw new QueryError(
      "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.UNSUPPORTED_CORRELATED_EXPRESSION_IN_JOIN_CONDITION",
      "A correlated subquery in a join condition can read only one side of the join.",
    );
  }
  if (condition.deterministic) return condition;
  throw new QueryError(
    isLateral
      ? "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.LATERAL_JOIN_CONDITION_NON_DETERMINISTIC"
      : "INVALID_NON_DETERMINISTIC_EXPRESSIONS",
    `The join condition ${condition.sql()} is random.`,
  );
}

export function checkLateralSide(left: LogicalPlan, right: LogicalPlan): void {
  checkCorrelation(right);
  if (right.deterministic || hasAtMostOneRow(left)) return;
  throw new QueryError(
    "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.NON_DETERMINISTIC_LATERAL_SUBQUERIES",
    "A LATERAL subquery can be random only if there is at most one row to its left.",
  );
}

function hasAtMostOneRow(plan: LogicalPlan): boolean {
  if (plan.kind === "commonTableScan") return hasAtMostOneRow(plan.table.plan);
  if (plan.kind === "values") return plan.rows.length <= 1;
  if (plan.kind === "aggregate") return plan.keys.length === 0 || hasAtMostOneRow(plan.child);
  if (plan.kind === "limit") return plan.limit <= 1 || hasAtMostOneRow(plan.child);
  return (
    (plan.kind === "project" || plan.kind === "filter" || plan.kind === "sort") && hasAtMostOneRow(plan.child)
  );
}
