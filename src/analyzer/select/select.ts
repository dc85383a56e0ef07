import { QueryError } from "../../../runtime/errors.js";
import { AggregateCall } from "../../expressions/aggregate-call.js";
import { Alias, type Attribute } from "../../expressions/attribute.js";
import { explicitCast } from "../../expressions/casts/cast.js";
import type { Expression } from "../../expressions/expression.js";
import { ONE_ROW } from "../../plans/leaves.js";
import { Filter } from "../../plans/operators.js";
import type { ExpressionSyntax, SelectSyntax } from "../../sql/syntax.js";
import { BOOLEAN } from "../../types/data-type.js";
import { at, type OuterQuery, type QueryContext } from "../context.js";
import { isCorrelatedScalar, refuseOuterColumns } from "../expressions/correlation.js";
import { hasAggregate, hasWindow, requireBoolean, requireRowwise } from "../expressions/placement.js";
import { referenceTo } from "../expressions/references.js";
import { type NameSyntax, Resolver } from "../expressions/resolver.js";
import { withHints } from "../relations/hints.js";
import { distinctRows } from "../relations/set-operations.js";
import { type Derivation, passThrough, type Resolved, resolvedOf } from "../resolved.js";
import { Scope } from "../scope.js";
import { assemble, isPlainAggregation, type Selection } from "./assembly.js";
import { canonicalKey } from "./canonical.js";
import { hasGroupingSets, resolveGroupBy } from "./group-by.js";
import { requireInputsOf, resolveAfterGrouping } from "./group-names.js";
import { Grouping } from "./grouping.js";
import { Reach } from "./reach.js";
import { SelectList } from "./select-list.js";
import { TimeWindowColumn, timeWindowKeys } from "./time-windows.js";

export function resolveSelect(syntax: SelectSyntax, context: QueryContext): Resolved {
  const source =
    syntax.from === undefined
      ? resolvedOf(ONE_ROW)
      : withHints(context.resolveQuery(syntax.from, context), syntax.hints, context.settings);
  const input = syntax.where === undefined ? source : filtered(source, syntax.where, context);
  const selected = keepsDataFrame(syntax) ? input : project(input, syntax, context);
  if (!syntax.distinct) return selected;
  return { plan: distinctRows(selected), scope: new Scope(selected.scope.columns) };
}

/** A DataFrame's filter is a SELECT of everything, which must hide nothing from the next transformation. */
function keepsDataFrame({ from, items, groupBy, having }: SelectSyntax): boolean {
  const [item] = items;
  const isEverything =
    items.length === 1 && item.kind === "star" && item.qualifier.length === 0 && item.except === undefined;
  return from?.kind === "analyzed" && isEverything && groupBy === undefined && having === undefined;
}

function filtered(input: Resolved, where: ExpressionSyntax, context: QueryContext): Resolved {
  const reach = new Reach(input, context, "filter");
  const condition = at(where, () =>
    requireBoolean(
      requireRowwise(reach.resolve(where), "WHERE", "INVALID_WHERE_CONDITION"),
      "DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN",
    ),
  );
  return passThrough(input, reach.plan(), (child) => new Filter(condition, child));
}

function project(source: Resolved, syntax: SelectSyntax, context: QueryContext): Resolved {
  // A key is NULL in the grouping sets that leave it out, and the types of what reads it must allow for that.
  const hasSets = hasGroupingSets(syntax);
  const { windows } = syntax;
  const timeWindow = new TimeWindowColumn(context.settings);
  const options = { windows, timeWindow };
  const timeKeys = new Resolver(context, source.scope, options).resolveAll(timeWindowKeys(syntax));
  const rows = withColumns(source.scope, timeKeys as Attribute[]);
  const input = { ...source, scope: hasSets ? rows.padded() : rows };
  const overInput = new Resolver(context, input.scope, options);
  const list = new SelectList(syntax.items, overInput, hasSets);
  const { items, columns, generations } = list;
  const scope = new Scope(columns);

  const aggregates =
    syntax.groupBy !== undefined ||
    syntax.having !== undefined ||
    items.some(hasAggregate) ||
    generations.some(({ call }) => hasAggregate(call));
  const groupBy = aggregates ? resolveGroupBy(syntax, items, overInput) : undefined;
  const grouping = groupBy && new Grouping(groupBy.keys, groupBy.sets, context.settings);

  if (groupBy !== undefined) checkGroupedList(list, groupBy.keys);

  const adopted: Alias[] = [];
  const having =
    grouping && syntax.having && resolveHaving(syntax.having, { input, scope, grouping, adopted }, overInput);
  const selection: Selection = { items, generations, grouping, having, adopted };
  const rebuild: Derivation["rebuild"] = (plan, extras) =>
    assemble(timeWindow.addTo(plan, grouping?.keys ?? []), { ...selection, items: [...items, ...extras] });
  return {
    plan: rebuild(input.plan, []),
    scope,
    derivation: {
      input,
      grouping,
      takesAggregates: isPlainAggregation(selection),
      rebuild,
    },
  };
}

function checkGroupedList({ items, generations }: SelectList, keys: readonly Expression[]): void {
  if (generations.length > 1) {
    throw new QueryError(
      "UNSUPPORTED_GENERATOR.MULTI_GENERATOR",
      "A query that aggregates can have only one generator.",
    );
  }
  refuseOuterColumns([...items, ...keys], "the keys or the SELECT list of an aggregation");
  const keyNames = new Set(keys.map(canonicalKey));
  const isUngrouped = (node: Expression): boolean =>
    !(node instanceof AggregateCall) &&
    !keyNames.has(canonicalKey(node)) &&
    (isCorrelatedScalar(node) || node.children.some(isUngrouped));
  if (items.some(isUngrouped)) {
    throw new QueryError(
      "SCALAR_SUBQUERY_IS_IN_GROUP_BY_OR_AGGREGATE_FUNCTION",
      "In a query that aggregates, a correlated scalar subquery must be a key or stand inside an aggregate.",
    );
  }
}

/** A column of the input wins over a new one of its name. */
function withColumns(scope: Scope, added: readonly Attribute[]): Scope {
  if (added.length === 0) return scope;
  const names = new Set(scope.attributes.map(({ name }) => name));
  return scope.concat(Scope.of(added.filter(({ name }) => !names.has(name))));
}

interface Groups {
  readonly input: Resolved;
  readonly scope: Scope;
  readonly grouping: Grouping;
  /** Receives the aggregates that subqueries in the condition read. */
  readonly adopted: Alias[];
}

function resolveHaving(syntax: ExpressionSyntax, groups: Groups, overInput: Resolver): Expression {
  const { input, scope, grouping, adopted } = groups;
  const { context, settings } = overInput;
  const adopt = (call: AggregateCall): Attribute => {
    const alias = new Alias(call, call.sql());
    adopted.push(alias);
    return alias.toAttribute();
  };
  const forSubqueries: OuterQuery = { scopes: [input.scope, scope], adopt };
  const findResult = (name: NameSyntax): Expression | undefined => {
    const match = scope.find(name, settings);
    return match && referenceTo(match, settings);
  };

  return at(syntax, () => {
    const resolver = new Resolver(context, scope, { ...overInput.options, forSubqueries });
    const names = { grouping, rows: input.scope, findResult, prefers: "rows" } as const;
    const written = resolveAfterGrouping(syntax, resolver, names);
    const condition =
      written.dataType.kind === "boolean" ? written : explicitCast(written, BOOLEAN, settings);
    if (hasWindow(condition)) {
      throw new QueryError("INVALID_WHERE_CONDITION", "A window function cannot stand in HAVING.");
    }
    condition.forEach((node) => {
      if (node instanceof AggregateCall) requireInputsOf(node, input.scope);
    });
    return condition;
  });
}
