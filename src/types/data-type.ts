import type { ValueKind } from "../../runtime/values.js";
import { type Family, type KindIn, KINDS } from "./kinds.js";

/** A Spark SQL type. Test `kind` to tell them apart. */
export type DataType =
  | { [Kind in AtomicKind]: AtomicType<Kind> }[AtomicKind]
  | DecimalType
  | StringType
  | YearMonthIntervalType
  | DayTimeIntervalType
  | ArrayType
  | MapType
  | StructType;

export type TypeKind = DataType["kind"];

const ATOMIC_NAMES = {
  null: "void",
  boolean: "boolean",
  byte: "tinyint",
  short: "smallint",
  int: "int",
  long: "bigint",
  float: "float",
  double: "double",
  binary: "binary",
  date: "date",
  timestamp: "timestamp",
  timestamp_ntz: "timestamp_ntz",
  calendar_interval: "interval",
} as const;

export type AtomicKind = keyof typeof ATOMIC_NAMES;

/** A type without parameters. */
export class AtomicType<Kind extends AtomicKind = AtomicKind> {
  constructor(readonly kind: Kind) {}

  simpleString(): string {
    return ATOMIC_NAMES[this.kind];
  }
}

export function isAtomicKind(kind: string): kind is AtomicKind {
  return Object.hasOwn(ATOMIC_NAMES, kind);
}

const ATOMIC_TYPES = Object.fromEntries(
  Object.keys(ATOMIC_NAMES).map((kind) => [kind, new AtomicType(kind as AtomicKind)]),
) as { readonly [Kind in AtomicKind]: AtomicType<Kind> };

/** The one instance of each, so that `===` may compare them. */
export function atomicType<Kind extends AtomicKind>(kind: Kind): (typeof ATOMIC_TYPES)[Kind] {
  return ATOMIC_TYPES[kind];
}

export class DecimalType {
  readonly kind = "decimal";

  constructor(
    readonly precision: number,
    readonly scale: number,
  ) {}

  simpleString(): string {
    return `decimal(${this.precision},${this.scale})`;
  }
}

/** STRING; or CHAR(n) and VARCHAR(n), which only a table's columns have and which queries see as STRING. */
export class StringType {
  readonly kind = "string";

  constructor(
    readonly limit?: { readonly kind: "char" | "varchar"; readonly length: number },
    /** @internal Marks the STRING that a query sees in a CHAR column, with that column's length. */
    readonly paddedTo?: number,
  ) {}

  simpleString(): string {
    return this.limit === undefined ? "string" : `${this.limit.kind}(${this.limit.length})`;
  }
}

export type YearMonthField = "year" | "month";
export type DayTimeField = "day" | "hour" | "minute" | "second";

abstract class IntervalType<Field extends string> {
  constructor(
    readonly start: Field,
    readonly end: Field,
  ) {}

  simpleString(): string {
    return this.start === this.end ? `interval ${this.start}` : `interval ${this.start} to ${this.end}`;
  }
}

export class YearMonthIntervalType extends IntervalType<YearMonthField> {
  readonly kind = "year_month_interval";
}

export class DayTimeIntervalType extends IntervalType<DayTimeField> {
  readonly kind = "day_time_interval";
}

export class ArrayType {
  readonly kind = "array";

  constructor(
    readonly elementType: DataType,
    readonly containsNull = true,
  ) {}

  simpleString(): string {
    return `array<${this.elementType.simpleString()}>`;
  }
}

export class MapType {
  readonly kind = "map";

  constructor(
    readonly keyType: DataType,
    readonly valueType: DataType,
    readonly valueContainsNull = true,
  ) {}

  simpleString(): string {
    return `map<${this.keyType.simpleString()},${this.valueType.simpleString()}>`;
  }
}

export interface StructField {
  readonly name: string;
  readonly dataType: DataType;
  readonly nullable: boolean;
}

/** A STRUCT, and the schema of a DataFrame. */
export class StructType {
  readonly kind = "struct";

  constructor(readonly fields: readonly StructField[]) {}

  simpleString(): string {
    return `struct<${this.fields.map((field) => `${field.name}:${field.dataType.simpleString()}`).join(",")}>`;
  }

  /** The text that `printSchema()` prints. */
  treeString(): string {
    return ["root", ...childLines(this, " |"), ""].join("\n");
  }
}

const TREE_NAMES: Partial<Record<TypeKind, string>> = {
  byte: "byte",
  short: "short",
  int: "integer",
  long: "long",
  array: "array",
  map: "map",
  struct: "struct",
};

function childLines(type: DataType, prefix: string): string[] {
  const describe = (name: string, child: DataType, remark: string): string[] => [
    `${prefix}-- ${name}: ${TREE_NAMES[child.kind] ?? child.simpleString()}${remark}`,
    ...childLines(child, `${prefix}    |`),
  ];
  if (!isIn("nested", type)) return [];
  switch (type.kind) {
    case "struct":
      return type.fields.flatMap((field) =>
        describe(field.name, field.dataType, ` (nullable = ${field.nullable})`),
      );
    case "array":
      return describe("element", type.elementType, ` (containsNull = ${type.containsNull})`);
    case "map":
      return [
        ...describe("key", type.keyType, ""),
        ...describe("value", type.valueType, ` (valueContainsNull = ${type.valueContainsNull})`),
      ];
  }
}

export const NULL = atomicType("null");
export const BOOLEAN = atomicType("boolean");
export const BYTE = atomicType("byte");
export const SHORT = atomicType("short");
export const INT = atomicType("int");
export const LONG = atomicType("long");
export const FLOAT = atomicType("float");
export const DOUBLE = atomicType("double");
export const STRING = new StringType();
export const BINARY = atomicType("binary");
export const DATE = atomicType("date");
export const TIMESTAMP = atomicType("timestamp");
export const TIMESTAMP_NTZ = atomicType("timestamp_ntz");
export const CALENDAR_INTERVAL = atomicType("calendar_interval");
export const YEAR_MONTH_INTERVAL = new YearMonthIntervalType("year", "month");
export const DAY_TIME_INTERVAL = new DayTimeIntervalType("day", "second");

export const MAX_DECIMAL_PRECISION = 38;

export function valueKindOf(type: DataType): ValueKind {
  return KINDS[type.kind].values;
}

/** The types of some families. */
export type TypeIn<Wanted extends Family> = Extract<DataType, { kind: KindIn<Wanted> }>;

export function isIn<Wanted extends Family>(family: Wanted, type: DataType): type is TypeIn<Wanted> {
  return KINDS[type.kind].family === family;
}
