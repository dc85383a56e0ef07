/** Which kinds of expression may stand in which clause. */
import { QueryError } from "../../../runtime/errors.js";
import { AggregateCall } from "../../expressions/aggregate-call.js";
import { GroupingCall } from "../../functions/aggregates/grouping.js";
import { Call } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { WindowExpression } from "../../expressions/window-expression.js";
import { TimeWindow } from "../../functions/windows/time-windows.js";
import { isOrderable, typeSql } from "../../types/type-traits.js";

export function isGenerator(expression: Expression): expression is Call {
  return expression instanceof Call && expression.declaration.kind === "generator";
}

export function hasAggregate(expression: Expression): boolean {
  return expression.holds(Pattern.Aggregate);
}

export function hasWindow(expression: Expression): boolean {
  return expression.holds(Pattern.Window);
}

export function misplacedGrouping(): QueryError {
  return new QueryError(
    "UNSUPPORTED_GROUPING_EXPRESSION",
    "`grouping` and `grouping_id` need a query that groups by CUBE, ROLLUP or GROUPING SETS.",
  );
}

export function misplacedGenerator(call: Expression, place: string): QueryError {
  return new QueryError("UNSUPPORTED_GENERATOR.OUTSIDE_SELECT", `${call.sql()} cannot stand in ${place}.`);
}

const NOT_ROWWISE =
  Pattern.Grouping | Pattern.Generator | Pattern.Aggregate | Pattern.Window | Pattern.TimeWindow;

/** Refuses whatever needs other rows than the current one, or makes more. `place` is for the message. */
export function requireRowwise(
  expression: Expression,
  place: string,
  errorClass = "UNSUPPORTED_EXPR_FOR_OPERATOR",
): Expression {
  if (!expression.holds(NOT_ROWWISE)) return expression;
  expression.forEach((node) => {
    if (node instanceof GroupingCall) throw misplacedGrouping();
    if (isGenerator(node)) throw misplacedGenerator(node, place);
    if (node instanceof AggregateCall || node instanceof WindowExpression || node instanceof TimeWindow) {
      throw new QueryError(errorClass, `${node.sql()} cannot stand in ${place}.`);
    }
  });
  return expression;
}

export function requireBoolean(condition: Expression, errorClass: string): Expression {
  if (condition.dataType.kind === "boolean") return condition;
  throw new QueryError(
    errorClass,
    `A condition must be BOOLEAN, but ${condition.sql()} is ${typeSql(condition.dataType)}.`,
  );
}

export function requireOrderable(key: Expression): Expression {
  if (isOrderable(key.dataType)) return key;
  throw new QueryError(
    "DATATYPE_MISMATCH.INVALID_ORDERING_TYPE",
    `${key.sql()} cannot be a sort key: values of type ${typeSql(key.dataType)} have no order.`,
  );
}
