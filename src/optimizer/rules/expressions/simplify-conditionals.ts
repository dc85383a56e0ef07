/** Drops the branches of a CASE that no row can take. */
import { CaseWhen } from "../../../functions/conditionals/case-when.js";
import { isLiteral, Literal } from "../../../expressions/literal.js";
import { Pattern } from "../../../expressions/patterns.js";
import type { ExpressionRule } from "../../rule.js";

export const simplifyConditionals: ExpressionRule = {
  name: "SimplifyConditionals",
  needs: Pattern.Conditional,
  apply(expression) {
    if (!(expression instanceof CaseWhen) || expression.foldable) return expression;
    const { branches } = expression;
    if (!branches.some(({ when }) => when instanceof Literal)) return expression;

    const certain = branches.findIndex(({ when }) => isLiteral(when, true));
    const otherwise = certain < 0 ? expression.otherwise : branches[certain].then;
    const open = (certain < 0 ? branches : branches.slice(0, certain)).filter(
      ({ when }) => !(when instanceof Literal),
    );
    return open.length > 0
      ? new CaseWhen(open, otherwise)
      : (otherwise ?? new Literal(null, expression.dataType));
  },
};
