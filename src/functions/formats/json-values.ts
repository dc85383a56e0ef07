/** Parsed JSON to typed values, by Spark's rules. */
import { fitsLong, MICROS_PER_SECOND } from "../../../runtime/scalars/datetime/micros.js";
import { binaryOfJson } from "../../../runtime/scalars/formats/json-binary.js";
import {
  formatJson,
  isJsonArray,
  isJsonObject,
  JsonNumber,
  type JsonValue,
} from "../../../runtime/scalars/formats/json-parse.js";
import type { Value } from "../../../runtime/values.js";
import type { DataType, MapType, StructType } from "../../types/data-type.js";
import {
  isFloating,
  isIntegral,
  isNumeric,
  isTemporal,
  type NumericType,
  type TemporalType,
} from "../../types/type-traits.js";
import { type DatetimeOptions, patternOf, valueParser } from "./datetime-text.js";

interface JsonReadOptions extends DatetimeOptions {
  /** An object with a key that its struct lacks does not fit it. */
  readonly refusesUnknownKeys?: boolean;
}

/** Gives undefined for JSON that does not fit the type. */
type JsonConverter = (json: JsonValue) => Value | undefined;

const NON_FINITE = /^(NaN|[+-]?Infinity|[+-]INF)$/;

export function jsonConverter(type: DataType, options: JsonReadOptions): JsonConverter {
  const convert = presentConverter(type, options);
  return (json) => (json === null ? null : convert(json));
}

function presentConverter(type: DataType, options: JsonReadOptions): JsonConverter {
  if (isNumeric(type) || isTemporal(type)) return scalarConverter(type, options);
  switch (type.kind) {
    case "null":
      return () => undefined;
    case "boolean":
      return (json) => (typeof json === "boolean" ? json : undefined);
    case "string":
      return (json) => (typeof json === "string" ? json : formatJson(json));
    case "binary":
      return (json) => (typeof json === "string" ? binaryOfJson(json) : undefined);
    case "array": {
      const element = jsonConverter(type.elementType, options);
      return (json) => (isJsonArray(json) ? allFitting(json.map(element)) : undefined);
    }
    case "map":
      return mapConverter(type, options);
    case "struct":
      return structConverter(type, options);
  }
}

function scalarConverter(type: NumericType | TemporalType, options: JsonReadOptions): JsonConverter {
  const parser = valueParser(type, patternOf(type, options), options.settings);
  const parse = (text: string): Value | undefined => parser(text) ?? undefined;
  if (isIntegral(type)) {
    return (json) => (json instanceof JsonNumber && json.isInteger ? parse(json.text) : undefined);
  }
  if (isFloating(type) || type.kind === "decimal") {
    return (json) => {
      if (json instanceof JsonNumber) return parse(json.text);
      return typeof json === "string" && (type.kind === "decimal" || NON_FINITE.test(json))
        ? parse(json)
        : undefined;
    };
  }
  return (json) => {
    if (typeof json === "string") return parse(json);
    if (type.kind !== "timestamp" || !(json instanceof JsonNumber && json.isInteger)) return undefined;
    const micros = BigInt(json.text) * MICROS_PER_SECOND;
    return fitsLong(micros) ? micros : undefined;
  };
}

function allFitting(values: readonly (Value | undefined)[]): Value[] | undefined {
  return values.includes(undefined) ? undefined : (values as Value[]);
}

function mapConverter({ keyType, valueType }: MapType, options: JsonReadOptions): JsonConverter {
  const parseKey = valueParser(keyType, undefined, options.settings);
  const convertValue = jsonConverter(valueType, options);
  return (json) => {
    if (!isJsonObject(json)) return undefined;
    const keys = allFitting(Array.from(json.keys(), (key) => parseKey(key) ?? undefined));
    const values = allFitting(Array.from(json.values(), convertValue));
    return keys && values && { keys, values };
  };
}

function structConverter({ fields }: StructType, options: JsonReadOptions): JsonConverter {
  const converters = fields.map(({ dataType }) => jsonConverter(dataType, options));
  const names = new Set(fields.map(({ name }) => name));
  return (json) => {
    if (!isJsonObject(json)) return undefined;
    if (options.refusesUnknownKeys === true && [...json.keys()].some((key) => !names.has(key))) {
      return undefined;
    }
    return allFitting(fields.map(({ name }, index) => converters[index](json.get(name) ?? null)));
  };
}
