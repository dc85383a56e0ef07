import type { CodeBuilder } from "../../../codegen/builder.js";
import { code, type Code } from "../../../codegen/code.js";
import { type Operand, toExact } from "../../../codegen/operand.js";
import { poolReader } from "../../../codegen/strings.js";
import { findEntries, type Interner } from "../../../runtime/kernels/hash-tables/interner.js";
import { type DataType, valueKindOf } from "../../types/data-type.js";
import type { StageContext } from "./stage-context.js";

/** Code that gives an operand's number in an interner, adding the operand if it is new. */
export function addToInterner(stage: StageContext, interner: Code, operand: Operand, type: DataType): Code {
  const { builder } = stage;
  // Just after it has grown, each row can cost a page fault.
  stage.callsOut = true;
  const { value, representation } = operand;
  if (representation.kind === "pooled") {
    return code`${interner}.addEntry(${poolReader(builder, representation.pool)}, ${value})`;
  }
  if (representation.kind === "view") return code`${interner}.addView(${value})`;
  return code`${interner}.addValue(${toExact(builder, operand, valueKindOf(type))})`;
}

/** Code that gives an operand's number in a finished interner, or -1. It runs on about `rowCount` rows. */
export function findInInterner(
  builder: CodeBuilder,
  interner: Interner,
  operand: Operand,
  type: DataType,
  rowCount: number,
): Code {
  const { value, representation } = operand;
  const keys = interner.finish();
  if (
    representation.kind === "pooled" &&
    representation.pool.size <= Math.min(rowCount, MAX_TRANSLATED_ENTRIES)
  ) {
    return code`${builder.reference("numbers", findEntries(keys, representation.pool))}[${value}]`;
  }
  const table = code`${poolReader(builder, keys.pool)}, ${builder.reference("keySlots", keys.slots)}`;
  if (representation.kind === "view") return code`runtime.findView(${table}, ${value})`;
  return representation.kind === "pooled"
    ? code`runtime.findEntry(${table}, ${poolReader(builder, representation.pool)}, ${value})`
    : code`runtime.findValue(${table}, ${toExact(builder, operand, valueKindOf(type))})`;
}

const MAX_TRANSLATED_ENTRIES = 100_000;
