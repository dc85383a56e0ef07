/** A stable sort of one run of rows, on one thread: by a word of their keys, and then the ties by the next. */
import { INT_MAX } from "../../values.js";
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
import { fillWords, isText, type KeyWords } from "./key-words.js";
import { readField, type Records, resolveRows, rowOf } from "./records.js";
import {
  agreesUpTo,
  BYTES_PER_WORD,
  goesOn,
  lengthOfEntry,
  replaceCodesByWords,
  type TextKey,
} from "./text-words.js";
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
  readonly records: Records;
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
  /** At a level of text, the rows agree on at least this many bytes. Their words come from there. */
  offset: number;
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
  /** By level. */
  private readonly texts: (TextKey | null)[];
  /** By level: the field of a record that holds its word, or 0. */
  private readonly carriedAt: number[];

  constructor(private readonly sorting: Sorting) {
    this.texts = sorting.keys.map((level) => (isText(level) ? level : null));
    this.carriedAt = sorting.keys.map((_, level) => sorting.records.levels.indexOf(level) + 1);
  }

  /** Sorts the runs that lie side by side from `start` on, and have these ends. */
  *sort(start: number, ends: Iterable<number>): Work {
    let runStart = start;
    for (const end of ends) {
      this.defer(runStart, end, 0, 0, false);
      runStart = end;
    }
    while (this.pending.length > 0) {
      const large = this.sortSmallRuns();
      if (large !== undefined) yield* this.split(large);
      yield;
    }
  }

  private defer(start: number, end: number, level: number, offset: number, hasWords: boolean): void {
    if (end - start > 1 && start < this.sorting.wanted && level < this.texts.length) {
      this.pending.push({ start, end, level, offset, hasWords });
    }
  }

  /** For rows of the run that have the same word. */
  private deferTies({ level, offset }: Run, start: number, end: number): void {
    const text = this.texts[level];
    if (text !== null && goesOn(text, this.sorting.sorted.words[start])) {
      this.defer(start, end, level, offset + BYTES_PER_WORD, false);
    } else this.defer(start, end, level + 1, 0, false);
  }

  /** Works for one step, or until it meets a run that is too large for the cache. */
  private sortSmallRuns(): Run | undefined {
    const { sorted } = this.sorting;
    for (let work = 0; work < ROWS_PER_STEP;) {
      const run = this.pending.pop();
      if (run === undefined || run.end - run.start > CACHED_ROWS) return run;
      const { start, end, level } = run;
      work += end - start;
      if (!run.hasWords) {
        if (this.texts[level] === null) this.fetchWords(level, start, end);
        else {
          run.offset = this.fetchCodes(run, INT_MAX, start, end);
          this.fetchText(run, start, end);
        }
      }
      if (end - start <= INSERTION_SORT_ROWS) insertionSort(sorted, start, end);
      else this.sortByDigits(start, end);
      const firstTie = this.pending.length;
      this.separateTies(run);
      this.fetchForTies(run, firstTie);
    }
    return undefined;
  }

  private fetchWords(level: number, start: number, end: number): void {
    const { keys, records, sorted } = this.sorting;
    const field = this.carriedAt[level];
    if (field > 0) return readField(records, field, sorted.rows, sorted.words, start, end);
    // No later word is in the records either.
    resolveRows(records, sorted.rows, start, end);
    fillWords(keys, level, sorted.rows, sorted.words, start, end);
  }

  /** Puts codes where the words go, and returns how many bytes, up to `limit`, the strings share with the run's first. */
  private fetchCodes(run: Run, limit: number, start: number, end: number): number {
    if (this.holdsNulls(run)) return 0;
    const { records, sorted } = this.sorting;
    const { rows, words } = sorted;
    const text = this.texts[run.level] as TextKey;
    const { codes } = text;
    for (let position = start; position < end; position++) {
      words[position] = codes[rowOf(records, rows[position])];
    }

    const model = words[run.start];
    const offset = Math.max(run.offset, text.prefixLength);
    let shared = Math.min(limit, lengthOfEntry(text, model));
    for (let position = start; position < end && shared > offset; position++) {
      shared = agreesUpTo(text, model, words[position], offset, shared);
    }
    return shared;
  }

  private fetchText(run: Run, start: number, end: number): void {
    const text = this.texts[run.level] as TextKey;
    const { words } = this.sorting.sorted;
    if (this.holdsNulls(run)) words.fill(text.isReversed ? -1 : 0, start, end);
    else replaceCodesByWords(text, run.offset, words, start, end);
  }

  /** An earlier word has set the NULLs of a string apart. */
  private holdsNulls({ level, start }: Run): boolean {
    const { nulls } = this.texts[level] as TextKey;
    return nulls !== null && nulls[rowOf(this.sorting.records, this.sorting.sorted.rows[start])] !== 0;
  }

  private *fetchInSteps(run: Run): Work {
    const { start, end, level } = run;
    if (this.texts[level] === null) {
      return yield* inSteps(start, end, (from, to) => this.fetchWords(level, from, to));
    }
    let shared = INT_MAX;
    yield* inSteps(start, end, (from, to) => (shared = this.fetchCodes(run, shared, from, to)));
    run.offset = shared;
    yield* inSteps(start, end, (from, to) => this.fetchText(run, from, to));
  }

  /** Distributes a large run by its top digit, and leaves the parts pending. */
  private *split(run: Run): Work {
    if (!run.hasWords) yield* this.fetchInSteps(run);
    const { start, end, level, offset } = run;
    const { sorted } = this.sorting;
    const { words } = sorted;
    let differing = 0;
    yield* inSteps(start, end, (from, to) => (differing |= differingBits(words, words[start], from, to)));
    if (differing === 0) return this.deferTies(run, start, end);

    const shift = Math.max(0, 32 - Math.clz32(differing) - MAX_DIGIT_BITS);
    const spare = this.spareFor(end - start);
    const offsets = new Int32Array(DIGITS);
    yield* inSteps(start, end, (from, to) => countDigits(words, offsets, shift, DIGITS - 1, from, to));
    accumulate(offsets, DIGITS, 0);
    yield* inSteps(start, end, (from, to) => scatter(sorted, spare, offsets, shift, DIGITS - 1, from, to));
    yield* inSteps(0, end - start, (from, to) => copyRows(spare, sorted, start, from, to));

    const ends = offsets.map((partEnd) => start + partEnd);
    markParts(this.sorting, ends, start, level, shift);
    ends.forEach((partEnd, digit) =>
      this.defer(digit === 0 ? start : ends[digit - 1], partEnd, level, offset, true),
    );
  }

  private separateTies(run: Run): void {
    const { start, end, level } = run;
    const { sorted, boundaries, partitionBits } = this.sorting;
    const { words } = sorted;
    let tiesStart = start;
    for (let position = start + 1; position < end; position++) {
      const differing = words[position] ^ words[position - 1];
      if (differing === 0) continue;
      boundaries[position] = boundaryAt(partitionBits, level, differing);
      if (position - tiesStart > 1) this.deferTies(run, tiesStart, position);
      tiesStart = position;
    }
    this.deferTies(run, tiesStart, end);
  }

  /** One long loop overlaps its cache misses, which the loops of many short runs cannot. */
  private fetchForTies({ start, end, level }: Run, firstTie: number): void {
    const { pending, texts } = this;
    if ((pending.length - firstTie) * MAX_ROWS_PER_TIE < end - start) return;
    if (texts[level] !== null || texts[level + 1] !== null) return;
    this.fetchWords(level + 1, start, end);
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
