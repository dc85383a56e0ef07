/** Exact integer arithmetic on operands that are not NULL, in the cheapest form that their ranges allow. */
import type { CodeBuilder } from "./builder.js";
import { anyOf, choose, code, type Code, FALSE, not, term, TRUE } from "./code.js";
import {
  asInteger,
  convert,
  type IntegerRepresentation,
  isInt32,
  named,
  type Operand,
  present,
  toBigInt,
  toNumber,
} from "./operand.js";
import {
  atCorners,
  clamp,
  includes,
  INT64_RANGE,
  magnitude,
  type Range,
  signedRange,
  union,
  within,
} from "./range.js";
import { carryThrough, type Columns, productColumns, sumColumns } from "./word-arithmetic.js";
import {
  fitsWords,
  hasWords,
  joinWords,
  WORD_BASE,
  wordCount,
  type Words,
  wordsAreEqual,
  wordsAreLess,
  wordsOf,
} from "./words.js";

export function rangeOf(operand: Operand): IntegerRepresentation {
  return operand.representation as IntegerRepresentation;
}

export function isNumber(operand: Operand): boolean {
  return operand.representation.kind === "number";
}

export function integerConstant(constant: number | bigint): Operand {
  const value = BigInt(constant);
  const representation = asInteger({ min: value, max: value });
  return present(representation.kind === "number" ? code`${Number(value)}` : code`${value}`, representation);
}

/** An operand for bigint code whose value lies in `range`; as a number where that is exact. */
export function fromBigInt(value: Code, range: Range): Operand {
  const representation = asInteger(range);
  const exact = present(value, { ...representation, kind: "bigint" });
  return representation.kind === "number" ? present(toNumber(exact), representation) : exact;
}

/** An operand for number code whose value lies in `range`. `| 0` tells V8 that it is an int32, and not -0. */
export function fromNumber(value: Code, range: Range): Operand {
  const representation = asInteger(range);
  return present(isInt32(representation) ? term`${value} | 0` : value, representation);
}

/** An operand for as many of the words as `range` needs. */
export function fromWords(words: Words, range: Range): Operand {
  const representation = asInteger(range);
  const count = wordCount(range);
  return present(
    count === 1 ? words[0] : joinWords(words.slice(0, count), representation.kind),
    representation,
  );
}

/** Java's `(long)` of a double without a fraction: it stops at the ends of the range, and is 0 for NaN. */
export function fromWholeDouble(builder: CodeBuilder, value: Code): Operand {
  const whole = builder.constant("whole", code`Math.max(${-(2 ** 63)}, Math.min(${2 ** 63}, ${value}))`);
  const excess = builder.constant("excess", code`+(${whole} === ${2 ** 63})`);
  const words = [term`${whole} | 0`, code`Math.floor(${whole} / ${WORD_BASE})`];
  return fromWords(
    words.map((word) => term`${word} - ${excess} | 0`),
    INT64_RANGE,
  );
}

export function nearestDouble(operand: Operand): Code {
  // Adding 0 turns the -0 that a wide number may be into 0.
  return isNumber(operand) && !isInt32(operand.representation)
    ? term`${operand.value} + 0`
    : toNumber(operand);
}

/** `columns` is the same operation on words. */
function combine(
  builder: CodeBuilder,
  [left, operator, right]: readonly [Operand, Code, Operand],
  range: Range,
  columns: (count: number) => Columns,
): Operand {
  if (isNumber(left) && isNumber(right) && asInteger(range).kind === "number") {
    return fromNumber(term`${left.value} ${operator} ${right.value}`, range);
  }
  if (!(hasWords(left) && hasWords(right) && fitsWords(range))) {
    return fromBigInt(term`${toBigInt(left)} ${operator} ${toBigInt(right)}`, range);
  }
  const count = wordCount(range);
  return fromWords(carryThrough(builder, columns(count), count), range);
}

export function add(builder: CodeBuilder, left: Operand, right: Operand): Operand {
  if (right.value.constant === 0) return left;
  const range = atCorners(rangeOf(left), rangeOf(right), (a, b) => a + b);
  return combine(builder, [left, code`+`, right], range, () => sumColumns(left, 1, right));
}

export function subtract(builder: CodeBuilder, left: Operand, right: Operand): Operand {
  if (right.value.constant === 0) return left;
  const range = atCorners(rangeOf(left), rangeOf(right), (a, b) => a - b);
  return combine(builder, [left, code`-`, right], range, () => sumColumns(left, -1, right));
}

export function negate(builder: CodeBuilder, operand: Operand): Operand {
  const { min, max } = rangeOf(operand);
  return min === max ? integerConstant(-min) : subtract(builder, integerConstant(0), operand);
}

export function multiply(builder: CodeBuilder, left: Operand, right: Operand): Operand {
  if (right.value.constant === 1) return left;
  const range = atCorners(rangeOf(left), rangeOf(right), (a, b) => a * b);
  if ([left.representation, right.representation, asInteger(range)].every(isInt32)) {
    return present(code`Math.imul(${left.value}, ${right.value})`, asInteger(range));
  }
  return combine(builder, [left, code`*`, right], range, (count) =>
    productColumns(builder, left, right, count),
  );
}

export function plusConstant(builder: CodeBuilder, operand: Operand, constant: number | bigint): Operand {
  return add(builder, operand, integerConstant(constant));
}

export function timesConstant(builder: CodeBuilder, operand: Operand, constant: number | bigint): Operand {
  const { constant: known } = operand.value;
  if (known !== undefined) return integerConstant(BigInt(known) * BigInt(constant));
  return multiply(builder, operand, integerConstant(constant));
}

/** The sum of each operand times its weight. */
export function weightedSum(
  builder: CodeBuilder,
  operands: readonly Operand[],
  weights: readonly (number | bigint)[],
): Operand {
  return operands
    .map((operand, index) => timesConstant(builder, operand, weights[index]))
    .reduce((sum, each) => add(builder, sum, each));
}

/** Multiplies by a power of ten. */
export function scaleUp(builder: CodeBuilder, operand: Operand, digits: number): Operand {
  if (digits === 0) return operand;
  const factor = 10n ** BigInt(digits);
  const { min, max } = rangeOf(operand);
  return min === max ? integerConstant(min * factor) : timesConstant(builder, operand, factor);
}

/** The words of both operands, equally many, if either is too wide for a number and both have them. */
function alignedWords(left: Operand, right: Operand): readonly [Words, Words] | undefined {
  if ((isNumber(left) && isNumber(right)) || !hasWords(left) || !hasWords(right)) return undefined;
  const count = Math.max(wordCount(rangeOf(left)), wordCount(rangeOf(right)));
  return [wordsOf(left, count), wordsOf(right, count)];
}

/** JavaScript can compare a number with a bigint, but only on a slow path. */
function compareValues(left: Operand, operator: Code, right: Operand): Code {
  return isNumber(left) && isNumber(right)
    ? term`${left.value} ${operator} ${right.value}`
    : term`${toBigInt(left)} ${operator} ${toBigInt(right)}`;
}

export function isEqual(left: Operand, right: Operand): Code {
  if (rangeOf(left).max < rangeOf(right).min || rangeOf(right).max < rangeOf(left).min) return FALSE;
  const words = alignedWords(left, right);
  return words === undefined ? compareValues(left, code`===`, right) : wordsAreEqual(...words);
}

export function isLess(left: Operand, right: Operand, orEqual = false): Code {
  const slack = orEqual ? 1n : 0n;
  if (rangeOf(left).max < rangeOf(right).min + slack) return TRUE;
  if (rangeOf(left).min >= rangeOf(right).max + slack) return FALSE;
  const words = alignedWords(left, right);
  if (words === undefined) return compareValues(left, orEqual ? code`<=` : code`<`, right);
  const isSignTest = right.value.constant === 0 && !orEqual;
  return isSignTest ? term`${words[0][words[0].length - 1]} < 0` : wordsAreLess(...words, orEqual);
}

export function isZero(operand: Operand): Code {
  return includes(rangeOf(operand), 0n) ? isEqual(operand, integerConstant(0)) : FALSE;
}

export function isNegative(operand: Operand): Code {
  return isLess(operand, integerConstant(0));
}

/** The condition that a named operand lies outside `bounds`: `FALSE` where its range rules that out. */
export function isOutside(operand: Operand, bounds: Range): Code {
  if (within(rangeOf(operand), bounds)) return FALSE;
  const count = wordCount(bounds);
  if (!isNumber(operand) && hasWords(operand) && within(signedRange(32 * count), bounds)) {
    const [top, ...above] = wordsOf(operand, wordCount(rangeOf(operand))).slice(count - 1);
    return not(wordsAreEqual(above, Array<Code>(above.length).fill(term`${top} >> 31`)));
  }
  return anyOf([isLess(operand, integerConstant(bounds.min)), isLess(integerConstant(bounds.max), operand)]);
}

/** The same value, now known to lie in `bounds`. */
export function narrowTo(operand: Operand, bounds: Range): Operand {
  const range = clamp(rangeOf(operand), bounds);
  if (operand.value.words !== undefined) return fromWords(wordsOf(operand, wordCount(range)), range);
  if (!isNumber(operand)) return fromBigInt(operand.value, range);
  return isInt32(operand.representation)
    ? present(operand.value, asInteger(range))
    : fromNumber(operand.value, range);
}

/** Keeps the low `bits` bits as a signed integer, as Java's overflow and narrowing casts do. */
export function wrap(operand: Operand, bits: number): Operand {
  const bounds = signedRange(bits);
  if (within(rangeOf(operand), bounds)) return operand;
  if (bits === 64 && !hasWords(operand)) return fromBigInt(code`BigInt.asIntN(64, ${operand.value})`, bounds);
  const words = wordsOf(operand, 2);
  return fromWords(bits < 32 ? [term`${words[0]} << ${32 - bits} >> ${32 - bits}`] : words, bounds);
}

/** One of two integers. Words are picked by a mask, since a branch for each would be hard to predict. */
export function select(builder: CodeBuilder, condition: Code, ifTrue: Operand, ifFalse: Operand): Operand {
  if (condition === TRUE || condition === FALSE) return condition === TRUE ? ifTrue : ifFalse;
  const representation = asInteger(union([rangeOf(ifTrue), rangeOf(ifFalse)]));
  const words = alignedWords(ifTrue, ifFalse);
  if (words === undefined) {
    const [first, second] = [ifTrue, ifFalse].map((operand) => convert(builder, operand, representation));
    return present(choose(condition, first, second), representation);
  }
  const mask = builder.constant("mask", code`0 - +${condition}`);
  const picked = words[0].map((word, index) => term`${word} & ${mask} | ${words[1][index]} & ~${mask}`);
  return fromWords(picked, representation);
}

export function absolute(builder: CodeBuilder, operand: Operand): Operand {
  if (rangeOf(operand).min >= 0n) return operand;
  const range: Range = { min: 0n, max: magnitude(rangeOf(operand)) };
  if (isNumber(operand)) return present(code`Math.abs(${operand.value})`, asInteger(range));
  const value = named(builder, "value", operand);
  return narrowTo(select(builder, isNegative(value), negate(builder, value), value), range);
}
