/** Checks on a call's types and constants that its parameter list cannot express. */
import { QueryError } from "../../../runtime/errors.js";
import type { NonNullValue } from "../../../runtime/values.js";
import type { DataType } from "../../types/data-type.js";
import { typeSql } from "../../types/type-traits.js";
import type { CallSite, Signature } from "../../expressions/declaration.js";
import type { Expression } from "../../expressions/expression.js";

export function mismatch(subclass: string, reason: string): QueryError {
  return new QueryError(`DATATYPE_MISMATCH.${subclass}`, reason);
}

export function unexpectedType(name: string, index: number, expected: string, actual: DataType): QueryError {
  return mismatch(
    "UNEXPECTED_INPUT_TYPE",
    `Argument ${index + 1} of \`${name}\` must be ${expected}, not ${typeSql(actual)}.`,
  );
}

export function listTypes(types: readonly DataType[]): string {
  return types.map(typeSql).join(", ");
}

/** For the functions that do not take an untyped NULL for a collection, among their first `count` arguments. */
export function typedCollections(count: number): NonNullable<Signature["coerce"]> {
  return (args, _settings, name) => {
    const index = args.slice(0, count).findIndex((arg) => arg.dataType.kind === "null");
    if (index >= 0) throw unexpectedType(name, index, "a collection", args[index].dataType);
    return args;
  };
}

export function requireTypedArguments(name: string, args: readonly Expression[]): void {
  if (args.every((arg) => arg.dataType.kind !== "null")) return;
  throw mismatch("NULL_TYPE", `\`${name}\` cannot take an untyped NULL: cast it.`);
}

export function requireNonNullConstant(call: CallSite, index: number): NonNullValue {
  const value = call.requireConstant(index);
  if (value !== null) return value;
  throw mismatch("UNEXPECTED_NULL", `Argument ${index + 1} of \`${call.name}\` cannot be NULL.`);
}

export function outOfRange(name: string, index: number, range: string, value: number | null): QueryError {
  return mismatch(
    "VALUE_OUT_OF_RANGE",
    `Argument ${index + 1} of \`${name}\` must be ${range}, not ${value ?? "NULL"}.`,
  );
}

export function requirePositiveConstant(call: CallSite, index: number): number {
  const value = call.requireConstant(index) as number | null;
  if (value === null || value <= 0) throw outOfRange(call.name, index, "positive", value);
  return value;
}
