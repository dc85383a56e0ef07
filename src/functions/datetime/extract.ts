/** `extract` and `date_part`: a field, named by a constant, of a date, a timestamp or an interval. */
import { floorRemainder, quotient, remainder } from "../../../codegen/division.js";
import { integerConstant } from "../../../codegen/integers.js";
import { QueryError } from "../../../runtime/errors.js";
import { type DayTimeUnit, dayTimeUnitsOf } from "../../../runtime/scalars/datetime/interval-format.js";
import {
  fractionOf,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  secondOfDay,
  secondsOf,
} from "../../../runtime/scalars/datetime/micros.js";
import type { CalendarInterval, Value } from "../../../runtime/values.js";
import { countsAsConstant } from "../../expressions/constants.js";
import { type CallSite, type Implementation, scalar } from "../../expressions/declaration.js";
import { EMPTY_ROW, type Expression } from "../../expressions/expression.js";
import { ANY, ANY_TIMESTAMP } from "../../expressions/parameters.js";
import { BYTE, type DataType, DATE, DecimalType, DOUBLE, INT, STRING } from "../../types/data-type.js";
import { zoneFor } from "../../types/session-zone.js";
import type { Settings } from "../../types/settings.js";
import { isAnsiInterval, isTimestamp, typeSql } from "../../types/type-traits.js";
import { implicitCast } from "../coercion/implicit-cast.js";
import { clockField, type ClockUnit, DATE_FIELDS } from "./field-readers.js";
import { swapped } from "./swapped.js";
import { clockHelpers, wallClockAt } from "./wall-clock.js";

type Field = Exclude<keyof typeof DATE_FIELDS, "weekday"> | ClockUnit;

const SPELLINGS: Readonly<Record<Field, readonly string[]>> = {
  year: ["year", "y", "years", "yr", "yrs"],
  yearOfWeek: ["yearofweek"],
  quarter: ["quarter", "qtr"],
  month: ["month", "mon", "mons", "months"],
  week: ["week", "w", "weeks"],
  day: ["day", "d", "days"],
  dayOfWeek: ["dayofweek", "dow"],
  isoDayOfWeek: ["dayofweek_iso", "dow_iso"],
  dayOfYear: ["doy"],
  hour: ["hour", "h", "hours", "hr", "hrs"],
  minute: ["minute", "m", "min", "mins", "minutes"],
  second: ["second", "s", "sec", "seconds", "secs"],
};

const SECONDS = new DecimalType(8, 6);

function invalidField(field: string, source: DataType): QueryError {
  return new QueryError("INVALID_EXTRACT_FIELD", `${typeSql(source)} has no field \`${field}\`.`);
}

function fieldNamed(name: string, source: DataType): Field {
  const field = (Object.keys(SPELLINGS) as Field[]).find((each) =>
    SPELLINGS[each].includes(name.toLowerCase()),
  );
  if (field === undefined) throw invalidField(name, source);
  return field;
}

function isClockUnit(field: Field): field is ClockUnit {
  return field === "hour" || field === "minute" || field === "second";
}

function coerceSource(
  [field, source]: readonly Expression[],
  settings: Settings,
  name: string,
): Expression[] {
  if (!countsAsConstant(field) || !["string", "null"].includes(field.dataType.kind)) {
    throw new QueryError(
      "NON_FOLDABLE_ARGUMENT",
      `The field of \`${name}\` must be a constant string, and ${field.sql()} is not.`,
    );
  }
  const fieldName = field.eval(EMPTY_ROW) as string | null;
  const type = source.dataType;
  if (fieldName === null || isAnsiInterval(type) || type.kind === "calendar_interval") return [field, source];
  const readsClock = isClockUnit(fieldNamed(fieldName, type));
  const cast =
    readsClock && isTimestamp(type)
      ? source
      : implicitCast(source, readsClock ? ANY_TIMESTAMP : DATE, settings);
  if (cast !== undefined) return [field, cast];
  throw new QueryError(
    "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE",
    `\`${name}\` reads a date, a timestamp or an interval, but ${source.sql()} is ${typeSql(type)}.`,
  );
}

/** The whole units of `size` in what an interval has beyond its whole cycles. */
function intervalField(returns: DataType, size: bigint, cycle?: bigint): Implementation {
  return {
    returns,
    evaluate(amount: number | bigint) {
      const count = (cycle === undefined ? BigInt(amount) : BigInt(amount) % cycle) / size;
      return returns.kind === "decimal" ? count : Number(count);
    },
    generate: ({ builder, operands: [amount] }) =>
      quotient(
        builder,
        cycle === undefined ? amount : remainder(builder, amount, integerConstant(cycle)),
        integerConstant(size),
      ),
  };
}

function monthsField(field: Field): Implementation | undefined {
  if (field === "year") return intervalField(INT, 12n);
  return field === "month" ? intervalField(BYTE, 1n, 12n) : undefined;
}

const DAY_TIME_FIELDS: Readonly<Record<DayTimeUnit, Implementation>> = {
  day: intervalField(INT, MICROS_PER_DAY),
  hour: intervalField(BYTE, MICROS_PER_HOUR, MICROS_PER_DAY),
  minute: intervalField(BYTE, MICROS_PER_MINUTE, MICROS_PER_HOUR),
  second: intervalField(SECONDS, 1n, MICROS_PER_MINUTE),
};

function calendarIntervalField(field: Field): Implementation | undefined {
  if (field === "day") {
    const evaluate = ({ days, microseconds }: CalendarInterval): number =>
      (days + Number(microseconds / MICROS_PER_DAY)) | 0;
    return { returns: INT, evaluate };
  }
  const [part, reader] = isClockUnit(field)
    ? (["microseconds", DAY_TIME_FIELDS[field]] as const)
    : (["months", monthsField(field)] as const);
  if (reader === undefined) return undefined;
  const evaluate = (interval: CalendarInterval): Value => reader.evaluate(interval[part] as never);
  return { returns: reader.returns, evaluate } as Implementation;
}

function fieldReader(field: Field, source: DataType, settings: Settings): Implementation | undefined {
  if (source.kind === "calendar_interval") return calendarIntervalField(field);
  if (source.kind === "year_month_interval") {
    return field === source.start || field === source.end ? monthsField(field) : undefined;
  }
  if (source.kind === "day_time_interval") {
    const unit = dayTimeUnitsOf(source).find((each) => each === field);
    return unit && DAY_TIME_FIELDS[unit];
  }
  if (!isClockUnit(field)) return DATE_FIELDS[field];
  const zone = zoneFor(source, settings);
  if (field !== "second") return clockField(field, zone);
  return {
    returns: SECONDS,
    evaluate: (micros: bigint) =>
      BigInt((secondOfDay(zone.toLocal(secondsOf(micros))) % 60) * 1e6 + fractionOf(micros)),
    helpers: clockHelpers(zone),
    generate: (site) =>
      floorRemainder(
        site.builder,
        wallClockAt(site, site.operands[0], zone),
        integerConstant(MICROS_PER_MINUTE),
      ),
  };
}

function bindExtract(call: CallSite): Implementation {
  const name = call.requireConstant(0) as string | null;
  if (name === null) return { returns: DOUBLE, nullable: true, evaluate: () => null };
  const source = call.types[1];
  const reader = fieldReader(fieldNamed(name, source), source, call.settings);
  if (reader === undefined) throw invalidField(name, source);
  return swapped(reader);
}

export const extract = scalar({
  name: "extract",
  aliases: ["date_part", "datepart"],
  doc: "A field of a date, timestamp or interval: YEAR, YEAROFWEEK, QUARTER, MONTH, WEEK, DAY, DOW, DOW_ISO, DOY, HOUR, MINUTE, or SECOND with its fraction.",
  examples: [
    ["extract(DOY FROM DATE '2024-02-29')", "60"],
    ["date_part('second', INTERVAL '1:02.5' MINUTE TO SECOND)", "2.500000"],
  ],
  foldsLate: true,
  parameters: { field: STRING, source: ANY },
  coerce: coerceSource,
  format: (args, name) => `${name}(${args.join(name === "date_part" ? ", " : " FROM ")})`,
  bind: bindExtract,
});
