/** The constant argument that says which percentile is wanted, or which several. */
import type { ArrayValue, Value } from "../../../runtime/values.js";
import { ArrayType, type DataType, DOUBLE } from "../../types/data-type.js";
import { outOfRange, requireNonNullConstant, unexpectedType } from "../collections/checks.js";
import type { CallSite } from "../../expressions/declaration.js";
import { oneOf } from "../../expressions/parameters.js";
import { fromDoubleTo } from "./as-doubles.js";

export const FRACTION_OR_FRACTIONS = oneOf(DOUBLE, new ArrayType(DOUBLE, false));

export interface PercentileRequest {
  readonly fractions: readonly number[];
  readonly returns: DataType;
  /** Makes the result from the percentile of each fraction. */
  shape(percentiles: readonly number[]): Value;
}

export function readFractions(call: CallSite, index: number, valueType: DataType): PercentileRequest {
  const argument = requireNonNullConstant(call, index) as number | ArrayValue;
  const isSingle = typeof argument === "number";
  const fractions = (isSingle ? [argument] : argument).map((fraction) => {
    if (typeof fraction !== "number") {
      throw unexpectedType(call.name, index, "free of NULLs", call.types[index]);
    }
    if (!(fraction >= 0 && fraction <= 1)) throw outOfRange(call.name, index, "between 0 and 1", fraction);
    return fraction;
  });
  const convert = fromDoubleTo(valueType);
  return {
    fractions,
    returns: isSingle ? valueType : new ArrayType(valueType, false),
    shape(percentiles) {
      if (percentiles.length === 0) return null;
      return isSingle ? convert(percentiles[0]) : percentiles.map(convert);
    },
  };
}
