/** Where SQL types meet the representations of generated code. */
import type { CodeBuilder } from "../../codegen/builder.js";
import { choose, code, type Code, FALSE, term } from "../../codegen/code.js";
import { fromBigInt } from "../../codegen/integers.js";
import { newList } from "../../codegen/lists.js";
import {
  AS_BOOLEAN,
  AS_FLOAT,
  AS_OBJECT,
  AS_VIEW,
  asInteger,
  binaryInView,
  type Operand,
  placeholder,
  present,
  type Representation,
  toExactOrNull,
} from "../../codegen/operand.js";
import { type Range, signedRange } from "../../codegen/range.js";
import { binaryToView, EMPTY_VIEW, newView, toView } from "../../codegen/strings.js";
import { type DataType, valueKindOf } from "../types/data-type.js";
import { bitWidthOf } from "../types/type-traits.js";

/** Every value of a type whose values are integers. */
export function rangeOfType(type: DataType): Range {
  if (type.kind === "decimal") {
    const max = 10n ** BigInt(type.precision) - 1n;
    return { min: -max, max };
  }
  return signedRange(bitWidthOf(type) || (valueKindOf(type) === "int" ? 32 : 64));
}

/** The representation of a value about which only its type is known. */
export function representationOf(type: DataType): Representation {
  switch (valueKindOf(type)) {
    case "boolean":
      return AS_BOOLEAN;
    case "float":
      return AS_FLOAT;
    case "int":
    case "long":
      return asInteger(rangeOfType(type));
    case "string":
    case "object":
      return AS_OBJECT;
  }
}

/** An operand for code, without effects, that gives an exact value of the type, or `null` if `nullable`. */
export function fromExact(builder: CodeBuilder, exact: Code, type: DataType, nullable: boolean): Operand {
  const representation = representationOf(type);
  const source = nullable ? builder.reusable("value", exact) : exact;
  const isLong = valueKindOf(type) === "long";
  const fallback = isLong ? term`0n` : placeholder(representation);
  const value = nullable && representation !== AS_OBJECT ? term`${source} ?? ${fallback}` : source;
  const operand = isLong ? fromBigInt(value, rangeOfType(type)) : present(value, representation);
  return { ...operand, isNull: isNullIf(nullable, source) };
}

/** An operand for a name that holds a view, or `null` if `nullable`. */
export function fromView(view: Code, nullable: boolean): Operand {
  if (!nullable) return present(view, AS_VIEW);
  return { value: term`${view} ?? ${EMPTY_VIEW}`, isNull: term`${view} === null`, representation: AS_VIEW };
}

/** Where `onBytes` puts a result that would otherwise be an object. */
interface ResultHolder {
  readonly buffer: Code;
  /** Code that puts an exact value into the buffer, and gives the buffer. */
  fill(exact: Code): Code;
  /** An operand for a name that holds the buffer, or `null` if `nullable`. */
  operand(result: Code, nullable: boolean): Operand;
}

export function resultHolder(builder: CodeBuilder, type: DataType): ResultHolder | undefined {
  if (type.kind === "array" && type.elementType.kind === "string") {
    const buffer = newList(builder, { kind: "string", holder: "text" });
    const representation: Representation = { kind: "list", element: AS_VIEW, hasNulls: false };
    return {
      buffer,
      fill: (exact) => code`${buffer}.setStrings(${exact})`,
      operand: (result, nullable) => ({ value: buffer, isNull: isNullIf(nullable, result), representation }),
    };
  }
  if (type.kind !== "string" && type.kind !== "binary") return undefined;
  const buffer = newView(builder);
  if (type.kind === "string") {
    return { buffer, fill: (exact) => code`${buffer}.setString(${exact})`, operand: fromView };
  }
  return {
    buffer,
    fill: (exact) => code`${buffer}.setBytes(${exact})`,
    operand: (result, nullable) => binaryInView(fromView(result, nullable)),
  };
}

function isNullIf(nullable: boolean, name: Code): Code {
  return nullable ? term`${name} === null` : FALSE;
}

/** An argument of `onBytes`. */
export function toBytesOrExact(builder: CodeBuilder, operand: Operand, type: DataType): Code {
  if (type.kind !== "string" && type.kind !== "binary") {
    return toExactOrNull(builder, operand, valueKindOf(type));
  }
  const view = type.kind === "string" ? toView(builder, operand) : binaryToView(builder, operand);
  return choose(operand.isNull, code`null`, view);
}
