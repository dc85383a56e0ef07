/** Typed values as JSON text, by Spark's rules. */
import { binaryToJson } from "../../../runtime/formats/json-binary.js";
import type { ArrayValue, MapValue, NonNullValue, Value } from "../../../runtime/values.js";
import type { DataType, StructType } from "../../types/data-type.js";
import { isFloating, isTemporal } from "../../types/type-traits.js";
import { textFormatter } from "../casts/to-text.js";
import { type DatetimeOptions, temporalFormatter } from "./datetime-text.js";

export interface JsonWriteOptions extends DatetimeOptions {
  /** Leaves the NULL fields of a struct out. */
  readonly ignoreNullFields: boolean;
}

type Writer = (value: NonNullValue) => string;

export function jsonWriter(type: DataType, options: JsonWriteOptions): (value: Value) => string {
  const write = presentWriter(type, options);
  return (value) => (value === null ? "null" : write(value));
}

function presentWriter(type: DataType, options: JsonWriteOptions): Writer {
  switch (type.kind) {
    case "string":
      return (text) => JSON.stringify(text);
    case "binary":
      return (bytes) => `"${binaryToJson(bytes as Uint8Array)}"`;
    case "array": {
      const element = jsonWriter(type.elementType, options);
      return (array) => `[${(array as ArrayValue).map(element).join(",")}]`;
    }
    case "map": {
      const formatKey = textFormatter(type.keyType, options.settings, "show");
      const writeValue = jsonWriter(type.valueType, options);
      return (map) => {
        const { keys, values } = map as MapValue;
        const members = keys.map(
          (key, index) => `${JSON.stringify(formatKey(key as NonNullValue))}:${writeValue(values[index])}`,
        );
        return `{${members.join(",")}}`;
      };
    }
    case "struct":
      return structWriter(type, options);
    default:
      return scalarWriter(type, options);
  }
}

function scalarWriter(type: DataType, options: JsonWriteOptions): Writer {
  if (isTemporal(type)) {
    const format = temporalFormatter(type, options);
    return (value) => JSON.stringify(format(value));
  }
  const format = textFormatter(type, options.settings, "show");
  return isFloating(type)
    ? (value) => (Number.isFinite(value) ? format(value) : `"${format(value)}"`)
    : format;
}

function structWriter({ fields }: StructType, options: JsonWriteOptions): Writer {
  const labels = fields.map(({ name }) => `${JSON.stringify(name)}:`);
  const writers = fields.map(({ dataType }) => jsonWriter(dataType, options));
  return (struct) => {
    let members = "";
    for (const [index, value] of (struct as ArrayValue).entries()) {
      if (value === null && options.ignoreNullFields) continue;
      members += (members === "" ? "" : ",") + labels[index] + writers[index](value);
    }
    return `{${members}}`;
  };
}
