/** `struct.field`, `array[index]` and `map[key]`. */
import { type Origin, QueryError } from "../../../runtime/errors.js";
import { valuesEqual } from "../../../runtime/ordering.js";
import { suggestion } from "../../../runtime/suggest.js";
import type { ArrayValue, MapValue, NonNullValue, Value } from "../../../runtime/values.js";
import { Rewritten } from "../../expressions/call.js";
import { scalar } from "../../expressions/declaration.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { ANY, ANY_ARRAY, ANY_MAP, ANY_STRUCT, exactly, INTEGRAL } from "../../expressions/parameters.js";
import {
  ArrayType,
  type DataType,
  INT,
  type MapType,
  STRING,
  type StructType,
} from "../../types/data-type.js";
import { namesMatch, type Settings } from "../../types/settings.js";
import { sameType, typeSql } from "../../types/type-traits.js";
import { implicitCast } from "../coercion/implicit-cast.js";
import { callFunction } from "../resolve-call.js";
import { structFieldOf } from "./elements.js";
import { generateFieldOfEach, generateItem, generateMapValue } from "./loops.js";

const SUBSCRIPT = {
  internal: true,
  examples: [],
  format: ([collection, key]: readonly string[]): string => `${collection}[${key}]`,
};

export const structField = scalar({
  ...SUBSCRIPT,
  name: "struct_field",
  fails: "never",
  doc: "The field at a position of a struct.",
  parameters: { struct: ANY_STRUCT, position: INT },
  bind: (call) => {
    const position = call.requireConstant(1) as number;
    const { dataType, nullable } = (call.types[0] as StructType).fields[position];
    return {
      returns: dataType,
      nullable,
      evaluate: (struct: ArrayValue) => struct[position],
      generate: ({ builder, operands: [struct], types }) =>
        structFieldOf(builder, struct, types[0] as StructType, position),
    };
  },
});

export const structFields = scalar({
  ...SUBSCRIPT,
  name: "struct_fields",
  doc: "The field at a position of each struct in an array.",
  parameters: { structs: ANY_ARRAY, position: INT },
  bind: (call) => {
    const position = call.requireConstant(1) as number;
    const { elementType, containsNull } = call.types[0] as ArrayType;
    const { dataType, nullable } = (elementType as StructType).fields[position];
    return {
      returns: new ArrayType(dataType, containsNull || nullable),
      evaluate: (structs: readonly (ArrayValue | null)[]) =>
        structs.map((struct) => struct?.[position] ?? null),
      generate: (site) => generateFieldOfEach(site, position),
    };
  },
});

export const arrayItem = scalar({
  ...SUBSCRIPT,
  name: "array_item",
  fails: "onOrdinaryData",
  doc: "The element at a position of an array, counted from 0.",
  parameters: { array: ANY_ARRAY, index: exactly(INTEGRAL) },
  bind: ({ types: [type], settings: { ansi } }) => ({
    returns: (type as ArrayType).elementType,
    nullable: !ansi || (type as ArrayType).containsNull,
    generate: (site) => generateItem(site, ansi),
    evaluate: (array: ArrayValue, index: number | bigint): Value => {
      const position = typeof index === "number" ? index : Number(BigInt.asIntN(32, index));
      if (position >= 0 && position < array.length) return array[position];
      if (!ansi) return null;
      throw new QueryError(
        "INVALID_ARRAY_INDEX",
        `The index ${index} is outside an array of ${array.length} elements. \`get\` gives NULL there instead.`,
      );
    },
  }),
});

export const mapItem = scalar({
  ...SUBSCRIPT,
  name: "map_item",
  doc: "The value of a key in a map, or NULL.",
  parameters: { map: ANY_MAP, key: ANY },
  bind: ({ types: [type] }) => ({
    returns: (type as MapType).valueType,
    nullable: true,
    generate: generateMapValue,
    evaluate: ({ keys, values }: MapValue, key: NonNullValue): Value =>
      values[keys.findIndex((each) => valuesEqual(each, key))] ?? null,
  }),
});

export function fieldOf(operand: Expression, name: string, settings: Settings): Expression {
  return elementOf(operand, new Literal(name, STRING), settings);
}

export function elementOf(
  operand: Expression,
  key: Expression,
  settings: Settings,
  origin?: Origin,
): Expression {
  const type = operand.dataType;
  const name = key instanceof Literal && typeof key.value === "string" ? key.value : undefined;
  const struct = type.kind === "array" ? type.elementType : type;
  if (struct.kind === "struct" && name !== undefined) {
    const position = new Literal(positionOf(name, struct, settings), INT);
    const call = callFunction(
      type.kind === "array" ? structFields : structField,
      [operand, position],
      settings,
    );
    return new Rewritten(call, (print) => `${print(operand)}.${name}`);
  }
  if (type.kind === "array") return callFunction(arrayItem, [operand, key], settings, { origin });
  if (type.kind === "map") {
    return callFunction(mapItem, [operand, asKey(key, type.keyType, settings)], settings);
  }
  if (type.kind === "struct") {
    throw new QueryError(
      "INVALID_EXTRACT_FIELD_TYPE",
      `A field is named by a string literal, not by ${key.sql()}.`,
    );
  }
  throw new QueryError(
    "INVALID_EXTRACT_BASE_FIELD_TYPE",
    `${operand.sql()} is ${typeSql(type)}, and only a STRUCT, an ARRAY or a MAP has parts.`,
  );
}

export function positionOf(name: string, { fields }: StructType, settings: Settings): number {
  const names = fields.map((field) => field.name);
  const matches = (candidate: string): boolean => namesMatch(candidate, name, settings);
  const position = names.findIndex(matches);
  if (position < 0) {
    const hint = suggestion(name, names) || ` Its fields are ${names.join(", ")}.`;
    throw new QueryError("FIELD_NOT_FOUND", `The struct has no field \`${name}\`.${hint}`);
  }
  if (position === names.findLastIndex(matches)) return position;
  throw new QueryError("AMBIGUOUS_REFERENCE_TO_FIELDS", `The struct has several fields called \`${name}\`.`);
}

function asKey(key: Expression, keyType: DataType, settings: Settings): Expression {
  const cast = sameType(key.dataType, keyType) ? key : implicitCast(key, keyType, settings);
  if (cast !== undefined) return cast;
  throw new QueryError(
    "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE",
    `The map's keys are ${typeSql(keyType)}, but ${key.sql()} is ${typeSql(key.dataType)}.`,
  );
}
