/** How a collection and the values that meet it are brought to one type. */
import { ArrayType, type DataType, INT, MapType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { childTypesOf, isIntegral, isNested } from "../../types/type-traits.js";
import { castTo } from "../casts/cast.js";
import { withChildTypes } from "../casts/rules.js";
import { tightestCommonType, widerCommonType } from "../coercion/common-type.js";
import type { Expression } from "../../expressions/expression.js";
import { listTypes, mismatch, unexpectedType } from "./checks.js";

export function widenAll(
  args: readonly Expression[],
  settings: Settings,
  name: string,
  errorSubclass = "DATA_DIFF_TYPES",
): Expression[] {
  const types = args.map((arg) => arg.dataType);
  const common = widerCommonType(types, settings);
  if (common !== undefined) return args.map((arg) => castTo(arg, common, settings));
  throw mismatch(errorSubclass, `\`${name}\` finds no type in common for ${listTypes(types)}.`);
}

function withElementType(array: Expression, elementType: DataType, settings: Settings): Expression {
  return castTo(array, new ArrayType(elementType, (array.dataType as ArrayType).containsNull), settings);
}

export function withKeyType(map: Expression, keyType: DataType, settings: Settings): Expression {
  const { valueType, valueContainsNull } = map.dataType as MapType;
  return castTo(map, new MapType(keyType, valueType, valueContainsNull), settings);
}

export function matchElement(
  [array, element]: readonly Expression[],
  settings: Settings,
  name: string,
  findType = tightestCommonType,
): Expression[] {
  const type = array.dataType;
  const common = type.kind === "array" ? findType([type.elementType, element.dataType], settings) : undefined;
  if (common !== undefined) {
    return [withElementType(array, common, settings), castTo(element, common, settings)];
  }
  throw mismatch(
    "ARRAY_FUNCTION_DIFF_TYPES",
    `\`${name}\` takes an array and a value of its elements' type, not ${listTypes([type, element.dataType])}.`,
  );
}

export function matchKey(
  [map, key]: readonly Expression[],
  settings: Settings,
  name: string,
  findType = tightestCommonType,
): Expression[] {
  const type = map.dataType;
  const common = type.kind === "map" ? findType([type.keyType, key.dataType], settings) : undefined;
  if (common !== undefined) return [withKeyType(map, common, settings), castTo(key, common, settings)];
  throw mismatch(
    "MAP_FUNCTION_DIFF_TYPES",
    `\`${name}\` takes a map and a value of its keys' type, not ${listTypes([type, key.dataType])}.`,
  );
}

export function matchArrays(arrays: readonly Expression[], settings: Settings, name: string): Expression[] {
  const types = arrays.map((array) => array.dataType);
  const common = types.every(({ kind }) => kind === "array")
    ? tightestCommonType(types, settings)
    : undefined;
  if (common?.kind === "array") {
    return arrays.map((array) => withElementType(array, common.elementType, settings));
  }
  throw mismatch(
    "BINARY_ARRAY_DIFF_TYPES",
    `\`${name}\` takes two arrays of one type, not ${listTypes(types)}.`,
  );
}

/** A position is the second argument, and an INT or something narrower. */
export function asPosition(position: Expression, settings: Settings, name: string): Expression {
  const type = position.dataType;
  if (isIntegral(type) && type.kind !== "long") return castTo(position, INT, settings);
  throw unexpectedType(name, 1, "INT", type);
}

/** The type with NULLs allowed wherever it can have them. */
export function deeplyNullable(type: DataType): DataType {
  if (!isNested(type)) return type;
  const children = childTypesOf(type).map(deeplyNullable);
  return withChildTypes(
    type,
    children,
    children.map(() => true),
  );
}
