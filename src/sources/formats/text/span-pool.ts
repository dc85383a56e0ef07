import { resized } from "../../../../runtime/columns/storage.js";
import { createPool, type StringPool } from "../../../../runtime/columns/string-pool.js";
import { rehashed } from "../../../../runtime/columns/string-slots.js";
import { isUtf8 } from "../../../../runtime/utf8.js";
import { Scratch, viewOf } from "../../stores/scratch.js";

/** The bytes are not UTF-8, and were not added. */
export const NOT_UTF_8 = -1;

/** After this many strings, the pool stays a dictionary only if some of them have repeated. */
const TRIAL_STRINGS = 2048;
const HIGH_BITS = 0x80808080 | 0;

const textMemory = new Scratch();

/** Keeps the first `length` bytes of a little-endian word, from 1 to 4. */
function firstBytes(word: number, length: number): number {
  return word & (-1 >>> (32 - 8 * length));
}

/**
 * Builds the pool of one column of one batch. Unlike `PoolBuilder` it copies, hashes and checks a string in one
 * pass, a word at a time, so each source needs spare bytes. Only one may be in use at a time.
 */
export class SpanPool {
  private bytes: Uint8Array;
  private view: DataView;
  private readonly offsets: Int32Array;
  /** Open addressing over pairs of hash and code + 1; null once it is no dictionary. */
  private slots: Int32Array | null = new Int32Array(4 * TRIAL_STRINGS);
  private size = 0;
  private added = 0;

  constructor(maxStrings: number, expectedBytes: number) {
    this.bytes = textMemory.take(expectedBytes + 4);
    this.view = viewOf(this.bytes);
    this.offsets = new Int32Array(maxStrings + 1);
  }

  add(source: DataView, start: number, end: number): number {
    const length = end - start;
    const to = this.offsets[this.size];
    if (to + length + 4 > this.bytes.length) this.grow(to + length + 4);
    const { view } = this;
    let hash = length;
    let allBits = 0;
    for (let done = 0; done < length; done += 4) {
      const whole = source.getInt32(start + done, true);
      const word = length - done < 4 ? firstBytes(whole, length - done) : whole;
      view.setInt32(to + done, word, true);
      allBits |= word;
      hash = Math.imul(hash ^ word, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    if ((allBits & HIGH_BITS) !== 0 && !isUtf8(this.bytes, to, to + length)) return NOT_UTF_8;

    if (++this.added === TRIAL_STRINGS && this.size > 0.9 * TRIAL_STRINGS) this.slots = null;
    const known = this.slots === null ? -1 : this.findOrInsert(this.slots, hash, to, length);
    if (known >= 0) return known;
    this.offsets[this.size + 1] = to + length;
    return this.size++;
  }

  finish(): StringPool {
    const { bytes, offsets, size } = this;
    return createPool(bytes.slice(0, offsets[size]), offsets.slice(0, size + 1), this.slots !== null);
  }

  private grow(length: number): void {
    this.bytes = resized(this.bytes, 2 * length);
    this.view = viewOf(this.bytes);
  }

  /** The code of the string that was just copied; or -1, having entered it as the next. */
  private findOrInsert(slots: Int32Array, hash: number, start: number, length: number): number {
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] === hash && this.equals(slots[slot + 1] - 1, start, length)) return slots[slot + 1] - 1;
    }
    slots[slot] = hash;
    slots[slot + 1] = this.size + 1;
    if (4 * this.size >= slots.length) this.slots = rehashed(slots);
    return -1;
  }

  private equals(code: number, start: number, length: number): boolean {
    const { view, offsets } = this;
    const other = offsets[code];
    if (offsets[code + 1] - other !== length) return false;
    for (let done = 0; done < length; done += 4) {
      const difference = view.getInt32(other + done, true) ^ view.getInt32(start + done, true);
      if (firstBytes(difference, Math.min(4, length - done)) !== 0) return false;
    }
    return true;
  }
}
