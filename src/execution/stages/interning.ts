import type { CodeBuilder } from "../../../codegen/builder.js";
import { type Code, code } from "../../../codegen/code.js";
import { type Operand, toExact } from "../../../codegen/operand.js";
import type { Interner } from "../../../runtime/hashing/interner.js";
import { type DataType, valueKindOf } from "../../types/data-type.js";

/** Code that gives an operand's number in an interner, adding the operand if it is new. */
export function addToInterner(builder: CodeBuilder, interner: Code, operand: Operand, type: DataType): Code {
  const { value, representation } = operand;
  if (representation.kind === "pooled") {
    return code`${interner}.addEntry(${builder.reference("pool", representation.pool)}, ${value})`;
  }
  return code`${interner}.addValue(${toExact(builder, operand, valueKindOf(type))})`;
}

/** Tells a worker that a reference is an `Interner` that has lost its methods on the way. */
export const INTERNER_RECIPE = "interner";

/** Code that gives an operand's number in a finished interner, or -1. It runs on about `rowCount` rows. */
export function findInInterner(
  builder: CodeBuilder,
  interner: Interner,
  operand: Operand,
  type: DataType,
  rowCount: number,
): Code {
  const { value, representation } = operand;
  if (representation.kind === "pooled" && representation.pool.size <= Math.min(rowCount, MAX_TRANSLATED_ENTRIES)) {
    return code`${builder.reference("numbers", interner.translate(representation.pool))}[${value}]`;
  }
  const reference = builder.reference("interner", interner, INTERNER_RECIPE);
  return representation.kind === "pooled"
    ? code`${reference}.findEntry(${builder.reference("pool", representation.pool)}, ${value})`
    : code`${reference}.findValue(${toExact(builder, operand, valueKindOf(type))})`;
}

const MAX_TRANSLATED_ENTRIES = 100_000;
