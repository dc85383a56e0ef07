import type { ArrayValue, NonNullValue, Value } from "../../../../runtime/values.js";
import { textFormatter } from "../../../functions/casts/to-text.js";
import { temporalFormatter } from "../../../functions/formats/datetime-text.js";
import type { DataType } from "../../../types/data-type.js";
import { isNested, isTemporal } from "../../../types/type-traits.js";
import { invalidOption, type Options } from "../../files/options.js";
import { datetimeOptionsOf } from "../text/plan.js";
import { LINE_OPTION_NAMES, lineFiles } from "../text/write-lines.js";
import { type FileKind, refuseColumns, type WriteFormat, type WriteRequest } from "../../files/writer.js";
import { characterOption, DIALECT_OPTION_NAMES, separatorOption, usualSeparator } from "./dialect.js";

export const CSV_WRITER: WriteFormat = {
  optionNames: [...LINE_OPTION_NAMES, ...DIALECT_OPTION_NAMES, "quoteAll", "escapeFormulas"],
  prepare,
};

/** What a spreadsheet takes for the start of a formula. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@])/;

function prepare(request: WriteRequest): Promise<FileKind> {
  const { schema, options, settings, path } = request;
  refuseColumns(schema, "CSV", (type) => isNested(type) || type.kind === "binary");
  const separator = separatorOption(options) ?? usualSeparator(path);
  const nullValue = options.text("nullValue") ?? "";
  const enclose = encloser(options, separator);
  const clean = cleaner(options);
  const datetimeOptions = { ...datetimeOptionsOf(options, settings), keepsMicros: true };

  const formatterOf = (type: DataType): ((value: NonNullValue) => string) => {
    if (type.kind === "string") return (text) => clean(text as string);
    return isTemporal(type)
      ? temporalFormatter(type, datetimeOptions)
      : textFormatter(type, settings, "show");
  };
  const formatters = schema.fields.map(({ dataType }) => formatterOf(dataType));
  const formatField = (value: Value, index: number): string =>
    value === null ? nullValue : enclose(formatters[index](value));
  const names = schema.fields.map(({ name }) => enclose(clean(name)));
  const header = options.boolean("header") === false ? undefined : names.join(separator);
  return lineFiles(request, ".csv", header, (row: ArrayValue) => row.map(formatField).join(separator));
}

function cleaner(options: Options): (text: string) => string {
  const trimsStart = options.boolean("ignoreLeadingWhiteSpace") === true;
  const trimsEnd = options.boolean("ignoreTrailingWhiteSpace") === true;
  const escapesFormulas = options.boolean("escapeFormulas") === true;
  return (text) => {
    const started = trimsStart ? text.trimStart() : text;
    const trimmed = trimsEnd ? started.trimEnd() : started;
    return escapesFormulas && FORMULA.test(trimmed) ? `'${trimmed}` : trimmed;
  };
}

/** Quotes a field that a reader could otherwise split, trim or take for NULL. */
function encloser(options: Options, separator: string): (text: string) => string {
  const quote = characterOption(options, "quote") ?? '"';
  const escape = characterOption(options, "escape") || quote;
  const quotesAll = options.boolean("quoteAll") === true;
  return (text) => {
    const isPlain =
      !quotesAll &&
      !/^$|^\s|\s$|[\r\n]/.test(text) &&
      !text.includes(separator[0]) &&
      !(quote !== "" && text.includes(quote));
    if (isPlain) return text;
    if (quote === "") return unquotable(text, separator);
    const escaped = escape === quote ? text : text.replaceAll(escape, () => escape + escape);
    return quote + escaped.replaceAll(quote, () => escape + quote) + quote;
  };
}

function unquotable(text: string, separator: string): string {
  if (!/[\r\n]/.test(text) && !text.includes(separator)) return text;
  throw invalidOption("quote", "", `a character, since the value ${JSON.stringify(text)} needs quotes`);
}
