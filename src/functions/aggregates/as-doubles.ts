/** Percentiles and histograms compute on doubles, whatever the type of their input. */
import { saturateToLong } from "../../../runtime/scalars/numbers/binary-float.js";
import { decimalToDouble, rescale } from "../../../runtime/scalars/numbers/decimal.js";
import { doubleToDecimal } from "../../../runtime/scalars/numbers/float-text.js";
import type { NonNullValue } from "../../../runtime/values.js";
import { type DataType, valueKindOf } from "../../types/data-type.js";

export function toDoubleFrom(type: DataType): (value: number | bigint) => number {
  return type.kind === "decimal" ? (value) => decimalToDouble(value as bigint, type.scale) : Number;
}

export function fromDoubleTo(type: DataType): (value: number) => NonNullValue {
  if (type.kind === "double") return Number;
  if (type.kind === "float") return Math.fround;
  if (type.kind !== "decimal") return valueKindOf(type) === "long" ? saturateToLong : (value) => value | 0;
  return (value) => {
    const { unscaled, scale } = doubleToDecimal(value);
    return rescale(unscaled, scale, type.scale);
  };
}
