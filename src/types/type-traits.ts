import type { Shape } from "../../runtime/columns/nested-pool.js";
import {
  ArrayType,
  atomicType,
  type DataType,
  DayTimeIntervalType,
  DecimalType,
  isAtomicKind,
  isIn,
  MapType,
  StringType,
  StructType,
  type TypeIn,
  valueKindOf,
  YearMonthIntervalType,
} from "./data-type.js";
import { type KindIn, KINDS } from "./kinds.js";
import { nameSql } from "./text/quoting.js";

export type NumericType = TypeIn<"integral" | "floating" | "decimal">;
export type DatetimeType = TypeIn<"date" | "timestamp">;
export type IntervalType = TypeIn<"ansi_interval" | "calendar_interval">;
export type TemporalType = DatetimeType | IntervalType;
export type NestedType = TypeIn<"nested">;
/** A type with no types inside it. */
export type LeafType = Exclude<DataType, NestedType>;

const INTEGRAL_BITS: Readonly<Record<KindIn<"integral">, number>> = { byte: 8, short: 16, int: 32, long: 64 };

export function isIntegral(type: DataType): type is TypeIn<"integral"> {
  return isIn("integral", type);
}

/** The width of TINYINT, SMALLINT, INT or BIGINT; 0 for any other type. */
export function bitWidthOf(type: DataType): number {
  return isIntegral(type) ? INTEGRAL_BITS[type.kind] : 0;
}

export function isFloating(type: DataType): type is TypeIn<"floating"> {
  return isIn("floating", type);
}

export function isNumeric(type: DataType): type is NumericType {
  return isIntegral(type) || isFloating(type) || type.kind === "decimal";
}

export function isTimestamp(type: DataType): type is TypeIn<"timestamp"> {
  return isIn("timestamp", type);
}

export function isDatetime(type: DataType): type is DatetimeType {
  return type.kind === "date" || isTimestamp(type);
}

export function isAnsiInterval(type: DataType): type is TypeIn<"ansi_interval"> {
  return isIn("ansi_interval", type);
}

export function isInterval(type: DataType): type is IntervalType {
  return isAnsiInterval(type) || type.kind === "calendar_interval";
}

/** A date, a timestamp or an interval of any kind. */
export function isTemporal(type: DataType): type is TemporalType {
  return isDatetime(type) || isInterval(type);
}

export function isNested(type: DataType): type is NestedType {
  return isIn("nested", type);
}

export function childTypesOf(type: DataType): readonly DataType[] {
  if (!isNested(type)) return [];
  switch (type.kind) {
    case "array":
      return [type.elementType];
    case "map":
      return [type.keyType, type.valueType];
    case "struct":
      return type.fields.map((field) => field.dataType);
  }
}

/** Whether the type, or any type inside it, passes the test. */
export function containsType(type: DataType, test: (type: DataType) => boolean): boolean {
  return test(type) || (isNested(type) && childTypesOf(type).some((child) => containsType(child, test)));
}

export function isOrderable(type: DataType): boolean {
  return !containsType(type, ({ kind }) => !KINDS[kind].isOrderable);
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
  if (!isNested(type)) return type.simpleString().toUpperCase();
  switch (type.kind) {
    case "array":
      return `ARRAY<${typeSql(type.elementType)}>`;
    case "map":
      return `MAP<${typeSql(type.keyType)}, ${typeSql(type.valueType)}>`;
    case "struct":
      return `STRUCT<${type.fields.map((field) => `${nameSql([field.name])}: ${typeSql(field.dataType)}`).join(", ")}>`;
  }
}

/** Gives a type back its methods, which it loses when posted to another thread. */
export function reviveType(type: DataType): DataType {
  if (isAtomicKind(type.kind)) return atomicType(type.kind);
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
  }
}

export function shapeOf(type: DataType): Shape {
  return isNested(type)
    ? { nesting: type.kind, children: childTypesOf(type).map(shapeOf) }
    : valueKindOf(type);
}
