import { QueryError } from "../errors.js";
import { copySpan, hashSpan, wordsOf } from "../scalars/strings/byte-spans.js";
import type { StringView } from "../scalars/strings/views/string-view.js";
import { decodeUtf8, encodeUtf8Into } from "../utf8.js";
import { INT_MAX } from "../values.js";
import { type Arena, copyIn } from "./arena.js";
import { resized } from "./storage.js";
import { type Entries, INITIAL_SLOTS_LENGTH, rehashed, slotOf } from "./string-slots.js";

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
  /** A stored table's pool is in memory whatever a query does, so it is neither counted nor spilled. */
  readonly isStored: boolean;
}

const THREAD_TAG = Math.random().toString(36).slice(2);
let poolCount = 0;

export function newPoolId(): string {
  return `${THREAD_TAG}-${poolCount++}`;
}

export function createPool(bytes: Uint8Array, offsets: Int32Array, distinct: boolean): StringPool {
  return {
    id: newPoolId(),
    size: offsets.length - 1,
    bytes,
    offsets,
    distinct,
    isStored: false,
  };
}

export function stringAt(pool: StringPool, code: number): string {
  return code < pool.size ? decodeUtf8(pool.bytes, pool.offsets[code], pool.offsets[code + 1]) : "";
}

/** Builds a pool. While it `deduplicates`, adding a string again gives its first code. */
export class PoolBuilder implements Entries {
  private bytes: Uint8Array = new Uint8Array(256);
  words = wordsOf(this.bytes);
  offsets: Int32Array = new Int32Array(32);
  slots: Int32Array | null;
  size = 0;
  /** The array that was last added from, since a view of it is costly to make. */
  private source = this.bytes;
  private sourceWords = this.words;

  constructor(deduplicates: boolean) {
    this.slots = deduplicates ? new Int32Array(INITIAL_SLOTS_LENGTH) : null;
  }

  get deduplicates(): boolean {
    return this.slots !== null;
  }

  get byteLength(): number {
    return this.bytes.byteLength + this.offsets.byteLength + (this.slots?.byteLength ?? 0);
  }

  /** The bytes of its entries. */
  get textLength(): number {
    return this.offsets[this.size];
  }

  /** Gives the entries so far as a pool of their own, and starts again in the same memory. It must not deduplicate. */
  take(arena?: Arena): StringPool {
    const pool = createPool(
      copyIn(arena, this.bytes.subarray(0, this.textLength)),
      copyIn(arena, this.offsets.subarray(0, this.size + 1)),
      false,
    );
    this.size = 0;
    return pool;
  }

  /** Gives up on a dictionary, for strings that turn out to repeat too seldom, and makes room for those to come. */
  stopDeduplicating(moreEntries: number, moreBytes: number, shared: boolean): void {
    this.slots = null;
    const used = this.offsets[this.size];
    this.offsets = resized(this.offsets.subarray(0, this.size + 1), this.size + 1 + moreEntries, shared);
    this.moveTo(resized(this.bytes.subarray(0, used), Math.min(INT_MAX, used + moreBytes), shared));
  }

  addString(text: string): number {
    const start = this.reserve(1, text.length * 3);
    const end = encodeUtf8Into(text, this.bytes, start);
    const code = this.claimCode(this.words, start, end);
    if (code === this.size) this.offsets[++this.size] = end;
    return code;
  }

  addBytes(source: Uint8Array, start: number, end: number): number {
    return this.addSpan(this.wordsOfSource(source), start, end);
  }

  addView({ words, start, end }: StringView): number {
    return this.addSpan(words, start, end);
  }

  private addSpan(words: DataView, start: number, end: number): number {
    const code = this.claimCode(words, start, end);
    if (code < this.size) return code;
    const position = this.reserve(1, end - start);
    copySpan(words, start, end, this.words, position);
    this.offsets[++this.size] = position + end - start;
    return code;
  }

  addEntry(pool: StringPool, code: number): number {
    return this.addBytes(pool.bytes, pool.offsets[code], pool.offsets[code + 1]);
  }

  /** Adds the entries from code `first` up to `end`, in a builder that does not deduplicate. */
  appendEntries({ bytes, offsets }: StringPool, first: number, end: number): void {
    const position = this.reserve(end - first, offsets[end] - offsets[first]);
    copySpan(this.wordsOfSource(bytes), offsets[first], offsets[end], this.words, position);
    const shift = position - offsets[first];
    for (let code = first; code < end; code++) this.offsets[++this.size] = offsets[code + 1] + shift;
  }

  finish(): StringPool {
    const bytes = trimmed(this.bytes, this.offsets[this.size]);
    return createPool(bytes, trimmed(this.offsets, this.size + 1), this.deduplicates);
  }

  /** The code of an equal entry, or else the next one, which the caller must then fill. */
  private claimCode(source: DataView, start: number, end: number): number {
    const { slots } = this;
    if (slots === null) return this.size;
    const hash = hashSpan(source, start, end);
    const slot = slotOf(slots, this, hash, source, start, end);
    if (slots[slot + 1] !== 0) return slots[slot + 1] - 1;
    slots[slot] = hash;
    slots[slot + 1] = this.size + 1;
    if (this.size * 4 >= slots.length) this.slots = rehashed(slots);
    return this.size;
  }

  private wordsOfSource(source: Uint8Array): DataView {
    if (source !== this.source) {
      this.source = source;
      this.sourceWords = wordsOf(source);
    }
    return this.sourceWords;
  }

  /** Returns where the next entry starts. */
  private reserve(entries: number, length: number): number {
    const used = this.offsets[this.size];
    if (this.size + entries >= this.offsets.length) {
      this.offsets = resized(this.offsets, 2 * (this.size + entries));
    }
    if (used + length > this.bytes.length) {
      if (used + length > INT_MAX) {
        throw new QueryError("LIMIT_EXCEEDED.STRING_BYTES", "A column holds more than 2 GB of text.");
      }
      this.moveTo(resized(this.bytes, Math.min(INT_MAX, 2 * (used + length))));
    }
    return used;
  }

  private moveTo(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.words = wordsOf(bytes);
  }
}

/** The first elements of an array: a copy, unless a view would waste little. */
function trimmed<A extends Uint8Array | Int32Array>(array: A, length: number): A {
  return (array.length - length <= length / 16 ? array.subarray(0, length) : array.slice(0, length)) as A;
}
