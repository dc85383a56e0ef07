import { valuesOf, type Vector, vectorOf } from "../../../../runtime/columns/vector.js";
import { remembered } from "../../../../runtime/memo.js";
import { MICROS_PER_DAY } from "../../../../runtime/scalars/datetime/micros.js";
import { decodeUtf8, encodeUtf8 } from "../../../../runtime/utf8.js";
import type { ArrayValue, MapValue, NonNullValue, Value } from "../../../../runtime/values.js";
import {
  ArrayType,
  type DataType,
  DecimalType,
  MapType,
  MAX_DECIMAL_PRECISION,
  type StructField,
  StructType,
  type TypeKind,
  valueKindOf,
} from "../../../types/data-type.js";
import { bitWidthOf, isIntegral, isTimestamp, sameType } from "../../../types/type-traits.js";

type Adapter = (value: NonNullValue) => Value;

const unchanged: Adapter = (value) => value;
const INTEGER_DIGITS: Partial<Record<TypeKind, number>> = { byte: 3, short: 5, int: 10, long: 20 };

/** The position of the field with this name; an exact match comes before one in another letter case. */
export function findField(fields: readonly { name: string }[], name: string, caseSensitive: boolean): number {
  const exact = fields.findIndex((field) => field.name === name);
  if (exact >= 0 || caseSensitive) return exact;
  return fields.findIndex((field) => field.name.toLowerCase() === name.toLowerCase());
}

/** The position in `fields` of each wanted field, or -1. Fields of one name are matched in their order. */
export function matchFields(
  fields: readonly StructField[],
  wanted: readonly StructField[],
  caseSensitive: boolean,
): number[] {
  const namesakes = new Map<string, number[]>();
  fields.forEach(({ name }, position) => remembered(namesakes, name, () => []).push(position));
  return wanted.map(({ name }) => {
    const positions = namesakes.get(name);
    return positions === undefined ? findField(fields, name, caseSensitive) : (positions.shift() ?? -1);
  });
}

/** How to read what a file stores as `from` as the schema's `to`; undefined if that could lose anything. */
export function adapterOf(from: DataType, to: DataType, caseSensitive: boolean): Adapter | undefined {
  if (sameType(from, to) || from.kind === "null") return unchanged;
  const child = (source: DataType, target: DataType): Adapter | undefined =>
    adapterOf(source, target, caseSensitive);

  if (from.kind === "array" && to.kind === "array") {
    const element = child(from.elementType, to.elementType);
    return element && ((array) => adaptAll(array as ArrayValue, element));
  }
  if (from.kind === "map" && to.kind === "map") {
    const key = child(from.keyType, to.keyType);
    const value = child(from.valueType, to.valueType);
    if (key === undefined || value === undefined) return undefined;
    return (map) => ({
      keys: adaptAll((map as MapValue).keys, key),
      values: adaptAll((map as MapValue).values, value),
    });
  }
  if (from.kind === "struct" && to.kind === "struct") {
    const positions = matchFields(from.fields, to.fields, caseSensitive);
    const adapters = positions.map((at, index) =>
      at < 0 ? unchanged : child(from.fields[at].dataType, to.fields[index].dataType),
    );
    if (!adapters.every((adapter) => adapter !== undefined)) return undefined;
    return (struct) =>
      positions.map((at, index) => adaptOne((struct as ArrayValue)[at] ?? null, adapters[index]));
  }
  return atomicAdapter(from, to);
}

function atomicAdapter(from: DataType, to: DataType): Adapter | undefined {
  if (isIntegral(from) && bitWidthOf(to) >= bitWidthOf(from)) {
    return to.kind === "long" ? (value) => BigInt(value as number) : unchanged;
  }
  if (to.kind === "double" && (from.kind === "float" || (isIntegral(from) && from.kind !== "long"))) {
    return unchanged;
  }
  if (to.kind === "decimal" && (from.kind === "decimal" || isIntegral(from))) {
    const { precision, scale } =
      from.kind === "decimal" ? from : { precision: INTEGER_DIGITS[from.kind], scale: 0 };
    if (to.scale < scale || to.precision - to.scale < (precision ?? 0) - scale) return undefined;
    const factor = 10n ** BigInt(to.scale - scale);
    return (value) => BigInt(value as bigint) * factor;
  }
  if (from.kind === to.kind || (isTimestamp(from) && to.kind === "timestamp")) return unchanged;
  if (from.kind === "date" && to.kind === "timestamp_ntz") {
    return (days) => BigInt(days as number) * MICROS_PER_DAY;
  }
  if (from.kind === "binary" && to.kind === "string") return (bytes) => decodeUtf8(bytes as Uint8Array);
  if (from.kind === "string" && to.kind === "binary") return (text) => encodeUtf8(text as string);
  return undefined;
}

function adaptOne(value: Value, adapter: Adapter): Value {
  return value === null ? null : adapter(value);
}

function adaptAll(values: ArrayValue, adapter: Adapter): Value[] {
  return values.map((value) => adaptOne(value, adapter));
}

export function adaptVector(vector: Vector, to: DataType, adapter: Adapter): Vector {
  const kind = valueKindOf(to);
  if (adapter === unchanged && vector.kind === kind) return vector;
  return vectorOf(kind, adaptAll(valuesOf(vector), adapter));
}

/** A type that holds the values of both; undefined if there is none. Structs take the fields of both. */
export function mergeTypes(left: DataType, right: DataType, caseSensitive: boolean): DataType | undefined {
  const merge = (a: DataType, b: DataType): DataType | undefined => mergeTypes(a, b, caseSensitive);
  if (left.kind === "struct" && right.kind === "struct") {
    const fields: StructField[] = [...left.fields];
    const positions = matchFields(left.fields, right.fields, caseSensitive);
    for (const [index, field] of right.fields.entries()) {
      const at = positions[index];
      const dataType = at < 0 ? field.dataType : merge(fields[at].dataType, field.dataType);
      if (dataType === undefined) return undefined;
      fields[at < 0 ? fields.length : at] = { ...(fields[at] ?? field), dataType };
    }
    return new StructType(fields);
  }
  if (left.kind === "array" && right.kind === "array") {
    const element = merge(left.elementType, right.elementType);
    return element && new ArrayType(element);
  }
  if (left.kind === "map" && right.kind === "map") {
    const [key, value] = [merge(left.keyType, right.keyType), merge(left.valueType, right.valueType)];
    return key && value && new MapType(key, value);
  }
  if (left.kind === "decimal" && right.kind === "decimal") {
    const scale = Math.max(left.scale, right.scale);
    const precision = scale + Math.max(left.precision - left.scale, right.precision - right.scale);
    return precision <= MAX_DECIMAL_PRECISION ? new DecimalType(precision, scale) : undefined;
  }
  if (adapterOf(right, left, caseSensitive) !== undefined) return left;
  return adapterOf(left, right, caseSensitive) === undefined ? undefined : right;
}
