import type { NumberArray } from "../../../../../runtime/columns/storage.js";
import { nullsOf, type Vector } from "../../../../../runtime/columns/vector.js";
import { Scratch } from "../../../stores/scratch.js";
import { ByteSink } from "../../codecs/byte-sink.js";
import { packBits } from "./hybrid.js";
import type { LeafStorage } from "./schema.js";
import type { Bound, ChunkValues, Extremes, Side } from "./values.js";

const WIDTHS = {
  BOOLEAN: 1,
  INT32: 1,
  FLOAT: 1,
  INT64: 2,
  DOUBLE: 2,
  BYTE_ARRAY: 0,
  FIXED_LEN_BYTE_ARRAY: 4,
};

const wordMemory = new Scratch();

/** Booleans and numbers, each as `width` 32-bit words with the lowest first. */
export class FixedValues implements ChunkValues {
  readonly count: number = 0;
  private readonly width: number;
  private readonly words: Int32Array;
  /** The same memory, if the values are floating. */
  private readonly floats: Float32Array | Float64Array | null;

  constructor(
    private readonly storage: LeafStorage,
    vectors: readonly Vector[],
    slotCount: number,
  ) {
    const { physical } = storage;
    this.width = WIDTHS[physical];
    this.words = wordMemory.takeInts(slotCount * this.width);
    const FloatArray = physical === "FLOAT" ? Float32Array : physical === "DOUBLE" ? Float64Array : null;
    this.floats = FloatArray && new FloatArray(this.words.buffer as ArrayBuffer, 0, slotCount);
    for (const vector of vectors) this.count = this.append(vector);
  }

  /** Gives the new count. */
  private append(vector: Vector): number {
    const { words, floats, width, count } = this;
    const { values } = vector;
    const nulls = nullsOf(vector);
    if (floats !== null) return appendFloats(values as Float64Array, nulls, floats, count);
    if (Array.isArray(values)) return appendBigints(values as bigint[], nulls, words, width, count);
    if (values instanceof BigInt64Array) return appendLongs(values, nulls, words, width, count);
    return appendIntegers(values, nulls, words, width, count);
  }

  equal(left: number, right: number): boolean {
    const { words, width } = this;
    for (let word = 0; word < width; word++) {
      if (words[left * width + word] !== words[right * width + word]) return false;
    }
    return true;
  }

  hash(position: number): number {
    const { words, width } = this;
    let hash = 0;
    for (let word = 0; word < width; word++) {
      hash = Math.imul(hash ^ words[position * width + word], 0x9e37_79b1 | 0);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  plainBytes({ length }: Int32Array): number {
    const { physical, byteLength = 4 * this.width } = this.storage;
    return physical === "BOOLEAN" ? Math.ceil(length / 8) : length * byteLength;
  }

  writePlain(positions: Int32Array, sink: ByteSink): void {
    const { words, width } = this;
    const { physical, byteLength } = this.storage;
    if (physical === "BOOLEAN") {
      return packBits(
        positions.map((position) => words[position]),
        1,
        sink,
      );
    }
    if (byteLength !== undefined) return this.writeBigEndian(positions, byteLength, sink);
    sink.reserve(this.plainBytes(positions));
    const { view } = sink;
    let at = sink.length;
    for (let index = 0; index < positions.length; index++, at += 4 * width) {
      const first = positions[index] * width;
      view.setInt32(at, words[first], true);
      if (width === 2) view.setInt32(at + 4, words[first + 1], true);
    }
    sink.length = at;
  }

  private writeBigEndian(positions: Int32Array, byteLength: number, sink: ByteSink): void {
    const { words, width } = this;
    for (let index = 0; index < positions.length; index++) {
      const first = positions[index] * width;
      for (let byte = byteLength - 1; byte >= 0; byte--) {
        sink.byte(words[first + (byte >> 2)] >> (8 * (byte & 3)));
      }
    }
  }

  extremes(positions: Int32Array): Extremes | undefined {
    if (this.floats !== null) return floatExtremes(this.floats, positions);
    let least = positions[0];
    let greatest = least;
    for (let index = 1; index < positions.length; index++) {
      const position = positions[index];
      if (this.isBelow(greatest, position)) greatest = position;
      else if (this.isBelow(position, least)) least = position;
    }
    return { least, greatest };
  }

  private isBelow(left: number, right: number): boolean {
    const { words, width } = this;
    for (let word = width - 1; word >= 0; word--) {
      const ours = words[left * width + word];
      const theirs = words[right * width + word];
      if (ours !== theirs) return word === width - 1 ? ours < theirs : ours >>> 0 < theirs >>> 0;
    }
    return false;
  }

  bound(position: number, side: Side): Bound {
    const sink = new ByteSink();
    this.writePlain(Int32Array.of(position), sink);
    const bytes = sink.written;
    // Some readers put -0 below 0, so a zero stands for both.
    const isZero = this.floats?.[position] === 0;
    if (isZero) bytes[bytes.length - 1] = side === "lower" ? 0x80 : 0;
    return { bytes, isExact: !isZero };
  }
}

/** With a NaN there are none: to Spark it is the greatest number, and other readers take a range to cover it. */
function floatExtremes(floats: Float32Array | Float64Array, positions: Int32Array): Extremes | undefined {
  let least = positions[0];
  let greatest = least;
  for (let index = 0; index < positions.length; index++) {
    const value = floats[positions[index]];
    if (value < floats[least]) least = positions[index];
    else if (value > floats[greatest]) greatest = positions[index];
    else if (Number.isNaN(value)) return undefined;
  }
  return { least, greatest };
}

function appendFloats(
  values: Float64Array,
  nulls: Uint8Array,
  floats: Float32Array | Float64Array,
  count: number,
): number {
  let next = count;
  for (let row = 0; row < values.length; row++) {
    if (nulls[row] === 0) floats[next++] = values[row];
  }
  return next;
}

function appendIntegers(
  values: NumberArray,
  nulls: Uint8Array,
  words: Int32Array,
  width: number,
  count: number,
): number {
  let next = count;
  for (let row = 0; row < values.length; row++) {
    if (nulls[row] !== 0) continue;
    const value = values[row];
    if (width === 1) words[next++] = value;
    else putLong(words, width, next++, value | 0, Math.floor(value / 2 ** 32) | 0);
  }
  return next;
}

function appendLongs(
  values: BigInt64Array,
  nulls: Uint8Array,
  words: Int32Array,
  width: number,
  count: number,
): number {
  const halves = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  let next = count;
  for (let row = 0; row < values.length; row++) {
    if (nulls[row] === 0) putLong(words, width, next++, halves[2 * row], halves[2 * row + 1]);
  }
  return next;
}

function putLong(words: Int32Array, width: number, position: number, low: number, high: number): void {
  const first = position * width;
  words[first] = low;
  if (width > 1) words[first + 1] = high;
  for (let word = 2; word < width; word++) words[first + word] = high >> 31;
}

function appendBigints(
  values: readonly bigint[],
  nulls: Uint8Array,
  words: Int32Array,
  width: number,
  count: number,
): number {
  const longs = new BigInt64Array(2);
  const quarters = new Int32Array(longs.buffer);
  let next = count;
  for (let row = 0; row < values.length; row++) {
    if (nulls[row] !== 0) continue;
    longs[0] = values[row];
    longs[1] = values[row] >> 64n;
    for (let word = 0; word < width; word++) words[next * width + word] = quarters[word];
    next++;
  }
  return next;
}
