/** The words of a sort key that is a string. */
import type { NumberArray } from "../../columns/storage.js";
import { compareSpans } from "../../scalars/strings/byte-spans.js";

/** Plain data, so that any thread can read it. */
export interface TextColumn {
  readonly bytes: DataView;
  readonly offsets: Int32Array;
  /** Each row's entry in the pool. */
  readonly codes: NumberArray;
  readonly nulls: Uint8Array | null;
}

/** A string in a key. It gives as many words as it takes to tell the strings of a run apart. */
export interface TextKey extends TextColumn {
  readonly isReversed: boolean;
  /** So many bytes are the same in every row. */
  readonly prefixLength: number;
}

/** A word holds this many bytes, and then how many are left, so that a prefix comes first. */
export const BYTES_PER_WORD = 3;

/** Whether the strings that gave this word have more bytes. */
export function goesOn({ isReversed }: TextKey, word: number): boolean {
  return ((isReversed ? ~word : word) & 0xff) > BYTES_PER_WORD;
}

/** The four bytes at `start`, with zeros for those from `end` on. */
export function paddedWord(bytes: DataView, start: number, end: number): number {
  if (start + 4 <= end) return bytes.getInt32(start);
  let word = 0;
  for (let index = start; index < end; index++) word |= bytes.getUint8(index) << (24 - 8 * (index - start));
  return word;
}

/** Where an entry first differs from `model`, looking from `offset` up to `limit`, which is within the model. */
export function agreesUpTo(
  { bytes, offsets }: TextColumn,
  model: number,
  code: number,
  offset: number,
  limit: number,
): number {
  if (code === model) return limit;
  const modelStart = offsets[model];
  const start = offsets[code];
  const end = Math.min(limit, offsets[code + 1] - start);
  let index = offset;
  while (
    index + 4 <= end &&
    bytes.getInt32(start + index, true) === bytes.getInt32(modelStart + index, true)
  ) {
    index += 4;
  }
  while (index < end && bytes.getUint8(start + index) === bytes.getUint8(modelStart + index)) index++;
  return index;
}

export function lengthOfEntry({ offsets }: TextColumn, code: number): number {
  return offsets[code + 1] - offsets[code];
}

/** Replaces each code by the word of its entry at `offset`. */
export function replaceCodesByWords(
  { bytes, offsets, isReversed }: TextKey,
  offset: number,
  words: Int32Array,
  start: number,
  end: number,
): void {
  const flip = isReversed ? -1 : 0;
  for (let position = start; position < end; position++) {
    const from = offsets[words[position]] + offset;
    const to = offsets[words[position] + 1];
    words[position] =
      ((paddedWord(bytes, from, to) & ~0xff) | Math.min(BYTES_PER_WORD + 1, to - from)) ^ flip;
  }
}

/** The order of two rows that are not NULL: negative, zero or positive. */
export function compareRows(text: TextKey, left: number, right: number): number {
  const { bytes, offsets, codes } = text;
  const leftLength = lengthOfEntry(text, codes[left]);
  const rightLength = lengthOfEntry(text, codes[right]);
  const length = Math.min(leftLength, rightLength);
  const order =
    compareSpans(bytes, offsets[codes[left]], bytes, offsets[codes[right]], length) ||
    leftLength - rightLength;
  return text.isReversed ? 0 - order : order;
}
