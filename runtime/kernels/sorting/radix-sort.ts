/**
 * A stable sort of row numbers, in three rounds that threads can share: count the top digits of each stretch of
 * rows, move the stretches into one bucket for each digit, and sort each bucket.
 */
import { Lease } from "../../columns/lease.js";
import { countDigits, DIGITS, type KeyedRows, MAX_DIGIT_BITS, numberRows, scatter } from "./digits.js";
import { fillWords, type KeyWords, wordCount } from "./key-words.js";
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
  readonly unsorted: KeyedRows;
  readonly sorted: KeyedRows;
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
  const sorting = { keys, partitionBits, wanted, sorted, boundaries };
  if (rowCount <= CACHED_ROWS || wordCount(keys) === 0) {
    yield* inSteps(0, rowCount, (from, to) => numberRows(rows, from, to));
    yield* new RunSorter(sorting).sort(0, rowCount, false);
  } else {
    const ends = yield* distribute(keys, sorted, divide);
    markParts(sorting, ends, 0, 0, TOP_SHIFT);
    yield* divide(SORT_BUCKETS, { sorting, ends }, DIGITS);
  }
  working.end();
  return { rows, boundaries };
}

/** Returns where each bucket ends. */
function* distribute(keys: KeyWords, sorted: KeyedRows, divide: Divider): Work<Int32Array> {
  const { length } = sorted.rows;
  const stretches = Math.ceil(length / ROWS_PER_STEP);
  const lease = new Lease();
  const unsorted = {
    rows: lease.uninitialized("int32", length),
    words: lease.uninitialized("int32", length),
  };
  const job = { keys, unsorted, sorted, places: lease.zeros("int32", stretches * DIGITS) };
  yield* divide(COUNT_STRETCHES, job, stretches);
  const ends = placeBuckets(job.places);
  yield* divide(MOVE_STRETCHES, job, stretches);
  lease.end();
  return ends;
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

function byStretch(
  name: string,
  step: (job: Distribution, places: Int32Array, start: number, end: number) => void,
): Divisible<Distribution> {
  return {
    name,
    open: (job) =>
      function* (stretch) {
        const start = stretch * ROWS_PER_STEP;
        const places = job.places.subarray(stretch * DIGITS, (stretch + 1) * DIGITS);
        step(job, places, start, Math.min(job.sorted.rows.length, start + ROWS_PER_STEP));
        yield;
      },
  };
}

const COUNT_STRETCHES = byStretch("countStretches", ({ keys, unsorted }, counts, start, end) => {
  numberRows(unsorted.rows, start, end);
  fillWords(keys, 0, unsorted.rows, unsorted.words, start, end);
  countDigits(unsorted.words, counts, TOP_SHIFT, DIGITS - 1, start, end);
});

const MOVE_STRETCHES = byStretch("moveStretches", ({ unsorted, sorted }, offsets, start, end) =>
  scatter(unsorted, sorted, offsets, TOP_SHIFT, DIGITS - 1, start, end),
);

const SORT_BUCKETS: Divisible<{ readonly sorting: Sorting; readonly ends: Int32Array }> = {
  name: "sortBuckets",
  open({ sorting, ends }) {
    const sorter = new RunSorter(sorting);
    return (digit) => sorter.sort(digit === 0 ? 0 : ends[digit - 1], ends[digit], true);
  },
};

export const SORT_ROUNDS: readonly Divisible<never>[] = [COUNT_STRETCHES, MOVE_STRETCHES, SORT_BUCKETS];
