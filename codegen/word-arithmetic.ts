/**
 * Long addition, multiplication and division on words, as at school but to the base 2^32. Doubles add up each column,
 * since they have room for the carry.
 */
import type { CodeBuilder } from "./builder.js";
import { code, type Code, join, term } from "./code.js";
import type { IntegerRepresentation, Operand } from "./operand.js";
import { magnitude, type Range } from "./range.js";
import { digitsOf, namedWords, WORD_BASE, wordCount, type Words, wordsOf, ZERO_WORD } from "./words.js";

/** For each place, the lowest first, whole numbers whose sum is safe. */
export type Columns = readonly (readonly Code[])[];

interface Digit {
  readonly value: Code;
  /** No smaller than its magnitude. */
  readonly bound: number;
}

/** Two terms of this size, and a carry, have an exact sum. */
const MAX_TERM = 2 ** 51;
/** Up to here, doubles find a remainder to within 2^30, and the low word settles the rest. */
export const MAX_DIVISOR = 2n ** 50n;
/** A remainder of this many divisors gives a next digit that doubles still find to within 1. */
const MAX_DIVISORS_LEFT = 2 ** 18;

function sumOf(terms: readonly Code[]): Code {
  const summands = terms.filter((each) => each.constant !== 0);
  return summands.length <= 1 ? (summands[0] ?? ZERO_WORD) : term`${join(summands, code` + `)}`;
}

/** The lowest `count` words of the columns' total. */
export function carryThrough(builder: CodeBuilder, columns: Columns, count: number): Words {
  let carry = ZERO_WORD;
  return Array.from({ length: count }, (_, place) => {
    const total = builder.reusable("column", sumOf([...(columns[place] ?? []), carry]));
    carry = code`Math.floor(${total} / ${WORD_BASE})`;
    return term`${total} | 0`;
  });
}

/** The columns' total, which must be safe. */
export function addUp(columns: Columns): Code {
  return columns
    .map(sumOf)
    .reduceRight((above, column) =>
      above.constant === 0 ? column : term`${above} * ${WORD_BASE} + ${column}`,
    );
}

function namedDigits(builder: CodeBuilder, hint: string, operand: Operand): Digit[] {
  const range = operand.representation as IntegerRepresentation;
  const words = namedWords(builder, hint, wordsOf(operand, wordCount(range)));
  const largest = Number(magnitude(range));
  return digitsOf(words).map((value, place) => {
    if (typeof value.constant === "number") return { value, bound: Math.abs(value.constant) };
    return { value, bound: place === words.length - 1 ? largest / WORD_BASE ** place + 1 : WORD_BASE };
  });
}

function termsOf(operand: Operand): Code[] {
  const range = operand.representation as IntegerRepresentation;
  const isOneTerm = range.kind === "number" && magnitude(range) <= MAX_TERM;
  return isOneTerm ? [operand.value] : digitsOf(wordsOf(operand, wordCount(range)));
}

export function sumColumns(left: Operand, sign: 1 | -1, right: Operand): Columns {
  const [first, second] = [termsOf(left), termsOf(right)];
  return Array.from({ length: Math.max(first.length, second.length) }, (_, place) => {
    const [a, b] = [first[place] ?? ZERO_WORD, second[place] ?? ZERO_WORD];
    return sign > 0 || b.constant === 0 ? [a, b] : [term`${a} - ${b}`];
  });
}

/** The lowest `count` columns of a product. */
export function productColumns(builder: CodeBuilder, left: Operand, right: Operand, count: number): Columns {
  const [first, second] = [namedDigits(builder, "factor", left), namedDigits(builder, "factor", right)];
  const room = (2 * MAX_TERM) / Math.min(first.length, second.length);
  const columns = Array.from({ length: count }, (): Code[] => []);
  const addProduct = (place: number, a: Digit, b: Digit): void => {
    if (place >= count || a.bound === 0 || b.bound === 0) return;
    const low = code`Math.imul(${a.value}, ${b.value})`;
    if (place === count - 1) {
      columns[place].push(low);
    } else if (a.bound * b.bound <= room) {
      columns[place].push(term`${a.value} * ${b.value}`);
    } else {
      // Less its low word, the product is a multiple of the base, from which the double is off by very little.
      const product = builder.constant("product", low);
      columns[place].push(product);
      columns[place + 1].push(code`Math.floor((${a.value} * ${b.value} - ${product}) / ${WORD_BASE} + 0.5)`);
    }
  };
  first.forEach((a, i) => second.forEach((b, j) => addProduct(i + j, a, b)));
  return columns;
}

export interface Division {
  readonly quotient: Columns;
  readonly remainder: Code;
}

/**
 * Divides by a named number in `sizes`, which lie from 1 to `MAX_DIVISOR`. Each digit of the quotient is only about
 * right, but its remainder is exact, so that one correction at the end is enough.
 */
export function divideWords(
  builder: CodeBuilder,
  dividend: Operand,
  size: Code,
  sizes: Range,
  rounding: "down" | "floor",
): Division {
  const [top, ...lower] = namedDigits(builder, "dividend", dividend).reverse();
  const estimate = (partial: Code): Code =>
    builder.constant("digit", code`Math.floor(${partial} / ${size} + 0.5)`);

  const skipsTop = lower.length > 0 && top.bound <= Number(sizes.min) * MAX_DIVISORS_LEFT;
  const digits = [skipsTop ? ZERO_WORD : estimate(top.value)];
  let rest = skipsTop ? top.value : builder.constant("rest", code`${top.value} - ${digits[0]} * ${size}`);
  for (const { value } of lower) {
    const partial = builder.constant("partial", code`${rest} * ${WORD_BASE} + ${value}`);
    const digit = estimate(partial);
    digits.unshift(digit);
    const lowWord = term`${value} - Math.imul(${digit}, ${size})`;
    if (sizes.max <= 2 ** 31) {
      rest = builder.constant("rest", code`${lowWord} | 0`);
    } else {
      const roughly = builder.constant("roughly", code`${partial} - ${digit} * ${size}`);
      rest = builder.constant("rest", code`${roughly} + (${lowWord} - ${roughly} | 0)`);
    }
  }

  const isOver = term`+(${rest} < 0)`;
  const excess = builder.constant(
    "excess",
    rounding === "floor" || (dividend.representation as IntegerRepresentation).min >= 0n
      ? isOver
      : code`${isOver} - (${top.value} >>> 31 & +(${rest} !== 0))`,
  );
  const [lowest, ...higher] = digits;
  return {
    quotient: [term`${lowest} - ${excess}`, ...higher].map((digit) => [digit]),
    remainder: term`${rest} + ${excess} * ${size}`,
  };
}
