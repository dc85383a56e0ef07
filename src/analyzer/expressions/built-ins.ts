/** Expressions that the analyzer makes for itself. */
import { internalError, QueryError } from "../../../runtime/errors.js";
import { Rewritten } from "../../expressions/call.js";
import { implicitCast } from "../../expressions/coercion/implicit-cast.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { And, Or } from "../../expressions/predicates/logic.js";
import { findBuiltIn } from "../../expressions/registry.js";
import { callFunction } from "../../expressions/resolve-call.js";
import { BOOLEAN, STRING } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { typeSql } from "../../types/type-traits.js";

export function callBuiltIn(name: string, args: readonly Expression[], settings: Settings): Expression {
  const declaration = findBuiltIn(name);
  if (declaration === undefined) throw internalError(`The function \`${name}\` is not registered.`);
  return callFunction(declaration, args, settings, { name });
}

export function structOf(
  fields: readonly { readonly name: string; readonly value: Expression }[],
  settings: Settings,
): Expression {
  const args = fields.flatMap(({ name, value }) => [new Literal(name, STRING), value]);
  return callBuiltIn("named_struct", args, settings);
}

/** The same expression under another generated name. */
export function spelt(expression: Expression, name: string): Expression {
  return new Rewritten(expression, () => name);
}

const PARAMETERLESS = new Set(["current_date", "current_timestamp", "current_user", "session_user", "user"]);

/** The functions that may be written without parentheses. */
export function parameterlessCall(parts: readonly string[], settings: Settings): Expression | undefined {
  const name = parts.length === 1 ? parts[0].toLowerCase() : "";
  if (name === "grouping__id") return callBuiltIn("grouping_id", [], settings);
  if (!PARAMETERLESS.has(name) || findBuiltIn(name) === undefined) return undefined;
  return callBuiltIn(name.endsWith("user") ? "current_user" : name, [], settings);
}

export function connect(kind: "and" | "or", operands: readonly Expression[], settings: Settings): Expression {
  const conditions = operands.map((operand) => {
    const condition =
      operand.dataType.kind === "boolean" ? operand : implicitCast(operand, BOOLEAN, settings);
    if (condition !== undefined) return condition;
    const isUniform = operands.every(({ dataType }) => dataType.kind === operand.dataType.kind);
    throw new QueryError(
      `DATATYPE_MISMATCH.${isUniform ? "BINARY_OP_WRONG_TYPE" : "BINARY_OP_DIFF_TYPES"}`,
      `${kind.toUpperCase()} takes BOOLEAN operands, but ${operand.sql()} is ${typeSql(operand.dataType)}.`,
    );
  });
  return kind === "and" ? new And(conditions) : new Or(conditions);
}
