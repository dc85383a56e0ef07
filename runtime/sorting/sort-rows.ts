import { doubleHighWord, doubleLowWord } from "../bits.js";
import { isNumberStorage, type NumberArray, storageOf } from "../columns/storage.js";
import type { Vector } from "../columns/vector.js";
import { RadixSorter } from "./radix-sort.js";
import { identity, ranksOf } from "./ranks.js";

export interface SortKey {
  readonly vector: Vector;
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
}

export interface SortedRows {
  /** Row numbers, in order. Rows that tie keep the order that they had. */
  readonly rows: Int32Array;
  /** For each position: the first group of keys in which it differs from the one before, or -1 if in none. */
  readonly differsAt: Int32Array;
}

/** Up to 32 bits of a key, which order as unsigned integers. `append` shifts them into each row's word. */
interface Field {
  readonly bits: number;
  append(rows: Int32Array, words: Int32Array, start: number, end: number): void;
}

/** Sorts by each group of keys in turn. Only the first `wanted` positions need to end up in order. */
export function* sortRows(
  groups: readonly (readonly SortKey[])[],
  rowCount: number,
  wanted = rowCount,
): Generator<undefined, SortedRows> {
  const levels: { readonly group: number; readonly fields: Field[] }[] = [];
  for (const [group, keys] of groups.entries()) {
    let freeBits = 0;
    for (const key of keys) {
      for (const field of yield* fieldsOf(key)) {
        if (field.bits > freeBits) {
          levels.push({ group, fields: [] });
          freeBits = 32;
        }
        levels[levels.length - 1].fields.push(field);
        freeBits -= field.bits;
      }
    }
  }

  const fillWords = (level: number, rows: Int32Array, words: Int32Array, start: number, end: number): boolean => {
    if (level >= levels.length) return false;
    for (let position = start; position < end; position++) words[position] = 0;
    for (const field of levels[level].fields) field.append(rows, words, start, end);
    return true;
  };
  const sorter = new RadixSorter(identity(rowCount), fillWords, wanted);
  if (rowCount > 1) yield* sorter.sort();

  const { rows, differsAt } = sorter;
  const groupOfLevel = Int32Array.from([-1, ...levels.map((level) => level.group)]);
  for (let position = 0; position < rowCount; position++) differsAt[position] = groupOfLevel[differsAt[position] + 1];
  return { rows, differsAt };
}

function* fieldsOf({ vector, ascending, nullsFirst }: SortKey): Generator<undefined, Field[]> {
  const hasFixedWidth = vector.pool === null && !Array.isArray(vector.values);
  const column = hasFixedWidth ? vector : yield* ranksOf(vector);
  const fields = valueFields(column).map((field) => (ascending ? field : reversed(field)));
  const { nulls } = column;
  if (nulls === null) return fields;
  const flag = integerField(nulls, 0, 1, 1);
  return [nullsFirst ? reversed(flag) : flag, ...fields.map((field) => blankedAt(nulls, field))];
}

function valueFields({ kind, values, min, max }: Vector): Field[] {
  if (kind === "boolean") return [integerField(values as NumberArray, 0, 1, 1)];
  if (kind === "float") return doubleFields(values as Float64Array);
  if (!isNumberStorage(storageOf(values))) return longFields(values as BigInt64Array);
  if (min >= max) return [];
  if (max - min > Number.MAX_SAFE_INTEGER) return doubleFields(values as Float64Array);

  const bits = (max - min).toString(2).length;
  if (bits <= 32) return [integerField(values as NumberArray, min, 1, bits)];
  const lowBits = bits - 32;
  return [integerField(values as NumberArray, min, 2 ** -lowBits, 32), integerField(values as NumberArray, min, 1, lowBits)];
}

/** The low `bits` bits of the whole part of `(value - min) * scale`. */
function integerField(values: NumberArray, min: number, scale: number, bits: number): Field {
  const mask = -1 >>> (32 - bits);
  return {
    bits,
    append(rows, words, start, end) {
      for (let position = start; position < end; position++) {
        words[position] = (words[position] << bits) | (((values[rows[position]] - min) * scale) & mask);
      }
    },
  };
}

function longFields(values: BigInt64Array): Field[] {
  const halves = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const half = (offset: number, flip: number): Field => ({
    bits: 32,
    append(rows, words, start, end) {
      for (let position = start; position < end; position++) words[position] = halves[2 * rows[position] + offset] ^ flip;
    },
  });
  return [half(1, 1 << 31), half(0, 0)];
}

/** A double's bits order as unsigned once the sign bit is flipped, and for a negative one all the others too. */
function doubleFields(values: Float64Array): Field[] {
  const half = (isHigh: boolean): Field => ({
    bits: 32,
    append(rows, words, start, end) {
      for (let position = start; position < end; position++) {
        const value = values[rows[position]];
        const high = doubleHighWord(value);
        words[position] = isHigh ? high ^ ((high >> 31) | (1 << 31)) : doubleLowWord(value) ^ (high >> 31);
      }
    },
  });
  return [half(true), half(false)];
}

function reversed({ bits, append }: Field): Field {
  const mask = -1 >>> (32 - bits);
  return {
    bits,
    append(rows, words, start, end) {
      append(rows, words, start, end);
      for (let position = start; position < end; position++) words[position] ^= mask;
    },
  };
}

/** All NULLs must tie, whatever their slots hold. */
function blankedAt(nulls: Uint8Array, { bits, append }: Field): Field {
  const others = ~(-1 >>> (32 - bits));
  return {
    bits,
    append(rows, words, start, end) {
      append(rows, words, start, end);
      for (let position = start; position < end; position++) {
        if (nulls[rows[position]] !== 0) words[position] &= others;
      }
    },
  };
}
