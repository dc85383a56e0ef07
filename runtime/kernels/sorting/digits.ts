/** The loops of a radix sort. */

/** Row numbers, each beside one word of its key. */
export interface KeyedRows {
  readonly rows: Int32Array;
  readonly words: Int32Array;
}

export const MAX_DIGIT_BITS = 11;
export const DIGITS = 1 << MAX_DIGIT_BITS;

export function numberRows(rows: Int32Array, start: number, end: number, firstRow = start): void {
  for (let position = start; position < end; position++) rows[position] = firstRow + position - start;
}

export function differingBits(words: Int32Array, first: number, start: number, end: number): number {
  let bits = 0;
  for (let position = start; position < end; position++) bits |= words[position] ^ first;
  return bits;
}

export function countDigits(
  words: Int32Array,
  counts: Int32Array,
  shift: number,
  mask: number,
  start: number,
  end: number,
): void {
  for (let position = start; position < end; position++) counts[(words[position] >>> shift) & mask]++;
}

/** Turns counts into the position at which each digit starts. */
export function accumulate(counts: Int32Array, digits: number, start: number): void {
  let position = start;
  for (let digit = 0; digit < digits; digit++) {
    const count = counts[digit];
    counts[digit] = position;
    position = (position + count) | 0;
  }
}

export function scatter(
  { rows, words }: KeyedRows,
  { rows: toRows, words: toWords }: KeyedRows,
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

/** Copies `source[start..end]` to `offset` places further on in `target`. */
export function copyRows(
  source: KeyedRows,
  target: KeyedRows,
  offset: number,
  start: number,
  end: number,
): void {
  const { rows, words } = source;
  const { rows: toRows, words: toWords } = target;
  for (let position = start; position < end; position++) {
    toRows[position + offset] = rows[position];
    toWords[position + offset] = words[position];
  }
}

export function insertionSort({ rows, words }: KeyedRows, start: number, end: number): void {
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
