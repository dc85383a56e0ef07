/** Functions that read one field of a date or a timestamp. */
import { monthOf, weekdayOf } from "../../../runtime/scalars/datetime/calendar.js";
import { SHORT_MONTH_NAMES, SHORT_WEEKDAY_NAMES } from "../../../runtime/scalars/datetime/pattern-names.js";
import { scalar, type ScalarDeclaration, type Signature } from "../../expressions/declaration.js";
import { ANY_TIMESTAMP } from "../../expressions/parameters.js";
import { DATE, STRING } from "../../types/data-type.js";
import { zoneFor } from "../../types/session-zone.js";
import { clockField, type ClockUnit, DATE_FIELDS } from "./field-readers.js";

function ofDate(
  field: keyof typeof DATE_FIELDS,
  description: Omit<Signature, "parameters">,
): ScalarDeclaration {
  return scalar({ ...description, fails: "never", parameters: { date: DATE }, ...DATE_FIELDS[field] });
}

function ofClock(unit: ClockUnit, example: string): ScalarDeclaration {
  return scalar({
    name: unit,
    fails: "never",
    doc: `The ${unit} that the clock shows at a timestamp, in the session's time zone.`,
    examples: [[`${unit}(TIMESTAMP '2024-02-29 13:05:42.9')`, example]],
    parameters: { timestamp: ANY_TIMESTAMP },
    bind: ({ types, settings }) => clockField(unit, zoneFor(types[0], settings)),
  });
}

export const year = ofDate("year", {
  name: "year",
  doc: "The year of a date.",
  examples: [["year(DATE '2024-02-29')", "2024"]],
});

export const quarter = ofDate("quarter", {
  name: "quarter",
  doc: "The quarter of a date, from 1 to 4.",
  examples: [["quarter(DATE '2024-10-01')", "4"]],
});

export const month = ofDate("month", {
  name: "month",
  doc: "The month of a date, from 1 to 12.",
  examples: [["month(DATE '2024-02-29')", "2"]],
});

export const weekofyear = ofDate("week", {
  name: "weekofyear",
  doc: "The ISO week of a date. Weeks start on Monday, and week 1 holds the year's first Thursday.",
  examples: [["weekofyear(DATE '2021-01-03'), weekofyear(DATE '2021-01-04')", "53\t1"]],
});

export const dayofmonth = ofDate("day", {
  name: "dayofmonth",
  aliases: ["day"],
  doc: "The day of the month.",
  examples: [["dayofmonth(DATE '2024-02-29')", "29"]],
});

export const dayofyear = ofDate("dayOfYear", {
  name: "dayofyear",
  doc: "The day of the year, from 1 to 366.",
  examples: [["dayofyear(DATE '2024-12-31')", "366"]],
});

export const dayofweek = ofDate("dayOfWeek", {
  name: "dayofweek",
  doc: "The day of the week, from 1 on Sunday to 7 on Saturday.",
  examples: [["dayofweek(DATE '2024-02-29')", "5"]],
});

export const weekday = ofDate("weekday", {
  name: "weekday",
  doc: "The day of the week, from 0 on Monday to 6 on Sunday.",
  examples: [["weekday(DATE '2024-02-29')", "3"]],
});

export const dayname = scalar({
  name: "dayname",
  doc: "The first three letters of the weekday's English name.",
  examples: [["dayname(DATE '2024-02-29')", "Thu"]],
  parameters: { date: DATE },
  returns: STRING,
  evaluate: (days: number) => SHORT_WEEKDAY_NAMES[weekdayOf(days)],
});

export const monthname = scalar({
  name: "monthname",
  doc: "The first three letters of the month's English name.",
  examples: [["monthname(DATE '2024-09-30')", "Sep"]],
  parameters: { date: DATE },
  returns: STRING,
  evaluate: (days: number) => SHORT_MONTH_NAMES[monthOf(days) - 1],
});

export const hour = ofClock("hour", "13");
export const minute = ofClock("minute", "5");
export const second = ofClock("second", "42");
