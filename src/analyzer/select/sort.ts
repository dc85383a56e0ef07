import { QueryError } from "../../../runtime/errors.js";
import type { Expression } from "../../expressions/expression.js";
import type { SortOrder } from "../../expressions/sort-order.js";
import { Sort } from "../../plans/operators.js";
import type { SortSyntax } from "../../sql/syntax.js";
import { at, type QueryContext, type QueryOf } from "../context.js";
import { refuseSubqueries } from "../expressions/correlation.js";
import { requireOrderable, requireRowwise } from "../expressions/placement.js";
import { nameOf } from "../expressions/stars.js";
import { passThrough, type Resolved } from "../resolved.js";
import type { Scope } from "../scope.js";
import { isAllKeyword, ordinalOf } from "./group-by.js";
import { Reach } from "./reach.js";

export function resolveSort(syntax: QueryOf<"sort">, context: QueryContext): Resolved {
  const input = context.resolveQuery(syntax.input, context);
  const reach = new Reach(input, context, "sort");
  const order = expandAll(syntax.order, input.scope, reach);
  const written = order.map(
    ({ expression }) =>
      ordinalOf(expression, "spark.sql.orderByOrdinal", context.settings) ?? reach.resolve(expression),
  );
  // Spark counts on into the columns that the other keys add to a plain SELECT.
  const added = input.derivation?.grouping === undefined ? reach.added : [];

  const keys = order.map(({ expression, ...direction }, index): SortOrder =>
    at(expression, () => {
      const each = written[index];
      const key = typeof each === "number" ? columnAt(each, [...input.scope.attributes, ...added]) : each;
      refuseSubqueries(key, "ORDER BY", { allowsPredicates: false });
      return { ...direction, expression: requireOrderable(requireRowwise(key, "this ORDER BY")) };
    }),
  );
  return keys.length === 0 ? input : passThrough(reach.extendedInput(), (child) => new Sort(keys, child));
}

/** ORDER BY ALL sorts by every column, unless one has that name. */
function expandAll(order: readonly SortSyntax[], scope: Scope, reach: Reach): readonly SortSyntax[] {
  if (order.length !== 1) return order;
  const [{ expression, ...direction }] = order;
  if (!isAllKeyword(expression) || reach.findColumn(expression) !== undefined) return order;
  return scope.attributes.map((attribute) => ({ ...direction, expression: nameOf(attribute) }));
}

function columnAt(ordinal: number, columns: readonly Expression[]): Expression {
  if (ordinal >= 1 && ordinal <= columns.length) return columns[ordinal - 1];
  throw new QueryError(
    "ORDER_BY_POS_OUT_OF_RANGE",
    `ORDER BY ${ordinal} is outside the SELECT list, whose positions are 1 to ${columns.length}.`,
  );
}
