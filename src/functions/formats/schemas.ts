/** Schemas as the JSON and CSV functions take and give them: in text. */
import { QueryError } from "../../../runtime/errors.js";
import {
  isJsonArray,
  isJsonObject,
  type JsonValue,
  parseJson,
} from "../../../runtime/scalars/formats/json-parse.js";
import type { CallSite, Implementation } from "../../expressions/declaration.js";
import {
  ArrayType,
  type DataType,
  MapType,
  STRING,
  type StructField,
  StructType,
} from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { parseDataType, parseSchemaOrType } from "../../types/text/parse-type.js";
import { containsType, typeSql } from "../../types/type-traits.js";
import { requireNonNullConstant, unexpectedType } from "../collections/checks.js";
import { deeplyNullable } from "../collections/common-types.js";
import { FormatOptions } from "./options.js";

/** The type that an argument spells, as DDL or in Spark's JSON form. Everything in it is nullable. */
export function schemaArgument(call: CallSite, index: number): DataType {
  const refusal = (): QueryError =>
    new QueryError(
      "INVALID_SCHEMA.NON_STRING_LITERAL",
      `The schema of \`${call.name}\` must be a constant string that is not NULL.`,
    );
  const text = call.requireConstant(index, refusal);
  if (typeof text !== "string") throw refusal();
  const json = parseJson(text);
  const isJsonForm = json !== undefined && (typeof json === "string" || isJsonObject(json));
  const type = isJsonForm ? typeOfJson(json, call.settings) : typeOfDdl(text, call.settings);
  if (containsType(type, (part) => part.kind === "string" && part.limit !== undefined)) {
    throw new QueryError(
      "UNSUPPORTED_CHAR_OR_VARCHAR_AS_STRING",
      `The schema ${typeSql(type)} of \`${call.name}\` must have STRING in place of CHAR and VARCHAR.`,
    );
  }
  return type;
}

function typeOfDdl(text: string, settings: Settings): DataType {
  try {
    return deeplyNullable(parseSchemaOrType(text, settings));
  } catch (error) {
    // Spark tries a bad list of columns again as one type, and reports that it is not one.
    const isUnknownType = error instanceof QueryError && error.errorClass === "UNSUPPORTED_DATATYPE";
    if (!isUnknownType || /^\s*\w+\s*([<(]|$)/.test(text)) throw error;
    throw new QueryError("PARSE_SYNTAX_ERROR", error.reason, { origin: error.origin });
  }
}

function typeOfJson(json: JsonValue | undefined, settings: Settings): DataType {
  if (typeof json === "string") return parseDataType(json, settings);
  const part = (name: string): DataType => typeOfJson(memberOf(json, name), settings);
  const kind = memberOf(json, "type");
  const fields = memberOf(json, "fields") ?? null;
  if (kind === "array") return new ArrayType(part("elementType"));
  if (kind === "map") return new MapType(part("keyType"), part("valueType"));
  if (kind !== "struct" || !isJsonArray(fields)) {
    throw invalidJsonSchema("a type that is not a name, an array, a map or a struct");
  }
  return new StructType(fields.map((field) => fieldOfJson(field, settings)));
}

function fieldOfJson(json: JsonValue, settings: Settings): StructField {
  const name = memberOf(json, "name");
  if (typeof name !== "string") throw invalidJsonSchema("a field without a name");
  return { name, dataType: typeOfJson(memberOf(json, "type"), settings), nullable: true };
}

function memberOf(json: JsonValue | undefined, name: string): JsonValue | undefined {
  return json !== undefined && isJsonObject(json) ? json.get(name) : undefined;
}

/** Spark reports that such a schema is not DDL either. */
function invalidJsonSchema(fault: string): QueryError {
  return new QueryError("PARSE_SYNTAX_ERROR", `The schema in JSON form has ${fault}.`);
}

/** Binds a function that gives the DDL of a constant sample. */
export function bindInference(
  call: CallSite,
  infer: (sample: string, options: FormatOptions) => DataType,
): Implementation {
  const options = new FormatOptions(call, 1);
  const sample = requireNonNullConstant(call, 0);
  if (typeof sample !== "string") throw unexpectedType(call.name, 0, "STRING", call.types[0]);
  const schema = typeSql(infer(sample, options));
  return { returns: STRING, evaluate: () => schema };
}

/** Code for more parts than this could make a stage too large for V8 to optimise. */
const MAX_INLINE_PARTS = 100;

export function isSmallEnoughToInline(schema: DataType): boolean {
  let parts = 0;
  return !containsType(schema, () => ++parts > MAX_INLINE_PARTS);
}
