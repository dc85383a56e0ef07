/** Types and schemas as SQL spells them. */
import { unsupported } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";
import {
  ArrayType,
  atomicType,
  CALENDAR_INTERVAL,
  type DataType,
  type DayTimeField,
  DayTimeIntervalType,
  DecimalType,
  isAtomicKind,
  MapType,
  MAX_DECIMAL_PRECISION,
  STRING,
  StringType,
  type StructField,
  StructType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  type TypeIn,
  type TypeKind,
  YearMonthIntervalType,
} from "../data-type.js";
import type { Settings } from "../settings.js";
import { TokenStream } from "./token-stream.js";

const SPELLINGS: Readonly<Record<TypeKind, readonly string[]>> = {
  null: ["VOID"],
  boolean: ["BOOLEAN"],
  byte: ["TINYINT", "BYTE"],
  short: ["SMALLINT", "SHORT"],
  int: ["INT", "INTEGER"],
  long: ["BIGINT", "LONG"],
  float: ["FLOAT", "REAL"],
  double: ["DOUBLE"],
  decimal: ["DECIMAL", "DEC", "NUMERIC"],
  string: ["STRING", "CHAR", "CHARACTER", "VARCHAR"],
  binary: ["BINARY"],
  date: ["DATE"],
  timestamp: ["TIMESTAMP", "TIMESTAMP_LTZ"],
  timestamp_ntz: ["TIMESTAMP_NTZ"],
  // The fields after INTERVAL tell which kind it is.
  calendar_interval: ["INTERVAL"],
  year_month_interval: [],
  day_time_interval: [],
  array: ["ARRAY"],
  map: ["MAP"],
  struct: ["STRUCT"],
};

const KINDS_BY_NAME = new Map(
  Object.entries(SPELLINGS).flatMap(([kind, names]) => names.map((name) => [name, kind as TypeKind])),
);

const UNBUILT_TYPES = new Set(["VARIANT", "TIME", "GEOMETRY", "GEOGRAPHY"]);
const DAY_TIME_FIELDS = ["DAY", "HOUR", "MINUTE", "SECOND"];
const DEFAULT_DECIMAL_PRECISION = 10;

export function parseDataType(text: string, settings?: Settings): DataType {
  const tokens = new TokenStream(text);
  const type = readDataType(tokens, settings);
  tokens.expectEnd();
  return type;
}

/** `a INT, b STRING`, or `struct<a: int, b: string>`. */
export function parseSchema(text: string, settings?: Settings): StructType {
  const tokens = new TokenStream(text);
  const type = readTypeOrColumns(tokens, settings);
  if (type.kind === "struct") return type;
  throw tokens.error("PARSE_SYNTAX_ERROR", `Expected a list of columns, but found the type ${text}.`, 0);
}

/** A list of columns, or any type: what `from_json` takes. */
export function parseSchemaOrType(text: string, settings?: Settings): DataType {
  return readTypeOrColumns(new TokenStream(text), settings);
}

function readTypeOrColumns(tokens: TokenStream, settings: Settings | undefined): DataType {
  const isInterval =
    tokens.at("INTERVAL") && ["YEAR", "MONTH", ...DAY_TIME_FIELDS].includes(tokens.peek(1).key);
  const isColumnList = tokens.atName(1) && !isInterval;
  const type = isColumnList
    ? new StructType(tokens.list(() => readField(tokens, settings)))
    : readDataType(tokens, settings);
  tokens.expectEnd();
  return type;
}

/** The type that a bare TIMESTAMP means. */
export function defaultTimestampType(settings: Settings | undefined): TypeIn<"timestamp"> {
  const configured = settings?.entries.get("spark.sql.timestampType");
  return configured?.toUpperCase() === "TIMESTAMP_NTZ" ? TIMESTAMP_NTZ : TIMESTAMP;
}

export function readDataType(tokens: TokenStream, settings?: Settings): DataType {
  const start = tokens.position;
  if (!tokens.atName()) throw tokens.unexpected("a type");
  const name = tokens.next().text.toUpperCase();
  const kind = KINDS_BY_NAME.get(name);
  if (kind === "array" || kind === "map" || kind === "struct") {
    if (tokens.at("<") || tokens.at("<>")) return tokens.nested(() => readNestedType(tokens, name, settings));
    const reason = `${name} needs its contents in angle brackets, as in ARRAY<INT>.`;
    throw tokens.error(`INCOMPLETE_TYPE_DEFINITION.${name}`, reason, start);
  }
  if (kind === "calendar_interval") return readIntervalType(tokens, start);
  if (name === "TIMESTAMP" && tokens.accept("WITHOUT", "TIME", "ZONE")) return TIMESTAMP_NTZ;
  if (UNBUILT_TYPES.has(name)) throw unsupported(`The type ${name}`, tokens.originFrom(start));

  const sizes = tokens.at("(") ? tokens.parenthesizedList(() => tokens.integer()) : [];
  if (tokens.accept("COLLATE")) throw unsupported("COLLATE", tokens.originFrom(start));
  if (kind === "decimal" && sizes.length <= 2) return decimalType(tokens, sizes, start);
  if (name === "STRING" && sizes.length === 0) return STRING;
  if (kind === "string" && name !== "STRING" && sizes.length <= 1) {
    if (sizes.length === 0) {
      throw tokens.error("DATATYPE_MISSING_SIZE", `${name} needs a length, as in ${name}(10).`, start);
    }
    return new StringType({ kind: name === "VARCHAR" ? "varchar" : "char", length: sizes[0] });
  }
  if (kind !== undefined && isAtomicKind(kind) && sizes.length === 0) {
    return name === "TIMESTAMP" ? defaultTimestampType(settings) : atomicType(kind);
  }
  const reason = `There is no type ${tokens.textFrom(start)}.${suggestion(name, KINDS_BY_NAME.keys())}`;
  throw tokens.error("UNSUPPORTED_DATATYPE", reason, start);
}

function decimalType(tokens: TokenStream, sizes: readonly number[], start: number): DecimalType {
  const [precision = DEFAULT_DECIMAL_PRECISION, scale = 0] = sizes;
  if (scale > precision) {
    const reason = `A DECIMAL's scale, ${scale}, cannot exceed its precision, ${precision}.`;
    throw tokens.error("INVALID_DECIMAL_SCALE", reason, start);
  }
  if (precision > MAX_DECIMAL_PRECISION) {
    const reason = `A DECIMAL holds at most ${MAX_DECIMAL_PRECISION} digits, not ${precision}.`;
    throw tokens.error("DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION", reason, start);
  }
  return new DecimalType(precision, scale);
}

function readNestedType(tokens: TokenStream, name: string, settings: Settings | undefined): DataType {
  if (name === "STRUCT" && (tokens.accept("<>") || tokens.accept("<", ">"))) return new StructType([]);
  tokens.expect("<");
  let type: DataType;
  if (name === "STRUCT") {
    type = new StructType(tokens.list(() => readField(tokens, settings, true)));
  } else if (name === "ARRAY") {
    type = new ArrayType(readDataType(tokens, settings));
  } else {
    const keyType = readDataType(tokens, settings);
    tokens.expect(",");
    type = new MapType(keyType, readDataType(tokens, settings));
  }
  tokens.expect(">");
  return type;
}

function readField(tokens: TokenStream, settings: Settings | undefined, allowsColon = false): StructField {
  const name = tokens.name();
  if (allowsColon) tokens.accept(":");
  const dataType = readDataType(tokens, settings);
  const nullable = !tokens.accept("NOT", "NULL");
  if (tokens.accept("COMMENT")) tokens.string();
  return { name, dataType, nullable };
}

function readIntervalType(tokens: TokenStream, start: number): DataType {
  const first = tokens.acceptAny("YEAR", "MONTH", ...DAY_TIME_FIELDS);
  if (first === undefined) return CALENDAR_INTERVAL;
  const fields = DAY_TIME_FIELDS.includes(first) ? DAY_TIME_FIELDS : ["YEAR", "MONTH"];
  const hasRange = tokens.accept("TO");
  const last = hasRange ? tokens.expectAny(...fields.slice(1)) : first;
  if (hasRange && fields.indexOf(last) <= fields.indexOf(first)) {
    throw tokens.error("UNSUPPORTED_DATATYPE", `There is no interval from ${first} to ${last}.`, start);
  }
  if (fields === DAY_TIME_FIELDS) {
    return new DayTimeIntervalType(first.toLowerCase() as DayTimeField, last.toLowerCase() as DayTimeField);
  }
  return new YearMonthIntervalType(first === "YEAR" ? "year" : "month", last === "YEAR" ? "year" : "month");
}
