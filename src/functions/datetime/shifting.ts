/** Operators that move a date or a timestamp, or measure from one to another. */
import { code } from "../../../codegen/code.js";
import { quotient } from "../../../codegen/division.js";
import { add, integerConstant, negate, subtract, timesConstant, wrap } from "../../../codegen/integers.js";
import type { Operand } from "../../../codegen/operand.js";
import { QueryError } from "../../../runtime/errors.js";
import { addMonths } from "../../../runtime/scalars/datetime/calendar.js";
import {
  checkedDayTime,
  checkedMonths,
  negateCalendarInterval,
} from "../../../runtime/scalars/datetime/intervals.js";
import { checkedDays, checkedMicros, MICROS_PER_DAY } from "../../../runtime/scalars/datetime/micros.js";
import {
  addDayTime,
  addInterval,
  addMonthsToTimestamp,
  dateOfTimestamp,
  startOfDay,
  wallClockDifference,
} from "../../../runtime/scalars/datetime/timestamps.js";
import type { Zone } from "../../../runtime/scalars/datetime/zones.js";
import type { CalendarInterval, NonNullValue, Value } from "../../../runtime/values.js";
import type { Implementation, InlineSite } from "../../expressions/declaration.js";
import type { CastMode } from "../../expressions/recipe.js";
import { fromExact } from "../../expressions/representation.js";
import {
  type DataType,
  DATE,
  DAY_TIME_INTERVAL,
  DayTimeIntervalType,
  INT,
  LONG,
  STRING,
  TIMESTAMP,
} from "../../types/data-type.js";
import { sessionZone, zoneFor } from "../../types/session-zone.js";
import type { Settings } from "../../types/settings.js";
import { datetimeFormatter } from "../../types/text/datetime-text.js";
import { fitInline } from "../arithmetic/inline.js";
import { stringToTemporal } from "./casts.js";
import { checkedBits } from "./inline.js";
import {
  afterDayTime,
  afterMonths,
  afterMonthsAndDays,
  clockHelpers,
  dateAfterMonths,
  wallClockDistance,
} from "./wall-clock.js";

type Sign = 1 | -1;

function operationFor(sign: Sign): typeof add {
  return sign > 0 ? add : subtract;
}

/** As in Spark, a date that overflows wraps around. */
export function addDays(sign: Sign): Implementation {
  return {
    returns: DATE,
    evaluate: (date: number, days: number) => (date + sign * days) | 0,
    generate: ({ builder, operands: [date, days] }) => wrap(operationFor(sign)(builder, date, days), 32),
    format: (args) => `${sign > 0 ? "date_add" : "date_sub"}(${args.join(", ")})`,
  };
}

export function subtractDates(): Implementation {
  return {
    returns: new DayTimeIntervalType("day", "day"),
    evaluate: (end: number, start: number) => checkedMicros(BigInt(end - start) * MICROS_PER_DAY),
    generate: (site) =>
      checkedBits(
        site,
        timesConstant(
          site.builder,
          subtract(site.builder, site.operands[0], site.operands[1]),
          MICROS_PER_DAY,
        ),
        64,
      ),
  };
}

export function subtractTimestamps(type: DataType, settings: Settings): Implementation {
  const zone = zoneFor(type, settings);
  return {
    returns: DAY_TIME_INTERVAL,
    evaluate: (end: bigint, start: bigint) => checkedMicros(wallClockDifference(end, start, zone)),
    helpers: clockHelpers(zone),
    generate: (site) =>
      checkedBits(site, wallClockDistance(site, site.operands[0], site.operands[1], zone), 64),
  };
}

export function shiftByInterval(
  moved: DataType,
  interval: DataType,
  sign: Sign,
  settings: Settings,
): Implementation {
  const shiftOther = moved.kind === "string" ? shiftText : shiftTimestamp;
  const shift = moved.kind === "date" ? shiftDate : shiftOther;
  return { format: (args) => args.join(sign > 0 ? " + " : " - "), ...shift(moved, interval, sign, settings) };
}

function signedMonths(months: number, sign: Sign): number {
  return checkedMonths(sign * months);
}

/** The interval that is the second operand, with its sign. */
function signedInterval(site: InlineSite, sign: Sign, bits: number): Operand {
  return sign > 0 ? site.operands[1] : checkedBits(site, negate(site.builder, site.operands[1]), bits);
}

function shiftDate(returns: DataType, interval: DataType, sign: Sign, settings: Settings): Implementation {
  if (interval.kind === "year_month_interval") {
    return {
      returns,
      evaluate: (date: number, months: number) => checkedDays(addMonths(date, signedMonths(months, sign))),
      helpers: { addMonths },
      generate: (site) =>
        checkedBits(site, dateAfterMonths(site, site.operands[0], signedInterval(site, sign, 32)), 32),
    };
  }
  if (interval.kind === "calendar_interval") {
    const zone = sessionZone(settings);
    const evaluate = (date: number, by: CalendarInterval): number =>
      addCalendarIntervalToDate(
        date,
        sign > 0 ? by : negateCalendarInterval(by, settings.ansi),
        zone,
        settings.ansi,
      );
    return { returns, evaluate };
  }
  return {
    returns,
    evaluate: (date: number, micros: bigint) => (date + sign * Number(micros / MICROS_PER_DAY)) | 0,
    generate: ({ builder, operands: [date, micros] }) =>
      wrap(operationFor(sign)(builder, date, quotient(builder, micros, integerConstant(MICROS_PER_DAY))), 32),
    format: ([date, by]) => {
      const days = `extractansiintervaldays(${by})`;
      return `date_add(${date}, ${sign > 0 ? days : `(- ${days})`})`;
    },
  };
}

function addCalendarIntervalToDate(
  date: number,
  interval: CalendarInterval,
  zone: Zone,
  ansi: boolean,
): number {
  if (interval.microseconds === 0n) return checkedDays(addMonths(date, interval.months) + interval.days);
  if (!ansi) return dateOfTimestamp(addInterval(startOfDay(date, zone), interval, zone), zone);
  throw new QueryError(
    "INVALID_INTERVAL_WITH_MICROSECONDS_ADDITION",
    `A DATE cannot move by ${interval.microseconds} microseconds. Cast it to TIMESTAMP first.`,
  );
}

function shiftTimestamp(
  returns: DataType,
  interval: DataType,
  sign: Sign,
  settings: Settings,
): Implementation {
  const zone = zoneFor(returns, settings);
  const helpers = clockHelpers(zone);
  if (interval.kind === "year_month_interval") {
    return {
      returns,
      evaluate: (micros: bigint, months: number) =>
        addMonthsToTimestamp(micros, signedMonths(months, sign), zone),
      helpers,
      generate: (site) =>
        checkedBits(site, afterMonths(site, site.operands[0], signedInterval(site, sign, 32), zone), 64),
    };
  }
  if (interval.kind === "calendar_interval") {
    const evaluate = (micros: bigint, by: CalendarInterval): bigint =>
      addInterval(micros, sign > 0 ? by : negateCalendarInterval(by, settings.ansi), zone);
    const generate = (site: InlineSite): Operand => {
      const [months, days, micros] = signedParts(site, sign, settings.ansi ? "ansi" : "legacy");
      const moved = afterMonthsAndDays(site, site.operands[0], [months, days], zone);
      return checkedBits(site, add(site.builder, moved, micros), 64);
    };
    return { returns, evaluate, helpers, generate };
  }
  return {
    returns,
    evaluate: (micros: bigint, by: bigint) => addDayTime(micros, sign > 0 ? by : checkedDayTime(-by), zone),
    helpers,
    generate: (site) =>
      checkedBits(site, afterDayTime(site, site.operands[0], signedInterval(site, sign, 64), zone), 64),
  };
}

const CALENDAR_PARTS = [
  [code`months`, INT],
  [code`days`, INT],
  [code`microseconds`, LONG],
] as const;

/** The months, days and microseconds of the calendar interval that is the second operand. */
function signedParts(site: InlineSite, sign: Sign, mode: CastMode): Operand[] {
  const { builder } = site;
  const interval = builder.reusable("interval", site.operands[1].value);
  return CALENDAR_PARTS.map(([field, type]) => {
    const part = fromExact(builder, builder.constant("part", code`${interval}.${field}`), type, false);
    return sign > 0 ? part : fitInline(site, negate(builder, part), type, mode);
  });
}

/** A string is read as a timestamp, moved, and written again. */
function shiftText(_moved: DataType, interval: DataType, sign: Sign, settings: Settings): Implementation {
  const read = stringToTemporal(TIMESTAMP, settings.ansi ? "ansi" : "legacy", settings).evaluate as (
    text: string,
  ) => Value;
  const move = shiftTimestamp(TIMESTAMP, interval, sign, settings).evaluate as (
    micros: Value,
    by: Value,
  ) => NonNullValue;
  const write = datetimeFormatter(TIMESTAMP, settings, "cast");
  const evaluate = (text: string, by: Value): Value => {
    const micros = read(text);
    return micros === null ? null : write(move(micros, by));
  };
  return { returns: STRING, nullable: true, evaluate };
}
