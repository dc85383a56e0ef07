/** Operators whose first operand is an interval. */
import { quotient, quotientHalfUp } from "../../../codegen/division.js";
import { absolute, add, multiply, negate, scaleUp, subtract, wrap } from "../../../codegen/integers.js";
import type { Operand } from "../../../codegen/operand.js";
import { QueryError } from "../../../runtime/errors.js";
import { DAY_TIME_UNITS } from "../../../runtime/scalars/datetime/interval-format.js";
import {
  addCalendarIntervals,
  checkedDayTime,
  checkedMonths,
  intervalDividedByZero,
  negateCalendarInterval,
  roundAmount,
  scaleCalendarInterval,
} from "../../../runtime/scalars/datetime/intervals.js";
import { divideHalfUp, powerOfTen } from "../../../runtime/scalars/numbers/decimal.js";
import type { CalendarInterval, NonNullValue, Value } from "../../../runtime/values.js";
import type { Implementation, InlineSite } from "../../expressions/declaration.js";
import {
  CALENDAR_INTERVAL,
  type DataType,
  DAY_TIME_INTERVAL,
  DayTimeIntervalType,
  LONG,
  YEAR_MONTH_INTERVAL,
} from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { isFloating, sameType } from "../../types/type-traits.js";
import { rescaleInline, unlessZero } from "../arithmetic/inline.js";
import { scaleOf } from "../coercion/decimal-types.js";
import { checkedBits } from "./inline.js";

/** Months or microseconds. */
type Amount = number | bigint;

function checkerFor(type: DataType): (amount: bigint) => Amount {
  return type.kind === "year_month_interval" ? checkedMonths : checkedDayTime;
}

function bitsOf(type: DataType): number {
  return type.kind === "year_month_interval" ? 32 : 64;
}

/** The type with the fields of both. */
function spanningType(left: DataType, right: DataType): DataType {
  if (sameType(left, right)) return left;
  if (left.kind !== "day_time_interval" || right.kind !== "day_time_interval") return YEAR_MONTH_INTERVAL;
  const units = DAY_TIME_UNITS.filter((unit) =>
    [left.start, left.end, right.start, right.end].includes(unit),
  );
  return new DayTimeIntervalType(units[0], units[units.length - 1]);
}

export function addIntervals(
  left: DataType,
  right: DataType,
  sign: 1 | -1,
  { ansi }: Settings,
): Implementation {
  if (left.kind === "calendar_interval") {
    return {
      returns: left,
      evaluate: (a: CalendarInterval, b: CalendarInterval) => addCalendarIntervals(a, b, sign, ansi),
    };
  }
  const check = checkerFor(left);
  const bits = bitsOf(left);
  return {
    returns: spanningType(left, right),
    evaluate(a: Amount, b: Amount) {
      const total = BigInt(a) + BigInt(sign) * BigInt(b);
      if (BigInt.asIntN(bits, total) === total) return check(total);
      throw new QueryError(
        "INTERVAL_ARITHMETIC_OVERFLOW.WITH_SUGGESTION",
        `An interval cannot hold ${total} ${bits === 32 ? "months" : "microseconds"}. \`${sign > 0 ? "try_add" : "try_subtract"}\` gives NULL instead.`,
      );
    },
    generate: (site) =>
      checkedBits(site, (sign > 0 ? add : subtract)(site.builder, site.operands[0], site.operands[1]), bits),
  };
}

export function unaryOnInterval(
  operator: "negative" | "positive" | "abs",
  type: DataType,
  { ansi }: Settings,
): Implementation {
  if (operator === "positive") return { returns: type, evaluate: (interval: NonNullValue) => interval };
  if (type.kind === "calendar_interval") {
    return {
      returns: type,
      evaluate: (interval: CalendarInterval) => negateCalendarInterval(interval, ansi),
    };
  }
  const check = checkerFor(type);
  return {
    returns: type,
    evaluate: (amount: Amount) => (operator === "abs" && amount >= 0 ? amount : check(-BigInt(amount))),
    generate: (site) =>
      checkedBits(
        site,
        (operator === "abs" ? absolute : negate)(site.builder, site.operands[0]),
        bitsOf(type),
      ),
  };
}

export function scaleInterval(
  interval: DataType,
  operator: "*" | "/",
  factor: DataType,
  { ansi }: Settings,
): Implementation {
  if (interval.kind === "calendar_interval") return scaleCalendar(operator, ansi);
  const isYearMonth = interval.kind === "year_month_interval";
  const check = checkerFor(interval);
  const scale = powerOfTen(scaleOf(factor));
  const exactly = (amount: bigint, by: bigint): bigint =>
    operator === "*" ? divideHalfUp(amount * by, scale) : divideHalfUp(amount * scale, by);
  const roughly = (amount: number, by: number): bigint =>
    roundAmount(operator === "*" ? amount * by : amount / by, isYearMonth ? "months" : "microseconds");
  return {
    returns: isYearMonth ? YEAR_MONTH_INTERVAL : DAY_TIME_INTERVAL,
    format: ([amount, by]) => `(${amount} ${operator} ${by})`,
    evaluate: (amount: Amount, by: number | bigint) => {
      if (operator === "/" && Number(by) === 0) throw intervalDividedByZero();
      return check(
        isFloating(factor) ? roughly(Number(amount), Number(by)) : exactly(BigInt(amount), BigInt(by)),
      );
    },
    generate: isFloating(factor)
      ? undefined
      : (site) => checkedBits(site, scaleInline(site, operator, scaleOf(factor)), bitsOf(interval)),
  };
}

function scaleInline(site: InlineSite, operator: "*" | "/", scale: number): Operand {
  const { builder } = site;
  const [amount, by] = site.operands;
  if (operator === "*") return rescaleInline(builder, multiply(builder, amount, by), scale, 0);
  return unlessZero(site, by, "ansi", (divisor) =>
    quotientHalfUp(builder, scaleUp(builder, amount, scale), divisor),
  );
}

function scaleCalendar(operator: "*" | "/", ansi: boolean): Implementation {
  const evaluate = (interval: CalendarInterval, by: number): Value => {
    if (operator === "*") return scaleCalendarInterval(interval, (part) => part * by, ansi);
    if (by !== 0) return scaleCalendarInterval(interval, (part) => part / by, ansi);
    if (ansi) throw intervalDividedByZero();
    return null;
  };
  const name = operator === "*" ? "multiply_interval" : "divide_interval";
  return {
    returns: CALENDAR_INTERVAL,
    nullable: true,
    evaluate,
    format: (args) => `${name}(${args.join(", ")})`,
  };
}

/** How many whole times one interval goes into another. */
export function divideIntervals({ ansi }: Settings): Implementation {
  const evaluate = (dividend: Amount, divisor: Amount): Value => {
    if (BigInt(divisor) !== 0n) return BigInt.asIntN(64, BigInt(dividend) / BigInt(divisor));
    if (ansi) {
      throw new QueryError("DIVIDE_BY_ZERO", "An interval was divided by an interval of length zero.");
    }
    return null;
  };
  const generate = (site: InlineSite): Operand =>
    unlessZero(site, site.operands[1], ansi ? "ansi" : "legacy", (divisor) =>
      wrap(quotient(site.builder, site.operands[0], divisor), 64),
    );
  return { returns: LONG, nullable: true, evaluate, generate };
}
