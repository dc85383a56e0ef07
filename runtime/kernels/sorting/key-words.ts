/** A row's sort key as a string of bits, read 32 at a time. Words order as unsigned integers. */
import { doubleHighWord, doubleLowWord } from "../../scalars/numbers/bits.js";
import { isNumberStorage, type NumberArray, storageOf } from "../../columns/storage.js";
import type { Vector } from "../../columns/vector.js";

export interface SortKey {
  readonly vector: Vector;
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
}

/** Consecutive bits of a key, which come from one array. */
export interface Field {
  readonly encoding: "integer" | "longHigh" | "longLow" | "doubleHigh" | "doubleLow";
  readonly values: NumberArray;
  /** What is taken from an integer to make it unsigned. */
  readonly base: number;
  readonly bits: number;
  readonly isReversed: boolean;
  /** These rows must tie, whatever their slots hold. */
  readonly nulls: Uint8Array | null;
}

/** The part of a field that falls in one word: `(field >> dropped) & mask`, moved up by `shift`. */
interface Slice {
  readonly field: Field;
  readonly dropped: number;
  readonly mask: number;
  readonly shift: number;
}

interface StringWords {
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
  /** Each row's entry in the pool. */
  readonly codes: NumberArray;
}

/** Plain data, so that any thread can read the keys. */
export type KeyWords = { readonly levels: readonly (readonly Slice[])[] } | StringWords;

export function hasFixedWidth({ values, pool }: Vector): boolean {
  return pool === null && !Array.isArray(values);
}

/** For a key of fixed width. */
export function fieldsOf({ vector, ascending, nullsFirst }: SortKey): Field[] {
  const { nulls } = vector;
  const fields = valueFields(vector).map((field) => ({ ...field, isReversed: !ascending, nulls }));
  return nulls === null ? fields : [{ ...fieldOver("integer", nulls, 1), isReversed: nullsFirst }, ...fields];
}

function valueFields({ kind, values, min, max }: Vector): Field[] {
  if (values instanceof BigInt64Array) {
    const halves = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
    return [fieldOver("longHigh", halves, 32), fieldOver("longLow", halves, 32)];
  }
  const numbers = values as NumberArray;
  if (kind === "boolean") return [fieldOver("integer", numbers, 1)];
  if (kind === "float" || max - min > Number.MAX_SAFE_INTEGER) {
    return [fieldOver("doubleHigh", numbers, 32), fieldOver("doubleLow", numbers, 32)];
  }
  return min >= max ? [] : [fieldOver("integer", numbers, (max - min).toString(2).length, min)];
}

function fieldOver(encoding: Field["encoding"], values: NumberArray, bits: number, base = 0): Field {
  return { encoding, values, base, bits, isReversed: false, nulls: null };
}

/** Whether the values themselves, and not codes or objects, are in a numeric array. */
export function holdsNumbers({ values, pool }: Vector): boolean {
  return pool === null && isNumberStorage(storageOf(values));
}

/** Lays the fields end to end, so that the first word decides as much as a word can. */
export function packFields(fields: readonly Field[]): KeyWords {
  const levels: Slice[][] = [];
  let shift = 0;
  for (const field of fields) {
    for (let dropped = field.bits; dropped > 0;) {
      if (shift === 0) {
        levels.push([]);
        shift = 32;
      }
      const bits = Math.min(dropped, shift);
      dropped -= bits;
      shift -= bits;
      levels[levels.length - 1].push({ field, dropped, mask: (-1 >>> (32 - bits)) | 0, shift });
    }
  }
  return { levels };
}

export function wordCount(keys: KeyWords): number {
  return "levels" in keys ? keys.levels.length : Infinity;
}

/** Writes word number `level` for each of `rows[start..end]`, which tie so far. False if their keys have ended. */
export function fillWords(
  keys: KeyWords,
  level: number,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): boolean {
  if (!("levels" in keys)) return fillStringWords(keys, level, rows, words, start, end);
  if (level >= keys.levels.length) return false;
  for (let position = start; position < end; position++) words[position] = 0;
  for (const slice of keys.levels[level]) {
    const { encoding, nulls } = slice.field;
    if (encoding === "integer") addIntegers(slice, rows, words, start, end);
    else if (encoding === "longHigh" || encoding === "longLow") addLongs(slice, rows, words, start, end);
    else addDoubles(slice, rows, words, start, end);
    if (nulls !== null) blankNulls(slice, nulls, rows, words, start, end);
  }
  return true;
}

const INVERSE_POWERS = Float64Array.from({ length: 54 }, (_, exponent) => 1 / Number(1n << BigInt(exponent)));

function addIntegers(
  { field, dropped, mask, shift }: Slice,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): void {
  const { values, base } = field;
  const flip = field.isReversed ? -1 : 0;
  const scale = INVERSE_POWERS[dropped];
  for (let position = start; position < end; position++) {
    words[position] |= ((((values[rows[position]] - base) * scale) ^ flip) & mask) << shift;
  }
}

function addLongs(
  { field, dropped, mask, shift }: Slice,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): void {
  const { values } = field;
  const half = field.encoding === "longHigh" ? 1 : 0;
  const flip = (field.isReversed ? -1 : 0) ^ (half << 31);
  for (let position = start; position < end; position++) {
    words[position] |= (((values[2 * rows[position] + half] ^ flip) >>> dropped) & mask) << shift;
  }
}

/** A double's bits order as unsigned once the sign bit is flipped, and for a negative one all the others too. */
function addDoubles(
  { field, dropped, mask, shift }: Slice,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): void {
  const { values } = field;
  const isHigh = field.encoding === "doubleHigh";
  const flip = field.isReversed ? -1 : 0;
  for (let position = start; position < end; position++) {
    const value = values[rows[position]];
    const high = doubleHighWord(value);
    const word = isHigh ? high ^ ((high >> 31) | (1 << 31)) : doubleLowWord(value) ^ (high >> 31);
    words[position] |= (((word ^ flip) >>> dropped) & mask) << shift;
  }
}

function blankNulls(
  { mask, shift }: Slice,
  nulls: Uint8Array,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): void {
  for (let position = start; position < end; position++) {
    words[position] &= ~((mask << shift) & -nulls[rows[position]]);
  }
}

/** Three bytes a word, then how many of the three the string has, so that a prefix comes first. */
function fillStringWords(
  { bytes, offsets, codes }: StringWords,
  level: number,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): boolean {
  // The rows agree on every earlier word, so if one ended there, all did.
  const firstCode = codes[rows[start]];
  if (offsets[firstCode + 1] - offsets[firstCode] < 3 * level) return false;

  for (let position = start; position < end; position++) {
    const code = codes[rows[position]];
    const from = offsets[code] + 3 * level;
    const length = Math.min(3, offsets[code + 1] - from);
    let word = length;
    for (let index = 0; index < length; index++) word |= bytes[from + index] << (24 - 8 * index);
    words[position] = word;
  }
  return true;
}
