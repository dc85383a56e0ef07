/** Errors for a JavaScript value that a program should not have passed. */
import { QueryError } from "./errors.js";

const MAX_SHOWN_LENGTH = 60;

/** A JavaScript value, as a message names it. */
export function describeValue(value: unknown): string {
  switch (typeof value) {
    case "string": {
      const ellipsis = value.length > MAX_SHOWN_LENGTH ? "..." : "";
      return `the string ${JSON.stringify(value.slice(0, MAX_SHOWN_LENGTH))}${ellipsis}`;
    }
    case "number":
    case "bigint":
    case "boolean":
      return `the ${typeof value} ${value}`;
    case "object":
      if (value === null) return "null";
      if (value instanceof Date && Number.isNaN(value.getTime())) return "an invalid Date";
      if (Array.isArray(value)) return `an array of length ${value.length}`;
      return `an object of class ${Object.getPrototypeOf(value)?.constructor?.name ?? "Object"}`;
    case "undefined":
      return "undefined";
    default:
      return `a ${typeof value}`;
  }
}

export function invalidArgument(reason: string): QueryError {
  return new QueryError("INVALID_PARAMETER_VALUE", reason);
}

export function unexpectedArgument(role: string, expected: string, value: unknown): QueryError {
  return invalidArgument(`${role} must be ${expected}, not ${describeValue(value)}.`);
}

export function requireChoice<Choice extends string>(
  role: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw unexpectedArgument(role, `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`, value);
}
