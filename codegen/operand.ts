import { readerOf } from "../runtime/columns/pool-reader.js";
import type { StringPool } from "../runtime/columns/string-pool.js";
import type { ValueKind } from "../runtime/values.js";
import type { CodeBuilder } from "./builder.js";
import { type Code, code, FALSE, term, TRUE } from "./code.js";
import { INT32_RANGE, INT64_RANGE, type Range, SAFE_RANGE, union, within } from "./range.js";

/**
 * How generated code holds a value, which its SQL type does not settle. An integer of any type is a "number"
 * where its range proves that exact, and a "bigint" elsewhere. A string is "pooled", a code into a pool,
 * until something needs its characters. An "object" is any other exact value.
 */
export type Representation =
  | { readonly kind: "boolean" | "float" }
  | { readonly kind: "object"; readonly isAscii?: boolean }
  | IntegerRepresentation
  | { readonly kind: "pooled"; readonly pool: StringPool };

export interface IntegerRepresentation extends Range {
  readonly kind: "number" | "bigint";
}

/**
 * The result of generating an expression. `value` and `isNull` have no effects and cannot throw, so they may
 * be repeated or dropped. While `isNull` holds, `value` has the right JavaScript type (or is a `null` object)
 * but no meaning, and may lie outside its range. A "number" outside int32 may be -0.
 */
export interface Operand {
  readonly value: Code;
  /** `FALSE` itself for a value that is never NULL. */
  readonly isNull: Code;
  readonly representation: Representation;
}

export const AS_BOOLEAN: Representation = { kind: "boolean" };
export const AS_FLOAT: Representation = { kind: "float" };
export const AS_OBJECT: Representation = { kind: "object" };
/** A string whose units, characters and bytes are known to be the same thing. */
export const AS_ASCII: Representation = { kind: "object", isAscii: true };

export function isAscii({ representation }: Operand): boolean {
  if (representation.kind === "pooled") return readerOf(representation.pool).isAscii;
  return representation.kind === "object" && representation.isAscii === true;
}

/** The cheapest representation that is exact over the range. */
export function asInteger(range: Range): IntegerRepresentation {
  return { kind: within(range, SAFE_RANGE) ? "number" : "bigint", min: range.min, max: range.max };
}

export function isInteger(representation: Representation): representation is IntegerRepresentation {
  return representation.kind === "number" || representation.kind === "bigint";
}

export function isInt32(representation: Representation): boolean {
  return representation.kind === "number" && within(representation, INT32_RANGE);
}

export function present(value: Code, representation: Representation): Operand {
  return { value, isNull: FALSE, representation };
}

export function absent(representation: Representation): Operand {
  return { value: placeholder(representation), isNull: TRUE, representation };
}

/** What stands in for a NULL's value. */
export function placeholder({ kind }: Representation): Code {
  if (kind === "boolean") return FALSE;
  if (kind === "object") return code`null`;
  return kind === "bigint" ? code`0n` : code`0`;
}

/** Gives the operand's parts names, so that using it twice computes it once. */
export function named(builder: CodeBuilder, hint: string, operand: Operand): Operand {
  return {
    value: builder.reusable(hint, operand.value),
    isNull: builder.reusable(`${hint}IsNull`, operand.isNull),
    representation: operand.representation,
  };
}

/** A representation that holds the values of all the operands, which are of one SQL type. */
export function commonRepresentation(operands: readonly Operand[]): Representation {
  const meaningful = operands.filter((operand) => operand.isNull !== TRUE);
  const representations = (meaningful.length > 0 ? meaningful : operands).map((each) => each.representation);
  const [first] = representations;
  if (representations.every(isInteger)) return asInteger(union(representations));
  if (first.kind === "object") return AS_OBJECT;
  if (first.kind !== "pooled") return first;
  const samePool = representations.every((each) => each.kind === "pooled" && each.pool.id === first.pool.id);
  return samePool ? first : AS_OBJECT;
}

/** A name for the pool's `PoolReader`. */
export function poolReader(builder: CodeBuilder, pool: StringPool): Code {
  return builder.derivedReference("reader", code`runtime.readerOf`, pool);
}

/** The operand's value in a representation that can hold it. */
export function convert(builder: CodeBuilder, operand: Operand, target: Representation): Code {
  const { value, representation } = operand;
  if (operand.isNull === TRUE) return placeholder(target);
  if (representation.kind === target.kind) return value;
  if (representation.kind === "pooled") {
    return code`${poolReader(builder, representation.pool)}.textAt(${value})`;
  }
  return target.kind === "bigint" ? toBigInt(operand) : toNumber(operand);
}

/** An integer operand's value as a bigint. */
export function toBigInt({ value, representation }: Operand): Code {
  if (representation.kind === "bigint") return value;
  const literal = /^\(?(-?\d+)\)?$/.exec(value.text);
  return literal === null ? code`BigInt(${value})` : code`${BigInt(literal[1])}`;
}

/** An integer operand's value as a number: exact in the safe range, and the nearest double outside it. */
export function toNumber({ value, representation }: Operand): Code {
  if (representation.kind !== "bigint") return value;
  if (within(representation, INT32_RANGE)) return code`runtime.lowWord(${value})`;
  return within(representation, INT64_RANGE) ? code`runtime.longToNumber(${value})` : code`Number(${value})`;
}

/** The exact value that runtime functions take, for an operand that is not NULL. */
export function toExact(builder: CodeBuilder, operand: Operand, kind: ValueKind): Code {
  if (kind === "long") return toBigInt(operand);
  if (kind === "int") return toNumber(operand);
  return kind === "string" ? convert(builder, operand, AS_OBJECT) : operand.value;
}

/** The exact value, or `null`. */
export function toExactOrNull(builder: CodeBuilder, operand: Operand, kind: ValueKind): Code {
  if (operand.isNull === TRUE) return code`null`;
  const exact = toExact(builder, operand, kind);
  return operand.isNull === FALSE ? exact : term`${operand.isNull} ? null : ${exact}`;
}
