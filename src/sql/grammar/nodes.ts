/** Shorthands for the nodes that many rules build. */
import type { Origin } from "../../../runtime/errors.js";
import { STRING } from "../../types/data-type.js";
import type { CallSyntax, ExpressionSyntax, Located } from "../syntax.js";

export function call(name: string, args: readonly ExpressionSyntax[], origin: Origin): CallSyntax & Located {
  return { kind: "call", name, args, origin };
}

export function stringLiteral(value: string, origin: Origin): ExpressionSyntax {
  return { kind: "literal", value, type: STRING, origin };
}

/** The values of a row such as `(a, b)`; any other expression is a row of one. */
export function rowValues(expression: ExpressionSyntax): readonly ExpressionSyntax[] {
  if (expression.kind !== "call" || expression.name !== "struct") return [expression];
  return expression.args.map((value) => (value.kind === "alias" ? value.operand : value));
}
