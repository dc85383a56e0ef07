import {
  type DataType,
  type DayTimeField,
  DayTimeIntervalType,
  type TypeKind,
  type YearMonthField,
  YearMonthIntervalType,
} from "../../../types/data-type.js";
import { isNested } from "../../../types/type-traits.js";

/** Under this key Spark stores its schema as JSON. Only that tells an interval from a plain integer. */
export const SPARK_SCHEMA_KEY = "org.apache.spark.sql.parquet.row.metadata";

/** Part of that JSON, as a file gives it: it may be missing or have any shape. */
export type SparkHint =
  | string
  | undefined
  | {
      readonly fields?: readonly { readonly type?: SparkHint }[];
      readonly elementType?: SparkHint;
      readonly keyType?: SparkHint;
      readonly valueType?: SparkHint;
    };

export function parseHint(json: string | undefined): SparkHint {
  try {
    return JSON.parse(json ?? "") as SparkHint;
  } catch {
    return undefined;
  }
}

export function hintOfChild(hint: SparkHint, index: number): SparkHint {
  if (typeof hint !== "object" || hint === null) return undefined;
  return hint.fields?.[index]?.type ?? hint.elementType ?? [hint.keyType, hint.valueType][index];
}

export function intervalOfHint(
  hint: SparkHint,
  kind: "year_month_interval" | "day_time_interval",
): DataType | undefined {
  const field = kind === "year_month_interval" ? "(year|month)" : "(day|hour|minute|second)";
  const match =
    typeof hint === "string" ? new RegExp(`^interval ${field}(?: to ${field})?$`).exec(hint) : null;
  if (match === null) return undefined;
  const [, start, end = start] = match;
  return kind === "year_month_interval"
    ? new YearMonthIntervalType(start as YearMonthField, end as YearMonthField)
    : new DayTimeIntervalType(start as DayTimeField, end as DayTimeField);
}

const JSON_NAMES: Partial<Record<TypeKind, string>> = {
  byte: "byte",
  short: "short",
  int: "integer",
  long: "long",
  string: "string",
};

/** A type in Spark's JSON form. */
export function sparkJsonOf(type: DataType): unknown {
  if (!isNested(type)) return JSON_NAMES[type.kind] ?? type.simpleString();
  switch (type.kind) {
    case "struct":
      return {
        type: "struct",
        fields: type.fields.map(({ name, dataType }) => ({
          name,
          type: sparkJsonOf(dataType),
          nullable: true,
          metadata: {},
        })),
      };
    case "array":
      return { type: "array", elementType: sparkJsonOf(type.elementType), containsNull: true };
    case "map":
      return {
        type: "map",
        keyType: sparkJsonOf(type.keyType),
        valueType: sparkJsonOf(type.valueType),
        valueContainsNull: true,
      };
  }
}
