/** Hashes rows by their keys. Equal keys get equal hashes, whatever storage or pool a batch holds them in. */
import { isStringPool } from "../../columns/nested-pool.js";
import { type NumberArray, type Storage, storageOf } from "../../columns/storage.js";
import { asObjects, type Vector } from "../../columns/vector.js";
import { doubleHighWord, doubleLowWord, longToNumber } from "../../scalars/numbers/bits.js";
import { hashSpan, wordsOf } from "../../scalars/strings/byte-spans.js";
import type { NonNullValue } from "../../values.js";
import { hashValue } from "./interner.js";

const SMALL_INTEGERS: readonly Storage[] = ["uint8", "int16", "int32"];

/** Fills `hashes` for that many first rows. Each `seed` gives unrelated hashes. */
export function hashRows(keys: readonly Vector[], seed: number, hashes: Int32Array): void {
  hashes.fill(scramble(seed + 1));
  for (const key of keys) {
    const { values, nulls, pool } = key;
    if (pool !== null || !SMALL_INTEGERS.includes(storageOf(values))) mixValues(key, hashes);
    else if (nulls === null) mixIntegers(values as NumberArray, hashes);
    else mixNullableIntegers(values as NumberArray, nulls, hashes);
  }
}

function mixIntegers(values: NumberArray, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) hashes[row] = scramble(hashes[row] ^ values[row]);
}

function mixNullableIntegers(values: NumberArray, nulls: Uint8Array, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) {
    hashes[row] = scramble(hashes[row] ^ (values[row] & (nulls[row] - 1)));
  }
}

function mixValues(key: Vector, hashes: Int32Array): void {
  const hashAt = hasherOf(asObjects(key));
  const { nulls } = key;
  for (let row = 0; row < hashes.length; row++) {
    hashes[row] = scramble(hashes[row] ^ (nulls !== null && nulls[row] !== 0 ? 0 : hashAt(row)));
  }
}

function hasherOf({ kind, values, pool }: Vector): (row: number) => number {
  if (isStringPool(pool)) {
    const words = wordsOf(pool.bytes);
    const codes = values as NumberArray;
    return (row) => hashSpan(words, pool.offsets[codes[row]], pool.offsets[codes[row] + 1]);
  }
  if (kind === "string" || kind === "object") return (row) => hashValue(values[row] as NonNullValue);
  if (values instanceof BigInt64Array) return (row) => hashNumber(longToNumber(values[row]));
  return (row) => hashNumber(Number(values[row]));
}

function hashNumber(number: number): number {
  return (number | 0) === number ? number | 0 : scramble(doubleHighWord(number)) ^ doubleLowWord(number);
}

/** Unrelated to the hash of the tables that a partition is then put in, which would otherwise crowd. */
function scramble(word: number): number {
  const mixed = Math.imul(word ^ (word >>> 16), 0x7feb_352d);
  const again = Math.imul(mixed ^ (mixed >>> 15), 0x846c_a68b);
  return again ^ (again >>> 16);
}
