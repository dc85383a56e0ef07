/**
 * A stable sort of row numbers, in three rounds that threads can share: count the top digits of each stretch of
 * rows, move the stretches into one bucket for each digit, and sort each bucket.
 */
import { Lease } from "../../columns/lease.js";
import { countDigits, DIGITS, MAX_DIGIT_BITS, numberRows } from "./digits.js";
import { fillWords, type KeyWords } from "./key-words.js";
import {
  createRecords,
  NO_RECORDS,
  type Records,
  referToRecords,
  resolveRows,
  writeField,
} from "./records.js";
import { CACHED_ROWS, markParts, NEW_PARTITION, RunSorter, type Sorting, TIE } from "./run-sorter.js";
import { type Divider, type Divisible, inSteps, onThisThread, ROWS_PER_STEP, type Work } from "./pieces.js";

export interface SortedRows {
  /** Row numbers, in order. Rows that tie keep the order that they had. */
  readonly rows: Int32Array;
  /** For each position: `TIE`, `NEW_PEERS` or `NEW_PARTITION`. */
  readonly boundaries: Uint8Array;
}

export interface SortResources {
  /** Holds the result. */
  readonly lease?: Lease | undefined;
  readonly divide?: Divider | undefined;
}

interface RadixOptions extends SortResources {
  readonly wanted?: number | undefined;
  readonly partitionBits?: number;
  /** The boundary between rows whose words are all equal. */
  readonly betweenEqual?: number;
}

interface Distribution {
  readonly keys: KeyWords;
  readonly rowCount: number;
  readonly records: Records;
  /** For each stretch and digit: first how many rows, and then where they go. */
  readonly places: Int32Array;
}

const TOP_SHIFT = 32 - MAX_DIGIT_BITS;

export function* radixSort(keys: KeyWords, rowCount: number, options: RadixOptions = {}): Work<SortedRows> {
  const { lease = new Lease(), divide = onThisThread, wanted = rowCount, partitionBits = 0 } = options;
  const rows = lease.uninitialized("int32", rowCount);
  const boundaries = lease.uninitialized("uint8", rowCount);
  yield* inSteps(0, rowCount, (from, to) => boundaries.fill(options.betweenEqual ?? TIE, from, to));
  boundaries.fill(NEW_PARTITION, 0, 1);

  const working = new Lease();
  const sorted = { rows, words: working.uninitialized("int32", rowCount) };
  const isDistributed = rowCount > CACHED_ROWS && keys.length > 0;
  const records = isDistributed ? createRecords(keys, rowCount, working) : NO_RECORDS;
  const sorting = { keys, partitionBits, wanted, sorted, records, boundaries };
  if (isDistributed) {
    const stretches = Math.ceil(rowCount / ROWS_PER_STEP);
    const job = { keys, rowCount, records, places: working.zeros("int32", stretches * DIGITS) };
    yield* divide(COUNT_STRETCHES, job, stretches);
    const ends = placeBuckets(job.places);
    yield* divide(MOVE_STRETCHES, job, stretches);
    markParts(sorting, ends, 0, 0, TOP_SHIFT);
    const cuts = cutIntoPieces(ends);
    yield* divide(SORT_BUCKETS, { sorting, ends, cuts }, cuts.length - 1);
  } else {
    yield* inSteps(0, rowCount, (from, to) => numberRows(rows, from, to));
    yield* new RunSorter(sorting).sort(0, [rowCount]);
  }
  working.end();
  return { rows, boundaries };
}

/** Within a bucket, earlier stretches come first, which keeps the sort stable. */
function placeBuckets(places: Int32Array): Int32Array {
  const ends = new Int32Array(DIGITS);
  let position = 0;
  for (let digit = 0; digit < DIGITS; digit++) {
    for (let index = digit; index < places.length; index += DIGITS) {
      const count = places[index];
      places[index] = position;
      position += count;
    }
    ends[digit] = position;
  }
  return ends;
}

/** The digits at which pieces start. A piece is a few buckets that fit the cache together. */
function cutIntoPieces(ends: Int32Array): number[] {
  const cuts = [0];
  for (let digit = 1, start = 0; digit < DIGITS; digit++) {
    if (ends[digit - 1] - start < CACHED_ROWS / 4) continue;
    cuts.push(digit);
    start = ends[digit - 1];
  }
  return [...cuts, DIGITS];
}

const CHUNK_ROWS = 2 ** 11;

/** The rows of a stretch that are being counted or moved, which is never interrupted. */
const chunk = {
  rows: new Int32Array(CHUNK_ROWS),
  words: new Int32Array(CHUNK_ROWS),
  records: new Int32Array(CHUNK_ROWS),
};

/** `step` is called for each chunk, with its rows and their first words in place. */
function byStretch(
  name: string,
  step: (job: Distribution, places: Int32Array, count: number) => void,
): Divisible<Distribution> {
  return {
    name,
    open: (job) =>
      function* (stretch) {
        const end = Math.min(job.rowCount, (stretch + 1) * ROWS_PER_STEP);
        const places = job.places.subarray(stretch * DIGITS, (stretch + 1) * DIGITS);
        for (let start = stretch * ROWS_PER_STEP; start < end; start += CHUNK_ROWS) {
          const count = Math.min(CHUNK_ROWS, end - start);
          numberRows(chunk.rows, 0, count, start);
          fillWords(job.keys, 0, chunk.rows, chunk.words, 0, count);
          step(job, places, count);
        }
        yield;
      },
  };
}

const COUNT_STRETCHES = byStretch("countStretches", (_, counts, count) =>
  countDigits(chunk.words, counts, TOP_SHIFT, DIGITS - 1, 0, count),
);

const MOVE_STRETCHES = byStretch("moveStretches", ({ keys, records }, places, count) => {
  claimPlaces(places, count);
  writeField(records, 0, chunk.records, chunk.rows, count);
  for (const [index, level] of records.levels.entries()) {
    if (level > 0) fillWords(keys, level, chunk.rows, chunk.words, 0, count);
    writeField(records, 1 + index, chunk.records, chunk.words, count);
  }
});

function claimPlaces(places: Int32Array, count: number): void {
  const { words, records } = chunk;
  for (let index = 0; index < count; index++) records[index] = places[words[index] >>> TOP_SHIFT]++;
}

interface Buckets {
  readonly sorting: Sorting;
  readonly ends: Int32Array;
  readonly cuts: readonly number[];
}

const SORT_BUCKETS: Divisible<Buckets> = {
  name: "sortBuckets",
  open({ sorting, ends, cuts }) {
    const sorter = new RunSorter(sorting);
    const { rows } = sorting.sorted;
    return function* (piece) {
      const start = piece === 0 ? 0 : ends[cuts[piece] - 1];
      const end = ends[cuts[piece + 1] - 1];
      yield* inSteps(start, end, (from, to) => referToRecords(rows, from, to));
      yield* sorter.sort(start, ends.subarray(cuts[piece], cuts[piece + 1]));
      yield* inSteps(start, end, (from, to) => resolveRows(sorting.records, rows, from, to));
    };
  },
};

export const SORT_ROUNDS: readonly Divisible<never>[] = [COUNT_STRETCHES, MOVE_STRETCHES, SORT_BUCKETS];
