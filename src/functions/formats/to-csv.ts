import { code, not, term } from "../../../codegen/code.js";
import { AS_VIEW, named, namedInParts, type Operand } from "../../../codegen/operand.js";
import { newView, toView } from "../../../codegen/strings.js";
import { type CsvQuoting, encloseField, trimField } from "../../../runtime/scalars/formats/csv-record.js";
import { SPACE } from "../../../runtime/scalars/formats/json-bytes.js";
import { formatDecimalScientific } from "../../../runtime/scalars/numbers/decimal.js";
import type { StringView } from "../../../runtime/scalars/strings/views/string-view.js";
import { decodeUtf8, encodeUtf8 } from "../../../runtime/utf8.js";
import type { ArrayValue, MapValue, NonNullValue, Value } from "../../../runtime/values.js";
import { type Implementation, type InlineSite, scalar } from "../../expressions/declaration.js";
import { ANY, optional } from "../../expressions/parameters.js";
import { type DataType, STRING, type StructType } from "../../types/data-type.js";
import { childTypesOf, isNested, isTemporal, typeSql } from "../../types/type-traits.js";
import { textFormatter } from "../casts/to-text.js";
import { mismatch } from "../collections/checks.js";
import { structFieldOf } from "../collections/elements.js";
import { csvSyntaxOf } from "./csv-syntax.js";
import { temporalFormatter } from "./datetime-text.js";
import { FormatOptions, namedByInput, optionsAt } from "./options.js";
import { isEverydayScalar, printScalar, timestampPrinters } from "./scalar-printing.js";
import { isSmallEnoughToInline } from "./schemas.js";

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

/** Spells the text of a field, or a NULL, with the quotes that it needs. */
type Encloser = (text: string | null, isFirst: boolean) => string;

function encloserFor(quoting: CsvQuoting, options: FormatOptions): Encloser {
  const nullValue = options.text("nullValue") ?? "";
  const emptyValue = options.text("emptyValue") ?? '""';
  const writeStandIn = (option: string, isFirst: boolean): string => {
    const text = trimField(option, quoting);
    const isQuoted = text.length > 1 && text[0] === quoting.quote && text.at(-1) === quoting.quote;
    return isQuoted ? text : encloseField(text, isFirst, quoting);
  };
  return (field, isFirst) => {
    if (field === null) return writeStandIn(nullValue, isFirst);
    const text = trimField(field, quoting);
    return text === "" ? writeStandIn(emptyValue, isFirst) : encloseField(text, isFirst, quoting);
  };
}

/** Makes a function that ends a field which has been written into a view from `start` on. Most need no change. */
function fieldEnder(
  quoting: CsvQuoting,
  enclose: Encloser,
): (record: StringView, start: number, isFirst: boolean) => void {
  const isSpecial = new Uint8Array(256).fill(Number(quoting.quotesAll));
  for (const byte of encodeUtf8(`\r\n${quoting.separator}${quoting.quote}${quoting.comment}`)) {
    isSpecial[byte] = 1;
  }
  return (record, start, isFirst) => {
    const { bytes, end } = record;
    let needsCare = Number(start === end || bytes[start] <= SPACE || bytes[end - 1] <= SPACE);
    for (let position = start; position < end; position++) needsCare |= isSpecial[bytes[position]];
    if (needsCare === 0) return;
    record.end = start;
    record.appendString(enclose(decodeUtf8(bytes, start, end), isFirst));
  };
}

function generateRecord(site: InlineSite, type: StructType, separator: string, enclose: Encloser): Operand {
  const { builder } = site;
  const struct = namedInParts(builder, "struct", site.operands[0]);
  const record = builder.constant("record", code`${newView(builder)}.clear()`);
  const emitText = (text: string): void => {
    if (text !== "") builder.emit(code`${record}.append(${newView(builder, text, "fixed")});`);
  };
  type.fields.forEach(({ dataType }, index) => {
    if (index > 0) emitText(separator);
    const field = named(builder, "field", structFieldOf(builder, struct, type, index));
    builder.when(field.isNull, () => emitText(enclose(null, index === 0)));
    builder.when(not(field.isNull), () => {
      const start = builder.constant("start", code`${record}.end`);
      const written =
        dataType.kind === "string"
          ? code`${record}.append(${toView(builder, field)})`
          : printScalar(site, record, field, dataType);
      builder.emit(code`${site.helper("endField")}(${written}, ${start}, ${index === 0});`);
    });
  });
  return { value: record, isNull: term`${record}.length === 0`, representation: AS_VIEW };
}

function bindRecord(type: StructType, options: FormatOptions): Implementation {
  const quoting = {
    ...csvSyntaxOf(options, "write"),
    quotesAll: options.flag("quoteAll"),
    escapesQuotes: options.flag("escapeQuotes", true),
    comment: options.character("comment", "#"),
  };
  const types = childTypesOf(type);
  const enclose = encloserFor(quoting, options);
  const formatters = types.map((each) => formatterOf(each, options));
  const writeField = (value: Value, index: number): string =>
    enclose(value === null ? null : formatters[index](value), index === 0);
  const evaluate = (row: ArrayValue): Value => row.map(writeField).join(quoting.separator) || null;
  const plain = { returns: STRING, nullable: true, evaluate };
  if (!types.every((each) => isEverydayScalar(each, options.datetimes)) || !isSmallEnoughToInline(type)) {
    return plain;
  }
  return {
    ...plain,
    loops: true,
    helpers: { endField: fieldEnder(quoting, enclose), ...timestampPrinters(type, options.datetimes) },
    generate: (site) => generateRecord(site, type, quoting.separator, enclose),
  };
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
    return bindRecord(type, options);
  },
});
