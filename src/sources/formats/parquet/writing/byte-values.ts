import type { NumberArray } from "../../../../../runtime/columns/storage.js";
import type { StringPool } from "../../../../../runtime/columns/string-pool.js";
import { nullsOf, type Vector } from "../../../../../runtime/columns/vector.js";
import { remembered } from "../../../../../runtime/memo.js";
import {
  compareSpans,
  copySpan,
  hashSpan,
  wordsOf,
} from "../../../../../runtime/scalars/strings/byte-spans.js";
import { Scratch } from "../../../stores/scratch.js";
import type { ByteSink } from "../../codecs/byte-sink.js";
import type { Bound, ChunkValues, Extremes, Side } from "./values.js";

const MAX_BOUND_BYTES = 64;
const LENGTH_BYTES = 4;

// A value is three integers: the number of its pool, and where it starts and ends there.
const STRIDE = 3;
const START = 1;
const END = 2;

/** The hashes of the spans that were met last are kept, since the strings of a pool tend to recur. */
const KEPT_HASHES = 2 ** 14;

const spanMemory = new Scratch();
const hashMemory = new Scratch();

/** Strings and binaries, which stay in their pools. */
export class ByteValues implements ChunkValues {
  readonly count: number = 0;
  private readonly pools: DataView[] = [];
  private readonly spans: Int32Array;
  /** Pairs of a position + 1 and its hash. */
  private readonly hashes = hashMemory.takeInts(2 * KEPT_HASHES).fill(0);

  constructor(
    private readonly isText: boolean,
    vectors: readonly Vector[],
    slotCount: number,
  ) {
    this.spans = spanMemory.takeInts(STRIDE * slotCount);
    const numbers = new Map<string, number>();
    for (const vector of vectors) {
      const { id, bytes } = vector.pool as StringPool;
      const poolNumber = remembered(numbers, id, () => this.pools.push(wordsOf(bytes)) - 1);
      this.count = appendSpans(vector, poolNumber, this.spans, this.count);
    }
  }

  equal(left: number, right: number): boolean {
    return this.lengthOf(left) === this.lengthOf(right) && this.compare(left, right) === 0;
  }

  private isSameSpan(left: number, right: number): boolean {
    const { spans } = this;
    const ours = STRIDE * left;
    const theirs = STRIDE * right;
    return (
      spans[ours + START] === spans[theirs + START] &&
      spans[ours + END] === spans[theirs + END] &&
      spans[ours] === spans[theirs]
    );
  }

  hash(position: number): number {
    const { spans, hashes } = this;
    const at = STRIDE * position;
    const slot = 2 * ((Math.imul(spans[at + START], 0x9e37_79b1 | 0) >>> 16) & (KEPT_HASHES - 1));
    if (hashes[slot] === 0 || !this.isSameSpan(hashes[slot] - 1, position)) {
      hashes[slot] = position + 1;
      hashes[slot + 1] = hashSpan(this.pools[spans[at]], spans[at + START], spans[at + END]);
    }
    return hashes[slot + 1];
  }

  plainBytes(positions: Int32Array): number {
    let bytes = LENGTH_BYTES * positions.length;
    for (let index = 0; index < positions.length; index++) bytes += this.lengthOf(positions[index]);
    return bytes;
  }

  writePlain(positions: Int32Array, sink: ByteSink): void {
    const { pools, spans } = this;
    sink.reserve(this.plainBytes(positions));
    const { view } = sink;
    let to = sink.length;
    for (let index = 0; index < positions.length; index++) {
      const at = STRIDE * positions[index];
      const length = spans[at + END] - spans[at + START];
      view.setInt32(to, length, true);
      copySpan(pools[spans[at]], spans[at + START], spans[at + END], view, to + LENGTH_BYTES);
      to += LENGTH_BYTES + length;
    }
    sink.length = to;
  }

  extremes(positions: Int32Array): Extremes {
    let least = positions[0];
    let greatest = least;
    for (let index = 1; index < positions.length; index++) {
      const position = positions[index];
      if (this.compare(position, greatest) > 0) greatest = position;
      else if (this.compare(position, least) < 0) least = position;
    }
    return { least, greatest };
  }

  bound(position: number, side: Side): Bound | undefined {
    const { buffer, byteOffset } = this.pools[this.spans[STRIDE * position]];
    const start = byteOffset + this.spans[STRIDE * position + START];
    const value = new Uint8Array(buffer, start, this.lengthOf(position));
    if (value.length <= MAX_BOUND_BYTES) return { bytes: value, isExact: true };
    const bytes = shortBound(value, side, this.isText);
    return bytes && { bytes, isExact: false };
  }

  private lengthOf(position: number): number {
    return this.spans[STRIDE * position + END] - this.spans[STRIDE * position + START];
  }

  private compare(left: number, right: number): number {
    if (this.isSameSpan(left, right)) return 0;
    const { pools, spans } = this;
    const ours = STRIDE * left;
    const theirs = STRIDE * right;
    const surplus = this.lengthOf(left) - this.lengthOf(right);
    const shared = this.lengthOf(surplus < 0 ? left : right);
    const order = compareSpans(
      pools[spans[ours]],
      spans[ours + START],
      pools[spans[theirs]],
      spans[theirs + START],
      shared,
    );
    return order === 0 ? surplus : order;
  }
}

/** Gives the new count. */
function appendSpans(vector: Vector, poolNumber: number, spans: Int32Array, count: number): number {
  const codes = vector.values as NumberArray;
  const { offsets } = vector.pool as StringPool;
  const nulls = nullsOf(vector);
  let at = STRIDE * count;
  for (let row = 0; row < codes.length; row++) {
    if (nulls[row] !== 0) continue;
    spans[at] = poolNumber;
    spans[at + START] = offsets[codes[row]];
    spans[at + END] = offsets[codes[row] + 1];
    at += STRIDE;
  }
  return at / STRIDE;
}

/** A prefix is below a long value, and is above it once its last byte is raised. Text must stay valid UTF-8. */
function shortBound(value: Uint8Array, side: Side, isText: boolean): Uint8Array | undefined {
  for (let length = MAX_BOUND_BYTES; length > 0; length--) {
    const splitsCharacter = isText && (value[length] & 0xc0) === 0x80;
    if (splitsCharacter) continue;
    const prefix = Uint8Array.from(value.subarray(0, length));
    if (side === "lower") return prefix;
    const last = prefix[length - 1]++;
    if (isText ? last !== 0x7f && last !== 0xbf : last !== 0xff) return prefix;
  }
  return undefined;
}
