import { ArrayType, type DataType, MapType, NULL, StructType } from "../../types/data-type.js";
import type { Expression } from "../../expressions/expression.js";

/** The type of expressions that differ only in where they allow NULLs: it allows them wherever any does. */
export function mergedTypeOf(expressions: readonly Expression[]): DataType {
  return mergedType(expressions.map((expression) => expression.dataType));
}

/** Of no types at all, it is the type of NULL. */
export function mergedType(types: readonly DataType[]): DataType {
  return types.length === 0 ? NULL : types.reduce(merge);
}

function merge(left: DataType, right: DataType): DataType {
  if (left.kind === "array" && right.kind === "array") {
    return new ArrayType(merge(left.elementType, right.elementType), left.containsNull || right.containsNull);
  }
  if (left.kind === "map" && right.kind === "map") {
    const containsNull = left.valueContainsNull || right.valueContainsNull;
    return new MapType(
      merge(left.keyType, right.keyType),
      merge(left.valueType, right.valueType),
      containsNull,
    );
  }
  if (left.kind === "struct" && right.kind === "struct") {
    const fields = left.fields.map(({ name, dataType, nullable }, index) => ({
      name,
      dataType: merge(dataType, right.fields[index].dataType),
      nullable: nullable || right.fields[index].nullable,
    }));
    return new StructType(fields);
  }
  return left;
}
