import { allocate } from "../../../runtime/columns/storage.js";

const RANGE = 0;
const STATUS = 1;
const CANCELLED = 1;
const FINISHED = 2;

/** A range is packed into one word, so that it changes atomically. */
export const MAX_MORSELS = 2 ** 15 - 1;

/** A run of morsels in shared memory. Its owner takes them from the front, and others steal from the back. */
export class Cursor {
  constructor(readonly words: Int32Array) {}

  static over(start: number, end: number, shared: boolean): Cursor {
    const words = allocate("int32", 2, shared);
    words[RANGE] = (start << 16) | end;
    return new Cursor(words);
  }

  get range(): { start: number; end: number } {
    const packed = Atomics.load(this.words, RANGE);
    return { start: packed >>> 16, end: packed & 0xffff };
  }

  get remaining(): number {
    const { start, end } = this.range;
    return end - start;
  }

  /** The number of the next morsel, if one is left. */
  take(): number | undefined {
    for (;;) {
      const packed = Atomics.load(this.words, RANGE);
      const start = packed >>> 16;
      const end = packed & 0xffff;
      if (start === end) return undefined;
      if (this.replace(start, end, start + 1, end)) return start;
    }
  }

  /** The next morsel itself, from a list that begins with number `first`. */
  takeFrom<Item>(morsels: readonly Item[], first = 0): Item | undefined {
    const index = this.take();
    return index === undefined ? undefined : morsels[index - first];
  }

  /** Removes this share of the morsels that are left, from the back. */
  split(share: number): { start: number; end: number } {
    for (;;) {
      const { start, end } = this.range;
      const middle = end - Math.floor((end - start) * share);
      if (this.replace(start, end, start, middle)) return { start: middle, end };
    }
  }

  private replace(start: number, end: number, newStart: number, newEnd: number): boolean {
    const expected = (start << 16) | end;
    return Atomics.compareExchange(this.words, RANGE, expected, (newStart << 16) | newEnd) === expected;
  }

  cancel(): void {
    Atomics.or(this.words, STATUS, CANCELLED);
  }

  get isCancelled(): boolean {
    return (Atomics.load(this.words, STATUS) & CANCELLED) !== 0;
  }

  /** Says that a worker's reply is on its way, to a thread that is too busy to see messages. */
  finish(): void {
    Atomics.or(this.words, STATUS, FINISHED);
  }

  get isFinished(): boolean {
    return (Atomics.load(this.words, STATUS) & FINISHED) !== 0;
  }
}
