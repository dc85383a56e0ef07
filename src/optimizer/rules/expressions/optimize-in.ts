/** Makes an IN of an OR of equalities with literals, and an equality of an IN with one item. */
import { isCallOf } from "../../../expressions/call.js";
import type { Expression } from "../../../expressions/expression.js";
import { Literal } from "../../../expressions/literal.js";
import { Pattern } from "../../../expressions/patterns.js";
import { equal } from "../../../functions/predicates/comparisons.js";
import { In } from "../../../functions/predicates/in.js";
import { Or, orOf } from "../../../functions/predicates/logic.js";
import { call } from "../../build.js";
import type { ExpressionRule } from "../../rule.js";

export const optimizeIn: ExpressionRule = {
  name: "OptimizeIn",
  needs: Pattern.Predicate,
  apply(expression) {
    if (expression.foldable) return expression;
    if (expression instanceof In && expression.list.length === 1) return call(equal, ...expression.children);
    return expression instanceof Or ? mergeEqualities(expression) : expression;
  },
};

/** Merges only neighbours, so that the order of evaluation stays. */
function mergeEqualities(disjunction: Or): Expression {
  const runs: Expression[][] = [];
  let previous: string | undefined;
  for (const disjunct of disjunction.children) {
    const sought = soughtBy(disjunct)?.semanticKey;
    if (sought !== undefined && sought === previous) runs[runs.length - 1].push(disjunct);
    else runs.push([disjunct]);
    previous = sought;
  }
  if (runs.length === disjunction.children.length) return disjunction;

  const merge = (run: readonly Expression[]): Expression =>
    run.length === 1
      ? run[0]
      : new In(
          run[0].children[0],
          run.flatMap(({ children }) => children.slice(1)),
        );
  return orOf(runs.map(merge));
}

function soughtBy(condition: Expression): Expression | undefined {
  if (!(condition instanceof In) && !isCallOf(condition, equal)) return undefined;
  const { children } = condition;
  const listsLiterals = children.every((item, index) => index === 0 || item instanceof Literal);
  return listsLiterals && condition.deterministic ? children[0] : undefined;
}
