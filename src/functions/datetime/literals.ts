/** The values of DATE, TIMESTAMP and INTERVAL literals. */
import { DAY_TIME_UNITS } from "../../../runtime/scalars/datetime/interval-format.js";
import {
  dayTimeParser,
  type IntervalList,
  parseIntervalList,
  yearMonthParser,
} from "../../../runtime/scalars/datetime/interval-parse.js";
import { checkedDayTime, checkedMonths } from "../../../runtime/scalars/datetime/intervals.js";
import {
  parseDate,
  parseTimestamp,
  parseTimestampNtz,
  scanTimestamp,
} from "../../../runtime/scalars/datetime/iso-parse.js";
import { MICROS_PER_DAY } from "../../../runtime/scalars/datetime/micros.js";
import { QueryError } from "../../../runtime/errors.js";
import type { NonNullValue } from "../../../runtime/values.js";
import {
  type DataType,
  DATE,
  DayTimeIntervalType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  YEAR_MONTH_INTERVAL,
  YearMonthIntervalType,
} from "../../types/data-type.js";
import { defaultTimestampType } from "../../types/text/parse-type.js";
import type { Settings } from "../../types/settings.js";
import { sessionZone } from "../../types/session-zone.js";
import { specialDatetime } from "./special-values.js";
import type { DatetimeType } from "../../types/type-traits.js";

interface TypedValue {
  readonly value: NonNullValue;
  readonly type: DataType;
}

type LiteralKeyword = "date" | "timestamp" | "timestamp_ntz" | "timestamp_ltz" | "interval";

/** A keyword and a string, such as `DATE '2024-02-29'` or `INTERVAL '1 day 2 hours'`. */
export function typedLiteral(keyword: LiteralKeyword, text: string, settings: Settings): TypedValue {
  const invalid = (cause?: unknown): QueryError =>
    new QueryError("INVALID_TYPED_LITERAL", `'${text}' is not a valid ${keyword.toUpperCase()} literal.`, {
      cause,
    });
  if (keyword === "interval") {
    let list: IntervalList;
    try {
      list = parseIntervalList(text);
    } catch (error) {
      throw invalid(error);
    }
    return intervalOfList(list, text, 1);
  }
  const type = literalType(keyword, text, settings);
  const value = specialDatetime(text, type, settings) ?? datetimeParser(type, settings)(text);
  if (value === null) throw invalid();
  return { value, type };
}

function literalType(
  keyword: Exclude<LiteralKeyword, "interval">,
  text: string,
  settings: Settings,
): DatetimeType {
  if (keyword === "date") return DATE;
  if (keyword === "timestamp_ntz") return TIMESTAMP_NTZ;
  const hasZone = keyword === "timestamp_ltz" || scanTimestamp(text)?.zone !== undefined;
  return hasZone ? TIMESTAMP : defaultTimestampType(settings);
}

/** Reads a date or a timestamp as a cast does, with `null` for text that is none. */
export function datetimeParser(
  type: DatetimeType,
  settings: Settings,
): (text: string) => number | bigint | null {
  switch (type.kind) {
    case "date":
      return parseDate;
    case "timestamp_ntz":
      return (text) => parseTimestampNtz(text);
    case "timestamp": {
      const zone = sessionZone(settings);
      return (text) => parseTimestamp(text, zone);
    }
  }
}

/** `INTERVAL 1 DAY '2' HOURS`. Each value carries its own sign, and `negative` negates their sum. */
export function multiUnitInterval(
  parts: readonly { value: string; unit: string }[],
  negative: boolean,
): TypedValue {
  for (const { value } of parts) {
    if (/[a-z]/i.test(value)) {
      throw new QueryError(
        "INVALID_INTERVAL_FORMAT.INVALID_VALUE",
        `'${value}' comes before a unit, so it must be a number.`,
      );
    }
  }
  const text = parts.map(({ value, unit }) => `${value} ${unit}`).join(" ");
  return intervalOfList(parseIntervalList(text), text, negative ? -1 : 1);
}

function intervalOfList({ interval, fields }: IntervalList, text: string, sign: 1 | -1): TypedValue {
  const dayTime = DAY_TIME_UNITS.filter((unit) => fields.has(unit));
  if (dayTime.length === 0) {
    const type = new YearMonthIntervalType(
      fields.has("year") ? "year" : "month",
      fields.has("month") ? "month" : "year",
    );
    return { value: checkedMonths(sign * interval.months), type };
  }
  if (dayTime.length < fields.size) {
    throw new QueryError(
      "INVALID_INTERVAL_FORMAT.MIXED_UNITS",
      `The interval '${text}' mixes years or months with days or smaller units.`,
    );
  }
  const micros = BigInt(interval.days) * MICROS_PER_DAY + interval.microseconds;
  return {
    value: checkedDayTime(BigInt(sign) * micros),
    type: new DayTimeIntervalType(dayTime[0], dayTime[dayTime.length - 1]),
  };
}

/** `INTERVAL '1 02:30' DAY TO MINUTE`; `negative` for a minus sign before the string. */
export function unitToUnitInterval(text: string, from: string, to: string, negative: boolean): TypedValue {
  const negated = text.startsWith("-") ? text.slice(1) : `-${text}`;
  const signed = negative ? negated : text;
  const [first, last] = [from, to].map((unit) => unit.toLowerCase());
  if (first === "year" && last === "month") {
    return { value: yearMonthParser(YEAR_MONTH_INTERVAL)(signed), type: YEAR_MONTH_INTERVAL };
  }
  const [start, end] = [first, last].map((name) => DAY_TIME_UNITS.findIndex((unit) => unit === name));
  if (start < 0 || end <= start) {
    throw new QueryError(
      "INVALID_INTERVAL_FORMAT.UNSUPPORTED_FROM_TO_EXPRESSION",
      `No interval runs from ${first} to ${last}.`,
    );
  }
  const type = new DayTimeIntervalType(DAY_TIME_UNITS[start], DAY_TIME_UNITS[end]);
  return { value: dayTimeParser(type)(signed), type };
}
