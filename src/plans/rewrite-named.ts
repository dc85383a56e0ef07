import { Alias, Attribute, type NamedExpression } from "../expressions/attribute.js";
import type { ExpressionRewrite } from "./plan-node.js";

/** Rewrites a list of columns. An attribute that becomes a computation keeps its name and id through an alias. */
export function rewriteNamed(
  columns: readonly NamedExpression[],
  rewrite: ExpressionRewrite,
): NamedExpression[] {
  return columns.map((column) => {
    const result = rewrite(column);
    return result instanceof Alias || result instanceof Attribute
      ? result
      : new Alias(result, column.name, column.id);
  });
}
