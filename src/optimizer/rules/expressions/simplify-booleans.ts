/** Flattens AND and OR, drops their idle operands, and moves NOT inwards. */
import { Call, isCallOf } from "../../../expressions/call.js";
import type { ScalarDeclaration } from "../../../expressions/declaration.js";
import type { Expression } from "../../../expressions/expression.js";
import { isLiteral } from "../../../expressions/literal.js";
import { Pattern } from "../../../expressions/patterns.js";
import {
  greaterOrEqual,
  greaterThan,
  lessOrEqual,
  lessThan,
} from "../../../functions/predicates/comparisons.js";
import { And, andOf, conjunctsOf, disjunctsOf, not, Or, orOf } from "../../../functions/predicates/logic.js";
import { isNotNull, isNull } from "../../../functions/predicates/null-tests.js";
import { call } from "../../build.js";
import { withoutRepeats } from "../../../plans/expression-traits.js";
import type { ExpressionRule } from "../../rule.js";

export const simplifyBooleans: ExpressionRule = {
  name: "BooleanSimplification",
  needs: Pattern.Predicate,
  apply(expression) {
    if (expression.foldable) return expression;
    if (expression instanceof And || expression instanceof Or) return simplifyConnective(expression);
    return isCallOf(expression, not) ? (negationOf(expression.children[0]) ?? expression) : expression;
  },
};

function simplifyConnective(connective: Expression): Expression {
  const isOr = connective instanceof Or;
  const operands = isOr ? disjunctsOf(connective) : conjunctsOf(connective);
  const decisive = operands.find((operand) => isLiteral(operand, isOr));
  if (decisive !== undefined) return decisive;

  const kept = withoutRepeats(operands.filter((operand) => !isLiteral(operand, !isOr)));
  const { children } = connective;
  if (kept.length === children.length && kept.every((operand, index) => operand === children[index])) {
    return connective;
  }
  return isOr ? orOf(kept) : andOf(kept);
}

/** NaN has its place in the order, so these are exact opposites. */
const OPPOSITES = new Map<ScalarDeclaration, ScalarDeclaration>([
  [lessThan, greaterOrEqual],
  [lessOrEqual, greaterThan],
  [greaterThan, lessOrEqual],
  [greaterOrEqual, lessThan],
  [isNull, isNotNull],
  [isNotNull, isNull],
]);

function negationOf(condition: Expression): Expression | undefined {
  const negated = (): Expression[] => condition.children.map((operand) => call(not, operand));
  if (condition instanceof And) return orOf(negated());
  if (condition instanceof Or) return andOf(negated());
  if (!(condition instanceof Call)) return undefined;
  if (condition.declaration === not) return condition.children[0];
  const opposite = OPPOSITES.get(condition.declaration);
  return opposite && call(opposite, ...condition.children);
}
