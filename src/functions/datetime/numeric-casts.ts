/** Timestamps as seconds since 1970, and intervals as counts of their last field. */
import { code, term } from "../../../codegen/code.js";
import { quotient } from "../../../codegen/division.js";
import { fromWholeDouble, integerConstant, nearestDouble, timesConstant } from "../../../codegen/integers.js";
import { named, type Operand } from "../../../codegen/operand.js";
import { clamp, includes, INT64_RANGE } from "../../../codegen/range.js";
import { QueryError } from "../../../runtime/errors.js";
import { truncateDayTime, truncateMonths } from "../../../runtime/scalars/datetime/interval-format.js";
import {
  fitsLong,
  floorDivide,
  MICROS_PER,
  MICROS_PER_SECOND,
} from "../../../runtime/scalars/datetime/micros.js";
import { saturateToLong } from "../../../runtime/scalars/numbers/binary-float.js";
import { divideHalfUp, powerOfTen, roundToFloatDigits } from "../../../runtime/scalars/numbers/decimal.js";
import { LONG_MAX, LONG_MIN, type Value } from "../../../runtime/values.js";
import type { Implementation, InlineSite } from "../../expressions/declaration.js";
import { rangeOfType } from "../../expressions/representation.js";
import {
  type DataType,
  type DayTimeIntervalType,
  type DecimalType,
  TIMESTAMP,
  valueKindOf,
  type YearMonthIntervalType,
} from "../../types/data-type.js";
import { isFloating, isIntegral, typeSql } from "../../types/type-traits.js";
import { fitInline, inlineWhen, inlineWithin, rescaleInline, toFloating } from "../arithmetic/inline.js";
import { scaleOf } from "../coercion/decimal-types.js";
import { epochSeconds } from "./inline.js";
import { orNull } from "./or-null.js";

type AnsiIntervalType = YearMonthIntervalType | DayTimeIntervalType;

const SECOND_DIGITS = 6;
/** Whole seconds of this size are a timestamp. */
const USUAL_SECONDS = 9e12;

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
  const size = to.end === "second" ? 1n : lastFieldSize(to);
  const generate = ({ builder, operands: [amount] }: InlineSite): Operand =>
    timesConstant(builder, quotient(builder, amount, integerConstant(size)), size);
  return to.kind === "year_month_interval"
    ? { returns: to, evaluate: (months: number) => truncateMonths(months, to.end), generate }
    : { returns: to, evaluate: (micros: bigint) => truncateDayTime(micros, to.end), generate };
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
    generate(site) {
      const {
        builder,
        operands: [amount],
      } = site;
      const count = keepsFraction
        ? rescaleInline(builder, amount, SECOND_DIGITS, scaleOf(to))
        : timesConstant(builder, quotient(builder, amount, integerConstant(size)), scale);
      return fitInline(site, count, to, "ansi");
    },
  };
}

export function numberToInterval(from: DataType, to: AnsiIntervalType): Implementation {
  const size = lastFieldSize(to);
  const narrow = narrowing(to);
  const scale = powerOfTen(scaleOf(from));
  return {
    returns: to,
    evaluate: (count: number | bigint) => narrow(divideHalfUp(BigInt(count) * size, scale)),
    generate(site) {
      const amount = timesConstant(site.builder, site.operands[0], size);
      return fitInline(site, rescaleInline(site.builder, amount, scaleOf(from), 0), to, "ansi");
    },
  };
}

export function timestampToNumber(to: DataType, isAnsi: boolean): Implementation {
  if (to.kind === "boolean") return { returns: to, evaluate: (micros: bigint) => micros !== 0n };
  if (isFloating(to)) {
    const round = to.kind === "float" ? Math.fround : Number;
    return {
      returns: to,
      evaluate: (micros: bigint) => round(Number(micros) / 1e6),
      generate: ({ operands: [micros] }) => toFloating(term`${nearestDouble(micros)} / 1e6`, to),
    };
  }
  const narrow = narrowing(to);
  const cast: Implementation = {
    returns: to,
    evaluate: (micros: bigint) =>
      narrow(to.kind === "decimal" ? decimalSeconds(micros, to) : floorDivide(micros, MICROS_PER_SECOND)),
  };
  const lenient = isAnsi || to.kind === "long" ? cast : orNull(cast);
  if (to.kind === "decimal") return lenient;
  return {
    ...lenient,
    generate: (site) => fitInline(site, epochSeconds(site, site.operands[0]), to, isAnsi ? "ansi" : "try"),
  };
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
      generate: doubleToTimestampInline,
    };
  }
  const scale = powerOfTen(scaleOf(from));
  const evaluate = (seconds: number | bigint): bigint => {
    const micros = (roundToFloatDigits(BigInt(seconds)) * MICROS_PER_SECOND) / scale;
    if (fitsLong(micros) || !isIntegral(from)) return BigInt.asIntN(64, micros);
    return micros < 0n ? LONG_MIN : LONG_MAX;
  };
  // Beyond 64 bits, a decimal may have to be rounded first.
  const usual = clamp(
    { min: -BigInt(USUAL_SECONDS) * scale, max: BigInt(USUAL_SECONDS) * scale },
    INT64_RANGE,
  );
  const generate = (site: InlineSite): Operand =>
    inlineWithin(site, named(site.builder, "seconds", site.operands[0]), usual, (seconds) =>
      rescaleInline(site.builder, seconds, scaleOf(from), SECOND_DIGITS, "down"),
    );
  return { returns: TIMESTAMP, evaluate, generate };
}

export function doubleToTimestampInline(site: InlineSite): Operand {
  const seconds = site.builder.reusable("seconds", site.operands[0].value);
  return inlineWhen(site, term`Math.abs(${seconds}) < ${USUAL_SECONDS}`, () =>
    fromWholeDouble(site.builder, code`Math.trunc(${seconds} * 1e6)`),
  );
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
