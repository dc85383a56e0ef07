/** A stable sort of one run of rows, on one thread: by a word of their keys, and then the ties by the next. */
import {
  accumulate,
  copyRows,
  countDigits,
  differingBits,
  DIGITS,
  insertionSort,
  type KeyedRows,
  MAX_DIGIT_BITS,
  scatter,
} from "./digits.js";
import { fillWords, type KeyWords, wordCount } from "./key-words.js";
import { inSteps, ROWS_PER_STEP, type Work } from "./pieces.js";

/** How a sorted row stands to the one before it. */
export const TIE = 0;
export const NEW_PEERS = 1;
export const NEW_PARTITION = 2;

export interface Sorting {
  readonly keys: KeyWords;
  /** Rows that differ within this many leading bits of their keys are in different partitions. */
  readonly partitionBits: number;
  /** Only this many positions, from the first, need to end up in order. */
  readonly wanted: number;
  readonly sorted: KeyedRows;
  /** Written wherever a key differs from the one before. */
  readonly boundaries: Uint8Array;
}

const INSERTION_SORT_ROWS = 32;
/** Where runs of ties are this frequent, the next word is fetched for all rows at once. */
const MAX_ROWS_PER_TIE = 16;
/** With more rows than this a pass misses the cache, so one pass on the top digit splits them first. */
export const CACHED_ROWS = 2 ** 15;

interface Run {
  readonly start: number;
  readonly end: number;
  readonly level: number;
  hasWords: boolean;
}

/** Marks the boundaries between the parts that a digit made. Part `digit` ends at `ends[digit]`. */
export function markParts(
  { boundaries, partitionBits }: Sorting,
  ends: Int32Array,
  start: number,
  level: number,
  shift: number,
): void {
  let previous = -1;
  for (let digit = 0, position = start; digit < DIGITS; position = ends[digit++]) {
    if (ends[digit] === position) continue;
    if (previous >= 0) boundaries[position] = boundaryAt(partitionBits, level, (digit ^ previous) << shift);
    previous = digit;
  }
}

function boundaryAt(partitionBits: number, level: number, differing: number): number {
  return 32 * level + Math.clz32(differing) < partitionBits ? NEW_PARTITION : NEW_PEERS;
}

/** For the passes that sort in cache, none of which is interrupted. */
const counts = new Int32Array(DIGITS);

export class RunSorter {
  private spare: KeyedRows = { rows: new Int32Array(0), words: new Int32Array(0) };
  private readonly pending: Run[] = [];

  constructor(private readonly sorting: Sorting) {}

  /** If the run `hasWords`, the first word of each key is in place already. */
  *sort(start: number, end: number, hasWords: boolean): Work {
    this.defer(start, end, 0, hasWords);
    while (this.pending.length > 0) {
      const large = this.sortSmallRuns();
      if (large !== undefined) yield* this.split(large);
      yield;
    }
  }

  private defer(start: number, end: number, level: number, hasWords: boolean): void {
    if (end - start > 1 && start < this.sorting.wanted) this.pending.push({ start, end, level, hasWords });
  }

  /** Works for one step, or until it meets a run that is too large for the cache. */
  private sortSmallRuns(): Run | undefined {
    const { keys, sorted } = this.sorting;
    for (let work = 0; work < ROWS_PER_STEP;) {
      const run = this.pending.pop();
      if (run === undefined || run.end - run.start > CACHED_ROWS) return run;
      const { start, end, level } = run;
      work += end - start;
      if (!run.hasWords && !fillWords(keys, level, sorted.rows, sorted.words, start, end)) continue;
      if (end - start <= INSERTION_SORT_ROWS) insertionSort(sorted, start, end);
      else this.sortByDigits(start, end);
      const firstTie = this.pending.length;
      this.separateTies(start, end, level);
      if ("levels" in keys) this.fetchForTies(run, firstTie);
    }
    return undefined;
  }

  /** Distributes a large run by its top digit, and leaves the parts pending. */
  private *split({ start, end, level, hasWords }: Run): Work {
    const { keys, sorted } = this.sorting;
    const { rows, words } = sorted;
    let differing = 0;
    for (let from = start; from < end; from += ROWS_PER_STEP) {
      const to = Math.min(end, from + ROWS_PER_STEP);
      if (!hasWords && !fillWords(keys, level, rows, words, from, to)) return;
      differing |= differingBits(words, words[start], from, to);
      yield;
    }
    if (differing === 0) return this.defer(start, end, level + 1, false);

    const shift = Math.max(0, 32 - Math.clz32(differing) - MAX_DIGIT_BITS);
    const spare = this.spareFor(end - start);
    const offsets = new Int32Array(DIGITS);
    yield* inSteps(start, end, (from, to) => countDigits(words, offsets, shift, DIGITS - 1, from, to));
    accumulate(offsets, DIGITS, 0);
    yield* inSteps(start, end, (from, to) => scatter(sorted, spare, offsets, shift, DIGITS - 1, from, to));
    yield* inSteps(0, end - start, (from, to) => copyRows(spare, sorted, start, from, to));

    const ends = offsets.map((offset) => start + offset);
    markParts(this.sorting, ends, start, level, shift);
    ends.forEach((partEnd, digit) => this.defer(digit === 0 ? start : ends[digit - 1], partEnd, level, true));
  }

  private separateTies(start: number, end: number, level: number): void {
    const { keys, sorted, boundaries, partitionBits } = this.sorting;
    const { words } = sorted;
    const hasNextWord = level + 1 < wordCount(keys);
    let tiesStart = start;
    for (let position = start + 1; position < end; position++) {
      const differing = words[position] ^ words[position - 1];
      if (differing === 0) continue;
      boundaries[position] = boundaryAt(partitionBits, level, differing);
      if (hasNextWord) this.defer(tiesStart, position, level + 1, false);
      tiesStart = position;
    }
    if (hasNextWord) this.defer(tiesStart, end, level + 1, false);
  }

  /** One long loop overlaps its cache misses, which the loops of many short runs cannot. */
  private fetchForTies({ start, end, level }: Run, firstTie: number): void {
    const { pending } = this;
    if ((pending.length - firstTie) * MAX_ROWS_PER_TIE < end - start) return;
    const { keys, sorted } = this.sorting;
    fillWords(keys, level + 1, sorted.rows, sorted.words, start, end);
    for (let index = firstTie; index < pending.length; index++) pending[index].hasWords = true;
  }

  /** From the least significant digit up, over the bits that differ. */
  private sortByDigits(start: number, end: number): void {
    const { sorted } = this.sorting;
    const differing = differingBits(sorted.words, sorted.words[start], start, end);
    if (differing === 0) return;
    const length = end - start;
    const lowestBit = 31 - Math.clz32(differing & -differing);
    const bits = 32 - Math.clz32(differing) - lowestBit;
    const passes = Math.ceil(bits / Math.min(MAX_DIGIT_BITS, 33 - Math.clz32(length)));
    const digitBits = Math.ceil(bits / passes);
    const mask = (1 << digitBits) - 1;
    const spare = this.spareFor(length);

    for (let pass = 0; pass < passes; pass++) {
      const shift = lowestBit + pass * digitBits;
      const isOutward = pass % 2 === 0;
      const source = isOutward ? sorted : spare;
      const from = isOutward ? start : 0;
      counts.fill(0, 0, mask + 1);
      countDigits(source.words, counts, shift, mask, from, from + length);
      accumulate(counts, mask + 1, isOutward ? 0 : start);
      scatter(source, isOutward ? spare : sorted, counts, shift, mask, from, from + length);
    }
    if (passes % 2 === 1) copyRows(spare, sorted, start, 0, length);
  }

  private spareFor(length: number): KeyedRows {
    if (this.spare.rows.length < length) {
      const capacity = Math.max(length, 2 * this.spare.rows.length);
      this.spare = { rows: new Int32Array(capacity), words: new Int32Array(capacity) };
    }
    return this.spare;
  }
}
