import { decodeUtf8, encodeUtf8Into } from "../../../utf8.js";
import { compareSpans, copySpan, hashSpan, wordsOf } from "../byte-spans.js";
import { utf8Length } from "../code-points.js";
import { checkTextLength } from "../limits.js";

/** The memory of a string pool. Entry `code` spans `offsets[code]` to `offsets[code + 1]`. */
export interface PoolMemory {
  readonly bytes: Uint8Array;
  readonly words: DataView;
  readonly offsets: Int32Array;
}

const NO_BYTES = new Uint8Array(0);
const NO_WORDS = wordsOf(NO_BYTES);
const MIN_BUFFER_BYTES = 64;
/** Longer runs are quicker to copy natively. */
const MAX_LOOP_COPY = 256;
/** Copying this many bytes singly is quicker than making a subarray of them. */
const MAX_SHORT_BINARY = 48;

/**
 * A string as a stage holds it: a stretch of UTF-8 bytes. Each place in the code that makes a string has one view,
 * and uses it again for every row, so nothing is allocated. The value lasts until that place runs again, and
 * whoever needs it for longer must copy it.
 *
 * A function gives its result in one of two ways: `cut` points the view into another's bytes, and `clear` starts
 * writing into a buffer of the view's own.
 */
export class StringView {
  bytes: Uint8Array = NO_BYTES;
  /** The same memory, for reading four bytes at a time. */
  words: DataView = NO_WORDS;
  start = 0;
  end = 0;
  private buffer: Uint8Array = NO_BYTES;
  private bufferWords: DataView = NO_WORDS;

  /** A view that keeps this text, for a constant. */
  static of(text: string): StringView {
    return new StringView().setString(text);
  }

  get length(): number {
    return (this.end - this.start) | 0;
  }

  /** A NULL's code may lie beyond an empty pool. */
  entry(pool: PoolMemory, code: number): this {
    this.start = pool.offsets[code] | 0;
    this.end = pool.offsets[code + 1] | 0;
    return this.over(pool.bytes, pool.words);
  }

  /** `start` and `end` are positions in the other's `bytes`. */
  cut(text: StringView, start: number, end: number): this {
    this.start = start;
    this.end = end;
    return this.over(text.bytes, text.words);
  }

  private over(bytes: Uint8Array, words: DataView): this {
    // Storing a reference costs a write barrier, and it seldom changes.
    if (this.bytes !== bytes) {
      this.bytes = bytes;
      this.words = words;
    }
    return this;
  }

  clear(): this {
    this.start = this.end = 0;
    return this.over(this.buffer, this.bufferWords);
  }

  /** After `clear`: makes room for this many more bytes, which the caller may write from `end` on. */
  reserve(length: number): this {
    if (this.end + length > this.bytes.length) this.grow(this.end + length);
    return this;
  }

  private grow(length: number): void {
    checkTextLength(length);
    const larger = new Uint8Array(Math.max(MIN_BUFFER_BYTES, 2 * length));
    larger.set(this.buffer.subarray(0, this.end));
    this.buffer = larger;
    this.bufferWords = wordsOf(larger);
    this.over(larger, this.bufferWords);
  }

  append(text: StringView): this {
    return this.appendSpan(text, text.start, text.end);
  }

  appendSpan(text: StringView, start: number, end: number): this {
    this.reserve(end - start);
    if (end - start > MAX_LOOP_COPY) this.bytes.set(text.bytes.subarray(start, end), this.end);
    else copySpan(text.words, start, end, this.words, this.end);
    this.end = (this.end + end - start) | 0;
    return this;
  }

  appendByte(byte: number): this {
    this.reserve(1).bytes[this.end++] = byte;
    return this;
  }

  appendString(text: string): this {
    this.reserve(text.length > MAX_LOOP_COPY ? utf8Length(text) : 3 * text.length);
    this.end = encodeUtf8Into(text, this.bytes, this.end);
    return this;
  }

  setString(text: string): this {
    return this.clear().appendString(text);
  }

  setBytes(bytes: Uint8Array): this {
    this.clear().reserve(bytes.length).bytes.set(bytes);
    this.end = bytes.length;
    return this;
  }

  equals(other: StringView): boolean {
    const { length } = this;
    return (
      length === other.length && compareSpans(this.words, this.start, other.words, other.start, length) === 0
    );
  }

  /** Negative, zero or positive. */
  compare(other: StringView): number {
    const common = Math.min(this.length, other.length);
    const order = compareSpans(this.words, this.start, other.words, other.start, common);
    return order === 0 ? this.length - other.length : order;
  }

  hash(): number {
    return hashSpan(this.words, this.start, this.end);
  }

  decode(): string {
    return decodeUtf8(this.bytes, this.start, this.end);
  }

  toBytes(): Uint8Array {
    const { bytes, start, length } = this;
    if (length > MAX_SHORT_BINARY) return new Uint8Array(bytes.subarray(start, this.end));
    const copy = new Uint8Array(length);
    for (let index = 0; index < length; index++) copy[index] = bytes[start + index];
    return copy;
  }
}

/** What stands in for a NULL's value. Nothing writes to it. */
export const emptyView = new StringView();
