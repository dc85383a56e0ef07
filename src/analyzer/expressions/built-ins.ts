/** Expressions that the analyzer makes for itself. */
import { internalError } from "../../../runtime/errors.js";
import { Rewritten } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { randomSeed } from "../../functions/math/seeds.js";
import { findBuiltIn } from "../../functions/registry.js";
import { callFunction } from "../../functions/resolve-call.js";
import { LONG, STRING } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";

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

/** It counts as a parameter, so that queries that differ only in it share their code. */
export function seedLiteral(seed = randomSeed()): Literal {
  return new Literal(seed, LONG, true);
}

/** The functions that may be written without parentheses. */
export function parameterlessCall(parts: readonly string[], settings: Settings): Expression | undefined {
  const name = parts.length === 1 ? parts[0].toLowerCase() : "";
  if (name === "grouping__id") return new Rewritten(callBuiltIn("grouping_id", [], settings), () => name);
  const declaration = findBuiltIn(name);
  return declaration?.bareNames?.includes(name) === true
    ? callFunction(declaration, [], settings)
    : undefined;
}
