import { encloseField, trimField } from "../../../runtime/scalars/formats/csv-record.js";
import { formatDecimalScientific } from "../../../runtime/scalars/numbers/decimal.js";
import type { ArrayValue, MapValue, NonNullValue, Value } from "../../../runtime/values.js";
import { type DataType, STRING } from "../../types/data-type.js";
import { childTypesOf, isNested, isTemporal, typeSql } from "../../types/type-traits.js";
import { textFormatter } from "../casts/to-text.js";
import { mismatch } from "../collections/checks.js";
import { scalar } from "../../expressions/declaration.js";
import { ANY, optional } from "../../expressions/parameters.js";
import { csvSyntaxOf } from "./csv-syntax.js";
import { temporalFormatter } from "./datetime-text.js";
import { FormatOptions, namedByInput, optionsAt } from "./options.js";

type Formatter = (value: NonNullValue) => string;

function formatterOf(type: DataType, options: FormatOptions): Formatter {
  if (isNested(type)) return nestedFormatter(type, options);
  if (isTemporal(type)) return temporalFormatter(type, options.datetimes);
  if (type.kind === "decimal") return (unscaled) => formatDecimalScientific(unscaled as bigint, type.scale);
  return textFormatter(type, options.datetimes.settings, "cast");
}

/** Like a cast to STRING, but a NULL is the `nullValue` after a space, or without that option nothing. */
function nestedFormatter(type: DataType, options: FormatOptions): Formatter {
  const nullValue = options.text("nullValue");
  const nullText = nullValue === undefined ? "" : ` ${nullValue}`;
  const formatters = childTypesOf(type).map((child) => formatterOf(child, options));
  const part = (child: number, value: Value, isFirst: boolean): string =>
    value === null ? nullText : (isFirst ? "" : " ") + formatters[child](value);
  if (type.kind === "array") {
    return (array) =>
      `[${(array as ArrayValue).map((value, index) => part(0, value, index === 0)).join(",")}]`;
  }
  if (type.kind === "struct") {
    return (struct) =>
      `{${(struct as ArrayValue).map((value, index) => part(index, value, index === 0)).join(",")}}`;
  }
  return (map) => {
    const { keys, values } = map as MapValue;
    const entries = keys.map(
      (key, index) => `${part(0, key, index === 0)} ->${part(1, values[index], false)}`,
    );
    return `{${entries.join(",")}}`;
  };
}

function recordWriter(
  types: readonly DataType[],
  options: FormatOptions,
): (row: ArrayValue) => string | null {
  const quoting = {
    ...csvSyntaxOf(options, "write"),
    quotesAll: options.flag("quoteAll"),
    escapesQuotes: options.flag("escapeQuotes", true),
    comment: options.character("comment", "#"),
  };
  const nullValue = options.text("nullValue") ?? "";
  const emptyValue = options.text("emptyValue") ?? '""';
  const formatters = types.map((type) => formatterOf(type, options));
  const writeStandIn = (option: string, isFirst: boolean): string => {
    const text = trimField(option, quoting);
    const isQuoted = text.length > 1 && text[0] === quoting.quote && text.at(-1) === quoting.quote;
    return isQuoted ? text : encloseField(text, isFirst, quoting);
  };
  const writeField = (value: Value, index: number): string => {
    if (value === null) return writeStandIn(nullValue, index === 0);
    const text = trimField(formatters[index](value), quoting);
    return text === "" ? writeStandIn(emptyValue, index === 0) : encloseField(text, index === 0, quoting);
  };
  return (row) => row.map(writeField).join(quoting.separator) || null;
}

export const toCsv = scalar({
  name: "to_csv",
  doc: "A STRUCT as one CSV record.",
  examples: [["to_csv(struct('Lee, Ann', NULL, 31))", `"Lee, Ann",,31`]],
  parameters: { value: ANY, options: optional(ANY) },
  coerce: optionsAt(1),
  format: namedByInput,
  bind(call) {
    const [type] = call.types;
    const options = new FormatOptions(call, 1);
    if (type.kind !== "struct") {
      throw mismatch("UNSUPPORTED_INPUT_TYPE", `\`${call.name}\` takes a STRUCT, not ${typeSql(type)}.`);
    }
    return { returns: STRING, nullable: true, evaluate: recordWriter(childTypesOf(type), options) };
  },
});
