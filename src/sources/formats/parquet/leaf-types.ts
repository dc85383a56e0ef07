import type { LogicalType, SchemaElement } from "hyparquet";
import {
  BINARY,
  BOOLEAN,
  BYTE,
  CALENDAR_INTERVAL,
  type DataType,
  DATE,
  DecimalType,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  MAX_DECIMAL_PRECISION,
  NULL,
  SHORT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from "../../../types/data-type.js";
import { intervalOfHint, type SparkHint } from "./spark-metadata.js";

/** The SQL type of a leaf, and how its stored values turn into that type's. */
export interface Interpretation {
  readonly type: DataType;
  readonly meaning:
    | "boolean"
    | "signed"
    | "unsigned"
    | "float"
    | "bigEndian"
    | "millis"
    | "nanos"
    | "julian"
    | "interval"
    | "text"
    | "bytes"
    | "null";
  readonly isUuid?: boolean;
  /** A type that we lack. The file's other columns can still be read. */
  readonly unsupportedType?: string;
}

type Annotation = LogicalType | { readonly type: "NONE" };

/** The logical type, or the one that the older converted type stands for. */
function annotationOf(element: SchemaElement): Annotation {
  const { logical_type: logical, converted_type: converted } = element;
  if (logical?.type !== undefined) return logical;
  if (converted === undefined) return { type: "NONE" };
  const [family, variant] = converted.split("_");
  switch (family) {
    case "UTF8":
      return { type: "STRING" };
    case "DECIMAL":
      return { type: "DECIMAL", precision: element.precision ?? 0, scale: element.scale ?? 0 };
    case "INT":
    case "UINT":
      return { type: "INTEGER", bitWidth: Number(variant), isSigned: family === "INT" };
    default:
      return { type: family, unit: variant, isAdjustedToUTC: true } as LogicalType;
  }
}

export function interpret(element: SchemaElement, hint: SparkHint, binaryAsString: boolean): Interpretation {
  const annotation = annotationOf(element);
  const known = annotation.type === "NULL" ? as(NULL, "null") : byPhysicalType(element, annotation, hint);
  if (known === undefined) {
    const name =
      annotation.type === "DECIMAL"
        ? `DECIMAL(${annotation.precision},${annotation.scale})`
        : annotation.type;
    return { ...as(BINARY, "bytes"), unsupportedType: `${name} (${element.type})` };
  }
  return binaryAsString && known.meaning === "bytes" ? as(STRING, "text") : known;
}

function as(type: DataType, meaning: Interpretation["meaning"]): Interpretation {
  return { type, meaning };
}

function byPhysicalType(
  element: SchemaElement,
  annotation: Annotation,
  hint: SparkHint,
): Interpretation | undefined {
  switch (element.type) {
    case "BOOLEAN":
      return as(BOOLEAN, "boolean");
    case "FLOAT":
      return as(FLOAT, "float");
    case "DOUBLE":
      return as(DOUBLE, "float");
    case "INT96":
      return as(TIMESTAMP, "julian");
    case "INT32":
      return ofInt32(annotation, intervalOfHint(hint, "year_month_interval") ?? INT);
    case "INT64":
      return ofInt64(annotation, intervalOfHint(hint, "day_time_interval") ?? LONG);
    default:
      return ofBytes(annotation, element.type === "BYTE_ARRAY" ? undefined : element.type_length);
  }
}

function ofInt32(annotation: Annotation, plainType: DataType): Interpretation | undefined {
  if (annotation.type === "NONE") return as(plainType, "signed");
  if (annotation.type === "DATE") return as(DATE, "signed");
  if (annotation.type !== "INTEGER") return ofDecimal(annotation, "signed");
  // An unsigned integer takes the next wider type, as in Spark.
  const bits = annotation.isSigned ? annotation.bitWidth : 2 * annotation.bitWidth;
  if (bits > 32) return as(LONG, annotation.isSigned ? "signed" : "unsigned");
  return as(bits === 8 ? BYTE : bits === 16 ? SHORT : plainType, "signed");
}

function ofInt64(annotation: Annotation, plainType: DataType): Interpretation | undefined {
  switch (annotation.type) {
    case "NONE":
      return as(plainType, "signed");
    case "INTEGER":
      return annotation.isSigned ? as(plainType, "signed") : as(new DecimalType(20, 0), "unsigned");
    case "TIMESTAMP": {
      const meanings = { MILLIS: "millis", MICROS: "signed", NANOS: "nanos" } as const;
      return as(annotation.isAdjustedToUTC ? TIMESTAMP : TIMESTAMP_NTZ, meanings[annotation.unit]);
    }
    default:
      return ofDecimal(annotation, "signed");
  }
}

function ofBytes(annotation: Annotation, length: number | undefined): Interpretation | undefined {
  switch (annotation.type) {
    case "STRING":
    case "ENUM":
    case "JSON":
      return as(STRING, "text");
    case "UUID":
      return length === 16 ? { ...as(STRING, "text"), isUuid: true } : undefined;
    case "FLOAT16":
      return length === 2 ? as(FLOAT, "float") : undefined;
    case "INTERVAL":
      return length === 12 ? as(CALENDAR_INTERVAL, "interval") : undefined;
    case "DECIMAL":
      return ofDecimal(annotation, "bigEndian");
    default:
      return as(BINARY, "bytes");
  }
}

function ofDecimal(annotation: Annotation, meaning: "signed" | "bigEndian"): Interpretation | undefined {
  if (annotation.type !== "DECIMAL") return undefined;
  const { precision, scale } = annotation;
  const isValid =
    [precision, scale].every(Number.isInteger) &&
    scale >= 0 &&
    Math.max(1, scale) <= precision &&
    precision <= MAX_DECIMAL_PRECISION;
  return isValid ? as(new DecimalType(precision, scale), meaning) : undefined;
}
