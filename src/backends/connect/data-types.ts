/** Types and constants, as the protocol has them. */
import { unsupported } from "../../../runtime/errors.js";
import type { ArrayValue, CalendarInterval, MapValue, Value } from "../../../runtime/values.js";
import {
  ArrayType,
  atomicType,
  type DataType,
  DayTimeIntervalType,
  DecimalType,
  isAtomicKind,
  MapType,
  STRING,
  StructType,
  YearMonthIntervalType,
} from "../../types/data-type.js";
import type { Message } from "./messages.js";

const YEAR_MONTH_FIELDS = ["year", "month"] as const;
const DAY_TIME_FIELDS = ["day", "hour", "minute", "second"] as const;

/** It has one field, which is named after the kind of the type. */
export type TypeMessage = Readonly<Record<string, TypeDetails>>;

/** Each kind has its own few of these. */
interface TypeDetails {
  readonly precision?: number;
  readonly scale?: number;
  readonly start?: number;
  readonly end?: number;
  readonly nullable?: boolean;
  readonly element: TypeMessage;
  readonly key: TypeMessage;
  readonly value: TypeMessage;
  readonly fields: readonly { name?: string; type: TypeMessage; nullable?: boolean }[];
}

export function typeFrom(message: TypeMessage): DataType {
  const [kind, details] = Object.entries(message)[0] ?? ["unknown"];
  switch (kind) {
    case "decimal":
      return new DecimalType(details.precision ?? 10, details.scale ?? 0);
    case "string":
    case "char":
    case "varchar":
      return STRING;
    case "year_month_interval":
      return new YearMonthIntervalType(
        YEAR_MONTH_FIELDS[details.start ?? 0],
        YEAR_MONTH_FIELDS[details.end ?? 1],
      );
    case "day_time_interval":
      return new DayTimeIntervalType(DAY_TIME_FIELDS[details.start ?? 0], DAY_TIME_FIELDS[details.end ?? 3]);
    case "array":
      return new ArrayType(typeFrom(details.element), details.nullable ?? false);
    case "map":
      return new MapType(typeFrom(details.key), typeFrom(details.value), details.nullable ?? false);
    case "struct":
      return new StructType(
        details.fields.map(({ name = "", type, nullable = false }) => ({
          name,
          dataType: typeFrom(type),
          nullable,
        })),
      );
  }
  if (!isAtomicKind(kind)) throw unsupported(`A column of the type ${kind.toUpperCase()}`);
  return atomicType(kind);
}

export function typeMessage(type: DataType): Message {
  return { [type.kind]: detailsOf(type) };
}

function detailsOf(type: DataType): Message {
  if (isAtomicKind(type.kind)) return {};
  switch (type.kind) {
    case "string":
      return {};
    case "decimal":
      return { precision: type.precision, scale: type.scale };
    case "year_month_interval":
      return { start: YEAR_MONTH_FIELDS.indexOf(type.start), end: YEAR_MONTH_FIELDS.indexOf(type.end) };
    case "day_time_interval":
      return { start: DAY_TIME_FIELDS.indexOf(type.start), end: DAY_TIME_FIELDS.indexOf(type.end) };
    case "array":
      return { element: typeMessage(type.elementType), nullable: type.containsNull };
    case "map":
      return {
        key: typeMessage(type.keyType),
        value: typeMessage(type.valueType),
        nullable: type.valueContainsNull,
      };
    case "struct":
      return {
        fields: type.fields.map(({ name, dataType, nullable }) => ({
          name,
          type: typeMessage(dataType),
          nullable,
        })),
      };
  }
}

export function literalMessage(value: Value, type: DataType): Message {
  return value === null ? { null: typeMessage(type) } : { [type.kind]: contentOf(value, type) };
}

function contentOf(value: Value, type: DataType): unknown {
  const literals = (items: ArrayValue, itemType: DataType): Message[] =>
    items.map((item) => literalMessage(item, itemType));
  switch (type.kind) {
    case "null":
    case "boolean":
    case "byte":
    case "short":
    case "int":
    case "float":
    case "double":
    case "string":
    case "binary":
    case "date":
    case "year_month_interval":
      return value;
    case "long":
    case "timestamp":
    case "timestamp_ntz":
    case "day_time_interval":
      return String(value);
    case "decimal":
      return { text: `${value}E-${type.scale}`, precision: type.precision, scale: type.scale };
    case "calendar_interval": {
      const interval = value as CalendarInterval;
      return { ...interval, microseconds: String(interval.microseconds) };
    }
    case "array":
      return { type: typeMessage(type.elementType), items: literals(value as ArrayValue, type.elementType) };
    case "map":
      return {
        keyType: typeMessage(type.keyType),
        valueType: typeMessage(type.valueType),
        keys: literals((value as MapValue).keys, type.keyType),
        values: literals((value as MapValue).values, type.valueType),
      };
    case "struct":
      return {
        type: typeMessage(type),
        items: type.fields.map(({ dataType }, index) =>
          literalMessage((value as ArrayValue)[index], dataType),
        ),
      };
  }
}
