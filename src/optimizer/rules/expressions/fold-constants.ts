/** Computes what needs no row. An error waits for a row, since no row may ever reach it. */
import { QueryError } from "../../../../runtime/errors.js";
import { EMPTY_ROW } from "../../../expressions/expression.js";
import { Literal } from "../../../expressions/literal.js";
import { Pattern } from "../../../expressions/patterns.js";
import type { ExpressionRule } from "../../rule.js";

export const foldConstants: ExpressionRule = {
  name: "ConstantFolding",
  needs: Pattern.Foldable,
  apply(expression) {
    if (expression instanceof Literal || !expression.foldable) return expression;
    // Such a value stays out of the generated source, so that the next run finds its code in the cache.
    const isParameter = expression.holds(Pattern.VariesByRun);
    try {
      return new Literal(expression.eval(EMPTY_ROW), expression.dataType, isParameter);
    } catch (error) {
      if (error instanceof QueryError) return expression;
      throw error;
    }
  },
};
