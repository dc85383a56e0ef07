import { type PoolReader, readerOf } from "../../columns/pool-reader.js";
import { PoolBuilder, type StringPool } from "../../columns/string-pool.js";
import { INITIAL_SLOTS_LENGTH, rehashed, slotOf } from "../../columns/string-slots.js";
import { equalityKey } from "../../ordering.js";
import { hashSpan, wordsOf } from "../../scalars/strings/byte-spans.js";
import type { StringView } from "../../scalars/strings/views/string-view.js";
import { encodeUtf8, encodeUtf8Into } from "../../utf8.js";
import type { NonNullValue } from "../../values.js";

/** An interner that has come this far believes the estimate of where it will end. */
const TRUSTING_ENTRIES = 2 ** 12;

/** What an interner was given, as plain data that a worker can read. A key's number is its code in `pool`. */
export interface InternedKeys {
  readonly pool: StringPool;
  readonly slots: Int32Array;
}

/**
 * Numbers the distinct values of a key that does not fit in a word or two: a string, an array, a wide decimal.
 * It is given either values, which it copies, or the entries of one pool, which stay where they are.
 */
export class Interner {
  private readonly copies = new PoolBuilder(true);
  private source: StringPool | undefined = undefined;
  private slots: Int32Array = new Int32Array(INITIAL_SLOTS_LENGTH);
  private entryCount = 0;
  private lastCode = -1;
  private lastNumber = -1;
  private finished: InternedKeys | undefined = undefined;

  constructor(private readonly expectedEntries = 0) {}

  get byteLength(): number {
    return this.copies.byteLength + this.slots.byteLength;
  }

  addValue(value: NonNullValue): number {
    return this.copies.addString(keyTextOf(value));
  }

  addView(text: StringView): number {
    return this.copies.addView(text);
  }

  /** The code of the first equal entry that was added. */
  addEntry(reader: PoolReader, code: number): number {
    // The rows that a join makes of one build row often come together.
    if (code !== this.lastCode) this.lastNumber = this.claim(reader, code);
    this.lastCode = code;
    return this.lastNumber;
  }

  private claim(reader: PoolReader, code: number): number {
    const { slots } = this;
    const hash = reader.hashAt(code, slots);
    const slot = slotOf(slots, reader, hash, reader.words, reader.offsets[code], reader.offsets[code + 1]);
    if (slots[slot + 1] !== 0) return slots[slot + 1] - 1;
    slots[slot] = hash;
    slots[slot + 1] = code + 1;
    this.source ??= reader.pool;
    if (4 * ++this.entryCount > slots.length) this.slots = rehashed(slots, this.growthFor(reader.pool));
    return code;
  }

  /** Long strides save rehashing, which cannot be paused, and the pool's size tells when one would overshoot. */
  private growthFor({ size }: StringPool): number {
    const { entryCount } = this;
    const likely = entryCount < TRUSTING_ENTRIES ? 0 : Math.min(size, this.expectedEntries);
    return Math.max(size >= 2 * entryCount ? 4 : 2, 2 ** Math.ceil(Math.log2(likely / entryCount)));
  }

  /** Nothing may be added afterwards. */
  finish(): InternedKeys {
    return (this.finished ??=
      this.source === undefined
        ? { pool: this.copies.finish(), slots: this.copies.slots as Int32Array }
        : { pool: this.source, slots: this.slots });
  }
}

function keyTextOf(value: NonNullValue): string {
  return typeof value === "string" ? value : String(equalityKey(value));
}

/** The number of a pool's entry among interned keys, or -1. */
export function findEntry(keys: PoolReader, slots: Int32Array, reader: PoolReader, code: number): number {
  const { words, offsets } = reader;
  return (
    slots[slotOf(slots, keys, reader.hashAt(code, slots), words, offsets[code], offsets[code + 1]) + 1] - 1
  );
}

export function findView(keys: PoolReader, slots: Int32Array, text: StringView): number {
  return slots[slotOf(slots, keys, text.hash(), text.words, text.start, text.end) + 1] - 1;
}

const scratch = new Uint8Array(3072);
const scratchWords = wordsOf(scratch);

/** Gives the bytes of a value's key, from 0 to `end`, to a function that keeps none of them. */
function withKeyBytes(value: NonNullValue, use: (words: DataView, end: number) => number): number {
  const text = keyTextOf(value);
  if (3 * text.length <= scratch.length) return use(scratchWords, encodeUtf8Into(text, scratch, 0));
  const bytes = encodeUtf8(text);
  return use(wordsOf(bytes), bytes.length);
}

/** For a string, the hash that it has in a pool. */
export function hashValue(value: NonNullValue): number {
  return withKeyBytes(value, (words, end) => hashSpan(words, 0, end));
}

export function findValue(keys: PoolReader, slots: Int32Array, value: NonNullValue): number {
  return withKeyBytes(
    value,
    (words, end) => slots[slotOf(slots, keys, hashSpan(words, 0, end), words, 0, end) + 1] - 1,
  );
}

/** For each entry of a small pool, what `findEntry` says of it. */
export function findEntries({ pool, slots }: InternedKeys, wanted: StringPool): Int32Array {
  const [keys, reader] = [readerOf(pool), readerOf(wanted)];
  const numbers = new Int32Array(Math.max(1, wanted.size)).fill(-1);
  for (let code = 0; code < wanted.size; code++) numbers[code] = findEntry(keys, slots, reader, code);
  return numbers;
}
