/** Intervals from their fields. */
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
import {
  CALENDAR_INTERVAL,
  DAY_TIME_INTERVAL,
  DecimalType,
  INT,
  YEAR_MONTH_INTERVAL,
} from "../../types/data-type.js";
import { type Implementation, scalar } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { optional } from "../../expressions/parameters.js";
import { orNull } from "./or-null.js";

const SECONDS_TYPE = new DecimalType(18, 6);
const COUNT = optional(INT, new Literal(0, INT));
const SECONDS = optional(SECONDS_TYPE, new Literal(0n, SECONDS_TYPE));

function clockMicros(hours: number, minutes: number, micros: bigint): bigint {
  return BigInt(hours) * MICROS_PER_HOUR + BigInt(minutes) * MICROS_PER_MINUTE + micros;
}

export const makeYmInterval = scalar({
  name: "make_ym_interval",
  doc: "The year-month interval of a number of years and months.",
  examples: [["make_ym_interval(1, 14)", "2-2"]],
  parameters: { years: COUNT, months: COUNT },
  returns: YEAR_MONTH_INTERVAL,
  evaluate: (years: number, months: number) => checkedMonths(checkedMonths(years * 12) + months),
});

export const makeDtInterval = scalar({
  name: "make_dt_interval",
  doc: "The day-time interval of a number of days, hours, minutes and seconds.",
  examples: [["make_dt_interval(1, 25, 0, 0.5)", "2 01:00:00.500000000"]],
  parameters: { days: COUNT, hours: COUNT, minutes: COUNT, seconds: SECONDS },
  returns: DAY_TIME_INTERVAL,
  evaluate: (days: number, hours: number, minutes: number, micros: bigint) =>
    checkedDayTime(BigInt(days) * MICROS_PER_DAY + clockMicros(hours, minutes, micros)),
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

export const makeInterval = scalar({
  name: "make_interval",
  doc: "A calendar interval, which keeps its months, its days and its time apart.",
  examples: [["make_interval(0, 14, 1, 1, 25)", "1 years 2 months 8 days 25 hours"]],
  parameters: CALENDAR_FIELDS,
  bind: ({ settings }) => (settings.ansi ? FROM_CALENDAR_FIELDS : orNull(FROM_CALENDAR_FIELDS)),
});

export const tryMakeInterval = scalar({
  name: "try_make_interval",
  doc: "Like `make_interval`, but NULL where it overflows.",
  examples: [["try_make_interval(200000000)", "NULL"]],
  foldsLate: true,
  parameters: { ...CALENDAR_FIELDS, years: INT },
  ...orNull(FROM_CALENDAR_FIELDS),
});
