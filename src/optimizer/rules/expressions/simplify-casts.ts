/** Drops a cast to the type that the value already has. */
import { Cast } from "../../../expressions/casts/cast.js";
import { isNested, sameType } from "../../../types/type-traits.js";
import type { ExpressionRule } from "../../rule.js";

export const simplifyCasts: ExpressionRule = {
  name: "SimplifyCasts",
  apply(expression) {
    if (!(expression instanceof Cast) || isNested(expression.dataType)) return expression;
    return sameType(expression.child.dataType, expression.target) ? expression.child : expression;
  },
};
