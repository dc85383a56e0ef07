import { QueryError } from "../errors.js";
import { decodeUtf8, encodeUtf8Into } from "../utf8.js";
import { INT_MAX } from "../values.js";
import { resized } from "./storage.js";

/**
 * Strings as UTF-8 bytes. A column holds codes into a pool, so a string passes through a join, a grouping
 * or a sort as an integer. Entry `code` spans `offsets[code]` to `offsets[code + 1]`.
 */
export interface StringPool {
  /** The same on every copy that is posted between threads, and on no other pool. */
  readonly id: string;
  readonly size: number;
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
  /** No two entries are equal, so equal codes mean equal strings and the reverse: a dictionary. */
  readonly distinct: boolean;
}

const THREAD_TAG = Math.random().toString(36).slice(2);
let poolCount = 0;

export function createPool(bytes: Uint8Array, offsets: Int32Array, distinct: boolean): StringPool {
  return { id: `${THREAD_TAG}-${poolCount++}`, size: offsets.length - 1, bytes, offsets, distinct };
}

export function stringAt(pool: StringPool, code: number): string {
  return code < pool.size ? decodeUtf8(pool.bytes, pool.offsets[code], pool.offsets[code + 1]) : "";
}

export function entryEquals({ bytes, offsets }: StringPool, code: number, expected: Uint8Array): boolean {
  const start = offsets[code];
  if (offsets[code + 1] - start !== expected.length) return false;
  for (let index = 0; index < expected.length; index++) {
    if (bytes[start + index] !== expected[index]) return false;
  }
  return true;
}

export function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = end - start;
  for (let index = start; index < end; index++) {
    hash = Math.imul(hash ^ bytes[index], 0x01000193);
  }
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) ^ (hash >>> 13);
}

/** Builds a pool. While it `deduplicates`, adding a string again gives its first code. */
export class PoolBuilder {
  private bytes: Uint8Array = new Uint8Array(256);
  private offsets: Int32Array = new Int32Array(32);
  /** Open addressing over pairs of hash and code + 1. */
  private slots: Int32Array | null;
  size = 0;

  constructor(deduplicates: boolean) {
    this.slots = deduplicates ? new Int32Array(64) : null;
  }

  get deduplicates(): boolean {
    return this.slots !== null;
  }

  get byteLength(): number {
    return this.bytes.byteLength + this.offsets.byteLength + (this.slots?.byteLength ?? 0);
  }

  /** Gives up on a dictionary, for a column whose strings turn out to repeat too seldom. */
  stopDeduplicating(): void {
    this.slots = null;
  }

  addString(text: string): number {
    return this.commit(this.stageString(text));
  }

  addBytes(source: Uint8Array, start: number, end: number): number {
    return this.commit(this.stageBytes(source, start, end));
  }

  addEntry(pool: StringPool, code: number): number {
    return this.addBytes(pool.bytes, pool.offsets[code], pool.offsets[code + 1]);
  }

  /** The code of a string that was added while deduplicating, or -1. */
  findString(text: string): number {
    return this.find(this.stageString(text));
  }

  findEntry(pool: StringPool, code: number): number {
    return this.find(this.stageBytes(pool.bytes, pool.offsets[code], pool.offsets[code + 1]));
  }

  finish(): StringPool {
    const bytes = this.bytes.slice(0, this.offsets[this.size]);
    return createPool(bytes, this.offsets.slice(0, this.size + 1), this.deduplicates);
  }

  /** Writes a string after the last entry, without making it one yet, and returns where it ends. */
  private stageString(text: string): number {
    const start = this.reserve(text.length * 3);
    return encodeUtf8Into(text, this.bytes, start);
  }

  private stageBytes(source: Uint8Array, start: number, end: number): number {
    let position = this.reserve(end - start);
    const bytes = this.bytes;
    for (let index = start; index < end; index++) {
      bytes[position++] = source[index];
    }
    return position;
  }

  private reserve(length: number): number {
    const used = this.offsets[this.size];
    if (used + length > this.bytes.length) {
      if (used + length > INT_MAX) {
        throw new QueryError("LIMIT_EXCEEDED.STRING_BYTES", "A column holds more than 2 GB of text.");
      }
      this.bytes = resized(this.bytes, Math.min(INT_MAX, 2 * (used + length)));
    }
    return used;
  }

  private find(end: number): number {
    if (this.slots === null) return -1;
    const hash = hashBytes(this.bytes, this.offsets[this.size], end);
    return this.slots[this.slotOfStaged(this.slots, hash, end) + 1] - 1;
  }

  private commit(end: number): number {
    const slots = this.slots;
    if (slots !== null) {
      const hash = hashBytes(this.bytes, this.offsets[this.size], end);
      const slot = this.slotOfStaged(slots, hash, end);
      if (slots[slot + 1] !== 0) return slots[slot + 1] - 1;
      slots[slot] = hash;
      slots[slot + 1] = this.size + 1;
      if (this.size * 4 >= slots.length) this.slots = rehashed(slots);
    }
    if (this.size + 2 > this.offsets.length) this.offsets = resized(this.offsets, this.offsets.length * 2);
    this.offsets[this.size + 1] = end;
    return this.size++;
  }

  private slotOfStaged(slots: Int32Array, hash: number, end: number): number {
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + 1] !== 0 && !(slots[slot] === hash && this.equalsStaged(slots[slot + 1] - 1, end))) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private equalsStaged(code: number, end: number): boolean {
    const { bytes, offsets } = this;
    let position = offsets[code];
    let staged = offsets[this.size];
    if (offsets[code + 1] - position !== end - staged) return false;
    while (staged < end) {
      if (bytes[position++] !== bytes[staged++]) return false;
    }
    return true;
  }
}

export function rehashed(old: Int32Array): Int32Array {
  const slots = new Int32Array(old.length * 2);
  const mask = slots.length - 2;
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = old[from] & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
  return slots;
}
