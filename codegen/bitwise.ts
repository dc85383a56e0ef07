/** Bit operations on integer operands that are not NULL, a word at a time. */
import type { CodeBuilder } from "./builder.js";
import { code, type Code, term } from "./code.js";
import { fromNumber, fromWords, isNumber, rangeOf, timesConstant } from "./integers.js";
import { asInteger, isInt32, type Operand, present } from "./operand.js";
import {
  atCorners,
  INT32_RANGE,
  INT64_RANGE,
  type Range,
  rangeOver,
  signedBits,
  signedRange,
  within,
} from "./range.js";
import { namedWords, type Words, wordsOf, ZERO_WORD } from "./words.js";

export type BitOperator = "and" | "or" | "xor";
export type Shift = "left" | "right" | "rightUnsigned";

export const BIT_OPERATORS: Readonly<Record<BitOperator, Code>> = { and: code`&`, or: code`|`, xor: code`^` };

/** The low 32 bits, as an int32. */
export function lowBits(operand: Operand): Code {
  return wordsOf(operand, 1)[0];
}

export function highBits(operand: Operand): Code {
  return wordsOf(operand, 2)[1];
}

/** Every value that AND, OR or XOR can make of values in the range. */
export function bitPatternRange(ranges: readonly Range[]): Range {
  const { min, max } = signedRange(Math.max(...ranges.map(signedBits)));
  return { min: ranges.every((range) => range.min >= 0n) ? 0n : min, max };
}

function combineWords(operator: BitOperator, left: Code, right: Code): Code {
  const neutral = operator === "and" ? -1 : 0;
  if (left.constant === neutral) return right;
  if (right.constant === neutral) return left;
  const isCleared = operator === "and" && (left.constant === 0 || right.constant === 0);
  return isCleared ? ZERO_WORD : term`${left} ${BIT_OPERATORS[operator]} ${right}`;
}

export function combineBits(operator: BitOperator, left: Operand, right: Operand): Operand {
  const ranges = [rangeOf(left), rangeOf(right)];
  const masks = operator === "and" ? ranges.filter((range) => range.min >= 0n) : [];
  const range =
    masks.length > 0 ? { min: 0n, max: rangeOver(masks.map(({ max }) => max)).min } : bitPatternRange(ranges);
  const others = wordsOf(right, 2);
  return fromWords(
    wordsOf(left, 2).map((word, index) => combineWords(operator, word, others[index])),
    range,
  );
}

export function invertBits(operand: Operand): Operand {
  return fromWords(
    wordsOf(operand, 2).map((word) => term`~${word}`),
    { min: ~rangeOf(operand).max, max: ~rangeOf(operand).min },
  );
}

/** Java's shifts of a 32-bit or 64-bit value, which mask the count to the width. */
export function shiftBits(
  builder: CodeBuilder,
  shift: Shift,
  bits: 32 | 64,
  operand: Operand,
  count: Operand,
): Operand {
  const source = rangeOf(operand);
  const places = maskedRange(rangeOf(count), BigInt(bits - 1));
  const direction = shift === "rightUnsigned" && source.min >= 0n ? "right" : shift;
  const range = shiftedRange(direction, bits, source, places);

  if (bits === 32) {
    if (direction === "rightUnsigned") return fromNumber(term`${operand.value} >>> ${count.value}`, range);
    return present(
      term`${operand.value} ${direction === "left" ? code`<<` : code`>>`} ${count.value}`,
      asInteger(range),
    );
  }
  if (places.min !== places.max) {
    const words = namedWords(builder, "shifted", wordsOf(operand, 2));
    const by = builder.reusable("places", count.value);
    return fromWords(shiftByVariable(builder, direction, words, by, places), range);
  }
  const by = Number(places.min);
  if (by === 0) return operand;
  const isDouble = isNumber(operand) && !isInt32(source) && operand.value.words === undefined;
  if (isDouble && asInteger(range).kind === "number" && direction !== "rightUnsigned") {
    return direction === "left"
      ? timesConstant(builder, operand, 2 ** by)
      : fromNumber(code`Math.floor(${operand.value} / ${2 ** by})`, range);
  }
  return fromWords(shiftByConstant(direction, wordsOf(operand, 2), by), range);
}

/** By 1 to 63 places. */
function shiftByConstant(direction: Shift, [low, high]: Words, by: number): Words {
  const moved = (word: Code, operator: Code, places: number): Code =>
    places === 0 || word.constant === 0 ? word : term`${word} ${operator} ${places}`;
  const [left, right] = [code`<<`, code`>>>`];
  if (direction === "left") {
    if (by >= 32) return [ZERO_WORD, moved(low, left, by - 32)];
    return [moved(low, left, by), combineWords("or", moved(high, left, by), moved(low, right, 32 - by))];
  }
  const operator = direction === "right" ? code`>>` : right;
  if (by >= 32) return [moved(high, operator, by - 32), fillOf(direction, high)];
  return [combineWords("or", moved(low, right, by), moved(high, left, 32 - by)), moved(high, operator, by)];
}

/** JavaScript shifts by the low five bits of the count. Its sixth moves a whole word, by a mask and not a branch. */
function shiftByVariable(
  builder: CodeBuilder,
  direction: Shift,
  [low, high]: Words,
  by: Code,
  places: Range,
): Words {
  const near =
    direction === "left"
      ? [term`${low} << ${by}`, term`${high} << ${by} | ${low} >>> 1 >>> ~${by}`]
      : [
          term`${low} >>> ${by} | ${high} << 1 << ~${by}`,
          direction === "right" ? term`${high} >> ${by}` : term`${high} >>> ${by} | 0`,
        ];
  if (places.max < 32n) return near;
  const far = direction === "left" ? [ZERO_WORD, near[0]] : [near[1], fillOf(direction, high)];
  const isFar = builder.constant("isFar", code`${by} << 26 >> 31`);
  return near.map((word, index) =>
    combineWords("or", term`${word} & ~${isFar}`, combineWords("and", far[index], isFar)),
  );
}

/** What a shift to the right brings in. */
function fillOf(direction: Shift, high: Code): Code {
  return direction === "right" ? term`${high} >> 31` : ZERO_WORD;
}

function maskedRange(counts: Range, mask: bigint): Range {
  if (counts.min === counts.max) return rangeOver([counts.min & mask]);
  return within(counts, { min: 0n, max: mask }) ? counts : { min: 0n, max: mask };
}

function shiftedRange(direction: Shift, bits: number, source: Range, places: Range): Range {
  const whole = bits === 32 ? INT32_RANGE : INT64_RANGE;
  if (direction === "right") return atCorners(source, places, (value, by) => value >> by);
  if (direction === "rightUnsigned") {
    if (places.min > 0n) return { min: 0n, max: whole.max >> (places.min - 1n) };
    return places.max === 0n ? source : whole;
  }
  const exact = atCorners(source, places, (value, by) => value << by);
  return within(exact, whole) ? exact : whole;
}
