/**
 * Reads arrays, maps and structs in generated code, in whatever way they are held: in a pool, in a list that the
 * stage has computed, or as exact values. A function that loops over `Elements` is thus written once for all three.
 */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { allOf, anyOf, choose, code, type Code, FALSE, not, term } from "../../../codegen/code.js";
import { loadOperand, referToVector } from "../../../codegen/columns.js";
import { generateEqual } from "../../../codegen/comparison.js";
import { buildList, elementOfList } from "../../../codegen/lists.js";
import { nullSafe } from "../../../codegen/null-safe.js";
import { AS_BOOLEAN, asInteger, named, type Operand, present } from "../../../codegen/operand.js";
import type { NestedPool } from "../../../runtime/columns/nested-pool.js";
import { INT_MAX } from "../../../runtime/values.js";
import { fromExact, rangeOfType } from "../../expressions/representation.js";
import {
  type ArrayType,
  type DataType,
  type MapType,
  type StructField,
  type StructType,
  valueKindOf,
} from "../../types/data-type.js";

export interface Elements {
  /** 0 for a NULL. */
  readonly length: Code;
  /** The index must be within the length. */
  at(index: Code): Operand;
}

/** What a part of a nested type holds. */
type Part = Pick<StructField, "dataType" | "nullable">;

export function elementsOf(builder: CodeBuilder, array: Operand, type: ArrayType): Elements {
  const operand = named(builder, "array", array);
  const { value, isNull, representation } = operand;
  const part = { dataType: type.elementType, nullable: type.containsNull };
  if (representation.kind === "nested") {
    return pooledElements(builder, operand, representation.pool, [part])[0];
  }
  if (representation.kind !== "list") return exactElements(builder, value, isNull, part);
  return {
    length: builder.constant("length", choose(isNull, 0, code`${value}.length`)),
    at: (index) => named(builder, "element", elementOfList(builder, value, representation, index)),
  };
}

export function mapElementsOf(
  builder: CodeBuilder,
  map: Operand,
  type: MapType,
): [keys: Elements, values: Elements] {
  const operand = named(builder, "map", map);
  const { value, isNull, representation } = operand;
  const parts = [
    { dataType: type.keyType, nullable: false },
    { dataType: type.valueType, nullable: type.valueContainsNull },
  ];
  const [keys, values] =
    representation.kind === "nested"
      ? pooledElements(builder, operand, representation.pool, parts)
      : [code`${value}.keys`, code`${value}.values`].map((array, index) =>
          exactElements(builder, array, isNull, parts[index]),
        );
  return [keys, values];
}

/** The elements of an array; or the keys and the values of a map. */
export function partsOfCollection(builder: CodeBuilder, collection: Operand, type: DataType): Elements[] {
  return type.kind === "map"
    ? mapElementsOf(builder, collection, type)
    : [elementsOf(builder, collection, type as ArrayType)];
}

/** It is NULL where the struct is. */
export function structFieldOf(
  builder: CodeBuilder,
  struct: Operand,
  type: StructType,
  position: number,
): Operand {
  const { value, isNull, representation } = struct;
  const { dataType, nullable } = type.fields[position];
  if (struct.fields !== undefined) {
    const field = struct.fields.operands[position];
    return { ...field, isNull: anyOf([isNull, field.isNull]) };
  }
  if (representation.kind !== "nested") {
    const exact = builder.constant("field", choose(isNull, code`null`, code`${value}[${position}]`));
    return fromExact(builder, exact, dataType, nullable || isNull !== FALSE);
  }
  const field = loadOperand(
    referToVector(builder, representation.pool.children[position], rangeOfType(dataType)),
    value,
  );
  return { ...field, isNull: anyOf([isNull, nullable ? field.isNull : FALSE]) };
}

function pooledElements(
  builder: CodeBuilder,
  { value, isNull }: Operand,
  pool: NestedPool,
  parts: readonly Part[],
): Elements[] {
  const offsets = builder.reference("offsets", pool.offsets);
  const first = builder.constant("first", code`${offsets}[${value}]`);
  const length = builder.constant("length", choose(isNull, 0, term`${offsets}[${value} + 1] - ${first} | 0`));
  return parts.map(({ dataType }, position) => ({
    length,
    at(index) {
      const child = referToVector(builder, pool.children[position], rangeOfType(dataType));
      return named(builder, "element", loadOperand(child, term`${first} + ${index} | 0`));
    },
  }));
}

function exactElements(
  builder: CodeBuilder,
  array: Code,
  isNull: Code,
  { dataType, nullable }: Part,
): Elements {
  return {
    length: builder.constant("length", choose(isNull, 0, code`${array}.length`)),
    at: (index) =>
      fromExact(builder, builder.constant("element", code`${array}[${index}]`), dataType, nullable),
  };
}

const INDEXES = asInteger({ min: 0n, max: BigInt(INT_MAX) });

/** An operand for a length, or for an index from 0. */
export function asCount(value: Code): Operand {
  return present(value, INDEXES);
}

/** Emits a loop from 0 up to `length`. Its body may `break` and `continue`. */
export function forEachIndex(builder: CodeBuilder, length: Code, body: (index: Code) => void): void {
  const index = builder.variable("index");
  builder.block(code`for (let ${index} = 0; ${index} < ${length}; ${index}++)`, () => body(index));
}

/** The element at a named index, or NULL unless `isThere`. */
export function elementIf(builder: CodeBuilder, isThere: Code, elements: Elements, index: Code): Operand {
  const guard = {
    value: FALSE,
    isNull: builder.reusable("isMissing", not(isThere)),
    representation: AS_BOOLEAN,
  };
  return nullSafe(builder, [() => guard], () => elements.at(index));
}

/** A name for the index of the first element that equals a value which is not NULL, or for -1. */
export function findElement(builder: CodeBuilder, elements: Elements, wanted: Operand, type: DataType): Code {
  const sought = named(builder, "sought", wanted);
  const found = builder.mutable("found", code`-1`);
  forEachIndex(builder, elements.length, (index) => {
    const element = elements.at(index);
    const matches = allOf([
      not(element.isNull),
      generateEqual(builder, element, sought, type.kind === "string"),
    ]);
    builder.when(matches, () => builder.emit(code`${found} = ${index};`, code`break;`));
  });
  return found;
}

/** Whether some element is NULL, which is looked for only where `isAsked`. */
export function containsNull(builder: CodeBuilder, elements: Elements, isAsked: Code): Code {
  const index = builder.variable("index");
  const { statements, result } = builder.capture(() => elements.at(index));
  if (result.isNull === FALSE) return FALSE;
  const found = builder.mutable("hasNull", FALSE);
  const goesOn = code`${isAsked} && !${found} && ${index} < ${elements.length}`;
  builder.block(code`for (let ${index} = 0; ${goesOn}; ${index}++)`, () => {
    builder.emit(...statements, code`${found} = ${result.isNull};`);
  });
  return found;
}

/** The elements at the indexes that `pick` gives for 0 up to `length`, as a new array. */
export function pickElements(
  builder: CodeBuilder,
  elements: Elements,
  type: DataType,
  length: Code,
  pick: (index: Code) => Code = (index) => index,
): Operand {
  return buildList(builder, valueKindOf(type), (add) =>
    forEachIndex(builder, length, (index) => add(elements.at(builder.reusable("picked", pick(index))))),
  );
}
