/** Draws the conclusions from a NULL literal, and from an operand that is never NULL. */
import { AggregateCall } from "../../../expressions/aggregate-call.js";
import { count } from "../../../functions/aggregates/count.js";
import { Call, isCallOf } from "../../../expressions/call.js";
import { Coalesce } from "../../../functions/conditionals/coalesce.js";
import type { Expression } from "../../../expressions/expression.js";
import { FALSE_LITERAL, isLiteral, Literal, TRUE_LITERAL } from "../../../expressions/literal.js";
import { Pattern } from "../../../expressions/patterns.js";
import { equal, nullSafeEqual } from "../../../functions/predicates/comparisons.js";
import { isNotNull, isNull } from "../../../functions/predicates/null-tests.js";
import { call, countRows } from "../../build.js";
import { strictArgumentsOf } from "../../../plans/expression-traits.js";
import { mayFail } from "../../../plans/fallibility.js";
import type { ExpressionRule } from "../../rule.js";

export const propagateNulls: ExpressionRule = {
  name: "NullPropagation",
  needs: Pattern.NullLiteral | Pattern.Predicate | Pattern.Conditional | Pattern.Aggregate,
  apply(expression) {
    if (expression.foldable) return expression;
    if (expression instanceof Coalesce) return simplifyCoalesce(expression);
    if (expression instanceof AggregateCall) return countsEveryRow(expression) ? countRows() : expression;
    const first = expression.children[0];
    if (isCallOf(expression, isNull, isNotNull) && !first.nullable && first.deterministic) {
      return expression.declaration === isNull ? FALSE_LITERAL : TRUE_LITERAL;
    }
    if (isCallOf(expression, nullSafeEqual)) {
      const second = expression.children[1];
      if (isNullLiteral(second)) return call(isNull, first);
      if (!first.nullable && !second.nullable) return call(equal, first, second);
    }
    if (!expression.holds(Pattern.NullLiteral)) return expression;
    const isGenerator = expression instanceof Call && expression.declaration.kind === "generator";
    return !isGenerator && strictArgumentsOf(expression).some(isNullLiteral)
      ? new Literal(null, expression.dataType)
      : expression;
  },
};

function countsEveryRow({ declaration, args, distinct, filter }: AggregateCall): boolean {
  const isPlainCount = declaration === count && !distinct && filter === undefined;
  return isPlainCount && args.every((arg) => !arg.nullable) && args.some(mayFail);
}

function isNullLiteral(expression: Expression): boolean {
  return isLiteral(expression, null);
}

function simplifyCoalesce(coalesce: Coalesce): Expression {
  const candidates = coalesce.children.filter((child) => !isNullLiteral(child));
  const firstPresent = candidates.findIndex((child) => !child.nullable);
  const reachable = firstPresent < 0 ? candidates : candidates.slice(0, firstPresent + 1);
  if (reachable.length === 1) return reachable[0];
  return reachable.length === coalesce.children.length ? coalesce : new Coalesce(reachable);
}
