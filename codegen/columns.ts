/** Moves operands out of columns and into them. */
import { type ColumnLayout, layoutOf } from "../runtime/columns/layout.js";
import { isNestedPool } from "../runtime/columns/nested-pool.js";
import type { Storage, StorageArray } from "../runtime/columns/storage.js";
import type { Vector } from "../runtime/columns/vector.js";
import { internalError } from "../runtime/errors.js";
import type { OutputColumn } from "../runtime/stages/state.js";
import type { ValueKind } from "../runtime/values.js";
import type { CodeBuilder } from "./builder.js";
import { choose, code, type Code, FALSE, term, withWords } from "./code.js";
import { fromNumber } from "./integers.js";
import {
  AS_BOOLEAN,
  AS_FLOAT,
  AS_OBJECT,
  asInteger,
  isInt32,
  type Operand,
  placeholder,
  present,
  type Representation,
} from "./operand.js";
import { clamp, INT64_RANGE, type Range, within } from "./range.js";
import { wordsAt } from "./words.js";

/** A column's arrays, as generated code names them. */
export interface ColumnAccess {
  readonly layout: ColumnLayout;
  readonly values: Code;
  /** For a BigInt64Array: its `runtime.wordsOf`. */
  readonly words?: Code | undefined;
  readonly nulls: Code | undefined;
  /** What the SQL type allows, for integers whose range was not measured. */
  readonly typeRange: Range;
}

/** The arrays of a whole column, which the code refers to. `name` is what the listing calls it. */
export function referToVector(
  builder: CodeBuilder,
  vector: Vector,
  typeRange: Range,
  name = "part",
): ColumnAccess {
  const refer = (array: StorageArray, role: string): Code =>
    builder.label(builder.reference("stored", array), `${name}_${role}`);
  const nulls = vector.nulls === null ? undefined : refer(vector.nulls, "nulls");
  const layout = layoutOf(vector);
  const values = refer(vector.values, "values");
  const words =
    layout.storage === "bigint64"
      ? builder.label(
          builder.derivedReference("words", code`runtime.wordsOf`, vector.values),
          `${name}_words`,
        )
      : undefined;
  return { layout, values, words, nulls, typeRange };
}

export function loadOperand(column: ColumnAccess, index: Code): Operand {
  const element = code`${column.values}[${index}]`;
  const operand = presentOperand(
    column,
    column.words ? withWords(element, wordsAt(column.words, index)) : element,
  );
  return column.nulls === undefined ? operand : { ...operand, isNull: term`${column.nulls}[${index}] !== 0` };
}

/** Like `loadOperand`, where a negative index stands for a row of NULLs. */
export function loadOperandOrNull(column: ColumnAccess, index: Code): Operand {
  const { value, isNull, representation } = loadOperand(column, index);
  const isMissing = term`${index} < 0`;
  const guarded = choose(isMissing, placeholder(representation), value);
  const words = value.words?.map((word) => choose(isMissing, 0, word));
  return {
    value: words === undefined ? guarded : withWords(guarded, words),
    isNull: isNull === FALSE ? isMissing : term`${isMissing} || ${isNull}`,
    representation,
  };
}

function presentOperand({ layout, typeRange }: ColumnAccess, element: Code): Operand {
  const { kind, storage, pool, nullable } = layout;
  if (isNestedPool(pool)) return present(element, { kind: "nested", pool });
  if (pool !== null) return present(element, { kind: "pooled", pool });
  if (kind === "boolean") return present(term`${element} !== 0`, AS_BOOLEAN);
  if (kind === "float") return present(element, AS_FLOAT);
  if (kind === "string" || kind === "object") return present(element, AS_OBJECT);
  if (storage === "bigint64") return present(element, { kind: "bigint", ...clamp(typeRange, INT64_RANGE) });
  if (storage === "object") {
    return present(nullable ? term`${element} ?? 0n` : element, { kind: "bigint", ...typeRange });
  }

  const range =
    layout.min > layout.max ? { min: 0n, max: 0n } : { min: BigInt(layout.min), max: BigInt(layout.max) };
  return storage === "float64" ? fromNumber(element, range) : present(element, asInteger(range));
}

export function storageFor(representation: Representation): Storage {
  switch (representation.kind) {
    case "boolean":
      return "uint8";
    case "pooled":
    case "nested":
      return "int32";
    case "number":
      return isInt32(representation) ? "int32" : "float64";
    case "float":
      return "float64";
    case "bigint":
      return within(representation, INT64_RANGE) ? "bigint64" : "object";
    case "view":
    case "list":
      throw internalError("A view or a list lasts for one row, and cannot be stored as it is.");
    case "object":
      return "object";
  }
}

export function outputColumnFor({ isNull, representation }: Operand, kind: ValueKind): OutputColumn {
  const pool = "pool" in representation ? representation.pool : null;
  return { kind, storage: storageFor(representation), nullable: isNull !== FALSE, pool };
}

/** What an array of the operand's `storageFor` holds for it. */
export function storedValue({ value, isNull, representation }: Operand): Code {
  const storage = storageFor(representation);
  const blank = storage === "object" ? code`null` : storage === "bigint64" ? code`0n` : code`0`;
  return choose(isNull, blank, representation.kind === "boolean" ? choose(value, 1, 0) : value);
}

/** The statements that write an operand into the arrays of its `outputColumnFor`. */
export function storeOperand(operand: Operand, values: Code, nulls: Code | undefined, index: Code): Code[] {
  const stores = [code`${values}[${index}] = ${storedValue(operand)};`];
  return nulls === undefined
    ? stores
    : [...stores, code`${nulls}[${index}] = ${choose(operand.isNull, 1, 0)};`];
}
