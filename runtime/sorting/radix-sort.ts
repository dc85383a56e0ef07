/** A stable sort of row numbers by keys that are sequences of unsigned 32-bit words. */

/** Writes word number `level` of the key of each of `rows[start..end]`, or returns false if keys end before it. */
export type WordSource = (level: number, rows: Int32Array, words: Int32Array, start: number, end: number) => boolean;

const INSERTION_SORT_ROWS = 40;
const ROWS_PER_STEP = 2 ** 18;
/** With more rows than this a pass misses the cache, so one pass on the top digit splits them first. */
const CACHED_ROWS = 2 ** 15;
const MAX_DIGIT_BITS = 11;

interface Run {
  readonly start: number;
  readonly end: number;
  readonly level: number;
  /** The words are in place, and differ only in this many low bits. */
  readonly openBits?: number;
}

export class RadixSorter {
  /** After sorting, for each position: the level at which its key first differs from the one before, or -1. */
  readonly differsAt: Int32Array;
  private readonly words: Int32Array;
  private readonly spareWords: Int32Array;
  private readonly spareRows: Int32Array;
  private readonly counts = new Int32Array(2 ** MAX_DIGIT_BITS + 1);
  private readonly pending: Run[] = [];

  /** Only the first `wanted` positions need to end up in order. */
  constructor(
    readonly rows: Int32Array,
    private readonly source: WordSource,
    private readonly wanted = rows.length,
  ) {
    this.words = new Int32Array(rows.length);
    this.spareWords = new Int32Array(rows.length);
    this.spareRows = new Int32Array(rows.length);
    this.differsAt = new Int32Array(rows.length).fill(-1);
  }

  /** Yields between steps, so that a large sort does not hold the thread. */
  *sort(): Generator<undefined, void> {
    this.pending.push({ start: 0, end: this.rows.length, level: 0 });
    let work = 0;
    for (let run = this.pending.pop(); run !== undefined; run = this.pending.pop()) {
      if (run.start >= this.wanted) continue;
      if (run.end - run.start > CACHED_ROWS) {
        yield* this.split(run);
      } else if (run.openBits !== undefined || this.source(run.level, this.rows, this.words, run.start, run.end)) {
        this.sortInCache(run);
      }
      work += run.end - run.start;
      if (work < ROWS_PER_STEP / 4) continue;
      work = 0;
      yield;
    }
  }

  /** Distributes a large run by its top digit, and leaves the parts pending. */
  private *split({ start, end, level, openBits }: Run): Generator<undefined, void> {
    const steps = stepsOf(start, end);
    let differing = 0;
    for (const [from, to] of steps) {
      if (openBits === undefined && !this.source(level, this.rows, this.words, from, to)) return;
      differing |= differingBits(this.words, this.words[start], from, to);
      yield;
    }
    if (differing === 0) return void this.pending.push({ start, end, level: level + 1 });

    const shift = Math.max(0, 32 - Math.clz32(differing) - MAX_DIGIT_BITS);
    const mask = 2 ** MAX_DIGIT_BITS - 1;
    const offsets = new Int32Array(mask + 2);
    for (const [from, to] of steps) countDigits(this.words, offsets, shift, mask, from, to);
    accumulate(offsets, mask + 1, start);
    const bounds = offsets.slice();
    for (const [from, to] of steps) {
      scatter(this.words, this.rows, this.spareWords, this.spareRows, offsets, shift, mask, from, to);
      yield;
    }
    this.words.set(this.spareWords.subarray(start, end), start);
    this.rows.set(this.spareRows.subarray(start, end), start);

    for (let digit = mask; digit >= 0; digit--) {
      const part = { start: bounds[digit], end: bounds[digit + 1], level, openBits: shift };
      if (part.start > start && part.end > part.start) this.differsAt[part.start] = level;
      if (part.end - part.start > 1) this.pending.push(part);
    }
  }

  private sortInCache({ start, end, level }: Run): void {
    const { words, rows } = this;
    if (end - start <= INSERTION_SORT_ROWS) insertionSort(words, rows, start, end);
    else this.sortByDigits(start, end);

    let tiesStart = start;
    for (let position = start + 1; position <= end; position++) {
      if (position < end && words[position] === words[tiesStart]) continue;
      if (position - tiesStart > 1) this.pending.push({ start: tiesStart, end: position, level: level + 1 });
      if (position < end) this.differsAt[position] = level;
      tiesStart = position;
    }
  }

  /** From the least significant digit up. */
  private sortByDigits(start: number, end: number): void {
    const { counts } = this;
    const bits = 32 - Math.clz32(differingBits(this.words, this.words[start], start, end));
    const passes = Math.ceil(bits / (end - start < 1024 ? 8 : MAX_DIGIT_BITS));
    const digitBits = Math.ceil(bits / passes);
    const mask = (1 << digitBits) - 1;

    let [words, rows, toWords, toRows] = [this.words, this.rows, this.spareWords, this.spareRows];
    for (let pass = 0; pass < passes; pass++) {
      counts.fill(0, 0, mask + 2);
      countDigits(words, counts, pass * digitBits, mask, start, end);
      accumulate(counts, mask + 1, start);
      scatter(words, rows, toWords, toRows, counts, pass * digitBits, mask, start, end);
      [words, rows, toWords, toRows] = [toWords, toRows, words, rows];
    }
    if (words === this.words) return;
    this.words.set(words.subarray(start, end), start);
    this.rows.set(rows.subarray(start, end), start);
  }
}

function stepsOf(start: number, end: number): [from: number, to: number][] {
  return Array.from({ length: Math.ceil((end - start) / ROWS_PER_STEP) }, (_, step) => [
    start + step * ROWS_PER_STEP,
    Math.min(end, start + (step + 1) * ROWS_PER_STEP),
  ]);
}

function differingBits(words: Int32Array, first: number, start: number, end: number): number {
  let bits = 0;
  for (let position = start; position < end; position++) bits |= words[position] ^ first;
  return bits;
}

function countDigits(words: Int32Array, counts: Int32Array, shift: number, mask: number, start: number, end: number): void {
  for (let position = start; position < end; position++) counts[((words[position] >>> shift) & mask) + 1]++;
}

/** Turns counts, each stored one place up, into the position at which each digit starts. */
function accumulate(counts: Int32Array, digits: number, start: number): void {
  counts[0] = start;
  for (let digit = 1; digit <= digits; digit++) counts[digit] += counts[digit - 1];
}

function scatter(
  words: Int32Array,
  rows: Int32Array,
  toWords: Int32Array,
  toRows: Int32Array,
  offsets: Int32Array,
  shift: number,
  mask: number,
  start: number,
  end: number,
): void {
  for (let position = start; position < end; position++) {
    const word = words[position];
    const target = offsets[(word >>> shift) & mask]++;
    toWords[target] = word;
    toRows[target] = rows[position];
  }
}

function insertionSort(words: Int32Array, rows: Int32Array, start: number, end: number): void {
  for (let position = start + 1; position < end; position++) {
    const word = words[position];
    const row = rows[position];
    let target = position;
    for (; target > start && words[target - 1] >>> 0 > word >>> 0; target--) {
      words[target] = words[target - 1];
      rows[target] = rows[target - 1];
    }
    words[target] = word;
    rows[target] = row;
  }
}
