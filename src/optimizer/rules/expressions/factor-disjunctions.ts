/** Takes out of an OR what all its alternatives demand, which may be a join's key. */
import type { Expression } from "../../../expressions/expression.js";
import { Pattern } from "../../../expressions/patterns.js";
import { And, andOf, conjunctsOf, Or, orOf } from "../../../functions/predicates/logic.js";
import { cannotFail } from "../../../plans/expression-traits.js";
import type { ExpressionRule } from "../../rule.js";

export const factorDisjunctions: ExpressionRule = {
  name: "FactorDisjunctions",
  needs: Pattern.Or,
  apply(expression) {
    if (!(expression instanceof Or) || !expression.deterministic) return expression;
    if (!expression.children.some((child) => child instanceof And)) return expression;

    const alternatives = expression.children.map(conjunctsOf);
    const common: Expression[] = [];
    for (const candidate of alternatives[0]) {
      // One that can fail must not overtake a guard: only other common ones may stand before it.
      const reach = cannotFail(candidate) ? Infinity : common.length + 1;
      const demands = (conjuncts: readonly Expression[]): boolean =>
        includes(conjuncts.slice(0, reach), candidate);
      if (alternatives.every(demands)) common.push(candidate);
    }
    if (common.length === 0) return expression;
    const remainders = alternatives.map((conjuncts) =>
      andOf(conjuncts.filter((each) => !includes(common, each))),
    );
    return andOf([...common, orOf(remainders)]);
  },
};

function includes(expressions: readonly Expression[], sought: Expression): boolean {
  return expressions.some(({ semanticKey }) => semanticKey === sought.semanticKey);
}
