/** Typed values as JSON text, as Spark writes them in `to_json` and in files. */
import { binaryToJson } from "../../../runtime/scalars/formats/json-binary.js";
import { quoteJson } from "../../../runtime/scalars/formats/json-copy.js";
import { formatDecimalScientific } from "../../../runtime/scalars/numbers/decimal.js";
import { compareValues } from "../../../runtime/ordering.js";
import type { ArrayValue, MapValue, NonNullValue, Value } from "../../../runtime/values.js";
import type { DataType, MapType, StructType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { childTypesOf, isTemporal } from "../../types/type-traits.js";
import { textFormatter } from "../casts/to-text.js";
import { type DatetimeOptions, temporalFormatter } from "./datetime-text.js";

export interface JsonWriteOptions extends DatetimeOptions {
  /** Leaves the NULL fields of a struct out. */
  readonly ignoreNullFields: boolean;
  readonly pretty?: boolean;
  readonly sortsKeys?: boolean;
}

type Writer = (value: Value) => string;

/** `label` is the key as JSON. */
type Member = readonly [key: string, label: string, json: string];

export function jsonWriter(type: DataType, options: JsonWriteOptions): Writer {
  return writerOf(type, options, 0);
}

/** `depth` counts the enclosing objects: arrays do not indent. */
function writerOf(type: DataType, options: JsonWriteOptions, depth: number): Writer {
  const write = presentWriter(type, options, depth);
  return (value) => (value === null ? "null" : write(value));
}

function presentWriter(
  type: DataType,
  options: JsonWriteOptions,
  depth: number,
): (value: NonNullValue) => string {
  if (isTemporal(type)) {
    const format = temporalFormatter(type, options);
    return (value) => JSON.stringify(format(value));
  }
  switch (type.kind) {
    case "null":
    case "boolean":
    case "byte":
    case "short":
    case "int":
    case "long":
      return String;
    case "float":
    case "double": {
      const format = textFormatter(type, options.settings, "show");
      return (value) => (Number.isFinite(value) ? format(value) : `"${format(value)}"`);
    }
    case "string":
      return (text) => quoteJson(text as string);
    case "binary":
      return (bytes) => `"${binaryToJson(bytes as Uint8Array)}"`;
    case "decimal":
      return (unscaled) => formatDecimalScientific(unscaled as bigint, type.scale);
    case "array": {
      const write = writerOf(type.elementType, options, depth);
      return (array) => arrayText((array as ArrayValue).map(write), options);
    }
    case "map":
      return mapWriter(type, options, depth);
    case "struct":
      return structWriter(type, options, depth);
  }
}

function structWriter({ fields }: StructType, options: JsonWriteOptions, depth: number): Writer {
  const labels = fields.map(({ name }) => quoteJson(name));
  const writers = fields.map(({ dataType }) => writerOf(dataType, options, depth + 1));
  return (struct) => {
    const members: Member[] = [];
    for (const [index, value] of (struct as ArrayValue).entries()) {
      if (value === null && options.ignoreNullFields) continue;
      members.push([fields[index].name, labels[index], writers[index](value)]);
    }
    return objectText(members, options, depth);
  };
}

function mapWriter({ keyType, valueType }: MapType, options: JsonWriteOptions, depth: number): Writer {
  const formatKey = keyFormatter(keyType, options.settings);
  const write = writerOf(valueType, options, depth + 1);
  return (map) => {
    const { keys, values } = map as MapValue;
    const members = keys
      .map(formatKey)
      .map((key, index): Member => [key, quoteJson(key), write(values[index])]);
    return objectText(members, options, depth);
  };
}

/** Spark spells a key as it is stored: a DATE as its number of days, and a STRUCT as a list. */
function keyFormatter(type: DataType, settings: Settings): Writer {
  if (type.kind === "struct" || type.kind === "array") {
    const parts = childTypesOf(type).map((child) => keyFormatter(child, settings));
    const formatPart = (part: Value, index: number): string => parts[type.kind === "array" ? 0 : index](part);
    return (key) => (key === null ? "null" : `[${(key as ArrayValue).map(formatPart).join(",")}]`);
  }
  const isNumber = isTemporal(type) && type.kind !== "calendar_interval";
  const format = isNumber ? String : textFormatter(type, settings, "cast");
  return (key) => (key === null ? "null" : format(key));
}

function arrayText(elements: readonly string[], { pretty }: JsonWriteOptions): string {
  return pretty ? `[${elements.map((element) => ` ${element}`).join(",")} ]` : `[${elements.join(",")}]`;
}

function objectText(members: Member[], { pretty, sortsKeys }: JsonWriteOptions, depth: number): string {
  if (sortsKeys) members.sort(([left], [right]) => compareValues(left, right));
  if (!pretty) return `{${members.map(([, label, json]) => `${label}:${json}`).join(",")}}`;
  const margin = `\n${"  ".repeat(depth)}`;
  const lines = members.map(([, label, json]) => `${margin}  ${label} : ${json}`);
  return lines.length === 0 ? "{ }" : `{${lines.join(",")}${margin}}`;
}
