import {
  ArrayType,
  AtomicType,
  type DataType,
  DayTimeIntervalType,
  DecimalType,
  MapType,
  StringType,
  StructType,
  type TypeKind,
  YearMonthIntervalType,
} from "./data-type.js";
import { nameSql } from "./text/quoting.js";

const INTEGRAL_BITS: Partial<Record<TypeKind, number>> = { byte: 8, short: 16, int: 32, long: 64 };

export function isIntegral(type: DataType): boolean {
  return type.kind in INTEGRAL_BITS;
}

/** The width of TINYINT, SMALLINT, INT or BIGINT; 0 for any other type. */
export function bitWidthOf(type: DataType): number {
  return INTEGRAL_BITS[type.kind] ?? 0;
}

export function isFloating(type: DataType): boolean {
  return type.kind === "float" || type.kind === "double";
}

export function isNumeric(type: DataType): boolean {
  return isIntegral(type) || isFloating(type) || type.kind === "decimal";
}

export function isTimestamp(type: DataType): boolean {
  return type.kind === "timestamp" || type.kind === "timestamp_ntz";
}

export function isDatetime(type: DataType): boolean {
  return type.kind === "date" || isTimestamp(type);
}

export function isAnsiInterval(type: DataType): type is YearMonthIntervalType | DayTimeIntervalType {
  return type.kind === "year_month_interval" || type.kind === "day_time_interval";
}

export function isInterval(type: DataType): boolean {
  return isAnsiInterval(type) || type.kind === "calendar_interval";
}

export function isNested(type: DataType): type is ArrayType | MapType | StructType {
  return type.kind === "array" || type.kind === "map" || type.kind === "struct";
}

export function childTypesOf(type: DataType): readonly DataType[] {
  if (type.kind === "array") return [type.elementType];
  if (type.kind === "map") return [type.keyType, type.valueType];
  return type.kind === "struct" ? type.fields.map((field) => field.dataType) : [];
}

/** Whether the type, or any type inside it, passes the test. */
export function containsType(type: DataType, test: (type: DataType) => boolean): boolean {
  return test(type) || (isNested(type) && childTypesOf(type).some((child) => containsType(child, test)));
}

export function isOrderable(type: DataType): boolean {
  return !containsType(type, ({ kind }) => kind === "map" || kind === "calendar_interval");
}

/** Equality of types, whatever they say about NULLs inside them. */
export function sameType(left: DataType, right: DataType): boolean {
  if (left === right) return true;
  if (left.kind === "decimal" && right.kind === "decimal") {
    return left.precision === right.precision && left.scale === right.scale;
  }
  return left.kind === right.kind && left.simpleString() === right.simpleString();
}

/** The type as SQL spells it, for messages and generated column names: `DECIMAL(10,2)`, `STRUCT<a: INT>`. */
export function typeSql(type: DataType): string {
  switch (type.kind) {
    case "array":
      return `ARRAY<${typeSql(type.elementType)}>`;
    case "map":
      return `MAP<${typeSql(type.keyType)}, ${typeSql(type.valueType)}>`;
    case "struct":
      return `STRUCT<${type.fields.map((field) => `${nameSql([field.name])}: ${typeSql(field.dataType)}`).join(", ")}>`;
    default:
      return type.simpleString().toUpperCase();
  }
}

/** Gives a type back its methods, which it loses when posted to another thread. */
export function reviveType(type: DataType): DataType {
  switch (type.kind) {
    case "decimal":
      return new DecimalType(type.precision, type.scale);
    case "string":
      return new StringType(type.limit);
    case "year_month_interval":
      return new YearMonthIntervalType(type.start, type.end);
    case "day_time_interval":
      return new DayTimeIntervalType(type.start, type.end);
    case "array":
      return new ArrayType(reviveType(type.elementType), type.containsNull);
    case "map":
      return new MapType(reviveType(type.keyType), reviveType(type.valueType), type.valueContainsNull);
    case "struct":
      return new StructType(type.fields.map((field) => ({ ...field, dataType: reviveType(field.dataType) })));
    default:
      return new AtomicType(type.kind);
  }
}

/** A date, a timestamp or an interval of any kind. */
export function isTemporal(type: DataType): boolean {
  return isDatetime(type) || isInterval(type);
}
