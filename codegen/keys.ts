/** Turns the keys of a grouping or a join into a few int32 words, which are equal exactly when the keys are. */
import { INT_MAX } from "../runtime/values.js";
import { highBits, lowBits } from "./bitwise.js";
import type { CodeBuilder } from "./builder.js";
import { allOf, choose, type Code, code, FALSE, not, term, TRUE } from "./code.js";
import { isOutside } from "./integers.js";
import { isInteger, named, type Operand, toNumber } from "./operand.js";
import { INT32_RANGE, INT64_RANGE, SAFE_RANGE, within } from "./range.js";

/** How one key becomes words. It is `nullable` when NULL is one of its values, rather than matching nothing. */
export type KeyCoding = { readonly nullable: boolean } &
  /** Its offset from `min`. Several such keys share a word. */
  (
    | { readonly kind: "dense"; readonly min: number; readonly size: number }
    /** Its 32 bits, or the two halves of its 64. */
    | { readonly kind: "int" | "long" | "double" }
    /** Its number in an interner. That of a pooled string is a code, so it is below `size` and can share a word. */
    | { readonly kind: "interned"; readonly size?: number }
  );

/** A dictionary's codes serve as keys only where every operand comes from that dictionary. */
export function codingFor(
  { representation }: Operand,
  nullable: boolean,
  usesDictionary: boolean,
): KeyCoding {
  if (representation.kind === "boolean") return { kind: "dense", min: 0, size: 2, nullable };
  if (representation.kind === "float") return { kind: "double", nullable };
  if (representation.kind === "pooled") {
    const size = Math.max(1, representation.pool.size);
    return representation.pool.distinct && usesDictionary
      ? { kind: "dense", min: 0, size, nullable }
      : { kind: "interned", size, nullable };
  }
  if (!isInteger(representation) || !within(representation, INT64_RANGE)) {
    return { kind: "interned", nullable };
  }
  const size = Number(representation.max - representation.min) + 1;
  const isDense = within(representation, SAFE_RANGE) && size < INT_MAX;
  return isDense
    ? { kind: "dense", min: Number(representation.min), size, nullable }
    : { kind: within(representation, INT32_RANGE) ? "int" : "long", nullable };
}

export interface EncodedKey {
  /** Named, and at least one. */
  readonly words: readonly Code[];
  /** False for a key that the codings cannot express, which therefore matches nothing. */
  readonly isValid: Code;
  /** Set when there is one word, and it is below this bound. */
  readonly domain: number | undefined;
}

/** Emits what gives an operand's number in the interner of key `index`: -1 if it has none. */
type Intern = (operand: Operand, index: number) => Code;

/** A part of a word: a value from 0 up to, but not including, `size`. */
interface Digit {
  readonly value: Code;
  readonly size: number;
}

const NULL_NUMBER = -2;

export function encodeKey(
  builder: CodeBuilder,
  codings: readonly KeyCoding[],
  operands: readonly Operand[],
  intern: Intern,
): EncodedKey {
  const digits: Digit[] = [];
  const wholeWords: Code[] = [];
  const conditions: Code[] = [];

  codings.forEach((coding, index) => {
    const operand = named(builder, "key", operands[index]);
    const { isNull } = operand;
    let fits = TRUE;
    if (coding.kind === "dense") {
      const { offset, inRange } = denseOffset(builder, coding.min, coding.size, operand);
      const value = coding.nullable ? choose(isNull, 0, term`${offset} + 1`) : offset;
      digits.push({ value, size: coding.size + Number(coding.nullable) });
      fits = inRange;
    } else if (coding.kind === "interned" && coding.size !== undefined) {
      const number = builder.constant("number", choose(isNull, -1, intern(operand, index)));
      const value = coding.nullable ? term`${number} + 1` : number;
      digits.push({ value, size: coding.size + Number(coding.nullable) });
      fits = term`${number} >= 0`;
    } else if (coding.kind === "interned") {
      wholeWords.push(choose(isNull, NULL_NUMBER, intern(operand, index)));
    } else {
      wholeWords.push(
        ...halvesOf(operand)
          .slice(0, coding.kind === "int" ? 1 : 2)
          .map((half) => choose(isNull, 0, half)),
      );
      if (coding.nullable) digits.push({ value: choose(isNull, 1, 0), size: 2 });
      if (coding.kind !== "double") {
        fits = not(isOutside(operand, coding.kind === "int" ? INT32_RANGE : INT64_RANGE));
      }
    }
    const holdsNull = coding.nullable && isNull !== FALSE && fits !== TRUE;
    conditions.push(
      holdsNull ? term`${isNull} || ${fits}` : allOf([coding.nullable ? TRUE : not(isNull), fits]),
    );
  });

  const packed = pack(builder, digits);
  const words = [...packed.map((word) => word.value), ...wholeWords];
  const isOneDigit = wholeWords.length === 0 && packed.length <= 1;
  return {
    words: (words.length === 0 ? [code`0`] : words).map((word) => builder.reusable("word", word)),
    isValid: allOf(conditions),
    domain: isOneDigit ? (packed[0]?.size ?? 1) : undefined,
  };
}

/** An integer's distance from `min`, and whether it is below `size`. The offset means nothing if it is not. */
function denseOffset(
  builder: CodeBuilder,
  min: number,
  size: number,
  operand: Operand,
): { offset: Code; inRange: Code } {
  const { representation } = operand;
  if (representation.kind === "boolean") return { offset: choose(operand.value, 1, 0), inRange: TRUE };
  if (!isInteger(representation)) return { offset: operand.value, inRange: TRUE };

  const difference = term`${toNumber(operand)} - ${builder.tunable("min", min)}`;
  if (within(representation, { min: BigInt(min), max: BigInt(min + size - 1) })) {
    return { offset: term`${difference} | 0`, inRange: TRUE };
  }
  const distance = builder.constant("offset", difference);
  const inRange = term`${distance} >= 0 && ${distance} < ${builder.tunable("size", size)}`;
  return { offset: term`${distance} | 0`, inRange };
}

function halvesOf(operand: Operand): Code[] {
  if (isInteger(operand.representation)) return [term`${lowBits(operand)} | 0`, highBits(operand)];
  return [code`runtime.doubleLowWord(${operand.value})`, code`runtime.doubleHighWord(${operand.value})`];
}

function pack(builder: CodeBuilder, digits: readonly Digit[]): Digit[] {
  const words: Digit[] = [];
  for (const digit of digits) {
    const last = words.at(-1);
    if (last === undefined || last.size * digit.size > INT_MAX) {
      words.push(digit);
    } else {
      const value = term`Math.imul(${last.value}, ${builder.tunable("radix", digit.size)}) + ${digit.value} | 0`;
      words[words.length - 1] = { value, size: last.size * digit.size };
    }
  }
  return words;
}

/** A `Slots` table, as generated code names it. */
interface SlotsAccess {
  readonly entries: Code;
  readonly shift: Code;
  readonly mask: Code;
}

/** The first slot to try for a key. */
function homeSlot(shift: Code, words: readonly Code[]): Code {
  const hash = words.reduce((mixed, word) => code`runtime.mixHash(${mixed}, ${word})`, code`0`);
  return term`${hash} >>> ${shift} | 0`;
}

/** Emits a probe, and returns the position in `entries` of the key's slot, or of the empty one where it would be. */
export function findSlot(
  builder: CodeBuilder,
  { entries, shift, mask }: SlotsAccess,
  words: readonly Code[],
): Code {
  const stride = words.length + 1;
  const slot = builder.mutable("slot", homeSlot(shift, words));
  const position = builder.mutable("position", code`Math.imul(${slot}, ${stride})`);
  const holdsKey = allOf(
    words.map((word, index) => term`${entries}[${position} + ${index + 1}] === ${word}`),
  );
  builder.block(code`while (${entries}[${position}] !== 0 && ${not(holdsKey)})`, () => {
    builder.emit(code`${slot} = ${slot} + 1 & ${mask};`, code`${position} = Math.imul(${slot}, ${stride});`);
  });
  return position;
}

/** Reads a key's home slot, whatever it holds. */
export function touchSlot({ entries, shift }: Omit<SlotsAccess, "mask">, words: readonly Code[]): Code {
  return code`${entries}[Math.imul(${homeSlot(shift, words)}, ${words.length + 1})]`;
}

/** Encodes a key ahead of its turn, which is not done for one that would have to be interned. */
export function encodeAhead(
  builder: CodeBuilder,
  codings: readonly KeyCoding[],
  operands: readonly Operand[],
): EncodedKey | undefined {
  return codings.some(({ kind }) => kind === "interned")
    ? undefined
    : encodeKey(builder, codings, operands, () => FALSE);
}
