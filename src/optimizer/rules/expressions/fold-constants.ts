/** Computes what needs no row. An error waits for a row, since no row may ever reach it. */
import { QueryError } from "../../../../runtime/errors.js";
import { Call } from "../../../expressions/call.js";
import { EMPTY_ROW, type Expression } from "../../../expressions/expression.js";
import { Literal } from "../../../expressions/literal.js";
import type { ExpressionRule } from "../../rule.js";

export const foldConstants: ExpressionRule = {
  name: "ConstantFolding",
  apply(expression) {
    if (expression instanceof Literal || !expression.foldable) return expression;
    try {
      return new Literal(expression.eval(EMPTY_ROW), expression.dataType, expression.some(variesBetweenRuns));
    } catch (error) {
      if (error instanceof QueryError) return expression;
      throw error;
    }
  },
};

/** Such a value stays out of the generated source, so that the next run finds its code in the cache. */
function variesBetweenRuns(node: Expression): boolean {
  return node instanceof Literal
    ? node.isParameter
    : node instanceof Call && node.declaration.volatility === "query";
}
