/** Intervals from text: lists such as `1 day 2 hours`, and fixed fields such as `1 02:00`. */
import { QueryError } from "../../errors.js";
import type { CalendarInterval } from "../../values.js";
import {
  type DayTimeUnit,
  dayTimeUnitsOf,
  type UnitRange,
  unitRangeSql,
  type YearMonthUnit,
} from "./interval-format.js";
import { trimBlanks } from "./iso-parse.js";
import {
  fitsInt,
  fitsLong,
  MICROS_PER,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
} from "./micros.js";

interface ListUnit {
  readonly part: keyof CalendarInterval;
  readonly size: bigint;
  /** The field of an interval type that the unit counts towards. */
  readonly field: YearMonthUnit | DayTimeUnit;
}

const LIST_UNITS = new Map<string, ListUnit>([
  ["year", { part: "months", size: 12n, field: "year" }],
  ["month", { part: "months", size: 1n, field: "month" }],
  ["week", { part: "days", size: 7n, field: "day" }],
  ["day", { part: "days", size: 1n, field: "day" }],
  ["hour", { part: "microseconds", size: MICROS_PER_HOUR, field: "hour" }],
  ["minute", { part: "microseconds", size: MICROS_PER_MINUTE, field: "minute" }],
  ["second", { part: "microseconds", size: MICROS_PER_SECOND, field: "second" }],
  ["millisecond", { part: "microseconds", size: 1000n, field: "second" }],
  ["microsecond", { part: "microseconds", size: 1n, field: "second" }],
]);

export interface IntervalList {
  readonly interval: CalendarInterval;
  readonly fields: ReadonlySet<YearMonthUnit | DayTimeUnit>;
}

function invalidInterval(subclass: string, text: string, problem: string): QueryError {
  return new QueryError(`INVALID_INTERVAL_FORMAT.${subclass}`, `'${text}' is not an interval: ${problem}.`);
}

function fractionMicros(digits: string | undefined): bigint {
  return BigInt((digits ?? "").padEnd(6, "0").slice(0, 6));
}

/** Reads `[interval] amount unit...`, and throws INVALID_INTERVAL_FORMAT at anything else. */
export function parseIntervalList(text: string): IntervalList {
  const list = trimBlanks(text)
    .toLowerCase()
    .replace(/^interval\s+/, "");
  if (list === "" || list === "interval") throw invalidInterval("INPUT_IS_EMPTY", text, "it is empty");
  const words = list.replaceAll(/(^|\s)([+-])\s+/g, "$1$2").split(/\s+/);

  const totals = { months: 0n, days: 0n, microseconds: 0n };
  const fields = new Set<YearMonthUnit | DayTimeUnit>();
  for (let index = 0; index < words.length; index += 2) {
    const { unit, amount } = readQuantity(text, words[index], words.at(index + 1));
    totals[unit.part] += amount;
    fields.add(unit.field);
    const fits = (value: bigint): boolean =>
      unit.part === "microseconds" ? fitsLong(value) : fitsInt(Number(value));
    if (!fits(amount) || !fits(totals[unit.part])) {
      throw invalidInterval("ARITHMETIC_EXCEPTION", text, `it has too many ${unit.part}`);
    }
  }
  return { interval: { ...totals, months: Number(totals.months), days: Number(totals.days) }, fields };
}

function readQuantity(
  text: string,
  number: string,
  word: string | undefined,
): { unit: ListUnit; amount: bigint } {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(number);
  if (match === null) {
    const subclass = /^[+\-.\d]/.test(number) ? "INVALID_VALUE" : "UNRECOGNIZED_NUMBER";
    throw invalidInterval(subclass, text, `'${number}' is not a number`);
  }
  const [, sign, whole, fraction = ""] = match;
  if (fraction.length > 9) {
    throw invalidInterval("INVALID_PRECISION", text, `'${number}' has over nine decimals`);
  }
  if (word === undefined) throw invalidInterval("MISSING_UNIT", text, `'${number}' has no unit`);
  const unit = LIST_UNITS.get(word.replace(/s$/, ""));
  if (unit === undefined) throw invalidInterval("INVALID_UNIT", text, `'${word}' is not a unit`);
  if (number.includes(".") && unit.size !== MICROS_PER_SECOND) {
    throw invalidInterval("INVALID_FRACTION", text, "only seconds can have a fraction");
  }
  const size = BigInt(whole) * unit.size + fractionMicros(fraction);
  return { unit, amount: sign === "-" ? -size : size };
}

/** The list's value, or `null` where the text is not one. */
export function parseCalendarInterval(text: string): CalendarInterval | null {
  try {
    return parseIntervalList(text).interval;
  } catch (error) {
    if (error instanceof QueryError) return null;
    throw error;
  }
}

interface SignedFields {
  readonly sign: bigint;
  readonly fields: readonly string[];
}

/** Matches `fields` bare, or inside a literal that names the same units. */
function fieldReader(
  fields: string,
  units: UnitRange<string>,
  subclass: string,
): (text: string) => SignedFields {
  const unitsSql = unitRangeSql(units);
  const bare = new RegExp(`^()([+-]?)${fields}$`);
  const literal = new RegExp(
    `^INTERVAL\\s+([+-]?)'([+-]?)${fields}'\\s+${unitsSql.replaceAll(" ", "\\s+")}$`,
    "i",
  );
  return (text) => {
    const trimmed = trimBlanks(text);
    const match = bare.exec(trimmed) ?? literal.exec(trimmed);
    if (match === null) throw invalidInterval(subclass, text, `it does not have the fields of ${unitsSql}`);
    const [, outerSign, innerSign, ...values] = match;
    return { sign: (outerSign === "-") === (innerSign === "-") ? 1n : -1n, fields: values };
  };
}

/** The parser gives months, and throws INVALID_INTERVAL_FORMAT at text without exactly these fields. */
export function yearMonthParser(units: UnitRange<YearMonthUnit>): (text: string) => number {
  const read = fieldReader(
    units.start === units.end ? "(\\d+)" : "(\\d+)-(\\d+)",
    units,
    "UNMATCHED_FORMAT_STRING",
  );
  return (text) => {
    const { sign, fields } = read(text);
    const [leading, months = 0n] = fields.map(BigInt);
    const total = Number(sign * (leading * (units.start === "year" ? 12n : 1n) + months));
    if (months > 11n || !fitsInt(total)) {
      throw invalidInterval("INTERVAL_PARSING", text, "a field is out of range");
    }
    return total;
  };
}

const LEADING_DIGITS = { day: 9, hour: 10, minute: 12, second: 13 } as const;

/** The parser gives microseconds, and throws INVALID_INTERVAL_FORMAT at text without exactly these fields. */
export function dayTimeParser(range: UnitRange<DayTimeUnit>): (text: string) => bigint {
  const units = dayTimeUnitsOf(range);
  const patterns = units.map((unit) =>
    unit === range.start ? `(\\d{1,${LEADING_DIGITS[unit]}})` : `${unit === "hour" ? " " : ":"}(\\d\\d?)`,
  );
  const fraction = range.end === "second" ? "(?:\\.(\\d{1,9}))?" : "";
  const read = fieldReader(patterns.join("") + fraction, range, "UNMATCHED_FORMAT_STRING_WITH_NOTICE");
  return (text) => {
    const { sign, fields } = read(text);
    const amounts = units.map((unit, index) => BigInt(fields[index]) * MICROS_PER[unit]);
    const total =
      sign * amounts.reduce((sum, amount) => sum + amount, fractionMicros(fields.at(units.length)));
    const carries = amounts.some((amount, index) => index > 0 && amount >= MICROS_PER[units[index - 1]]);
    if (carries || !fitsLong(total)) {
      throw invalidInterval("INTERVAL_PARSING", text, "a field is out of range");
    }
    return total;
  };
}
