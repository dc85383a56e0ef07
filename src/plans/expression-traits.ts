/** What rules need to know about an expression before they move it, copy it or draw conclusions from it. */
import { Application } from "../expressions/application.js";
import { Attribute } from "../expressions/attribute.js";
import { Call, isCallOf } from "../expressions/call.js";
import type { Expression } from "../expressions/expression.js";
import { Lambda } from "../expressions/lambda.js";
import { Literal } from "../expressions/literal.js";
import { Pattern } from "../expressions/patterns.js";
import { Cast } from "../functions/casts/cast.js";
import { decimalTypeFor, holdsEveryValueOf } from "../functions/coercion/decimal-types.js";
import { equal, INEQUALITIES, nullSafeEqual } from "../functions/predicates/comparisons.js";
import { In } from "../functions/predicates/in.js";
import { And, not, Or } from "../functions/predicates/logic.js";
import { isNotNull, isNull } from "../functions/predicates/null-tests.js";
import { replaceAttributes, Subquery } from "./subquery.js";
import { bitWidthOf, isIntegral } from "../types/type-traits.js";

export const COMPARISONS = [equal, nullSafeEqual, ...INEQUALITIES];
const PLAIN_PREDICATES = [...COMPARISONS, not, isNull, isNotNull];

/** A cast between exact numbers that keeps every value. */
export function isWideningCast(expression: Expression): expression is Cast {
  if (!(expression instanceof Cast)) return false;
  const [from, to] = [expression.child.dataType, expression.dataType];
  if (isIntegral(to)) return isIntegral(from) && bitWidthOf(from) <= bitWidthOf(to);
  const isExact = isIntegral(from) || from.kind === "decimal";
  return isExact && to.kind === "decimal" && holdsEveryValueOf(to, decimalTypeFor(from));
}

/** Whether it is harmless to evaluate the expression on rows that the query would not have shown it. */
export function cannotFail(expression: Expression): boolean {
  if (expression instanceof Attribute || expression instanceof Literal) return true;
  const isLogic = expression instanceof And || expression instanceof Or || expression instanceof In;
  const isSafe = isLogic || isWideningCast(expression) || isCallOf(expression, ...PLAIN_PREDICATES);
  return isSafe && expression.children.every(cannotFail);
}

/** Whether this one node is of the kinds that queries usually guard: it parses text, indexes an array, or divides by a column. */
export function failsOnOrdinaryData(node: Expression): boolean {
  if (node instanceof Cast) return node.mode === "ansi" && node.child.dataType.kind === "string";
  if (!(node instanceof Call) || !node.facts.settings.ansi) return false;
  const { fails } = node.declaration;
  return fails === "onOrdinaryData" || (fails === "onZeroDivisor" && !node.children[1].foldable);
}

export function callsUserFunction(expression: Expression): boolean {
  return expression.holds(Pattern.UserFunction);
}

/** The arguments that make the expression NULL by being NULL. */
export function strictArgumentsOf(expression: Expression): readonly Expression[] {
  if (expression instanceof In) return expression.list.length === 0 ? [] : [expression.operand];
  if (!(expression instanceof Application) || expression.implementation.acceptsNulls === true) return [];
  return expression.children.filter((child) => !(child instanceof Lambda));
}

/** Replaces attributes by id. A subquery may read from outside only those that are replaced by attributes. */
export function substitute(expression: Expression, values: ReadonlyMap<number, Expression>): Expression {
  if (values.size === 0) return expression;
  return expression.replaceWithin(Pattern.NeedsRow, (node) => {
    if (node instanceof Attribute) return values.get(node.id) ?? node;
    if (!(node instanceof Subquery)) return undefined;
    const columns = new Map(
      [...values].filter((entry): entry is [number, Attribute] => entry[1] instanceof Attribute),
    );
    const { plan } = replaceAttributes(new Subquery("exists", node.plan), columns) as Subquery;
    return node.withPlan(plan).mapChildren((operand) => substitute(operand, values));
  });
}

export function byPosition(
  attributes: readonly Attribute[],
  values: readonly Expression[],
): Map<number, Expression> {
  return new Map(attributes.map(({ id }, index) => [id, values[index]]));
}

/** Without the later copies of any deterministic expression. */
export function withoutRepeats(expressions: readonly Expression[]): Expression[] {
  const seen = new Set<string>();
  return expressions.filter(({ deterministic, semanticKey }) => {
    if (deterministic && seen.has(semanticKey)) return false;
    seen.add(semanticKey);
    return true;
  });
}

/** Those that pass the test, and the others. */
export function partition<Item>(items: readonly Item[], test: (item: Item) => boolean): [Item[], Item[]] {
  const sides: [Item[], Item[]] = [[], []];
  for (const item of items) sides[test(item) ? 0 : 1].push(item);
  return sides;
}
