/** Finds the SQL type of JavaScript values. */
import { QueryError } from "../../../runtime/errors.js";
import { INT_MAX, INT_MIN } from "../../../runtime/values.js";
import * as types from "../../types/data-type.js";
import { isDatetime, typeSql } from "../../types/type-traits.js";
import { describeValue, isPlainObject } from "../arguments.js";
import { Decimal } from "../values/decimal.js";
import { rememberedType } from "../values/plain-dates.js";
import {
  CalendarInterval,
  DayTimeInterval,
  Instant,
  LocalDate,
  LocalDateTime,
  YearMonthInterval,
} from "../values/temporal.js";
import { elementTypeOf, isTypedArray } from "./typed-arrays.js";

type DataType = types.DataType;

const TYPES_BY_CLASS: readonly (readonly [abstract new (...args: never[]) => unknown, DataType])[] = [
  [Uint8Array, types.BINARY],
  [Instant, types.TIMESTAMP],
  [LocalDate, types.DATE],
  [LocalDateTime, types.TIMESTAMP_NTZ],
  [YearMonthInterval, types.YEAR_MONTH_INTERVAL],
  [DayTimeInterval, types.DAY_TIME_INTERVAL],
  [CalendarInterval, types.CALENDAR_INTERVAL],
];

/** From narrow to wide. */
const NUMBER_KINDS: readonly types.TypeKind[] = [
  "byte",
  "short",
  "int",
  "long",
  "decimal",
  "float",
  "double",
];
/** Deeper than any real document, and soon enough to stop at a cycle. */
const MAX_DEPTH = 100;

/** The narrowest type that holds all the values. `place` names them in an error. */
export function inferType(values: Iterable<unknown>, place: string): DataType {
  return commonTypeOf(values, place, 0);
}

function commonTypeOf(values: Iterable<unknown>, place: string, depth: number): DataType {
  let common: DataType = types.NULL;
  for (const value of values) common = merge(common, typeOfValue(value, place, depth), place);
  return common;
}

function typeOfValue(value: unknown, place: string, depth: number): DataType {
  switch (typeof value) {
    case "undefined":
      return types.NULL;
    case "boolean":
      return types.BOOLEAN;
    case "string":
      return types.STRING;
    case "bigint":
      return types.LONG;
    case "number":
      if (!Number.isSafeInteger(value)) return types.DOUBLE;
      return value >= INT_MIN && value <= INT_MAX ? types.INT : types.LONG;
    default:
      return value === null ? types.NULL : typeOfObject(value, place, depth + 1);
  }
}

function typeOfObject(value: unknown, place: string, depth: number): DataType {
  if (depth > MAX_DEPTH) {
    throw new QueryError(
      "LIMIT_EXCEEDED.NESTING_DEPTH",
      `In ${place}, a value holds itself or is over ${MAX_DEPTH} levels deep.`,
    );
  }
  if (value instanceof Date) return rememberedType(value) ?? types.TIMESTAMP;
  const known = TYPES_BY_CLASS.find(([valueClass]) => value instanceof valueClass);
  if (known !== undefined) return known[1];
  if (value instanceof Decimal) {
    const digits = String(value.unscaled).replace("-", "").length;
    return decimalType(Math.max(0, digits - value.scale), value.scale, place);
  }
  if (Array.isArray(value)) return new types.ArrayType(commonTypeOf(value, place, depth));
  if (isTypedArray(value)) return new types.ArrayType(elementTypeOf(value));
  if (value instanceof Map) {
    return new types.MapType(
      commonTypeOf(value.keys(), place, depth),
      commonTypeOf(value.values(), place, depth),
    );
  }
  if (!isPlainObject(value)) {
    throw new QueryError(
      "CANNOT_INFER_TYPE_FOR_FIELD",
      `In ${place}, ${describeValue(value)} has no SQL type.`,
    );
  }
  return structType(Object.entries(value).map(([name, field]) => [name, typeOfValue(field, place, depth)]));
}

function structType(fields: readonly (readonly [string, DataType])[]): DataType {
  return new types.StructType(fields.map(([name, dataType]) => ({ name, dataType, nullable: true })));
}

function decimalType(wholeDigits: number, scale: number, place: string): DataType {
  if (wholeDigits + scale <= types.MAX_DECIMAL_PRECISION) {
    return new types.DecimalType(wholeDigits + scale, scale);
  }
  throw new QueryError(
    "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION",
    `In ${place}, decimals need ${wholeDigits + scale} digits, and the most is ${types.MAX_DECIMAL_PRECISION}.`,
  );
}

function merge(left: DataType, right: DataType, place: string): DataType {
  if (left === right || right.kind === "null") return left;
  if (left.kind === "null") return right;
  if (NUMBER_KINDS.includes(left.kind) && NUMBER_KINDS.includes(right.kind)) {
    return mergeNumbers(left, right, place);
  }
  // Any `Date` can be a TIMESTAMP, whatever it remembers.
  if (isDatetime(left) && isDatetime(right)) return types.TIMESTAMP;
  if (left.kind === "array" && right.kind === "array") {
    return new types.ArrayType(merge(left.elementType, right.elementType, place));
  }
  if (left.kind === "map" && right.kind === "map") {
    return new types.MapType(
      merge(left.keyType, right.keyType, place),
      merge(left.valueType, right.valueType, place),
    );
  }
  if (left.kind === "struct" && right.kind === "struct") {
    const fields = new Map(left.fields.map(({ name, dataType }) => [name, dataType]));
    for (const { name, dataType } of right.fields) {
      fields.set(name, merge(fields.get(name) ?? types.NULL, dataType, place));
    }
    return structType([...fields]);
  }
  throw new QueryError(
    "CANNOT_MERGE_TYPE",
    `In ${place}, some values are ${typeSql(left)} and others ${typeSql(right)}.`,
  );
}

function mergeNumbers(left: DataType, right: DataType, place: string): DataType {
  const wider = NUMBER_KINDS.indexOf(left.kind) > NUMBER_KINDS.indexOf(right.kind) ? left : right;
  if (wider.kind !== "decimal") return wider.kind === "float" ? types.DOUBLE : wider;
  const [first, second] = [left, right].map((type) =>
    type.kind === "decimal" ? type : new types.DecimalType(type.kind === "long" ? 20 : 10, 0),
  );
  const wholeDigits = Math.max(first.precision - first.scale, second.precision - second.scale);
  return decimalType(wholeDigits, Math.max(first.scale, second.scale), place);
}
