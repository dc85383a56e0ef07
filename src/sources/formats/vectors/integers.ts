import { createVector, type Vector, vectorOf } from "../../../../runtime/columns/vector.js";
import { checkedMicros, floorDivide } from "../../../../runtime/scalars/datetime/micros.js";
import { INT_MAX, INT_MIN, type ValueKind } from "../../../../runtime/values.js";
import { arrayIn, type OutputBuffer } from "./output-buffer.js";

export const TWO_TO_32 = 2 ** 32;

/** Copies whole numbers into the array that suits them; undefined if one is not a safe integer. */
export function vectorOfWholeNumbers(
  kind: ValueKind,
  numbers: Float64Array,
  nulls: Uint8Array | null = null,
): Vector | undefined {
  let min = Infinity;
  let max = -Infinity;
  for (let row = 0; row < numbers.length; row++) {
    if (nulls !== null && nulls[row] !== 0) continue;
    const value = numbers[row];
    if (value < min) min = value;
    if (value > max) max = value;
  }
  if (min < Number.MIN_SAFE_INTEGER || max > Number.MAX_SAFE_INTEGER) return undefined;
  const values = min >= INT_MIN && max <= INT_MAX ? new Int32Array(numbers) : numbers.slice();
  return { kind, values, nulls, pool: null, min, max };
}

/** Little-endian two's-complement integers, each `width` words of 32 bits. */
export function longsOfWords(
  words: Int32Array,
  width: number,
  nulls: Uint8Array | null = null,
  output: OutputBuffer = null,
): Vector {
  const count = words.length / width;
  if (width === 2 || isSignExtended(words, width)) {
    const vector = longsAsInts(words, width, output) ?? longsAsDoubles(words, width, output);
    if (vector !== undefined) return nulls === null ? vector : createVector("long", vector.values, nulls);
    if (width === 2) {
      const longs = arrayIn(output, "bigint64", count);
      new Int32Array(longs.buffer, 0, words.length).set(words);
      return createVector("long", longs, nulls);
    }
  }
  const longs = Array.from({ length: count }, (_, row) =>
    nulls?.[row] === 1 ? null : bigintOfWords(words, row * width, width),
  );
  return vectorOf("long", longs);
}

function longsAsInts(words: Int32Array, width: number, output: OutputBuffer): Vector | undefined {
  if (words.length === 0) return vectorOf("long", []);
  // The first value usually tells, before any memory is taken.
  if (words[1] !== words[0] >> 31) return undefined;
  const count = (words.length / width) | 0;
  const values = arrayIn(output, "int32", count);
  let min = words[0];
  let max = min;
  for (let row = 0, at = 0; row < count; row++, at = (at + width) | 0) {
    const low = words[at];
    if (words[(at + 1) | 0] !== low >> 31) return undefined;
    values[row] = low;
    if (low < min) min = low;
    if (low > max) max = low;
  }
  return { kind: "long", values, nulls: null, pool: null, min, max };
}

function longsAsDoubles(words: Int32Array, width: number, output: OutputBuffer): Vector | undefined {
  const count = (words.length / width) | 0;
  const values = arrayIn(output, "float64", count);
  let min = Infinity;
  let max = -Infinity;
  for (let row = 0, at = 0; row < count; row++, at = (at + width) | 0) {
    const value = words[(at + 1) | 0] * TWO_TO_32 + (words[at] >>> 0);
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return undefined;
    values[row] = value;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { kind: "long", values, nulls: null, pool: null, min, max };
}

export function longsOfUnsigned(words: Int32Array, width: number, nulls: Uint8Array | null = null): Vector {
  const wider = new Int32Array(words.length * 2);
  for (let from = 0; from < words.length; from += width) {
    for (let word = 0; word < width; word++) wider[2 * from + word] = words[from + word];
  }
  return longsOfWords(wider, 2 * width, nulls);
}

function isSignExtended(words: Int32Array, width: number): boolean {
  for (let at = 0; at < words.length; at += width) {
    const sign = words[at + 1] >> 31;
    for (let word = 2; word < width; word++) {
      if (words[at + word] !== sign) return false;
    }
  }
  return true;
}

function bigintOfWords(words: Int32Array, start: number, width: number): bigint {
  let value = BigInt(words[start + width - 1]);
  for (let word = width - 2; word >= 0; word--) value = (value << 32n) | BigInt(words[start + word] >>> 0);
  return value;
}

export type TimeUnit = "seconds" | "millis" | "micros" | "nanos";

const NANOS_PER_UNIT: Readonly<Record<TimeUnit, number>> = {
  seconds: 1e9,
  millis: 1e6,
  micros: 1e3,
  nanos: 1,
};

/** Microseconds from 64-bit counts of any unit. Nanoseconds are rounded down. */
export function microsOfWords(words: Int32Array, unit: TimeUnit, nulls: Uint8Array | null = null): Vector {
  if (unit === "micros") return longsOfWords(words, 2, nulls);
  const numbers = new Float64Array(words.length / 2);
  const factor = NANOS_PER_UNIT[unit] / 1000;
  for (let row = 0; row < numbers.length; row++) {
    const low = words[2 * row] >>> 0;
    const high = words[2 * row + 1];
    if (unit === "nanos") {
      // Long division, so that no step leaves the integers that a double holds.
      const upper = Math.floor(high / 1000);
      numbers[row] = upper * TWO_TO_32 + Math.floor(((high - upper * 1000) * TWO_TO_32 + low) / 1000);
    } else {
      numbers[row] = (high * TWO_TO_32 + low) * factor;
    }
  }
  const exactMicros = (_: number, row: number): bigint | null =>
    nulls?.[row] === 1 ? null : microsOf(bigintOfWords(words, 2 * row, 2), unit);
  return vectorOfWholeNumbers("long", numbers, nulls) ?? vectorOf("long", Array.from(numbers, exactMicros));
}

export function microsOf(count: bigint, unit: TimeUnit): bigint {
  return checkedMicros(floorDivide(count * BigInt(NANOS_PER_UNIT[unit]), 1000n));
}
