import type { Attribute, NamedExpression } from "../../expressions/attribute.js";
import { ONE_ROW } from "../../plans/leaves.js";
import { Filter } from "../../plans/operators.js";
import type { ExpressionSyntax, SelectSyntax } from "../../sql/syntax.js";
import { at, type QueryContext } from "../context.js";
import { hasAggregate, requireBoolean, requireRowwise } from "../expressions/placement.js";
import { Resolver } from "../expressions/resolver.js";
import { isEveryColumn } from "../expressions/stars.js";
import { checkWindowClause } from "../expressions/windows.js";
import { withHints } from "../relations/hints.js";
import { distinctRows } from "../relations/set-operations.js";
import { type Derivation, passThrough, type Resolved, resolvedOf } from "../resolved.js";
import { type Column, Scope } from "../scope.js";
import { assemble, isPlainAggregation, type Selection } from "./assembly.js";
import { hasGroupingSets, resolveGroupBy } from "./group-by.js";
import { checkGroupedList } from "./grouped-list.js";
import { resolveHaving } from "./having.js";
import { Reach } from "./reach.js";
import { SelectList } from "./select-list.js";
import { TimeWindowColumn, timeWindowKeys } from "./time-windows.js";

export function resolveSelect(syntax: SelectSyntax, outside: QueryContext): Resolved {
  checkWindowClause(syntax.windows);
  const context = { ...outside, windows: [...(syntax.windows ?? []), ...outside.windows] };
  const source =
    syntax.from === undefined
      ? resolvedOf(ONE_ROW)
      : withHints(context.resolveQuery(syntax.from, context), syntax.hints, context.settings);
  const input = syntax.where === undefined ? source : filter(source, syntax.where, context);
  // Only WHERE can hand an aggregate to the outer query.
  const outer = context.outer && { scopes: context.outer.scopes };
  const selected = keepsDataFrame(syntax) ? input : project(input, syntax, { ...context, outer });
  if (!syntax.distinct) return selected;
  return { plan: distinctRows(selected), scope: new Scope(selected.scope.columns) };
}

/** A DataFrame's filter is a SELECT of everything, which must hide nothing from the next transformation. */
function keepsDataFrame({ from, items, groupBy, having }: SelectSyntax): boolean {
  const isEverything = items.length === 1 && isEveryColumn(items[0]);
  return from?.kind === "analyzed" && isEverything && groupBy === undefined && having === undefined;
}

function filter(input: Resolved, where: ExpressionSyntax, context: QueryContext): Resolved {
  const reach = new Reach(input, context, "filter");
  const condition = at(where, () =>
    requireBoolean(
      requireRowwise(reach.resolve(where), "WHERE", "INVALID_WHERE_CONDITION"),
      "DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN",
    ),
  );
  return passThrough(reach.extendedInput(), (child) => new Filter(condition, child));
}

function project(source: Resolved, syntax: SelectSyntax, context: QueryContext): Resolved {
  const timeWindow = new TimeWindowColumn(context.settings);
  const input = { ...source, scope: rowsOf(syntax, new Resolver(context, source.scope, { timeWindow })) };
  const overInput = new Resolver(context, input.scope, { timeWindow });
  const { items, columns, generations } = new SelectList(syntax.items, overInput, hasGroupingSets(syntax));

  const aggregates =
    syntax.groupBy !== undefined ||
    syntax.having !== undefined ||
    items.some(hasAggregate) ||
    generations.some(({ call }) => hasAggregate(call));
  const grouping = aggregates ? resolveGroupBy(syntax, { items, generations }, overInput) : undefined;
  const hidden = syntax.from?.kind === "analyzed" && !aggregates ? input.scope.hidden : [];
  const scope = new Scope(columns, hidden);
  const having = grouping && syntax.having && resolveHaving(syntax.having, grouping, scope, overInput);
  const selection: Selection = { items: withHidden(items, hidden), generations, grouping, having };
  if (grouping !== undefined) checkGroupedList(selection, grouping);

  const rebuild: Derivation["rebuild"] = (plan, extras) =>
    assemble(
      timeWindow.addTo(plan, grouping?.keys ?? []),
      extras.length === 0 ? selection : { ...selection, items: selection.items.concat(extras) },
    );
  const derivation = { input, grouping, takesAggregates: isPlainAggregation(selection), rebuild };
  return { plan: rebuild(input.plan, []), scope, derivation };
}

/** The keys that a join by name hides pass through a DataFrame's projections. The optimizer prunes those never read. */
function withHidden(
  items: readonly NamedExpression[],
  hidden: readonly Column[],
): readonly NamedExpression[] {
  if (hidden.length === 0) return items;
  const byId = new Map<number, NamedExpression>(items.map((item) => [item.id, item]));
  for (const { attribute } of hidden) {
    if (!byId.has(attribute.id)) byId.set(attribute.id, attribute);
  }
  return [...byId.values()];
}

/** The input as the SELECT list sees it. */
function rowsOf(syntax: SelectSyntax, resolver: Resolver): Scope {
  let rows = resolver.scope;
  for (const column of resolver.resolveAll(timeWindowKeys(syntax)) as Attribute[]) {
    if (rows.attributes.every(({ name }) => name !== column.name)) rows = rows.concat(Scope.of([column]));
  }
  // A key is NULL in the grouping sets that leave it out, and the types of what reads it must allow for that.
  return hasGroupingSets(syntax) ? rows.padded() : rows;
}
