/** Arithmetic on intervals. Year-month and day-time intervals report overflow whatever the ANSI mode. */
import { QueryError } from "../../errors.js";
import { saturateToLong } from "../numbers/binary-float.js";
import { type CalendarInterval, INT_MAX, INT_MIN } from "../../values.js";
import { fitsInt, fitsLong, MICROS_PER_DAY } from "./micros.js";

function intervalOverflow(amount: number | bigint, unit: string): QueryError {
  return new QueryError(
    "INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION",
    `An interval cannot hold ${amount} ${unit}.`,
  );
}

export function intervalDividedByZero(): QueryError {
  return new QueryError(
    "INTERVAL_DIVIDED_BY_ZERO",
    "An interval was divided by zero. `try_divide` gives NULL instead.",
  );
}

export function checkedMonths(months: number | bigint): number {
  if (!fitsInt(Number(months))) throw intervalOverflow(months, "months");
  return Number(months) | 0;
}

export function checkedDayTime(micros: bigint): bigint {
  if (!fitsLong(micros)) throw intervalOverflow(micros, "microseconds");
  return micros;
}

/** The nearest whole number of `unit`, with halves rounded away from zero. */
export function roundAmount(amount: number, unit: string): bigint {
  if (!Number.isFinite(amount)) throw intervalOverflow(amount, unit);
  return BigInt(Math.sign(amount) * Math.round(Math.abs(amount)));
}

function calendarOverflow(): QueryError {
  return new QueryError("ARITHMETIC_OVERFLOW", "The months, days or microseconds of an interval overflowed.");
}

/** Parts that are too large wrap around, or fail if `isChecked`. */
export function calendarInterval(
  months: number,
  days: number,
  micros: bigint,
  isChecked: boolean,
): CalendarInterval {
  if (isChecked && !(fitsInt(months) && fitsInt(days) && fitsLong(micros))) throw calendarOverflow();
  return { months: months | 0, days: days | 0, microseconds: BigInt.asIntN(64, micros) };
}

export function negateCalendarInterval(interval: CalendarInterval, isChecked: boolean): CalendarInterval {
  return calendarInterval(-interval.months, -interval.days, -interval.microseconds, isChecked);
}

export function addCalendarIntervals(
  left: CalendarInterval,
  right: CalendarInterval,
  sign: 1 | -1,
  isChecked: boolean,
): CalendarInterval {
  const micros = left.microseconds + BigInt(sign) * right.microseconds;
  return calendarInterval(
    left.months + sign * right.months,
    left.days + sign * right.days,
    micros,
    isChecked,
  );
}

/** A fraction of a month is dropped, and a fraction of a day becomes microseconds. */
export function scaleCalendarInterval(
  interval: CalendarInterval,
  scale: (part: number) => number,
  isChecked: boolean,
): CalendarInterval {
  const whole = (part: number): number => {
    if (isChecked && !fitsInt(Number(saturateToLong(part)))) throw calendarOverflow();
    return Math.max(INT_MIN, Math.min(INT_MAX, part)) | 0;
  };
  const days = scale(interval.days);
  const micros = scale(Number(interval.microseconds)) + Number(MICROS_PER_DAY) * (days - whole(days));
  return {
    months: whole(scale(interval.months)),
    days: whole(days),
    microseconds: saturateToLong(Math.round(micros)),
  };
}
