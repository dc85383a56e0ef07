import { QueryError } from "../../../runtime/errors.js";
import { JsonNumber } from "../../../runtime/scalars/formats/json-parse.js";
import { ARRAY, END_OF_TEXT, OBJECT } from "../../../runtime/scalars/formats/json-bytes.js";
import type { JsonReader, JsonScalar } from "../../../runtime/scalars/formats/json-reader.js";
import { parseLong } from "../../../runtime/scalars/numbers/parse.js";
import {
  ArrayType,
  BOOLEAN,
  type DataType,
  DecimalType,
  DOUBLE,
  LONG,
  MAX_DECIMAL_PRECISION,
  NULL,
  STRING,
  type StructField,
  StructType,
  TIMESTAMP,
} from "../../types/data-type.js";
import { defaultTimestampType } from "../../types/text/parse-type.js";
import { isNumeric, sameType } from "../../types/type-traits.js";
import { scalar } from "../../expressions/declaration.js";
import { ANY, optional } from "../../expressions/parameters.js";
import { fieldParser } from "./field-parsers.js";
import { readerFor } from "./json-decoder.js";
import { type FormatOptions, namedByInput, optionsAt } from "./options.js";
import { bindInference } from "./schemas.js";

const LONG_AS_DECIMAL = new DecimalType(20, 0);

function typeOfValue(reader: JsonReader, options: FormatOptions): DataType {
  const first = reader.peek();
  if (first === ARRAY) {
    let element: DataType = NULL;
    for (let more = reader.enter(); more; more = reader.advance(ARRAY)) {
      element = merged(element, typeOfValue(reader, options));
    }
    return new ArrayType(element);
  }
  if (first !== OBJECT) return typeOfScalar(reader.scalar(), options);
  const fields: StructField[] = [];
  for (let more = reader.enter(); more; more = reader.advance(OBJECT)) {
    fields.push({ name: reader.name(), dataType: typeOfValue(reader, options), nullable: true });
  }
  return sortedStruct(fields);
}

function sortedStruct(fields: readonly StructField[]): StructType {
  return new StructType(
    fields.toSorted((left, right) => Number(left.name > right.name) - Number(left.name < right.name)),
  );
}

function typeOfScalar(json: JsonScalar, options: FormatOptions): DataType {
  if (json === null || json === "") return NULL;
  if (typeof json === "string") return typeOfString(json, options);
  if (options.flag("primitivesAsString")) return STRING;
  if (!(json instanceof JsonNumber)) return BOOLEAN;
  if (json.isInteger && parseLong(json.text, false) !== null) return LONG;
  return (json.isInteger || options.flag("prefersDecimal") ? decimalTypeOf(json.text) : undefined) ?? DOUBLE;
}

function typeOfString(text: string, options: FormatOptions): DataType {
  const decimal = options.flag("prefersDecimal") ? decimalTypeOf(text.replaceAll(",", "")) : undefined;
  if (decimal !== undefined || !options.flag("inferTimestamp")) return decimal ?? STRING;
  const candidates = [defaultTimestampType(options.datetimes.settings), TIMESTAMP];
  return candidates.find((type) => fieldParser(type, options)(text) !== null) ?? STRING;
}

/** The narrowest DECIMAL that holds a number as it is written, if one does. */
export function decimalTypeOf(text: string): DecimalType | undefined {
  const match = /^[+-]?(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i.exec(text);
  if (match === null) return undefined;
  const [, whole, fraction, exponent = "0"] = match;
  const scale = fraction.length - Number(exponent);
  const precision = Math.max(1, scale, (whole + fraction).replace(/^0+/, "").length);
  return scale >= 0 && precision <= MAX_DECIMAL_PRECISION ? new DecimalType(precision, scale) : undefined;
}

function merged(left: DataType, right: DataType): DataType {
  if (left === NULL || sameType(left, right)) return right;
  if (right === NULL) return left;
  if (isNumeric(left) && isNumeric(right)) return mergedNumber(left, right);
  if (left.kind === "array" && right.kind === "array") {
    return new ArrayType(merged(left.elementType, right.elementType));
  }
  if (left.kind !== "struct" || right.kind !== "struct") return STRING;
  const fields = new Map(left.fields.map((field) => [field.name, field]));
  for (const field of right.fields) {
    fields.set(field.name, {
      ...field,
      dataType: merged(fields.get(field.name)?.dataType ?? NULL, field.dataType),
    });
  }
  return sortedStruct([...fields.values()]);
}

function mergedNumber(...types: readonly DataType[]): DataType {
  if (types.includes(DOUBLE)) return DOUBLE;
  const decimals = types.map((type) => (type.kind === "decimal" ? type : LONG_AS_DECIMAL));
  const scale = Math.max(...decimals.map((type) => type.scale));
  const precision = scale + Math.max(...decimals.map((type) => type.precision - type.scale));
  return precision > MAX_DECIMAL_PRECISION ? DOUBLE : new DecimalType(precision, scale);
}

/** Drops empty structs, and drops what held only nulls or makes it STRING. */
function settled(type: DataType, dropsNulls: boolean): DataType | undefined {
  if (type === NULL) return dropsNulls ? undefined : STRING;
  if (type.kind === "array") {
    const element = settled(type.elementType, dropsNulls);
    return element && new ArrayType(element);
  }
  if (type.kind !== "struct") return type;
  const fields = type.fields.flatMap((field) => {
    const dataType = field.name === "" ? undefined : settled(field.dataType, dropsNulls);
    return dataType === undefined ? [] : [{ ...field, dataType }];
  });
  return fields.length === 0 ? undefined : new StructType(fields);
}

function inferSchema(sample: string, options: FormatOptions): DataType {
  const type = readerFor(options).read(sample, (reader) =>
    reader.peek() === END_OF_TEXT ? NULL : typeOfValue(reader, options),
  );
  if (type === undefined) {
    throw new QueryError(
      "MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION",
      `The sample '${sample}' is not JSON.`,
    );
  }
  const schema = settled(type, options.flag("dropFieldIfAllNull"));
  if (schema !== undefined) return schema;
  const empty = new StructType([]);
  if (type.kind === "struct") return empty;
  return type.kind === "array" && type.elementType.kind === "struct" ? new ArrayType(empty) : STRING;
}

export const schemaOfJson = scalar({
  name: "schema_of_json",
  doc: "The type of a constant JSON sample, as DDL that `from_json` takes.",
  examples: [[`schema_of_json('{"ok": true, "at": [1, 2.5]}')`, "STRUCT<at: ARRAY<DOUBLE>, ok: BOOLEAN>"]],
  parameters: { json: ANY, options: optional(ANY) },
  coerce: optionsAt(1),
  format: namedByInput,
  bind: (call) => bindInference(call, inferSchema),
});
