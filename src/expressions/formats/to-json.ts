import { escapeUnits, quoteJson } from "../../../runtime/formats/json-copy.js";
import { formatDecimalScientific } from "../../../runtime/numbers/decimal.js";
import { compareValues } from "../../../runtime/ordering.js";
import type { ArrayValue, MapValue, NonNullValue, Value } from "../../../runtime/values.js";
import { type DataType, type MapType, STRING, type StructType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { childTypesOf, isTemporal } from "../../types/type-traits.js";
import { textFormatter } from "../casts/to-text.js";
import { scalar } from "../declaration.js";
import { ANY, optional } from "../parameters.js";
import { requireJsonRoot } from "./from-json.js";
import { type JsonWriteOptions, jsonWriter } from "./json-writer.js";
import { FormatOptions, namedByInput } from "./options.js";

interface Layout extends JsonWriteOptions {
  readonly pretty: boolean;
  readonly sortsKeys: boolean;
}

type Writer = (value: Value) => string;
type Member = readonly [key: string, json: string];

/** `depth` counts the enclosing objects: arrays do not indent. */
function writerOf(type: DataType, layout: Layout, depth: number): Writer {
  const write = presentWriter(type, layout, depth);
  return (value) => (value === null ? "null" : write(value));
}

function presentWriter(type: DataType, layout: Layout, depth: number): (value: NonNullValue) => string {
  switch (type.kind) {
    case "string":
      return (text) => quoteJson(text as string);
    case "decimal":
      return (unscaled) => formatDecimalScientific(unscaled as bigint, type.scale);
    case "array": {
      const write = writerOf(type.elementType, layout, depth);
      return (array) => arrayText((array as ArrayValue).map(write), layout);
    }
    case "map":
      return mapWriter(type, layout, depth);
    case "struct":
      return structWriter(type, layout, depth);
    default:
      return jsonWriter(type, layout);
  }
}

function structWriter({ fields }: StructType, layout: Layout, depth: number): Writer {
  const writers = fields.map(({ dataType }) => writerOf(dataType, layout, depth + 1));
  return (struct) => {
    const members: Member[] = [];
    for (const [index, value] of (struct as ArrayValue).entries()) {
      if (value !== null || !layout.ignoreNullFields)
        members.push([fields[index].name, writers[index](value)]);
    }
    return objectText(members, layout, depth);
  };
}

function mapWriter({ keyType, valueType }: MapType, layout: Layout, depth: number): Writer {
  const formatKey = keyFormatter(keyType, layout.settings);
  const write = writerOf(valueType, layout, depth + 1);
  return (map) => {
    const { keys, values } = map as MapValue;
    return objectText(
      keys.map((key, index) => [formatKey(key), write(values[index])]),
      layout,
      depth,
    );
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

function arrayText(elements: readonly string[], { pretty }: Layout): string {
  return pretty ? `[${elements.map((element) => ` ${element}`).join(",")} ]` : `[${elements.join(",")}]`;
}

function objectText(members: Member[], { pretty, sortsKeys }: Layout, depth: number): string {
  if (sortsKeys) members.sort(([left], [right]) => compareValues(left, right));
  if (!pretty) return `{${members.map(([key, json]) => `${quoteJson(key)}:${json}`).join(",")}}`;
  const margin = `\n${"  ".repeat(depth)}`;
  const lines = members.map(([key, json]) => `${margin}  ${quoteJson(key)} : ${json}`);
  return lines.length === 0 ? "{ }" : `{${lines.join(",")}${margin}}`;
}

export const toJson = scalar({
  name: "to_json",
  doc: "A STRUCT, an ARRAY or a MAP as JSON. NULL fields are left out, unless the option `ignoreNullFields` is false.",
  examples: [["to_json(named_struct('price', 9.50, 'note', NULL))", `{"price":9.50}`]],
  parameters: { value: ANY, options: optional(ANY) },
  format: namedByInput,
  bind(call) {
    const [type] = call.types;
    const options = new FormatOptions(call, 1);
    if (type.kind !== "null") requireJsonRoot(type, call.name);
    const ignoresByDefault =
      options.setting("spark.sql.jsonGenerator.ignoreNullFields")?.toLowerCase() !== "false";
    const layout = {
      ...options.datetimes,
      ignoreNullFields: options.flag("ignoreNullFields", ignoresByDefault),
      pretty: options.flag("pretty"),
      sortsKeys: options.flag("sortKeys"),
    };
    const write = writerOf(type, layout, 0);
    const escapesNonAscii = options.flag("writeNonAsciiCharacterAsCodePoint");
    const evaluate = escapesNonAscii
      ? (value: Value) => escapeUnits(write(value), /[\u0080-\uffff]/g)
      : write;
    return { returns: STRING, nullable: true, evaluate };
  },
});
