/** The names that Spark gives to columns and struct fields that were not given one. */
import { Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import { OuterReference } from "../../plans/subquery.js";
import { Rewritten } from "../../expressions/call.js";

/** The name that the expression has of itself, if it is an alias, a column or a field. */
export function ownName(syntax: ExpressionSyntax, expression: Expression): string | undefined {
  if (syntax.kind === "alias") return syntax.names[0];
  if (syntax.kind !== "name") return undefined;
  if (expression instanceof Attribute) return expression.name;
  if (expression instanceof OuterReference) return expression.attribute.name;
  const isFunction = syntax.parts.length === 1 && (expression instanceof Rewritten || expression.foldable);
  return isFunction ? expression.sql() : syntax.parts.at(-1);
}

export function columnName(syntax: ExpressionSyntax, expression: Expression): string {
  return ownName(syntax, expression) ?? castColumnName(syntax, expression) ?? expression.sql();
}

/** A cast of a column keeps the column's name. */
function castColumnName(syntax: ExpressionSyntax, expression: Expression): string | undefined {
  if (syntax.kind !== "cast") return undefined;
  const [operand = expression] = expression.children;
  const isField = syntax.operand.kind === "name" && operand.children.length > 0;
  return isField ? undefined : ownName(syntax.operand, operand);
}

export function fieldName(syntax: ExpressionSyntax, expression: Expression, position: number): string {
  if (syntax.kind === "field") return syntax.name;
  if (syntax.kind === "subscript" && syntax.key.kind === "literal" && typeof syntax.key.value === "string") {
    return syntax.key.value;
  }
  return ownName(syntax, expression) ?? `col${position + 1}`;
}
