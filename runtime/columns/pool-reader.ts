import { keepAlive } from "../kernels/hash-tables/slots.js";
import { hashSpan, isAsciiSpan, wordsOf } from "../scalars/strings/byte-spans.js";
import type { PoolMemory } from "../scalars/strings/views/string-view.js";
import { decodeUtf8 } from "../utf8.js";
import { hashEntries } from "./entry-hashes.js";
import { stringAt, type StringPool } from "./string-pool.js";
import { type Entries, homeOf } from "./string-slots.js";

/** A pool within both limits keeps the strings that it has decoded. */
const MAX_KEPT_ENTRIES = 2 ** 14;
const MAX_KEPT_BYTES = 2 ** 19;
/** Small, because a string that is cut from a block keeps all of it alive. */
const BLOCK_BYTES = 2 ** 13;
const HASHED_AHEAD = 256;
/** A table with fewer int32s than this stays in the cache. */
const MIN_FETCHED_LENGTH = 2 ** 16;

/** Says how far to work ahead: twice as far each time that codes go on in order, so that little is ever wasted. */
export class Lookahead {
  private first = 0;
  private end = 0;
  private streak = 0;

  constructor(private readonly longestGap: number) {}

  /** For a code that was not prepared: how many entries from it on to prepare, `most` at most, or 0. */
  countAt(code: number, most: number): number {
    if (code < this.first || code > this.end + this.longestGap) this.streak = 0;
    else if (code > this.first) this.streak = Math.min(this.streak + 1, 12);
    const count = this.streak < 4 ? 0 : Math.min(2 ** (this.streak - 1), most);
    this.first = code;
    this.end = code + count;
    return count;
  }
}

/** One thread's access to a pool, for code that reads many of its entries. */
export class PoolReader implements Entries, PoolMemory {
  readonly bytes: Uint8Array;
  readonly words: DataView;
  readonly offsets: Int32Array;
  private knownAscii: boolean | undefined = undefined;
  private readonly keepsStrings: boolean;
  private kept: (string | undefined)[] | undefined = undefined;

  /** The text of the bytes from `blockStart` to `blockEnd`, or "" if they are not a unit each. */
  private block = "";
  private blockStart = 0;
  private blockEnd = 0;
  private readonly decoding = new Lookahead(32);

  /** The hashes of the entries from `firstHashed` on. */
  private hashes: Int32Array | undefined = undefined;
  private firstHashed = 0;
  private hashedCount = 0;
  private readonly hashing = new Lookahead(6);

  constructor(readonly pool: StringPool) {
    this.bytes = pool.bytes;
    this.words = wordsOf(pool.bytes);
    this.offsets = pool.offsets;
    this.keepsStrings = pool.size <= MAX_KEPT_ENTRIES && pool.bytes.length <= MAX_KEPT_BYTES;
  }

  /** Measured when it is first asked for. */
  get isAscii(): boolean {
    return (this.knownAscii ??= isAsciiSpan(this.words, this.offsets[0], this.offsets[this.pool.size]));
  }

  /** How many entries from `first` on make a block within both limits. */
  entriesWithin(first: number, mostEntries: number, mostBytes: number): number {
    const { offsets } = this;
    let count = Math.min(mostEntries, this.pool.size - first);
    while (count > 0 && offsets[first + count] - offsets[first] > mostBytes) count >>= 1;
    return count;
  }

  textAt(code: number): string {
    if (this.keepsStrings) {
      this.kept ??= new Array<string | undefined>(this.pool.size);
      return (this.kept[code] ??= stringAt(this.pool, code));
    }
    return this.hasBlockFor(code) ? this.cut(code) : stringAt(this.pool, code);
  }

  private hasBlockFor(code: number): boolean {
    const isInside = this.offsets[code] >= this.blockStart && this.offsets[code + 1] <= this.blockEnd;
    return (isInside || this.decodeBlock(code)) && this.block !== "";
  }

  private cut(code: number): string {
    return this.block.slice(this.offsets[code] - this.blockStart, this.offsets[code + 1] - this.blockStart);
  }

  /** Decoding many entries at once and cutting them out is several times quicker than decoding each. */
  private decodeBlock(code: number): boolean {
    const { offsets } = this;
    const { bytes, size } = this.pool;
    const start = offsets[code];
    if (this.keepsStrings || offsets[code + 1] - start > BLOCK_BYTES / 8) return false;
    const count = this.decoding.countAt(code, size - code);
    if (count === 0) return false;
    const end = Math.min(start + BLOCK_BYTES, offsets[code + count]);
    const text = decodeUtf8(bytes, start, end);
    this.block = text.length === end - start ? text : "";
    this.blockStart = start;
    this.blockEnd = end;
    return true;
  }

  /**
   * The hash of an entry that is about to be looked up in `slots`. While codes come in order the next entries are
   * hashed too and their slots read, so that the processor waits for many at once.
   */
  hashAt(code: number, slots: Int32Array): number {
    const ahead = code - this.firstHashed;
    if (this.hashes !== undefined && ahead >= 0 && ahead < this.hashedCount) return this.hashes[ahead];
    if (slots.length >= MIN_FETCHED_LENGTH) {
      const count = this.hashing.countAt(code, Math.min(HASHED_AHEAD, this.pool.size - code));
      if (count > 0) this.fetchSlots(code, count, slots);
    }
    return this.hashOf(code);
  }

  /** Reads both ends of an entry. A loop of nothing else lets the processor wait for many at once. */
  touch(code: number): number {
    const { bytes, offsets } = this;
    const last = bytes.length - 1;
    return last < 0 ? 0 : bytes[Math.min(last, offsets[code])] ^ bytes[Math.min(last, offsets[code + 1])];
  }

  /** A NULL's code may lie beyond an empty pool. */
  private hashOf(code: number): number {
    return hashSpan(this.words, this.offsets[code], this.offsets[code + 1] | 0);
  }

  private fetchSlots(first: number, count: number, slots: Int32Array): void {
    const hashes = (this.hashes ??= new Int32Array(HASHED_AHEAD));
    hashEntries(this, first, hashes.subarray(0, count));
    let fetched = 0;
    for (let index = 0; index < count; index++) fetched ^= slots[homeOf(slots, hashes[index])];
    keepAlive(fetched);
    this.hashedCount = count;
    this.firstHashed = first;
  }
}

const readers = new WeakMap<StringPool, PoolReader>();

export function readerOf(pool: StringPool): PoolReader {
  let reader = readers.get(pool);
  if (reader === undefined) readers.set(pool, (reader = new PoolReader(pool)));
  return reader;
}
