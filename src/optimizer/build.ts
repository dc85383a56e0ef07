/** The expressions and operators that rules make. Their operands already have the right types. */
import type { AggregateCall } from "../expressions/aggregate-call.js";
import { count } from "../functions/aggregates/count.js";
import { Alias, Attribute, type NamedExpression } from "../expressions/attribute.js";
import { Call } from "../expressions/call.js";
import type { ScalarDeclaration } from "../expressions/declaration.js";
import type { Expression } from "../expressions/expression.js";
import { Literal } from "../expressions/literal.js";
import { nullSafeEqual } from "../functions/predicates/comparisons.js";
import { andOf } from "../functions/predicates/logic.js";
import { callFunction } from "../functions/resolve-call.js";
import type { SortOrder } from "../expressions/sort-order.js";
import { type Frame, type WindowCall, WindowExpression } from "../expressions/window-expression.js";
import { rowNumber } from "../functions/windows/ranking.js";
import { idsOf, type LogicalPlan } from "../plans/logical-plan.js";
import { Filter, Project, Window } from "../plans/operators.js";
import { INT } from "../types/data-type.js";
import { createSettings } from "../types/settings.js";

/** Comparisons, tests for NULL and counts mean the same under all settings. */
const ANY_SETTINGS = createSettings();

export function call(declaration: ScalarDeclaration, ...args: Expression[]): Expression {
  return Call.create(declaration, declaration.name, args, ANY_SETTINGS);
}

export function intLiteral(value: number): Literal {
  return new Literal(value, INT);
}

export function countRows(): AggregateCall {
  return callFunction(count, [intLiteral(1)], ANY_SETTINGS) as AggregateCall;
}

/** The conditions under which two rows are alike, NULLs included. */
export function alike(left: readonly Expression[], right: readonly Expression[]): Expression[] {
  return left.map((column, index) => call(nullSafeEqual, column, right[index]));
}

export function conditionOf(conjuncts: readonly Expression[]): Expression | undefined {
  return conjuncts.length === 0 ? undefined : andOf(conjuncts);
}

export function filtered(plan: LogicalPlan, conjuncts: readonly Expression[]): LogicalPlan {
  return conjuncts.length === 0 ? plan : new Filter(andOf(conjuncts), plan);
}

/** The plan with exactly these of its columns, in this order. */
export function selected(plan: LogicalPlan, columns: readonly Attribute[]): LogicalPlan {
  const { output } = plan;
  const same = output.length === columns.length && columns.every(({ id }, index) => id === output[index].id);
  return same ? plan : new Project(columns, plan);
}

/** The plan with a column for each expression, which is the expression itself where that is a column. */
export function withColumns(
  plan: LogicalPlan,
  expressions: readonly Expression[],
): { plan: LogicalPlan; columns: Attribute[] } {
  const named = expressions.map((each) => (each instanceof Attribute ? each : new Alias(each, "key")));
  const added = named.filter((column) => column instanceof Alias);
  return {
    plan: added.length === 0 ? plan : new Project([...plan.output, ...added], plan),
    columns: named.map((column) => column.toAttribute()),
  };
}

/** The columns, and after them those attributes of `input` that the expressions read and they lack. */
export function alsoPassing(
  columns: readonly NamedExpression[],
  input: LogicalPlan,
  wanted: ReadonlySet<number>,
): NamedExpression[] {
  const present = idsOf(columns.map((column) => column.toAttribute()));
  return [...columns, ...input.output.filter(({ id }) => wanted.has(id) && !present.has(id))];
}

const ROWS_SO_FAR: Frame = {
  unit: "rows",
  lower: { kind: "unbounded" },
  upper: { kind: "current" },
  text: "ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW",
};

/** Adds a last column that numbers the rows of each partition from 1. */
export function numbered(
  plan: LogicalPlan,
  partitionBy: readonly Expression[],
  order: readonly SortOrder[],
): Window {
  const numbering = callFunction(rowNumber, [], ANY_SETTINGS) as WindowCall;
  return new Window(
    [new Alias(new WindowExpression(numbering, partitionBy, order, ROWS_SO_FAR), "row")],
    plan,
  );
}

/** The same window, with these keys added to its partitioning. */
export function partitionedFurther(window: Window, keys: readonly Expression[], input: LogicalPlan): Window {
  const expressions = window.expressions.map(({ child, name, id }) => {
    const { partitionBy, orderBy, frame } = child;
    return new Alias(new WindowExpression(child.call, [...keys, ...partitionBy], orderBy, frame), name, id);
  });
  return new Window(expressions, input);
}
