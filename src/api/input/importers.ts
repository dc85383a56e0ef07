/** Turns a program's values into the engine's exact ones, checking each against its type. */
import { MapBuilder } from "../../../runtime/scalars/collections/map-builder.js";
import { parseDate, parseTimestamp, parseTimestampNtz } from "../../../runtime/scalars/datetime/iso-parse.js";
import { fitsInt, fitsLong } from "../../../runtime/scalars/datetime/micros.js";
import { QueryError } from "../../../runtime/errors.js";
import type { NonNullValue, Value } from "../../../runtime/values.js";
import { textParser } from "../../functions/casts/from-text.js";
import { textFormatter } from "../../functions/casts/to-text.js";
import { zoneFor } from "../../types/session-zone.js";
import {
  type ArrayType,
  type DataType,
  type DecimalType,
  type MapType,
  type StructType,
  TIMESTAMP,
} from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { bitWidthOf, typeSql } from "../../types/type-traits.js";
import { describeValue, isPlainObject } from "../arguments.js";
import { Decimal } from "../values/decimal.js";
import { rememberedType } from "../values/plain-dates.js";
import {
  CalendarInterval,
  DayTimeInterval,
  Instant,
  LocalDate,
  LocalDateTime,
  MILLIS_PER_DAY,
  YearMonthInterval,
} from "../values/temporal.js";
import { isTypedArray } from "./typed-arrays.js";

type Importer = (value: unknown) => Value;

/** Gives `undefined` for a value that is not of the type. It never sees NULL. */
type Converter = (value: unknown) => NonNullValue | undefined;

interface ImportContext {
  readonly settings: Settings;
  /** Names the values in an error, as in "the column `id`". */
  readonly place: string;
}

/** `undefined` is NULL. The result shares nothing with the value, which the program may go on to change. */
export function importerOf(type: DataType, nullable: boolean, context: ImportContext): Importer {
  const convert = converterOf(type, context);
  return (value) => {
    if (value === null || value === undefined) {
      if (nullable) return null;
      throw new QueryError(
        "NOT_NULL_ASSERT_VIOLATION",
        `In ${context.place}, a value that cannot be NULL is ${value}.`,
      );
    }
    const converted = convert(value);
    if (converted !== undefined) return converted;
    throw new QueryError(
      "INVALID_EXTERNAL_TYPE",
      `In ${context.place}, ${describeValue(value)} is not a valid ${typeSql(type)}.`,
    );
  };
}

/** A property of the record itself or of its class, but none that every object inherits. */
export function propertyOf(record: Readonly<Record<string, unknown>>, name: string): unknown {
  return name in Object.prototype && !Object.hasOwn(record, name) ? undefined : record[name];
}

function converterOf(type: DataType, context: ImportContext): Converter {
  switch (type.kind) {
    case "null":
      return () => undefined;
    case "boolean":
      return (value) => (typeof value === "boolean" ? value : undefined);
    case "byte":
    case "short":
    case "int":
      return intConverter(2 ** (bitWidthOf(type) - 1));
    case "long":
      return orText(toLong, textParser(type, "try"));
    case "float":
      return (value) => (isNumber(value) ? Math.fround(Number(value)) : undefined);
    case "double":
      return (value) => (isNumber(value) ? Number(value) : undefined);
    case "decimal":
      return decimalConverter(type);
    case "string":
      return (value) => (typeof value === "string" ? value : undefined);
    case "binary":
      return (value) => (value instanceof Uint8Array ? new Uint8Array(value) : undefined);
    case "date":
      return orText(toDays, parseDate);
    case "timestamp":
      return orText(instantConverter(context.settings), (text) =>
        parseTimestamp(text, zoneFor(type, context.settings)),
      );
    case "timestamp_ntz":
      return orText(timestampConverter(LocalDateTime), parseTimestampNtz);
    case "year_month_interval":
      return (value) => (value instanceof YearMonthInterval ? toInt(value.months) : undefined);
    case "day_time_interval":
      return (value) => (value instanceof DayTimeInterval ? toLong(value.microseconds) : undefined);
    case "calendar_interval":
      return toCalendarInterval;
    case "array":
      return arrayConverter(type, context);
    case "map":
      return mapConverter(type, context);
    case "struct":
      return structConverter(type, context);
  }
}

function isNumber(value: unknown): value is number | bigint | Decimal {
  return typeof value === "number" || typeof value === "bigint" || value instanceof Decimal;
}

function intConverter(limit: number): (value: unknown) => number | undefined {
  return (value) => {
    const number = typeof value === "bigint" ? Number(value) : value;
    return typeof number === "number" && fitsInt(number) && number >= -limit && number < limit
      ? number | 0
      : undefined;
  };
}

const toInt = intConverter(2 ** 31);

/** A number beyond the safe integers may already have lost digits, so it is refused. */
function toLong(value: unknown): bigint | undefined {
  if (typeof value === "bigint") return fitsLong(value) ? value : undefined;
  return Number.isSafeInteger(value) ? BigInt(value as number) : undefined;
}

function toDays(value: unknown): number | undefined {
  if (value instanceof LocalDate) return toInt(value.epochDay);
  return value instanceof Date ? toInt(Math.floor(value.getTime() / MILLIS_PER_DAY)) : undefined;
}

function toCalendarInterval(value: unknown): NonNullValue | undefined {
  if (!(value instanceof CalendarInterval)) return undefined;
  const [months, days, microseconds] = [toInt(value.months), toInt(value.days), toLong(value.microseconds)];
  return months === undefined || days === undefined || microseconds === undefined
    ? undefined
    : { months, days, microseconds };
}

/** Also accepts the text that a cast to the type accepts. */
function orText(convert: Converter, parse: (text: string) => Value): Converter {
  return (value) => (typeof value === "string" ? (parse(value) ?? undefined) : convert(value));
}

/** Rounds to the type's scale, as a cast does. */
function decimalConverter(type: DecimalType): Converter {
  const parse = textParser(type, "try");
  return orText((value) => (isNumber(value) ? (parse(String(value)) ?? undefined) : undefined), parse);
}

function timestampConverter(valueClass: typeof Instant | typeof LocalDateTime): Converter {
  return (value) => {
    if (value instanceof valueClass) return toLong(value.epochMicroseconds);
    return value instanceof Date && !Number.isNaN(value.getTime())
      ? BigInt(value.getTime()) * 1000n
      : undefined;
  };
}

/** A `Date` that stands for a DATE or a TIMESTAMP_NTZ is read in the session's zone, as a cast of that would be. */
function instantConverter(settings: Settings): Converter {
  const convert = timestampConverter(Instant);
  return (value) => {
    if (!(value instanceof Date) || rememberedType(value) === undefined) return convert(value);
    return parseTimestamp(value.toISOString().slice(0, -1), zoneFor(TIMESTAMP, settings)) ?? undefined;
  };
}

function arrayConverter({ elementType, containsNull }: ArrayType, context: ImportContext): Converter {
  const element = importerOf(elementType, containsNull, context);
  return (value) =>
    Array.isArray(value) || isTypedArray(value) ? Array.from<unknown, Value>(value, element) : undefined;
}

function mapConverter({ keyType, valueType, valueContainsNull }: MapType, context: ImportContext): Converter {
  const importKey = importerOf(keyType, true, context);
  const importValue = importerOf(valueType, valueContainsNull, context);
  const rules = { lastWins: false, describeKey: textFormatter(keyType, context.settings, "cast") };
  return (value) => {
    if (!(value instanceof Map) && !isPlainObject(value)) return undefined;
    const entries = value instanceof Map ? value : Object.entries(value);
    const builder = new MapBuilder(rules);
    for (const [key, entry] of entries) builder.put(importKey(key), importValue(entry));
    return builder.build();
  };
}

function structConverter({ fields }: StructType, context: ImportContext): Converter {
  const importers = fields.map((field) => importerOf(field.dataType, field.nullable, context));
  return (value) => {
    if (isPlainObject(value)) {
      return fields.map((field, index) => importers[index](propertyOf(value, field.name)));
    }
    const isTuple = Array.isArray(value) && value.length === fields.length;
    return isTuple ? importers.map((importField, index) => importField(value[index])) : undefined;
  };
}
