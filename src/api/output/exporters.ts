/** Turns the engine's exact values into what a program receives, in each of the value modes. */
import { QueryError } from "../../../runtime/errors.js";
import { claimElements } from "../../../runtime/scheduling/heap.js";
import type * as exact from "../../../runtime/values.js";
import { textFormatter } from "../../functions/casts/to-text.js";
import type { DataType, MapType, StructType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { Decimal } from "../values/decimal.js";
import { rememberingType } from "../values/plain-dates.js";
import {
  CalendarInterval,
  DayTimeInterval,
  Instant,
  LocalDate,
  LocalDateTime,
  YearMonthInterval,
} from "../values/temporal.js";
import type { ValueMode } from "./options.js";
import { recordShapeOf } from "./record-shape.js";

type Exporter = (value: never) => unknown;
type ObjectMode = Exclude<ValueMode, "text">;

const unchanged = (value: unknown): unknown => value;

/** The result shares nothing with the engine's data, so a program may change it. */
export function exporterOf(
  type: DataType,
  mode: ValueMode,
  settings: Settings,
): (value: exact.Value) => unknown {
  return orNull(mode === "text" ? textFormatter(type, settings, "shell") : objectExporter(type, mode));
}

function orNull(exporter: Exporter): (value: exact.Value) => unknown {
  return exporter === unchanged ? unchanged : (value) => (value === null ? null : exporter(value as never));
}

function objectExporter(type: DataType, mode: ObjectMode): Exporter {
  switch (type.kind) {
    case "null":
    case "boolean":
    case "byte":
    case "short":
    case "int":
    case "string":
      return unchanged;
    case "float":
    case "double":
      return mode === "json"
        ? (value: number) => (Number.isFinite(value) ? value : String(value))
        : unchanged;
    case "long":
      return { exact: unchanged, plain: exactNumber, json: String }[mode];
    case "binary":
      return mode === "json" ? toBase64 : (bytes: Uint8Array) => new Uint8Array(bytes);
    case "array": {
      const element = orNull(objectExporter(type.elementType, mode));
      return (elements: exact.ArrayValue) => {
        // Many arrays can be one and the same until they are copied here.
        claimElements(elements.length, "An array of the result");
        return elements.map((value) => element(value));
      };
    }
    case "map":
      return mapExporter(type, mode);
    case "struct":
      return structExporter(type, mode);
    case "decimal":
      return classExporter(
        mode,
        (unscaled: bigint) => new Decimal(unscaled, type.scale),
        (value) => value.toNumber(),
      );
    case "date":
      return classExporter(
        mode,
        (days: number) => new LocalDate(days),
        (date) => rememberingType(date.toDate(), type),
      );
    case "timestamp":
      return classExporter(
        mode,
        (micros: bigint) => new Instant(micros),
        (instant) => instant.toDate(),
      );
    case "timestamp_ntz":
      return classExporter(
        mode,
        (micros: bigint) => new LocalDateTime(micros),
        (clock) => rememberingType(clock.toDate(), type),
      );
    case "year_month_interval":
      return classExporter(mode, (months: number) => new YearMonthInterval(months), String);
    case "day_time_interval":
      return classExporter(mode, (micros: bigint) => new DayTimeInterval(micros), String);
    case "calendar_interval":
      return classExporter(mode, toCalendarInterval, String);
  }
}

function exactNumber(value: bigint): number {
  const number = Number(value);
  if (Number.isSafeInteger(number) || BigInt(number) === value) return number;
  throw new QueryError(
    "NUMERIC_VALUE_OUT_OF_RANGE",
    `No JavaScript number is exactly the BIGINT ${value}. Ask for "exact" values, or cast the column to DOUBLE.`,
  );
}

function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

function mapExporter(type: MapType, mode: ObjectMode): Exporter {
  const exportKey = orNull(objectExporter(type.keyType, mode));
  const exportValue = orNull(objectExporter(type.valueType, mode));
  const pairsOf = ({ keys, values }: exact.MapValue): [unknown, unknown][] =>
    keys.map((key, index) => [exportKey(key), exportValue(values[index])]);
  return mode === "json" ? pairsOf : (map: exact.MapValue) => new Map(pairsOf(map));
}

function structExporter({ fields }: StructType, mode: ObjectMode): Exporter {
  const { keys, blank } = recordShapeOf(fields.map((field) => field.name));
  const exporters = fields.map((field) => orNull(objectExporter(field.dataType, mode)));
  return (values: exact.ArrayValue) => {
    const record = { ...blank };
    for (let index = 0; index < keys.length; index++) {
      record[keys[index]] = exporters[index](values[index]);
    }
    return record;
  };
}

/** For a type that has a value class, every mode follows from that class. */
function classExporter<Wrapped>(
  mode: ObjectMode,
  wrap: (value: never) => Wrapped,
  toPlain: (wrapped: Wrapped) => unknown,
): Exporter {
  if (mode === "exact") return wrap;
  const unwrap = mode === "plain" ? toPlain : String;
  return (value) => unwrap(wrap(value));
}

function toCalendarInterval({ months, days, microseconds }: exact.CalendarInterval): CalendarInterval {
  return new CalendarInterval(months, days, microseconds);
}
