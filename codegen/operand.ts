import type { NestedPool } from "../runtime/columns/nested-pool.js";
import type { StringPool } from "../runtime/columns/string-pool.js";
import type { ValueKind } from "../runtime/values.js";
import type { CodeBuilder } from "./builder.js";
import { code, type Code, FALSE, invoke, term, TRUE, withWords } from "./code.js";
import { INT32_RANGE, INT64_RANGE, type Range, SAFE_RANGE, union, within } from "./range.js";
import { EMPTY_VIEW, isInBytes, poolReader, toView } from "./strings.js";
import { hasWords, joinWords, namedWords, wordCount, wordName, wordsOf, wordsToNumber } from "./words.js";

/**
 * How generated code holds a value, which its SQL type does not settle. An integer of any type is a "number"
 * where its range proves that exact, and a "bigint" elsewhere, which is mostly computed in words. A stored string is "pooled", a code into a pool, and
 * a computed one is a "view" of bytes. Likewise a stored array, map or struct is "nested", and a computed array a "list".
 * An "object" is any exact value, as runtime functions take and give it.
 */
export type Representation =
  | { readonly kind: "boolean" | "float" | "view" | "object" }
  | IntegerRepresentation
  | { readonly kind: "pooled"; readonly pool: StringPool }
  | { readonly kind: "nested"; readonly pool: NestedPool }
  | ListRepresentation;

export interface ListRepresentation {
  readonly kind: "list";
  readonly element: Representation;
  readonly hasNulls: boolean;
}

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
  /** For a STRING or BINARY "object" whose bytes are at hand, such as a literal: code for a view of them. */
  readonly asView?: () => Code;
  /** For a STRUCT "object" that the stage has computed. Reading these spares making it. */
  readonly fields?: Fields;
}

export interface Fields {
  readonly operands: readonly Operand[];
  readonly kinds: readonly ValueKind[];
}

export const AS_BOOLEAN: Representation = { kind: "boolean" };
export const AS_FLOAT: Representation = { kind: "float" };
export const AS_OBJECT: Representation = { kind: "object" };
export const AS_VIEW: Representation = { kind: "view" };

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

/** A BINARY for the bytes of a "view". They are copied only for code that cannot read them where they lie. */
export function binaryInView({ value, isNull }: Operand): Operand {
  return { value: invoke(code`${value}.toBytes`), isNull, representation: AS_OBJECT, asView: () => value };
}

/** What stands in for a NULL's value. */
export function placeholder({ kind }: Representation): Code {
  if (kind === "boolean") return FALSE;
  if (kind === "object") return code`null`;
  if (kind === "view") return EMPTY_VIEW;
  if (kind === "list") return code`runtime.emptyList`;
  return kind === "bigint" ? code`0n` : code`0`;
}

/** Gives the operand's parts names, so that using it twice computes it once. */
export function named(builder: CodeBuilder, hint: string, operand: Operand): Operand {
  return {
    // What stays as it is keeps its view.
    ...(operand.value.isAtomic && operand),
    value: namedValue(builder, hint, operand),
    isNull: builder.reusable(`${hint}IsNull`, operand.isNull),
    representation: operand.representation,
  };
}

/** A bigint gets no name, since it may never be needed. */
function namedValue(builder: CodeBuilder, hint: string, { value, representation }: Operand): Code {
  if (value.words === undefined || value.isAtomic || !isInteger(representation)) {
    return builder.reusable(hint, value);
  }
  const words = namedWords(builder, hint, value.words);
  return representation.kind === "bigint"
    ? joinWords(words, "bigint")
    : withWords(builder.constant(hint, wordsToNumber(words)), words);
}

/** Like `named`, but a computed struct stays in its fields, since it may never be needed whole. */
export function namedInParts(builder: CodeBuilder, hint: string, operand: Operand): Operand {
  if (operand.fields === undefined) return named(builder, hint, operand);
  return { ...operand, isNull: builder.reusable(`${hint}IsNull`, operand.isNull) };
}

/** Like `namedInParts`, for a column, whose name the listing then uses. */
export function namedAfter(builder: CodeBuilder, column: string, operand: Operand): Operand {
  const result = namedInParts(builder, "value", operand);
  builder.label(result.value, column);
  result.value.words?.forEach((word, index, { length }) =>
    builder.label(word, column + wordName(index, length)),
  );
  builder.label(result.isNull, `${column}IsNull`);
  return result;
}

/** A representation that holds the values of all the operands, which are of one SQL type. */
export function commonRepresentation(operands: readonly Operand[]): Representation {
  const meaningful = operands.filter((operand) => operand.isNull !== TRUE);
  const representations = (meaningful.length > 0 ? meaningful : operands).map((each) => each.representation);
  const [first] = representations;
  if (representations.every(isInteger)) return asInteger(union(representations));
  const isLikeFirst = (each: Representation): boolean =>
    each === first || ("pool" in each && "pool" in first && each.pool.id === first.pool.id);
  if (representations.every(isLikeFirst) || first.kind === "boolean" || first.kind === "float") return first;
  return meaningful.some(isInBytes) ? AS_VIEW : AS_OBJECT;
}

/** Whether the operands, in their common representation, are better kept in words than in one variable. */
export function staysInWords(operands: readonly Operand[], representation: Representation): boolean {
  return representation.kind === "bigint" && operands.every((each) => each.isNull === TRUE || hasWords(each));
}

/** Declares a variable that can take the value of any of the operands. */
export function declareFor(
  builder: CodeBuilder,
  hint: string,
  operands: readonly Operand[],
  representation: Representation,
): { readonly value: Code; assign(operand: Operand): void } {
  if (!isInteger(representation) || !staysInWords(operands, representation)) {
    const value = builder.mutable(hint, placeholder(representation));
    return {
      value,
      assign: (operand) => builder.emit(code`${value} = ${convert(builder, operand, representation)};`),
    };
  }
  const count = Math.max(2, wordCount(representation));
  const words = Array.from({ length: count }, (_, index) =>
    builder.mutable(hint + wordName(index, count), code`0`),
  );
  return {
    value: joinWords(words, "bigint"),
    assign: (operand) =>
      builder.emit(...wordsOf(operand, count).map((word, index) => code`${words[index]} = ${word};`)),
  };
}

/** The operand's value in a representation that can hold it. */
export function convert(builder: CodeBuilder, operand: Operand, target: Representation): Code {
  const { value, representation } = operand;
  if (operand.isNull === TRUE) return placeholder(target);
  if (representation.kind === target.kind) return value;
  if (target.kind === "view") return toView(builder, operand);
  if (target.kind === "object") return toObject(builder, operand);
  return target.kind === "bigint" ? toBigInt(operand) : toNumber(operand);
}

/** An integer operand's value as a bigint. */
export function toBigInt(operand: Operand): Code {
  const { value, representation } = operand;
  if (representation.kind === "bigint") return value;
  if (typeof value.constant === "number") return code`${BigInt(value.constant)}`;
  // V8 makes a bigint of a double only on a slow path.
  const isQuickToSplit = value.words !== undefined || (value.isAtomic && !isInt32(representation));
  return isQuickToSplit ? joinWords(wordsOf(operand, 2), "bigint") : code`BigInt(${value})`;
}

/** An integer operand's value as a number: exact in the safe range, and the nearest double outside it. */
export function toNumber(operand: Operand): Code {
  const { value, representation } = operand;
  if (representation.kind !== "bigint") return value;
  if (within(representation, INT32_RANGE)) return wordsOf(operand, 1)[0];
  if (!within(representation, INT64_RANGE)) return code`Number(${value})`;
  return value.words === undefined ? code`runtime.longToNumber(${value})` : wordsToNumber(value.words);
}

/** The exact value that runtime functions take, for an operand that is not NULL. */
export function toExact(builder: CodeBuilder, operand: Operand, kind: ValueKind): Code {
  if (kind === "long") return toBigInt(operand);
  if (kind === "int") return toNumber(operand);
  return toObject(builder, operand);
}

/** A string or a nested value as runtime functions take it. Any other value stays as it is. */
export function toObject(builder: CodeBuilder, { value, representation }: Operand): Code {
  switch (representation.kind) {
    case "view":
      return invoke(code`${value}.decode`);
    case "pooled":
      return invoke(code`${poolReader(builder, representation.pool)}.textAt`, value);
    case "nested":
      return invoke(
        builder.derivedReference("read", code`runtime.nestedReaderOf`, representation.pool),
        value,
      );
    case "list": {
      const { element } = representation;
      return invoke(
        code`${value}.toArray`,
        "pool" in element ? builder.reference("pool", element.pool) : code`null`,
      );
    }
    default:
      return value;
  }
}

export function withoutNegativeZero(operand: Operand): Operand {
  return operand.representation.kind === "float"
    ? { ...operand, value: term`${operand.value} + 0` }
    : operand;
}

/** A list lasts only for its row. */
export function withoutList(builder: CodeBuilder, operand: Operand): Operand {
  if (operand.representation.kind !== "list") return operand;
  return { value: toObject(builder, operand), isNull: operand.isNull, representation: AS_OBJECT };
}

/** The exact value, or `null`. */
export function toExactOrNull(builder: CodeBuilder, operand: Operand, kind: ValueKind): Code {
  if (operand.isNull === TRUE) return code`null`;
  const exact = toExact(builder, operand, kind);
  return operand.isNull === FALSE ? exact : term`${operand.isNull} ? null : ${exact}`;
}
