/** Drops a cast to the type that the value already has. */
import { Cast } from "../../../functions/casts/cast.js";
import { Pattern } from "../../../expressions/patterns.js";
import { isNested, sameType } from "../../../types/type-traits.js";
import type { ExpressionRule } from "../../rule.js";

export const simplifyCasts: ExpressionRule = {
  name: "SimplifyCasts",
  needs: Pattern.Cast,
  apply(expression) {
    if (!(expression instanceof Cast) || isNested(expression.dataType)) return expression;
    return sameType(expression.child.dataType, expression.target) ? expression.child : expression;
  },
};
