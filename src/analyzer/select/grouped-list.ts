/** What Spark refuses in the SELECT list of a query that aggregates, beside a column that is not grouped. */
import { QueryError } from "../../../runtime/errors.js";
import { AggregateCall } from "../../expressions/aggregate-call.js";
import { isCallOf } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { windowTime } from "../../functions/windows/time-windows.js";
import { isCorrelatedScalar, refuseOuterColumns } from "../expressions/correlation.js";
import { hasWindow } from "../expressions/placement.js";
import type { Selection } from "./assembly.js";
import { canonicalKey } from "./canonical.js";
import type { Grouping } from "./grouping.js";

export function checkGroupedList({ items, generations, having }: Selection, grouping: Grouping): void {
  if (generations.length > 1) {
    throw new QueryError(
      "UNSUPPORTED_GENERATOR.MULTI_GENERATOR",
      "A query that aggregates can have only one generator.",
    );
  }
  const readsAlias = (item: Expression): boolean => item.holds(Pattern.LateralReference);
  if (having !== undefined && items.some(hasWindow) && items.some(readsAlias)) {
    throw new QueryError(
      "UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_AGGREGATE_WITH_WINDOW_AND_HAVING",
      "With both HAVING and a window function, an item cannot read an alias from the same SELECT list.",
    );
  }
  refuseOuterColumns([...items, ...grouping.keys], "the keys or the SELECT list of an aggregation");
  checkCorrelatedScalars(items, grouping);
  checkWindowTimes(items, grouping);
}

/** Spark computes `window_time` from the rows, so a grouped window does not make it one value for a group. */
function checkWindowTimes(items: readonly Expression[], grouping: Grouping): void {
  const isUngrouped = (node: Expression): boolean =>
    !grouping.computes(node) && (isCallOf(node, windowTime) || node.children.some(isUngrouped));
  if (!items.some(isUngrouped)) return;
  throw new QueryError(
    "MISSING_AGGREGATION",
    "`window_time` is neither grouped nor aggregated. Add it to GROUP BY, or call it in an outer query.",
  );
}

function checkCorrelatedScalars(items: readonly Expression[], grouping: Grouping): void {
  const isUngrouped = (node: Expression): boolean =>
    node.holds(Pattern.Subquery) &&
    !(node instanceof AggregateCall) &&
    grouping.columnFor(node) === undefined &&
    (isCorrelatedScalar(node) || node.children.some(isUngrouped));
  if (items.some(isUngrouped)) {
    throw new QueryError(
      "SCALAR_SUBQUERY_IS_IN_GROUP_BY_OR_AGGREGATE_FUNCTION",
      "In a query that aggregates, a correlated scalar subquery must be a key or stand inside an aggregate.",
    );
  }
  const isUnselected = (subquery: Expression): boolean =>
    isCorrelatedScalar(subquery) &&
    !items.some((item) => item.some((node) => canonicalKey(node) === canonicalKey(subquery)));
  if (grouping.keys.some((key) => key.some(isUnselected))) {
    throw new QueryError(
      "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.MUST_AGGREGATE_CORRELATED_SCALAR_SUBQUERY",
      "A correlated scalar subquery in GROUP BY must be in the SELECT list too.",
    );
  }
}
