import { QueryError } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";
import type { Signature } from "../../expressions/declaration.js";
import { toParameter } from "../../expressions/parameters.js";
import type { Argument } from "../../functions/resolve-call.js";

/** Puts `name => value` arguments in their positions, with fallbacks in the gaps between them. */
export function placeNamedArguments(
  { name: routine, parameters }: Signature,
  positional: readonly Argument[],
  named: readonly { readonly name: string; readonly value: Argument }[],
): Argument[] {
  const names = Object.keys(parameters);
  const specs = Object.values(parameters).map(toParameter);
  if (specs.some((parameter) => parameter.occurs === "repeated")) {
    throw new QueryError("NAMED_PARAMETERS_NOT_SUPPORTED", `\`${routine}\` takes no named arguments.`);
  }

  const placed: (Argument | undefined)[] = [...positional];
  for (const { name, value } of named) {
    const index = names.indexOf(name);
    if (index < 0) {
      throw new QueryError(
        "UNRECOGNIZED_PARAMETER_NAME",
        `\`${routine}\` has no parameter \`${name}\`.${suggestion(name, names)}`,
      );
    }
    if (placed[index] !== undefined) {
      const how = index < positional.length ? "BOTH_POSITIONAL_AND_NAMED" : "DOUBLE_NAMED_ARGUMENT_REFERENCE";
      throw new QueryError(
        `DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT.${how}`,
        `The parameter \`${name}\` of \`${routine}\` is given twice.`,
      );
    }
    placed[index] = value;
  }

  const required = specs.filter((parameter) => parameter.occurs === "once").length;
  return Array.from({ length: Math.max(required, placed.length) }, (_, index) => {
    const value = placed[index] ?? specs[index].fallback;
    if (value !== undefined) return value;
    throw new QueryError(
      "REQUIRED_PARAMETER_NOT_FOUND",
      `\`${routine}\` needs a value for \`${names[index]}\`.`,
    );
  });
}
