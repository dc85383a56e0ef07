/** Timestamps as seconds since 1970, and intervals as counts of their last field. */
import { truncateDayTime, truncateMonths } from "../../../runtime/scalars/datetime/interval-format.js";
import { saturateToLong } from "../../../runtime/scalars/numbers/binary-float.js";
import {
  fitsLong,
  floorDivide,
  MICROS_PER,
  MICROS_PER_SECOND,
} from "../../../runtime/scalars/datetime/micros.js";
import { QueryError } from "../../../runtime/errors.js";
import { divideHalfUp, powerOfTen, roundToFloatDigits } from "../../../runtime/scalars/numbers/decimal.js";
import { LONG_MAX, LONG_MIN, type Value } from "../../../runtime/values.js";
import { includes } from "../../../codegen/range.js";
import {
  type DataType,
  type DayTimeIntervalType,
  type DecimalType,
  TIMESTAMP,
  valueKindOf,
  type YearMonthIntervalType,
} from "../../types/data-type.js";
import { isFloating, isIntegral, typeSql } from "../../types/type-traits.js";
import { scaleOf } from "../coercion/decimal-types.js";
import type { Implementation } from "../../expressions/declaration.js";
import { rangeOfType } from "../../expressions/representation.js";
import { epochSeconds, zoneHelpers } from "./inline.js";
import { orNull } from "./or-null.js";
import { UTC } from "../../../runtime/scalars/datetime/zones.js";

type AnsiIntervalType = YearMonthIntervalType | DayTimeIntervalType;

function castOverflow(source: number | bigint, to: DataType): QueryError {
  const errorClass = to.kind === "decimal" ? "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION" : "CAST_OVERFLOW";
  return new QueryError(
    errorClass,
    `${source} does not fit in ${typeSql(to)}. \`try_cast\` gives NULL instead.`,
  );
}

/** Makes exact values of a type whose values are integers, and fails at those that do not fit. */
function narrowing(to: DataType): (value: bigint) => number | bigint {
  const range = rangeOfType(to);
  const isInt = valueKindOf(to) === "int";
  return (value) => {
    if (!includes(range, value)) throw castOverflow(value / powerOfTen(scaleOf(to)), to);
    return isInt ? Number(value) : value;
  };
}

/** Months or microseconds in the type's last field. */
function lastFieldSize(type: AnsiIntervalType): bigint {
  if (type.kind === "day_time_interval") return MICROS_PER[type.end];
  return type.end === "year" ? 12n : 1n;
}

export function intervalToInterval(to: AnsiIntervalType): Implementation {
  return to.kind === "year_month_interval"
    ? { returns: to, evaluate: (months: number) => truncateMonths(months, to.end) }
    : { returns: to, evaluate: (micros: bigint) => truncateDayTime(micros, to.end) };
}

export function intervalToNumber(from: AnsiIntervalType, to: DataType): Implementation {
  const size = lastFieldSize(from);
  const narrow = narrowing(to);
  const scale = powerOfTen(scaleOf(to));
  const keepsFraction = from.end === "second" && to.kind === "decimal";
  return {
    returns: to,
    evaluate: (amount: number | bigint) =>
      narrow(keepsFraction ? divideHalfUp(BigInt(amount) * scale, size) : (BigInt(amount) / size) * scale),
  };
}

export function numberToInterval(from: DataType, to: AnsiIntervalType): Implementation {
  const size = lastFieldSize(to);
  const narrow = narrowing(to);
  const scale = powerOfTen(scaleOf(from));
  return {
    returns: to,
    evaluate: (count: number | bigint) => narrow(divideHalfUp(BigInt(count) * size, scale)),
  };
}

export function timestampToNumber(to: DataType, isAnsi: boolean): Implementation {
  if (to.kind === "boolean") return { returns: to, evaluate: (micros: bigint) => micros !== 0n };
  if (isFloating(to)) {
    const round = to.kind === "float" ? Math.fround : Number;
    return { returns: to, evaluate: (micros: bigint) => round(Number(micros) / 1e6) };
  }
  const narrow = narrowing(to);
  const cast: Implementation = {
    returns: to,
    evaluate: (micros: bigint) =>
      narrow(to.kind === "decimal" ? decimalSeconds(micros, to) : floorDivide(micros, MICROS_PER_SECOND)),
  };
  if (to.kind !== "long") return isAnsi ? cast : orNull(cast);
  return { ...cast, helpers: zoneHelpers(UTC), generate: (site) => epochSeconds(site, site.operands[0]) };
}

/** Spark goes by way of a double, and takes its shortest digits. */
function decimalSeconds(micros: bigint, to: DecimalType): bigint {
  const [whole, fraction = ""] = String(Number(micros) / 1e6).split(".");
  return divideHalfUp(BigInt(whole + fraction) * powerOfTen(to.scale), powerOfTen(fraction.length));
}

export function numberToTimestamp(from: DataType, isAnsi: boolean): Implementation {
  if (from.kind === "boolean") return { returns: TIMESTAMP, evaluate: (value: boolean) => BigInt(value) };
  if (isFloating(from)) {
    return {
      returns: TIMESTAMP,
      nullable: true,
      evaluate: (seconds: number) => doubleToTimestamp(seconds, isAnsi),
    };
  }
  const scale = powerOfTen(scaleOf(from));
  const evaluate = (seconds: number | bigint): bigint => {
    const micros = (roundToFloatDigits(BigInt(seconds)) * MICROS_PER_SECOND) / scale;
    if (fitsLong(micros) || !isIntegral(from)) return BigInt.asIntN(64, micros);
    return micros < 0n ? LONG_MIN : LONG_MAX;
  };
  return { returns: TIMESTAMP, evaluate };
}

export function doubleToTimestamp(seconds: number, isAnsi: boolean): Value {
  if (!Number.isFinite(seconds)) {
    if (!isAnsi) return null;
    throw new QueryError(
      "CAST_INVALID_INPUT",
      `${seconds} is not a valid TIMESTAMP. \`try_cast\` gives NULL instead.`,
    );
  }
  if (isAnsi && Math.abs(seconds * 1e6) > 2 ** 63) throw castOverflow(seconds, TIMESTAMP);
  return saturateToLong(seconds * 1e6);
}
