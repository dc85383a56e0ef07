/** Functions that add days, months or named units, and that count them. */
import { code, invoke } from "../../../codegen/code.js";
import { quotient } from "../../../codegen/division.js";
import {
  add,
  fromNumber,
  integerConstant,
  rangeOf,
  subtract,
  timesConstant,
  wrap,
} from "../../../codegen/integers.js";
import { reusableOperands } from "../../../codegen/null-safe.js";
import { AS_FLOAT, named, type Operand, present } from "../../../codegen/operand.js";
import { rangeOver } from "../../../codegen/range.js";
import { QueryError } from "../../../runtime/errors.js";
import {
  addMonths as addMonthsToDate,
  WEEKDAY_NAMES,
  weekdayOf,
} from "../../../runtime/scalars/datetime/calendar.js";
import {
  checkedDays,
  checkedMicros,
  MICROS_PER_DAY,
  secondsOf,
} from "../../../runtime/scalars/datetime/micros.js";
import {
  addUnits,
  monthsBetween as fractionalMonths,
  TIME_UNITS,
  type TimeUnit,
  unitsBetween,
  wholeMonthsBetween,
} from "../../../runtime/scalars/datetime/units.js";
import type { Zone } from "../../../runtime/scalars/datetime/zones.js";
import { type CallSite, type InlineSite, scalar } from "../../expressions/declaration.js";
import { EMPTY_ROW, type Expression } from "../../expressions/expression.js";
import { TRUE_LITERAL } from "../../expressions/literal.js";
import { ANY_TIMESTAMP, exactly, oneOf, optional } from "../../expressions/parameters.js";
import { BOOLEAN, BYTE, DATE, DOUBLE, INT, LONG, SHORT, STRING, TIMESTAMP } from "../../types/data-type.js";
import { sessionZone, zoneFor } from "../../types/session-zone.js";
import type { Settings } from "../../types/settings.js";
import { castTo } from "../casts/cast.js";
import { dateFunction } from "./field-readers.js";
import { checkedBits, epochSeconds, localDate } from "./inline.js";
import { rememberLast } from "./remember-last.js";
import { addDays } from "./shifting.js";
import { afterDayTime, afterMonths, clockHelpers, dateAfterMonths, wallClockDistance } from "./wall-clock.js";

const DAY_COUNT = exactly(oneOf(INT, SHORT, BYTE));

/** A string counts days in ANSI mode, and otherwise only if it is a constant that holds an integer. */
function coerceDayCount([date, days]: readonly Expression[], settings: Settings, name: string): Expression[] {
  if (days.dataType.kind !== "string" || !(settings.ansi || days.foldable)) return [date, days];
  const count = castTo(days, INT, { ...settings, ansi: true });
  try {
    if (!settings.ansi) count.eval(EMPTY_ROW);
  } catch (cause) {
    throw new QueryError(
      "SECOND_FUNCTION_ARGUMENT_NOT_INTEGER",
      `\`${name}\` needs a whole number of days, not ${days.sql()}.`,
      { cause },
    );
  }
  return [date, count];
}

export const dateAdd = scalar({
  name: "date_add",
  aliases: ["dateadd"],
  doc: "The date a number of days later.",
  examples: [["date_add(DATE '2024-02-28', 2)", "2024-03-01"]],
  parameters: { date: DATE, days: DAY_COUNT },
  coerce: coerceDayCount,
  ...addDays(1),
});

export const dateSub = scalar({
  name: "date_sub",
  doc: "The date a number of days earlier.",
  examples: [["date_sub(DATE '2024-03-01', 1)", "2024-02-29"]],
  parameters: { date: DATE, days: DAY_COUNT },
  coerce: coerceDayCount,
  ...addDays(-1),
});

export const datediff = scalar({
  name: "datediff",
  aliases: ["date_diff"],
  doc: "The number of days from `start` to `end`.",
  examples: [["datediff(DATE '2025-01-01', DATE '2024-01-01')", "366"]],
  parameters: { end: DATE, start: DATE },
  returns: INT,
  evaluate: (end: number, start: number) => (end - start) | 0,
  generate: ({ builder, operands: [end, start] }) => wrap(subtract(builder, end, start), 32),
});

export const addMonths = scalar({
  name: "add_months",
  doc: "The same day a number of months later, or the last day of that month if it is too short.",
  examples: [["add_months(DATE '2024-01-31', 1)", "2024-02-29"]],
  parameters: { date: DATE, months: INT },
  returns: DATE,
  evaluate: (days: number, months: number) => checkedDays(addMonthsToDate(days, months)),
  helpers: { addMonths: addMonthsToDate },
  generate: (site) => checkedBits(site, dateAfterMonths(site, site.operands[0], site.operands[1]), 32),
});

export const monthsBetween = scalar({
  name: "months_between",
  doc: "The months from `start` to `end`, with a fraction in 31-day months that is rounded to 8 digits unless `roundOff` is false.",
  examples: [["months_between(DATE '2024-03-20', DATE '2024-01-10')", "2.32258065"]],
  parameters: { end: TIMESTAMP, start: TIMESTAMP, roundOff: optional(BOOLEAN, TRUE_LITERAL) },
  bind: ({ settings }) => {
    const zone = sessionZone(settings);
    const between = (endSeconds: number, startSeconds: number, roundOff: boolean): number => {
      const months = fractionalMonths(endSeconds, startSeconds, zone);
      // Adding zero turns -0 into 0.
      return roundOff ? Math.round(months * 1e8) / 1e8 + 0 : months;
    };
    return {
      returns: DOUBLE,
      evaluate: (end: bigint, start: bigint, roundOff: boolean) =>
        between(secondsOf(end), secondsOf(start), roundOff),
      helpers: { between },
      generate: (site) => {
        const [end, start, roundOff] = site.operands;
        const seconds = [end, start].map((timestamp) => epochSeconds(site, timestamp).value);
        const months = invoke(site.helper("between"), ...seconds, roundOff.value);
        return present(site.builder.constant("months", months), AS_FLOAT);
      },
    };
  },
});

/** From 0 on Monday, or -1. */
function weekdayNamed(text: string): number {
  const wanted = text.toLowerCase();
  return WEEKDAY_NAMES.findIndex((name) =>
    [name.slice(0, 2), name.slice(0, 3), name].some((form) => form.toLowerCase() === wanted),
  );
}

function nextWeekday(days: number, weekday: number): number {
  return days + 1 + ((weekday - weekdayOf(days) + 6) % 7);
}

export const nextDay = scalar({
  name: "next_day",
  doc: "The first later date that falls on a weekday, which is named in full or by two or three letters.",
  examples: [["next_day(DATE '2024-02-29', 'Thu')", "2024-03-07"]],
  parameters: { date: DATE, dayOfWeek: STRING },
  bind: (call) => {
    const { settings } = call;
    const constant = call.constant(1);
    const known = typeof constant === "string" ? weekdayNamed(constant) : -1;
    if (known >= 0) return { ...dateFunction(DATE, (days) => nextWeekday(days, known)), nullable: true };
    const lookUp = rememberLast(weekdayNamed);
    const evaluate = (days: number, name: string): number | null => {
      const weekday = lookUp(name);
      if (weekday >= 0) return nextWeekday(days, weekday) | 0;
      if (settings.ansi) throw new QueryError("ILLEGAL_DAY_OF_WEEK", `'${name}' is not a day of the week.`);
      return null;
    };
    return { returns: DATE, nullable: true, evaluate };
  },
});

function unitOf(call: CallSite, excluded?: string): TimeUnit {
  const name = (call.requireConstant(0) as string | null) ?? "NULL";
  const unit = name.toLowerCase() === excluded ? undefined : TIME_UNITS.get(name.toLowerCase());
  if (unit !== undefined) return unit;
  const known = [...TIME_UNITS.keys()].filter((each) => each !== excluded).join(", ");
  throw new QueryError(
    "INVALID_PARAMETER_VALUE.DATETIME_UNIT",
    `\`${call.name}\` has no unit '${name}'. It has: ${known}.`,
  );
}

function addUnitsInline(site: InlineSite, unit: TimeUnit, zone: Zone): Operand {
  const { builder } = site;
  const [, quantity, timestamp] = site.operands;
  if ("months" in unit) {
    return afterMonths(
      site,
      timestamp,
      checkedBits(site, timesConstant(builder, quantity, unit.months), 32),
      zone,
    );
  }
  const length = checkedBits(site, timesConstant(builder, quantity, unit.micros), 64);
  return unit.micros < MICROS_PER_DAY
    ? add(builder, timestamp, length)
    : afterDayTime(site, timestamp, length, zone);
}

function unitsBetweenInline(site: InlineSite, unit: TimeUnit, zone: Zone): Operand {
  const { builder } = site;
  const [start, end] = reusableOperands(builder, site.operands.slice(1));
  const distance = wallClockDistance(site, end, start, zone);
  if ("micros" in unit) return quotient(builder, distance, integerConstant(unit.micros));
  const days = quotient(builder, distance, integerConstant(MICROS_PER_DAY));
  const from = named(builder, "from", localDate(site, start, zone));
  const { min, max } = rangeOf(days);
  const months = fromNumber(
    code`${site.helper("wholeMonthsBetween")}(${from.value}, ${add(builder, from, days).value})`,
    rangeOver([min / 28n, max / 28n, 0n]),
  );
  return quotient(builder, months, integerConstant(unit.months));
}

export const timestampadd = scalar({
  name: "timestampadd",
  doc: "The timestamp a number of units later, from MICROSECOND to YEAR.",
  examples: [["timestampadd(QUARTER, 1, TIMESTAMP '2023-11-30 08:00:00')", "2024-02-29 08:00:00"]],
  parameters: { unit: STRING, quantity: LONG, timestamp: ANY_TIMESTAMP },
  bind: (call) => {
    const unit = unitOf(call);
    const zone = zoneFor(call.types[2], call.settings);
    const evaluate = (name: string, quantity: bigint, micros: bigint): bigint => {
      try {
        return addUnits(micros, quantity, unit, zone);
      } catch (cause) {
        throw new QueryError(
          "DATETIME_OVERFLOW",
          `Adding ${quantity} ${name} leaves the range of a timestamp.`,
          { cause },
        );
      }
    };
    return {
      returns: call.types[2],
      evaluate,
      helpers: clockHelpers(zone),
      generate: (site) => checkedBits(site, addUnitsInline(site, unit, zone), 64),
    };
  },
});

export const timestampdiff = scalar({
  name: "timestampdiff",
  doc: "The number of whole units, from MICROSECOND to YEAR, from `start` to `end`.",
  examples: [["timestampdiff(MONTH, DATE '2024-01-31', DATE '2024-03-30')", "1"]],
  parameters: { unit: STRING, start: TIMESTAMP, end: TIMESTAMP },
  bind: (call) => {
    const unit = unitOf(call, "dayofyear");
    const zone = sessionZone(call.settings);
    return {
      returns: LONG,
      evaluate: (_unit: string, start: bigint, end: bigint) =>
        checkedMicros(unitsBetween(start, end, unit, zone)),
      helpers: { ...clockHelpers(zone), wholeMonthsBetween },
      generate: (site) => checkedBits(site, unitsBetweenInline(site, unit, zone), 64),
    };
  },
});
