import type { SchemaElement } from "hyparquet-writer";
import { internalError } from "../../../../runtime/errors.js";
import type { ArrayValue, MapValue, Value } from "../../../../runtime/values.js";
import type { DataType, DecimalType, StructType } from "../../../types/data-type.js";
import { isNested, type LeafType } from "../../../types/type-traits.js";

/** The elements of a schema, depth first. Everything but a map's key may be NULL. */
export function schemaElements({ fields }: StructType): SchemaElement[] {
  return [
    { name: "spark_schema", num_children: fields.length },
    ...fields.flatMap(({ name, dataType }) => elementsOf(name, dataType, "OPTIONAL")),
  ];
}

function elementsOf(name: string, type: DataType, repetition: "OPTIONAL" | "REQUIRED"): SchemaElement[] {
  const field = { name, repetition_type: repetition };
  if (!isNested(type)) return [{ ...field, ...storageOf(type) }];
  switch (type.kind) {
    case "struct":
      return [{ ...field, num_children: type.fields.length }, ...schemaElements(type).slice(1)];
    case "array":
      return [
        { ...field, num_children: 1, converted_type: "LIST", logical_type: { type: "LIST" } },
        { name: "list", repetition_type: "REPEATED", num_children: 1 },
        ...elementsOf("element", type.elementType, "OPTIONAL"),
      ];
    case "map":
      return [
        { ...field, num_children: 1, converted_type: "MAP", logical_type: { type: "MAP" } },
        { name: "key_value", repetition_type: "REPEATED", num_children: 2 },
        ...elementsOf("key", type.keyType, "REQUIRED"),
        ...elementsOf("value", type.valueType, "OPTIONAL"),
      ];
  }
}

type Storage = Omit<SchemaElement, "name">;

function storageOf(type: LeafType): Storage {
  switch (type.kind) {
    case "null":
      return { type: "INT32", logical_type: { type: "NULL" } };
    case "boolean":
      return { type: "BOOLEAN" };
    case "byte":
    case "short":
      // Only the older annotation: the library writes the width in the newer one as no other reader accepts it.
      return { type: "INT32", converted_type: type.kind === "byte" ? "INT_8" : "INT_16" };
    case "int":
    case "year_month_interval":
      return { type: "INT32" };
    case "long":
    case "day_time_interval":
      return { type: "INT64" };
    case "float":
      return { type: "FLOAT" };
    case "double":
      return { type: "DOUBLE" };
    case "decimal":
      return decimalStorage(type);
    case "string":
      return { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } };
    case "binary":
      return { type: "BYTE_ARRAY" };
    case "date":
      return { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } };
    case "timestamp":
    case "timestamp_ntz": {
      const logical = {
        type: "TIMESTAMP",
        unit: "MICROS",
        isAdjustedToUTC: type.kind === "timestamp",
      } as const;
      return { type: "INT64", converted_type: "TIMESTAMP_MICROS", logical_type: logical };
    }
    case "calendar_interval":
      throw internalError("Parquet has no type for a calendar interval.");
  }
}

function decimalStorage({ precision, scale }: DecimalType): Storage {
  const annotation = {
    converted_type: "DECIMAL",
    precision,
    scale,
    logical_type: { type: "DECIMAL", precision, scale },
  } as const;
  if (precision <= 18) return { ...annotation, type: precision <= 9 ? "INT32" : "INT64" };
  return {
    ...annotation,
    type: "FIXED_LEN_BYTE_ARRAY",
    type_length: Math.ceil((precision * Math.log2(10) + 1) / 8),
  };
}

/** Exact values are what hyparquet-writer takes, but for structs and maps. */
export function libraryValue(value: Value, type: DataType): unknown {
  if (value === null || !isNested(type)) return value;
  switch (type.kind) {
    case "array":
      return (value as ArrayValue).map((element) => libraryValue(element, type.elementType));
    case "struct":
      return Object.fromEntries(
        type.fields.map(({ name, dataType }, index) => [
          name,
          libraryValue((value as ArrayValue)[index], dataType),
        ]),
      );
    case "map": {
      const { keys, values } = value as MapValue;
      return keys.map((key, index) => ({
        key: libraryValue(key, type.keyType),
        value: libraryValue(values[index], type.valueType),
      }));
    }
  }
}
