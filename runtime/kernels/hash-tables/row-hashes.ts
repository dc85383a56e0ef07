/** Hashes rows by their keys. Equal keys get equal hashes, whatever storage or pool a batch holds them in. */
import { hashEntries } from "../../columns/entry-hashes.js";
import { isStringPool } from "../../columns/nested-pool.js";
import { type PoolReader, readerOf } from "../../columns/pool-reader.js";
import { type NumberArray, wordsOfLongs } from "../../columns/storage.js";
import type { StringPool } from "../../columns/string-pool.js";
import { nullsOf, valueReader, type Vector } from "../../columns/vector.js";
import { doubleHighWord, doubleLowWord, highWord, lowWord } from "../../scalars/numbers/bits.js";
import { hashSpan } from "../../scalars/strings/byte-spans.js";
import type { NonNullValue } from "../../values.js";
import { hashValue } from "./interner.js";
import { keepAlive } from "./slots.js";

const STRINGS_AT_ONCE = 512;
const MAX_ENTRIES_PER_ROW = 3;
const entryHashes = new Int32Array(MAX_ENTRIES_PER_ROW * STRINGS_AT_ONCE);

/** Fills `hashes` for that many first rows. Each `seed` gives unrelated hashes. A NULL counts as the word 0. */
export function hashRows(keys: readonly Vector[], seed: number, hashes: Int32Array): void {
  hashes.fill(scramble(seed + 1));
  for (const key of keys) {
    const { kind, values, pool } = key;
    const nulls = nullsOf(key);
    if (isStringPool(pool)) mixStrings(values as NumberArray, pool, nulls, hashes);
    else if (pool !== null || Array.isArray(values)) mixObjects(key, hashes);
    else if (values instanceof BigInt64Array) mixLongs(wordsOfLongs(values), nulls, hashes);
    else if (!(values instanceof Float64Array)) mixInts(values, nulls, hashes);
    else if (kind === "float") mixDoubles(values, nulls, hashes);
    else mixSafeIntegers(values, nulls, hashes);
  }
}

/** Where all the rows share their dictionary, its strings need not be read. */
export function withCodesAsKeys(key: Vector): Vector {
  return key.pool?.distinct === true ? { ...key, kind: "int", pool: null } : key;
}

function mixInts(values: NumberArray, nulls: Uint8Array, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) {
    hashes[row] = scramble(hashes[row] ^ (values[row] & (nulls[row] - 1)));
  }
}

function mixLongs(words: Int32Array, nulls: Uint8Array, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) {
    const word = foldLong(words[row << 1], words[(row << 1) + 1]);
    hashes[row] = scramble(hashes[row] ^ (word & (nulls[row] - 1)));
  }
}

function mixSafeIntegers(values: Float64Array, nulls: Uint8Array, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) {
    const word = foldLong(values[row] | 0, Math.floor(values[row] / 2 ** 32) | 0);
    hashes[row] = scramble(hashes[row] ^ (word & (nulls[row] - 1)));
  }
}

function mixDoubles(values: Float64Array, nulls: Uint8Array, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) {
    const word = foldLong(doubleLowWord(values[row]), doubleHighWord(values[row]));
    hashes[row] = scramble(hashes[row] ^ (word & (nulls[row] - 1)));
  }
}

/** Neighbouring rows mostly have neighbouring entries, which are then hashed together. */
function mixStrings(codes: NumberArray, pool: StringPool, nulls: Uint8Array, hashes: Int32Array): void {
  const reader = readerOf(pool);
  for (let start = 0; start < hashes.length; start += STRINGS_AT_ONCE) {
    const end = Math.min(hashes.length, start + STRINGS_AT_ONCE);
    const [least, greatest] = codeRange(codes, nulls, start, end);
    if (least <= greatest && greatest - least < MAX_ENTRIES_PER_ROW * (end - start)) {
      hashEntries(reader, least, entryHashes.subarray(0, greatest - least + 1));
      for (let row = start; row < end; row++) {
        hashes[row] = scramble(hashes[row] ^ (nulls[row] === 0 ? entryHashes[codes[row] - least] : 0));
      }
    } else {
      mixScatteredStrings(codes, reader, nulls, hashes.subarray(0, end), start);
    }
  }
}

function codeRange(codes: NumberArray, nulls: Uint8Array, start: number, end: number): [number, number] {
  let least = 2 ** 31 - 1;
  let greatest = -1;
  for (let row = start; row < end; row++) {
    if (nulls[row] !== 0) continue;
    least = Math.min(least, codes[row]);
    greatest = Math.max(greatest, codes[row]);
  }
  return [least, greatest];
}

function mixScatteredStrings(
  codes: NumberArray,
  reader: PoolReader,
  nulls: Uint8Array,
  hashes: Int32Array,
  start: number,
): void {
  const { words, offsets } = reader;
  let fetched = 0;
  for (let row = start; row < hashes.length; row++) fetched ^= reader.touch(codes[row]);
  keepAlive(fetched);
  for (let row = start; row < hashes.length; row++) {
    const hash = nulls[row] === 0 ? hashSpan(words, offsets[codes[row]], offsets[codes[row] + 1]) : 0;
    hashes[row] = scramble(hashes[row] ^ hash);
  }
}

function mixObjects(key: Vector, hashes: Int32Array): void {
  const read = valueReader(key);
  for (let row = 0; row < hashes.length; row++) {
    const value = read(row);
    hashes[row] = scramble(hashes[row] ^ (value === null ? 0 : hashObject(value)));
  }
}

function hashObject(value: NonNullValue): number {
  const isLong = typeof value === "bigint" && BigInt.asIntN(64, value) === value;
  return isLong ? foldLong(lowWord(value), highWord(value)) : hashValue(value);
}

/** An int32 stays as it is. */
function foldLong(low: number, high: number): number {
  return low ^ scramble((high - (low >> 31)) | 0);
}

/** Unrelated to the hash of the tables that a partition is then put in, which would otherwise crowd. */
function scramble(word: number): number {
  const mixed = Math.imul(word ^ (word >>> 16), 0x7feb_352d);
  const again = Math.imul(mixed ^ (mixed >>> 15), 0x846c_a68b | 0);
  return again ^ (again >>> 16);
}
