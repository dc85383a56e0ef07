/** Checks on what a program passes to the API, for callers that no type checker has seen. */
import { unexpectedArgument } from "../../runtime/argument-errors.js";
import { QueryError } from "../../runtime/errors.js";
import { splitName } from "../sql/parser.js";
import { type DataType, StructType } from "../types/data-type.js";
import type { Settings } from "../types/settings.js";
import { parseDataType, parseSchema } from "../types/text/parse-type.js";

export {
  describeValue,
  invalidArgument,
  requireChoice,
  unexpectedArgument,
} from "../../runtime/argument-errors.js";

export function requireString(role: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw unexpectedArgument(role, "a string", value);
}

export function requireCount(role: string, value: unknown): number {
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= 0) return value;
  throw unexpectedArgument(role, "a whole number that is not negative", value);
}

export function isPlainObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function entriesOf<Item>(record: Readonly<Record<string, Item>>): [string, Item][] {
  if (isPlainObject(record)) return Object.entries(record);
  throw unexpectedArgument("The argument", "an object with a key for each column", record);
}

/** A temporary view's name, which has one part and may be in backquotes. */
export function viewName(text: string): string {
  const parts = splitName(requireString("A view's name", text));
  if (parts.length === 1 && parts[0] !== "") return parts[0];
  throw new QueryError(
    "TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS",
    `A temporary view's name has one part, unlike \`${text}\`.`,
  );
}

export function dataTypeOf(type: DataType | string, settings: Settings): DataType {
  if (typeof type === "string") return parseDataType(type, settings);
  if (typeof type?.simpleString === "function") return type;
  throw unexpectedArgument("A type", 'a name such as "int", or a DataType', type);
}

export function schemaOf(schema: StructType | string, settings: Settings): StructType {
  if (typeof schema === "string") return parseSchema(schema, settings);
  if (schema instanceof StructType) return schema;
  throw unexpectedArgument("A schema", 'DDL such as "id INT", or a StructType', schema);
}
