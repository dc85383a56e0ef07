import { QueryError } from "../../../runtime/errors.js";
import { splitRecord } from "../../../runtime/scalars/formats/csv-record.js";
import { encodeUtf8 } from "../../../runtime/utf8.js";
import type { ArrayValue, Value } from "../../../runtime/values.js";
import { scalar } from "../../expressions/declaration.js";
import { ANY, exactly, optional } from "../../expressions/parameters.js";
import {
  BOOLEAN,
  type DataType,
  DATE,
  DOUBLE,
  INT,
  LONG,
  STRING,
  StructType,
  TIMESTAMP,
} from "../../types/data-type.js";
import { defaultTimestampType } from "../../types/text/parse-type.js";
import { childTypesOf, isFloating, isIntegral, isNested, typeSql } from "../../types/type-traits.js";
import { csvLoading } from "./csv-loading.js";
import { csvSyntaxOf } from "./csv-syntax.js";
import { fieldParser, type FieldParser } from "./field-parsers.js";
import { RecordPolicy } from "./malformed.js";
import { FormatOptions, namedByInput, optionsAt } from "./options.js";
import { decimalTypeOf } from "./schema-of-json.js";
import { bindInference, schemaArgument } from "./schemas.js";

const INTEGER = /^[+-]?\d+$/;
const TRUTH = /^(true|false)$/i;
const FLOATING = /^\s*[+-]?(NaN|Infinity|[\d.].*)\s*$/;

/** Splits a record into the texts of its fields, with null for each that stands for NULL. */
function splitterFor(options: FormatOptions): (record: string) => (string | null)[] {
  const syntax = csvSyntaxOf(options, "read");
  const nullValue = options.text("nullValue") ?? "";
  const emptyValue = options.text("emptyValue") ?? "";
  const comment = options.character("comment", "");
  const textOf = (field: string | null): string | null => {
    const text = field === "" ? emptyValue : field;
    return text === nullValue ? null : text;
  };
  return (record) => (record === "" || record[0] === comment ? [] : splitRecord(record, syntax).map(textOf));
}

/** Stricter than a cast: an integer or a boolean may have no blanks around it. */
function csvFieldParser(type: DataType, options: FormatOptions): FieldParser {
  if (isNested(type)) throw new QueryError("UNSUPPORTED_DATATYPE", `A CSV field cannot be ${typeSql(type)}.`);
  if (type.kind === "string") return (text) => text;
  if (type.kind === "binary") return encodeUtf8;
  if (type.kind === "null") return () => null;
  const parse = fieldParser(type, options);
  const only =
    (spelling: RegExp): FieldParser =>
    (text) =>
      spelling.test(text) ? parse(text) : null;
  if (isIntegral(type)) return only(INTEGER);
  if (type.kind === "boolean") return only(TRUTH);
  if (!isFloating(type)) return parse;
  const words = new Map([
    [options.text("nanValue") ?? "NaN", NaN],
    [options.text("positiveInf") ?? "Inf", Infinity],
    [options.text("negativeInf") ?? "-Inf", -Infinity],
  ]);
  const parseNumber = only(FLOATING);
  return (text) => words.get(text) ?? parseNumber(text);
}

export const fromCsv = scalar({
  name: "from_csv",
  doc: "Parses one CSV record as the STRUCT that `schema` spells. What does not fit becomes NULL, unless the option `mode` is FAILFAST.",
  examples: [
    [
      "from_csv('tea;2.40', 'item STRING, price DECIMAL(4,2)', map('sep', ';'))",
      `{"item":"tea","price":2.40}`,
    ],
  ],
  parameters: { csv: exactly(STRING), schema: ANY, options: optional(ANY) },
  coerce: optionsAt(2),
  format: namedByInput,
  bind(call) {
    const schema = schemaArgument(call, 1);
    if (schema.kind !== "struct") {
      throw new QueryError(
        "INVALID_SCHEMA.NON_STRUCT_TYPE",
        `The schema of \`${call.name}\` must be a STRUCT, not ${typeSql(schema)}.`,
      );
    }
    const options = new FormatOptions(call, 2);
    const policy = new RecordPolicy(call.name, schema, options);
    const split = splitterFor(options);
    const parsers = childTypesOf(policy.dataType).map((type) => csvFieldParser(type, options));
    return {
      returns: schema,
      ...(policy.dataType === schema && csvLoading(schema, options)),
      evaluate(csv: string) {
        const texts = split(csv);
        let fits = texts.length === parsers.length;
        const row = parsers.map((parse, index): Value => {
          const text = texts[index] ?? null;
          const value = text === null ? null : parse(text);
          if (text !== null && value === null) fits = false;
          return value;
        });
        return (fits ? policy.sound(row) : policy.malformed(csv, row)) as ArrayValue;
      },
    };
  },
});

function typeOfField(text: string, options: FormatOptions): DataType {
  const fits = (type: DataType): boolean => csvFieldParser(type, options)(text) !== null;
  if (INTEGER.test(text)) return [INT, LONG].find(fits) ?? decimalTypeOf(text) ?? DOUBLE;
  const { dateFormat, settings } = options.datetimes;
  const mayBeDate =
    options.flag("preferDate", true) && (dateFormat !== undefined || /^\d{4}-\d\d-\d\d$/.test(text));
  return (
    [DOUBLE, ...(mayBeDate ? [DATE] : []), defaultTimestampType(settings), TIMESTAMP, BOOLEAN].find(fits) ??
    STRING
  );
}

function inferSchema(sample: string, options: FormatOptions): DataType {
  const types = splitterFor(options)(sample).map((text) =>
    text === null ? STRING : typeOfField(text, options),
  );
  return new StructType(types.map((dataType, index) => ({ name: `_c${index}`, dataType, nullable: true })));
}

export const schemaOfCsv = scalar({
  name: "schema_of_csv",
  doc: "The type of a constant CSV record, as DDL that `from_csv` takes.",
  examples: [["schema_of_csv('2.5,true')", "STRUCT<_c0: DOUBLE, _c1: BOOLEAN>"]],
  parameters: { csv: ANY, options: optional(ANY) },
  coerce: optionsAt(1),
  format: namedByInput,
  bind: (call) => bindInference(call, inferSchema),
});
