/** What becomes of a number that its type cannot hold. */
import { includes } from "../../../codegen/range.js";
import { QueryError } from "../../../runtime/errors.js";
import type { DataType } from "../../types/data-type.js";
import { bitWidthOf, typeSql } from "../../types/type-traits.js";
import type { CastMode } from "../../expressions/recipe.js";
import { rangeOfType } from "../../expressions/representation.js";

/** The value of an integral type, or the unscaled value of a decimal. */
export type ExactNumber = number | bigint;

/** Raises the error in ANSI mode, and gives NULL in the others. */
export function reject(mode: CastMode, error: () => QueryError): null {
  if (mode === "ansi") throw error();
  return null;
}

/** Brings exact results into an integral or decimal type. Only an integral one wraps in legacy mode. */
export function fitter(
  type: DataType,
  mode: CastMode,
): (exact: bigint, error: () => QueryError) => ExactNumber | null {
  const bounds = rangeOfType(type);
  const bits = bitWidthOf(type);
  const toValue = (exact: bigint): ExactNumber => (bits > 0 && bits < 64 ? Number(exact) : exact);
  return (exact, error) => {
    if (includes(bounds, exact)) return toValue(exact);
    return mode === "legacy" && bits > 0 ? toValue(BigInt.asIntN(bits, exact)) : reject(mode, error);
  };
}

export function decimalOverflow(value: string, type: DataType): QueryError {
  return new QueryError(
    "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION",
    `${value} has too many digits for ${typeSql(type)}. With ANSI mode off, the result is NULL.`,
  );
}

export function castOverflow(value: string, from: DataType, to: DataType): QueryError {
  if (to.kind === "decimal") return decimalOverflow(value, to);
  return new QueryError(
    "CAST_OVERFLOW",
    `The ${typeSql(from)} ${value} is outside the range of ${typeSql(to)}. \`try_cast\` gives NULL instead.`,
  );
}
