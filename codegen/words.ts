/**
 * An integer beyond 32 bits as int32 words in two's complement, the lowest first. The words travel with the code for
 * the value, so what knows them never makes a bigint, and what does not still finds the value.
 */
import type { CodeBuilder } from "./builder.js";
import { code, type Code, invoke, join, term, withWords } from "./code.js";
import type { IntegerRepresentation, Operand } from "./operand.js";
import { INT32_RANGE, INT64_RANGE, type Range, signedBits, within } from "./range.js";

export type Words = readonly Code[];

export const WORD_BASE = 2 ** 32;
/** Enough for every DECIMAL. */
const MAX_WORDS = 4;
export const ZERO_WORD: Code = code`${0}`;

export function wordCount(range: Range): number {
  return Math.ceil(signedBits(range) / 32);
}

export function fitsWords(range: Range): boolean {
  return wordCount(range) <= MAX_WORDS;
}

/** Whether all the words of an integer are at hand. Those of a bigint beyond 64 bits are not. */
export function hasWords({ value, representation }: Operand): boolean {
  const range = representation as IntegerRepresentation;
  if (value.words !== undefined || within(range, INT64_RANGE)) return true;
  return value.constant !== undefined && fitsWords(range);
}

/** The lowest `count` words. Beyond the second, the operand must have them. */
export function wordsOf(operand: Operand, count: number): Words {
  const range = operand.representation as IntegerRepresentation;
  const own = ownWords(operand.value, range);
  const top = own[own.length - 1];
  const sign = typeof top.constant === "number" ? code`${top.constant >> 31}` : term`${top} >> 31`;
  return Array.from({ length: count }, (_, index) =>
    range.min >= 0n && range.max >> BigInt(32 * index) === 0n ? ZERO_WORD : (own[index] ?? sign),
  );
}

function ownWords(value: Code, range: IntegerRepresentation): Words {
  if (value.words !== undefined) return value.words;
  if (value.constant !== undefined) return constantWords(BigInt(value.constant));
  if (range.kind === "bigint") return [code`runtime.lowWord(${value})`, code`runtime.highWord(${value})`];
  if (within(range, INT32_RANGE)) return [value];
  return [term`${value} | 0`, term`Math.floor(${value} / ${WORD_BASE}) | 0`];
}

function constantWords(value: bigint): Words {
  return Array.from(
    { length: wordCount({ min: value, max: value }) },
    (_, index) => code`${Number(BigInt.asIntN(32, value >> BigInt(32 * index)))}`,
  );
}

export function unsigned(word: Code): Code {
  return typeof word.constant === "number" ? code`${word.constant >>> 0}` : term`${word} >>> 0`;
}

/** What each word counts for in its place: only the highest has a sign. */
export function digitsOf(words: Words): Code[] {
  return words.map((word, index) => (index === words.length - 1 ? word : unsigned(word)));
}

/** The nearest double to two words. */
export function wordsToNumber([low, high]: Words): Code {
  return high.constant === 0 ? unsigned(low) : term`${high} * ${WORD_BASE} + ${unsigned(low)}`;
}

/** Code for the value of two or more words, which keeps them at hand. */
export function joinWords(words: Words, kind: IntegerRepresentation["kind"]): Code {
  if (kind === "number") return withWords(wordsToNumber(words), words);
  if (words.length === 2) return withWords(code`runtime.joinWords(${join(words)})`, words);
  return withWords(invoke(code`runtime.joinWideWords`, ...words), words);
}

export function namedWords(builder: CodeBuilder, hint: string, words: Words): Words {
  return words.map((word, index) => builder.reusable(`${hint}${wordName(index, words.length)}`, word));
}

export function wordName(index: number, count: number): string {
  if (index === 0) return "Low";
  return index === count - 1 ? "High" : "Middle";
}

export function wordsAreEqual(left: Words, right: Words): Code {
  const differences = left.map((word, index) =>
    right[index].constant === 0 ? word : term`${word} ^ ${right[index]}`,
  );
  return term`(${join(differences, code` | `)}) === 0`;
}

/** Each word borrows from the next, as in a subtraction, so there is no branch. */
export function wordsAreLess(left: Words, right: Words, orEqual: boolean): Code {
  const [[first, ...above], bounds] = [digitsOf(left), digitsOf(right)];
  return above.reduce(
    (borrows, digit, index) => term`${digit} < ${bounds[index + 1]} + +${borrows}`,
    term`${first} ${orEqual ? code`<=` : code`<`} ${bounds[0]}`,
  );
}

/** The words of element `index` in the `runtime.wordsOf` a BigInt64Array. They can be assigned. */
export function wordsAt(array: Code, index: Code): Words {
  return [code`${array}[${index} << 1]`, code`${array}[${index} << 1 | 1]`];
}
