/** PIVOT is a GROUP BY that computes each aggregate once for each value, over the rows that have that value. */
import { QueryError } from "../../../runtime/errors.js";
import { AggregateCall } from "../../expressions/aggregate-call.js";
import { Alias, Attribute, type NamedExpression } from "../../expressions/attribute.js";
import { countsAsConstant } from "../../expressions/constants.js";
import { EMPTY_ROW, type Expression, referencesOf } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { castTo, explicitCast } from "../../functions/casts/cast.js";
import { resolveCaseWhen } from "../../functions/conditionals/case-when.js";
import { andOf } from "../../functions/predicates/logic.js";
import type { ExpressionSyntax, PivotSyntax } from "../../sql/syntax.js";
import { type DataType, INT, STRING } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { isNumeric, isOrderable, typeSql } from "../../types/type-traits.js";
import { at, type QueryContext } from "../context.js";
import { callBuiltIn } from "../expressions/built-ins.js";
import { columnName, ownName } from "../expressions/naming.js";
import { requireRowwise } from "../expressions/placement.js";
import { selectedBy } from "../expressions/references.js";
import { Resolver } from "../expressions/resolver.js";
import type { Resolved } from "../resolved.js";
import { Scope } from "../scope.js";
import { assemble } from "../select/assembly.js";
import { Grouping } from "../select/grouping.js";

export function resolvePivot(syntax: PivotSyntax, context: QueryContext): Resolved {
  const { settings } = context;
  const input = context.resolveQuery(syntax.input, context);
  const resolver = new Resolver(context, input.scope);
  const pivot = resolvePivotColumn(syntax.columns, resolver);
  const aggregates = syntax.aggregates.map((each) =>
    at(each, () => requireAggregated(resolver.resolve(each))),
  );

  const read = referencesOf([pivot, ...aggregates]);
  const keys =
    syntax.groupBy?.map((key) => resolveKey(key, resolver)) ??
    input.scope.attributes.filter(({ id }) => !read.has(id));
  // For these types Spark aggregates first and spreads afterwards, so even a count of no rows is NULL.
  const nullWhenAbsent = aggregates.every(
    ({ dataType }) => isNumeric(dataType) || dataType.kind === "boolean",
  );

  const cells = syntax.values.flatMap((written) => {
    const value = resolver.resolve(written);
    const matches = callBuiltIn(
      "<=>",
      [pivot, at(written, () => conformValue(value, pivot.dataType, settings))],
      settings,
    );
    const label = written.kind === "alias" ? written.names[0] : textOf(value, settings);
    return aggregates.map((aggregate, index) => {
      const suffix = ownName(syntax.aggregates[index], aggregate) ?? aggregate.sql();
      const cell = restricted(aggregate, matches);
      return new Alias(
        nullWhenAbsent && !isNullWithoutRows(aggregate) ? whenAnyRow(matches, cell, settings) : cell,
        aggregates.length === 1 ? label : `${label}_${suffix}`,
      );
    });
  });

  const grouping = new Grouping(
    keys.map((key) => (key instanceof Alias ? key.child : key)),
    undefined,
    settings,
  );
  const items = [...keys, ...cells];
  const plan = assemble(input.plan, { items, grouping, generations: [], having: undefined });
  const columns = plan.output.map((attribute, position) => {
    const source = input.scope.columnWithId(attribute.id);
    if (source === undefined) return { attribute, qualifier: [] };
    return { ...selectedBy(syntax.groupBy?.[position], source), attribute };
  });
  return { plan, scope: new Scope(columns) };
}

function resolvePivotColumn(columns: readonly ExpressionSyntax[], resolver: Resolver): Expression {
  const pivot = resolver.resolve(
    columns.length === 1 ? columns[0] : { kind: "call", name: "struct", args: columns },
  );
  if (isOrderable(pivot.dataType)) return requireRowwise(pivot, "PIVOT's FOR");
  throw new QueryError(
    "INCOMPARABLE_PIVOT_COLUMN",
    `Cannot pivot on ${pivot.sql()}: values of type ${typeSql(pivot.dataType)} cannot be compared.`,
  );
}

function resolveKey(syntax: ExpressionSyntax, resolver: Resolver): NamedExpression {
  const key = requireRowwise(resolver.resolve(syntax), "the keys of a pivot");
  return key instanceof Attribute && syntax.kind === "name" ? key : new Alias(key, columnName(syntax, key));
}

function requireAggregated(expression: Expression): Expression {
  if (expression instanceof Attribute) {
    throw new QueryError(
      "AGGREGATE_EXPRESSION_REQUIRED_FOR_PIVOT",
      `PIVOT reads \`${expression.name}\` outside any aggregate function.`,
    );
  }
  if (!(expression instanceof AggregateCall)) expression.children.forEach(requireAggregated);
  return expression;
}

function conformValue(value: Expression, type: DataType, settings: Settings): Expression {
  if (!countsAsConstant(value)) {
    throw new QueryError("NON_LITERAL_PIVOT_VALUES", `${value.sql()} is not a constant.`);
  }
  let cast: Expression;
  try {
    cast = explicitCast(value, type, settings, { isTry: false });
  } catch (cause) {
    throw new QueryError(
      "PIVOT_VALUE_DATA_TYPE_MISMATCH",
      `The value ${value.sql()} is ${typeSql(value.dataType)}, but the pivot column is ${typeSql(type)}.`,
      { cause },
    );
  }
  return new Literal(cast.eval(EMPTY_ROW), type);
}

function textOf(value: Expression, settings: Settings): string {
  return String(castTo(value, STRING, settings).eval(EMPTY_ROW));
}

function restricted(expression: Expression, condition: Expression): Expression {
  return expression.replace((node) => {
    if (!(node instanceof AggregateCall)) return undefined;
    return node.withChildren([
      ...node.args,
      node.filter === undefined ? condition : andOf([condition, node.filter]),
    ]);
  });
}

function isNullWithoutRows(aggregate: Expression): boolean {
  return (
    aggregate instanceof AggregateCall && aggregate.aggregator.result(aggregate.aggregator.initial()) === null
  );
}

function whenAnyRow(condition: Expression, value: Expression, settings: Settings): Expression {
  const count = restricted(callBuiltIn("count", [new Literal(1, INT)], settings), condition);
  const when = callBuiltIn(">", [count, new Literal(0, INT)], settings);
  return resolveCaseWhen([{ when, then: value }], undefined, settings);
}
