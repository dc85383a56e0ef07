/** A row's sort key as a string of bits, read 32 at a time. Words order as unsigned integers. */
import { doubleHighWord, doubleLowWord } from "../../scalars/numbers/bits.js";
import { isNumberStorage, type NumberArray, storageOf } from "../../columns/storage.js";
import type { Vector } from "../../columns/vector.js";
import { paddedWord, type TextKey } from "./text-words.js";

export interface SortKey {
  readonly vector: Vector;
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
}

/** Consecutive bits of a key, which come from one array. */
export interface Field {
  readonly encoding: "integer" | "longHigh" | "longLow" | "doubleHigh" | "doubleLow" | TextKey;
  readonly values: NumberArray;
  /** What is taken from an integer to make it unsigned; or where in a string the field's four bytes start. */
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

/** One word, or the words of a string. */
export type Level = readonly Slice[] | TextKey;

/** Plain data, so that any thread can read the keys. */
export type KeyWords = readonly Level[];

export type KeyPart = Field | TextKey;

export function isText(part: Level | KeyPart): part is TextKey {
  return "codes" in part;
}

export function hasFixedWidth({ values, pool }: Vector): boolean {
  return pool === null && !Array.isArray(values);
}

/** For a key of fixed width. */
export function fieldsOf(key: SortKey): Field[] {
  return directed(valueFields(key.vector), key);
}

/** The first bytes in which the strings differ are fields, which are cheaper to sort by and mostly enough. */
export function partsOfText(text: TextKey, key: SortKey): KeyPart[] {
  const leading = [0, 4].map((offset) => fieldOver(text, text.codes, 32, text.prefixLength + offset));
  return [...directed(leading, key), text];
}

function directed(
  ascendingFields: readonly Field[],
  { vector: { nulls }, ascending, nullsFirst }: SortKey,
): Field[] {
  const fields = ascendingFields.map((field) => ({ ...field, isReversed: !ascending, nulls }));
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
export function packKey(parts: readonly KeyPart[]): KeyWords {
  const levels: (Slice[] | TextKey)[] = [];
  let shift = 0;
  for (const field of parts) {
    if (isText(field)) {
      levels.push(field);
      shift = 0;
      continue;
    }
    for (let dropped = field.bits; dropped > 0;) {
      if (shift === 0) {
        levels.push([]);
        shift = 32;
      }
      const bits = Math.min(dropped, shift);
      dropped -= bits;
      shift -= bits;
      (levels.at(-1) as Slice[]).push({ field, dropped, mask: (-1 >>> (32 - bits)) | 0, shift });
    }
  }
  return levels;
}

/** The length of the packed parts, in which a string counts as one whole word. */
export function bitsOf(parts: readonly KeyPart[]): number {
  return parts.reduce((bits, part) => (isText(part) ? 32 * Math.ceil(bits / 32 + 1) : bits + part.bits), 0);
}

/** Writes word number `level`, which is not text, for each of `rows[start..end]`. Past the key's end it is 0. */
export function fillWords(
  keys: KeyWords,
  level: number,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): void {
  words.fill(0, start, end);
  if (level >= keys.length) return;
  for (const slice of keys[level] as readonly Slice[]) {
    const { encoding, nulls } = slice.field;
    if (encoding === "integer") addIntegers(slice, rows, words, start, end);
    else if (encoding === "longHigh" || encoding === "longLow") addLongs(slice, rows, words, start, end);
    else if (typeof encoding === "object") addBytes(slice, rows, words, start, end);
    else addDoubles(slice, rows, words, start, end);
    if (nulls !== null) blankNulls(slice, nulls, rows, words, start, end);
  }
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

function addBytes(
  { field, dropped, mask, shift }: Slice,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): void {
  const { values, base } = field;
  const { bytes, offsets } = field.encoding as TextKey;
  const flip = field.isReversed ? -1 : 0;
  for (let position = start; position < end; position++) {
    const code = values[rows[position]];
    const word = paddedWord(bytes, offsets[code] + base, offsets[code + 1]);
    words[position] |= (((word ^ flip) >>> dropped) & mask) << shift;
  }
}
