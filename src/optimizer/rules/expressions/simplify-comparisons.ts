/** Brings a comparison with a constant to the form `column op literal`, in the column's own type. */
import { type Call, isCallOf } from "../../../expressions/call.js";
import type { Cast } from "../../../functions/casts/cast.js";
import { decimalTypeFor, scaleOf } from "../../../functions/coercion/decimal-types.js";
import type { ScalarDeclaration } from "../../../expressions/declaration.js";
import type { Expression } from "../../../expressions/expression.js";
import { Literal } from "../../../expressions/literal.js";
import { Pattern } from "../../../expressions/patterns.js";
import {
  greaterOrEqual,
  greaterThan,
  lessOrEqual,
  lessThan,
} from "../../../functions/predicates/comparisons.js";
import { In } from "../../../functions/predicates/in.js";
import { valueKindOf } from "../../../types/data-type.js";
import { bitWidthOf, isIntegral } from "../../../types/type-traits.js";
import { call } from "../../build.js";
import { COMPARISONS, isWideningCast } from "../../../plans/expression-traits.js";
import type { ExpressionRule } from "../../rule.js";

export const simplifyComparisons: ExpressionRule = {
  name: "UnwrapCastInBinaryComparison",
  needs: Pattern.Predicate,
  apply(expression) {
    if (!(expression instanceof In) && !isCallOf(expression, ...COMPARISONS)) return expression;
    if (expression.foldable) return expression;
    const operand = expression.children[0];
    if (operand instanceof Literal && !(expression instanceof In)) return mirrored(expression);
    if (!isWideningCast(operand)) return expression;

    const literals = expression.children.slice(1).map((other) => narrowed(other, operand));
    if (!literals.every((literal) => literal !== undefined)) return expression;
    return expression instanceof In
      ? new In(operand.child, literals)
      : call(expression.declaration, operand.child, literals[0]);
  },
};

const MIRRORS = new Map<ScalarDeclaration, ScalarDeclaration>([
  [lessThan, greaterThan],
  [lessOrEqual, greaterOrEqual],
  [greaterThan, lessThan],
  [greaterOrEqual, lessOrEqual],
]);

function mirrored({ declaration, children: [left, right] }: Call): Expression {
  return call(MIRRORS.get(declaration) ?? declaration, right, left);
}

/** The literal in the type that the cast starts from, if it has an exact value there. */
function narrowed(literal: Expression, cast: Cast): Literal | undefined {
  if (!(literal instanceof Literal) || literal.value === null) return undefined;
  const type = cast.child.dataType;
  const wide = BigInt(literal.value as number | bigint);
  const unit = 10n ** BigInt(scaleOf(cast.dataType) - scaleOf(type));
  const value = wide / unit;
  const fits = isIntegral(type)
    ? BigInt.asIntN(bitWidthOf(type), value) === value
    : (value < 0n ? -value : value) < 10n ** BigInt(decimalTypeFor(type).precision);
  if (!fits || value * unit !== wide) return undefined;
  return new Literal(valueKindOf(type) === "int" ? Number(value) : value, type, literal.isParameter);
}
