/** Intervals from their fields. */
import { anyOf, code } from "../../../codegen/code.js";
import { add, timesConstant, weightedSum } from "../../../codegen/integers.js";
import { AS_OBJECT, type Operand, toBigInt } from "../../../codegen/operand.js";
import {
  calendarInterval,
  checkedDayTime,
  checkedMonths,
} from "../../../runtime/scalars/datetime/intervals.js";
import {
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
} from "../../../runtime/scalars/datetime/micros.js";
import { type Implementation, type InlineSite, scalar } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { optional } from "../../expressions/parameters.js";
import type { CastMode } from "../../expressions/recipe.js";
import {
  CALENDAR_INTERVAL,
  DAY_TIME_INTERVAL,
  DecimalType,
  INT,
  LONG,
  YEAR_MONTH_INTERVAL,
} from "../../types/data-type.js";
import { fitInline } from "../arithmetic/inline.js";
import { checkedBits } from "./inline.js";
import { orNull } from "./or-null.js";

const SECONDS_TYPE = new DecimalType(18, 6);
const COUNT = optional(INT, new Literal(0, INT));
const SECONDS = optional(SECONDS_TYPE, new Literal(0n, SECONDS_TYPE));

function clockMicros(hours: number, minutes: number, micros: bigint): bigint {
  return BigInt(hours) * MICROS_PER_HOUR + BigInt(minutes) * MICROS_PER_MINUTE + micros;
}

const CLOCK_SIZES = [MICROS_PER_HOUR, MICROS_PER_MINUTE, 1n];

export const makeYmInterval = scalar({
  name: "make_ym_interval",
  doc: "The year-month interval of a number of years and months.",
  examples: [["make_ym_interval(1, 14)", "2-2"]],
  parameters: { years: COUNT, months: COUNT },
  returns: YEAR_MONTH_INTERVAL,
  evaluate: (years: number, months: number) => checkedMonths(checkedMonths(years * 12) + months),
  generate(site) {
    const {
      builder,
      operands: [years, months],
    } = site;
    return checkedBits(
      site,
      add(builder, checkedBits(site, timesConstant(builder, years, 12), 32), months),
      32,
    );
  },
});

export const makeDtInterval = scalar({
  name: "make_dt_interval",
  doc: "The day-time interval of a number of days, hours, minutes and seconds.",
  examples: [["make_dt_interval(1, 25, 0, 0.5)", "2 01:00:00.500000000"]],
  parameters: { days: COUNT, hours: COUNT, minutes: COUNT, seconds: SECONDS },
  returns: DAY_TIME_INTERVAL,
  evaluate: (days: number, hours: number, minutes: number, micros: bigint) =>
    checkedDayTime(BigInt(days) * MICROS_PER_DAY + clockMicros(hours, minutes, micros)),
  generate: (site) =>
    checkedBits(site, weightedSum(site.builder, site.operands, [MICROS_PER_DAY, ...CLOCK_SIZES]), 64),
});

const CALENDAR_FIELDS = {
  years: COUNT,
  months: COUNT,
  weeks: COUNT,
  days: COUNT,
  hours: COUNT,
  minutes: COUNT,
  seconds: SECONDS,
};

const FROM_CALENDAR_FIELDS: Implementation = {
  returns: CALENDAR_INTERVAL,
  evaluate: (
    years: number,
    months: number,
    weeks: number,
    days: number,
    hours: number,
    minutes: number,
    micros: bigint,
  ) => calendarInterval(years * 12 + months, weeks * 7 + days, clockMicros(hours, minutes, micros), true),
};

/** V8 makes no object of it where the code that uses it only reads its parts. */
function generateFromFields(site: InlineSite, mode: CastMode): Operand {
  const { builder, operands } = site;
  const parts = [
    fitInline(site, weightedSum(builder, operands.slice(0, 2), [12, 1]), INT, mode),
    fitInline(site, weightedSum(builder, operands.slice(2, 4), [7, 1]), INT, mode),
    fitInline(site, weightedSum(builder, operands.slice(4), CLOCK_SIZES), LONG, mode),
  ];
  const [months, days, micros] = parts;
  const interval = code`{ months: ${months.value}, days: ${days.value}, microseconds: ${toBigInt(micros)} }`;
  const isNull = anyOf(parts.map((part) => part.isNull));
  return { value: builder.constant("interval", interval), isNull, representation: AS_OBJECT };
}

function fromCalendarFields(isStrict: boolean): Implementation {
  return {
    ...(isStrict ? FROM_CALENDAR_FIELDS : orNull(FROM_CALENDAR_FIELDS)),
    generate: (site) => generateFromFields(site, isStrict ? "ansi" : "try"),
  };
}

export const makeInterval = scalar({
  name: "make_interval",
  doc: "A calendar interval, which keeps its months, its days and its time apart.",
  examples: [["make_interval(0, 14, 1, 1, 25)", "1 years 2 months 8 days 25 hours"]],
  parameters: CALENDAR_FIELDS,
  bind: ({ settings }) => fromCalendarFields(settings.ansi),
});

export const tryMakeInterval = scalar({
  name: "try_make_interval",
  doc: "Like `make_interval`, but NULL where it overflows.",
  examples: [["try_make_interval(200000000)", "NULL"]],
  foldsLate: true,
  parameters: { ...CALENDAR_FIELDS, years: INT },
  ...fromCalendarFields(false),
});
