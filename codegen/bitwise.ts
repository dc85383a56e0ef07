/** Bit operations on integer operands that are not NULL: on int32s where the ranges allow, else on 64-bit bigints. */
import { type Code, code, term } from "./code.js";
import { fromBigInt, fromNumber, integerConstant, multiply, rangeOf, subtract, wrap } from "./integers.js";
import { asInteger, isInt32, type Operand, present, toBigInt } from "./operand.js";
import { INT32_RANGE, INT64_RANGE, type Range, rangeOver, signedBits, signedRange, within } from "./range.js";

export type BitOperator = "and" | "or" | "xor";
export type Shift = "left" | "right" | "rightUnsigned";

export const BIT_OPERATORS: Readonly<Record<BitOperator, Code>> = { and: code`&`, or: code`|`, xor: code`^` };

/** The low 32 bits, as JavaScript's own bit operators read them. */
export function lowBits(operand: Operand): Code {
  return rangeOf(operand).kind === "bigint" ? code`runtime.lowWord(${operand.value})` : operand.value;
}

export function highBits(operand: Operand): Code {
  if (rangeOf(operand).kind === "bigint") return code`runtime.highWord(${operand.value})`;
  return isInt32(operand.representation)
    ? term`${operand.value} >> 31`
    : term`Math.floor(${operand.value} / 4294967296) | 0`;
}

/** Every value that AND, OR or XOR can make of values in the range. */
export function bitPatternRange(ranges: readonly Range[]): Range {
  const { min, max } = signedRange(Math.max(...ranges.map(signedBits)));
  return { min: ranges.every((range) => range.min >= 0n) ? 0n : min, max };
}

function inWord(value: Code, range: Range): Operand {
  return fromBigInt(code`BigInt.asIntN(64, ${value})`, range);
}

export function combineBits(operator: BitOperator, left: Operand, right: Operand): Operand {
  const ranges = [rangeOf(left), rangeOf(right)];
  const masks = operator === "and" ? ranges.filter((range) => range.min >= 0n) : [];
  const range =
    masks.length > 0 ? { min: 0n, max: rangeOver(masks.map(({ max }) => max)).min } : bitPatternRange(ranges);
  const symbol = BIT_OPERATORS[operator];
  return within(range, INT32_RANGE)
    ? present(term`${lowBits(left)} ${symbol} ${lowBits(right)}`, asInteger(range))
    : inWord(code`${toBigInt(left)} ${symbol} ${toBigInt(right)}`, range);
}

export function invertBits(operand: Operand): Operand {
  const range = { min: ~rangeOf(operand).max, max: ~rangeOf(operand).min };
  // V8 keeps `^` in a machine word, but not `~`.
  if (rangeOf(operand).kind === "bigint") return inWord(code`${operand.value} ^ -1n`, range);
  return within(range, INT32_RANGE)
    ? present(term`~${operand.value}`, asInteger(range))
    : subtract(integerConstant(-1n), operand);
}

/** Java's shifts of a 32-bit or 64-bit value, which mask the count to the width. */
export function shiftBits(shift: Shift, bits: 32 | 64, operand: Operand, count: Operand): Operand {
  const source = rangeOf(operand);
  const { min, max } = rangeOf(count);
  const places = min === max ? min & BigInt(bits - 1) : undefined;
  const direction = shift === "rightUnsigned" && source.min >= 0n ? "right" : shift;
  const range = shiftedRange(direction, bits, source, places);

  if (bits === 32) {
    if (direction === "rightUnsigned") return fromNumber(term`${operand.value} >>> ${count.value}`, range);
    return present(
      term`${operand.value} ${direction === "left" ? code`<<` : code`>>`} ${count.value}`,
      asInteger(range),
    );
  }
  if (places !== undefined && source.kind === "number" && asInteger(range).kind === "number") {
    if (direction === "left") return wrap(multiply(operand, integerConstant(1n << places)), 64);
    if (direction === "right" && isInt32(source)) {
      return present(term`${operand.value} >> ${Math.min(31, Number(places))}`, asInteger(range));
    }
    if (direction === "right") {
      return fromNumber(code`Math.floor(${operand.value} / ${2 ** Number(places)})`, range);
    }
  }
  const by = places === undefined ? code`BigInt(${count.value} & 63)` : code`${places}`;
  if (direction === "left") return inWord(code`${toBigInt(operand)} << ${by}`, range);
  const shifted = direction === "right" ? toBigInt(operand) : code`BigInt.asUintN(64, ${toBigInt(operand)})`;
  return inWord(code`${shifted} >> ${by}`, range);
}

function shiftedRange(direction: Shift, bits: number, source: Range, places: bigint | undefined): Range {
  const whole = bits === 32 ? INT32_RANGE : INT64_RANGE;
  if (places === undefined) return direction === "right" ? rangeOver([source.min, source.max, 0n]) : whole;
  if (direction === "right") return { min: source.min >> places, max: source.max >> places };
  if (direction === "rightUnsigned") {
    return places === 0n ? source : { min: 0n, max: whole.max >> (places - 1n) };
  }
  const exact = { min: source.min << places, max: source.max << places };
  return within(exact, whole) ? exact : whole;
}
