import { internalError } from "../../../../../runtime/errors.js";
import type { DataType, DecimalType, StructType } from "../../../../types/data-type.js";
import { isNested, type LeafType } from "../../../../types/type-traits.js";
import { binary, bool, type Fields, i32, i8, struct, type Thrift } from "./thrift.js";

export const PHYSICAL_TYPES = {
  BOOLEAN: 0,
  INT32: 1,
  INT64: 2,
  FLOAT: 4,
  DOUBLE: 5,
  BYTE_ARRAY: 6,
  FIXED_LEN_BYTE_ARRAY: 7,
} as const;

/** How the values of a type are stored. */
export interface LeafStorage {
  readonly physical: keyof typeof PHYSICAL_TYPES;
  /** Of a FIXED_LEN_BYTE_ARRAY. */
  readonly byteLength?: number;
  readonly isText?: boolean;
}

/** A column of the file. Plain data. */
export interface LeafColumn extends LeafStorage {
  readonly path: readonly string[];
  readonly maxDefinition: number;
  readonly maxRepetition: number;
}

const REQUIRED = 0;
const OPTIONAL = 1;
const REPEATED = 2;

const CONVERTED_TYPES = {
  UTF8: 0,
  MAP: 1,
  LIST: 3,
  DECIMAL: 5,
  DATE: 6,
  TIMESTAMP_MICROS: 10,
  INT_8: 15,
  INT_16: 16,
} as const;

const LOGICAL_TYPES = {
  STRING: 1,
  MAP: 2,
  LIST: 3,
  DECIMAL: 5,
  DATE: 6,
  TIMESTAMP: 8,
  INTEGER: 10,
  UNKNOWN: 11,
} as const;

type Place = Pick<LeafColumn, "path" | "maxDefinition" | "maxRepetition">;

/** The schema of a file, depth first. Everything but a map's key may be NULL. */
export class FileSchema {
  readonly elements: Thrift[] = [];
  readonly leaves: LeafColumn[] = [];

  constructor({ fields }: StructType) {
    this.elements.push(struct({ 4: binary("spark_schema"), 5: i32(fields.length) }));
    const root = { path: [], maxDefinition: 0, maxRepetition: 0 };
    for (const { name, dataType } of fields) this.addField(root, name, OPTIONAL, dataType);
  }

  private addField(parent: Place, name: string, repetition: number, type: DataType): void {
    if (!isNested(type)) {
      const { annotation, ...storage } = storageOf(type);
      const { physical, byteLength } = storage;
      const length = byteLength === undefined ? undefined : i32(byteLength);
      const fields = { ...annotation, 1: i32(PHYSICAL_TYPES[physical]), 2: length };
      this.leaves.push({ ...storage, ...this.addElement(parent, name, repetition, fields) });
    } else if (type.kind === "struct") {
      const group = this.addElement(parent, name, repetition, childCount(type.fields.length));
      for (const field of type.fields) this.addField(group, field.name, OPTIONAL, field.dataType);
    } else if (type.kind === "array") {
      const group = this.addElement(parent, name, repetition, {
        ...childCount(1),
        ...annotated("LIST", "LIST"),
      });
      const entry = this.addElement(group, "list", REPEATED, childCount(1));
      this.addField(entry, "element", OPTIONAL, type.elementType);
    } else {
      const group = this.addElement(parent, name, repetition, {
        ...childCount(1),
        ...annotated("MAP", "MAP"),
      });
      const entry = this.addElement(group, "key_value", REPEATED, childCount(2));
      this.addField(entry, "key", REQUIRED, type.keyType);
      this.addField(entry, "value", OPTIONAL, type.valueType);
    }
  }

  private addElement(parent: Place, name: string, repetition: number, fields: Fields): Place {
    this.elements.push(struct({ ...fields, 3: i32(repetition), 4: binary(name) }));
    return {
      path: [...parent.path, name],
      maxDefinition: parent.maxDefinition + (repetition === REQUIRED ? 0 : 1),
      maxRepetition: parent.maxRepetition + (repetition === REPEATED ? 1 : 0),
    };
  }
}

function childCount(count: number): Fields {
  return { 5: i32(count) };
}

/** Says what an element means, to older readers and to newer ones. */
function annotated(
  converted: keyof typeof CONVERTED_TYPES | undefined,
  logical: keyof typeof LOGICAL_TYPES,
  parameters?: Fields,
): Fields {
  return {
    6: converted && i32(CONVERTED_TYPES[converted]),
    10: struct({ [LOGICAL_TYPES[logical]]: struct(parameters) }),
  };
}

type AnnotatedStorage = LeafStorage & { readonly annotation?: Fields };

function storageOf(type: LeafType): AnnotatedStorage {
  switch (type.kind) {
    case "null":
      return { physical: "INT32", annotation: annotated(undefined, "UNKNOWN") };
    case "boolean":
      return { physical: "BOOLEAN" };
    case "byte":
    case "short": {
      const bits = type.kind === "byte" ? 8 : 16;
      const isSigned = bool(true);
      return {
        physical: "INT32",
        annotation: annotated(`INT_${bits}`, "INTEGER", { 1: i8(bits), 2: isSigned }),
      };
    }
    case "int":
    case "year_month_interval":
      return { physical: "INT32" };
    case "long":
    case "day_time_interval":
      return { physical: "INT64" };
    case "float":
      return { physical: "FLOAT" };
    case "double":
      return { physical: "DOUBLE" };
    case "decimal":
      return decimalStorage(type);
    case "string":
      return { physical: "BYTE_ARRAY", isText: true, annotation: annotated("UTF8", "STRING") };
    case "binary":
      return { physical: "BYTE_ARRAY" };
    case "date":
      return { physical: "INT32", annotation: annotated("DATE", "DATE") };
    case "timestamp":
    case "timestamp_ntz": {
      const isAdjustedToUtc = bool(type.kind === "timestamp");
      const micros = struct({ 2: struct() });
      const annotation = annotated("TIMESTAMP_MICROS", "TIMESTAMP", { 1: isAdjustedToUtc, 2: micros });
      return { physical: "INT64", annotation };
    }
    case "calendar_interval":
      throw internalError("Parquet has no type for a calendar interval.");
  }
}

function decimalStorage({ precision, scale }: DecimalType): AnnotatedStorage {
  const annotation = {
    ...annotated("DECIMAL", "DECIMAL", { 1: i32(scale), 2: i32(precision) }),
    7: i32(scale),
    8: i32(precision),
  };
  if (precision <= 18) return { annotation, physical: precision <= 9 ? "INT32" : "INT64" };
  const byteLength = Math.ceil((precision * Math.log2(10) + 1) / 8);
  return { annotation, physical: "FIXED_LEN_BYTE_ARRAY", byteLength };
}
