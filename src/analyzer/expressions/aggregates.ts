/** What a call of an aggregate function may hold, and which query it belongs to. */
import { QueryError } from "../../../runtime/errors.js";
import { AggregateCall } from "../../expressions/aggregate-call.js";
import type { Declaration } from "../../expressions/declaration.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { OuterReference } from "../../plans/subquery.js";
import type { CallSyntax } from "../../sql/syntax.js";
import type { QueryContext } from "../context.js";
import { hasAggregate, hasWindow, requireBoolean } from "./placement.js";
import { readsOuter } from "./references.js";

export function checkModifiers(syntax: CallSyntax, declaration: Declaration): void {
  const refuse = (modifier: string): never => {
    throw new QueryError(
      "INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX",
      `\`${syntax.name}\` does not take ${modifier}.`,
    );
  };
  const aggregate = declaration.kind === "aggregate" ? declaration : undefined;
  const allowsIgnoreNulls = "allowsIgnoreNulls" in declaration && declaration.allowsIgnoreNulls === true;
  if (syntax.distinct === true && aggregate === undefined) refuse("DISTINCT");
  if (syntax.filter !== undefined && aggregate === undefined) refuse("FILTER");
  if (syntax.ignoreNulls === true && !allowsIgnoreNulls) refuse("IGNORE NULLS");

  const isOrdered = syntax.withinGroup !== undefined && syntax.withinGroup.length > 0;
  if (isOrdered && aggregate?.withinGroup === undefined) refuse("WITHIN GROUP");
  if (aggregate?.withinGroup !== "required") return;
  if (!isOrdered) {
    throw new QueryError(
      "INVALID_WITHIN_GROUP_EXPRESSION.WITHIN_GROUP_MISSING",
      `\`${syntax.name}\` needs WITHIN GROUP (ORDER BY ...).`,
    );
  }
  if (syntax.distinct === true) {
    throw new QueryError(
      "INVALID_WITHIN_GROUP_EXPRESSION.DISTINCT_UNSUPPORTED",
      `\`${syntax.name}\` does not take DISTINCT.`,
    );
  }
}

export function checkAggregate(call: AggregateCall): void {
  if (call.holds(Pattern.LateralReference)) {
    throw new QueryError(
      "UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_AGGREGATE_FUNC",
      `${call.sql()} cannot aggregate an alias from the same SELECT list.`,
    );
  }
  if (call.filter !== undefined) checkFilter(call.filter);
  for (const arg of call.args) {
    if (hasAggregate(arg)) {
      throw new QueryError(
        "NESTED_AGGREGATE_FUNCTION",
        `${call.sql()} holds another aggregate. Compute the inner one in a subquery.`,
      );
    }
    if (hasWindow(arg)) {
      throw new QueryError(
        "UNSUPPORTED_EXPR_FOR_OPERATOR",
        `${call.sql()} holds a window function. Compute that in a subquery.`,
      );
    }
    if (!arg.deterministic) {
      throw new QueryError(
        "AGGREGATE_FUNCTION_WITH_NONDETERMINISTIC_EXPRESSION",
        `${call.sql()} aggregates a random value. Compute that in a subquery.`,
      );
    }
  }
}

function checkFilter(filter: Expression): void {
  const refuse = (subclass: string, fault: string): never => {
    throw new QueryError(`INVALID_AGGREGATE_FILTER.${subclass}`, `The FILTER ${filter.sql()} ${fault}.`);
  };
  if (!filter.deterministic) refuse("NON_DETERMINISTIC", "is random");
  requireBoolean(filter, "INVALID_AGGREGATE_FILTER.NOT_BOOLEAN");
  if (hasAggregate(filter)) refuse("CONTAINS_AGGREGATE", "holds an aggregate");
  if (hasWindow(filter)) refuse("CONTAINS_WINDOW_FUNCTION", "holds a window function");
}

/** An aggregate of outer columns alone is the outer query's, and the subquery reads its result. */
export function ownerOf(call: AggregateCall, { outer }: QueryContext): Expression {
  if (!readsOuter(call)) return call;
  if (call.references.size > 0) {
    throw new QueryError(
      "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.AGGREGATE_FUNCTION_MIXED_OUTER_LOCAL_REFERENCES",
      `${call.sql()} aggregates columns of both the subquery and the query around it.`,
    );
  }
  const stripped = call.replace((node) => (node instanceof OuterReference ? node.attribute : undefined));
  const isAdopted = outer?.adopt !== undefined && stripped instanceof AggregateCall;
  return isAdopted ? new OuterReference(outer.adopt(stripped)) : call;
}
