/**
 * Hashes and compares runs of bytes four at a time. A run's last word overlaps the one before it, so only a run
 * of under four bytes is read singly.
 */

/** The top bit of each byte of a word. */
export const HIGH_BITS = 0x8080_8080 | 0;

/** Times a byte, a word of four of them. */
export const EACH_BYTE = 0x0101_0101;

export function wordsOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

export function isAsciiSpan(words: DataView, start: number, end: number): boolean {
  let index = start;
  for (; index + 4 <= end; index += 4) {
    if ((words.getInt32(index, true) & HIGH_BITS) !== 0) return false;
  }
  for (; index < end; index++) {
    if (words.getInt8(index) < 0) return false;
  }
  return true;
}

/** The twin of `hashStrings` in WebAssembly. */
export function hashSpan(words: DataView, start: number, end: number): number {
  let hash = Math.imul(end - start, 0x27d4_eb2f);
  if (end - start >= 16) {
    hash = hashInLanes(hash, words, start, end);
  } else if (end - start < 4) {
    for (let index = start; index < end; index++) hash = mix(hash, words.getUint8(index));
  } else {
    for (let index = start; index < end - 4; index += 4) hash = mix(hash, words.getInt32(index, true));
    hash = mix(hash, words.getInt32(end - 4, true));
  }
  return mix(hash, 0);
}

function hashInLanes(seed: number, words: DataView, start: number, end: number): number {
  const last = (end - 16) | 0;
  let first = seed;
  let second = seed;
  let third = seed;
  let fourth = seed;
  for (let next = start; next < end; next = (next + 16) | 0) {
    const index = next < last ? next : last;
    first = mix(first, words.getInt32(index, true));
    second = mix(second, words.getInt32((index + 4) | 0, true));
    third = mix(third, words.getInt32((index + 8) | 0, true));
    fourth = mix(fourth, words.getInt32((index + 12) | 0, true));
  }
  return mix(mix(mix(mix(first, 0), second), third), fourth);
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x85eb_ca6b | 0);
  return product ^ (product >>> 15);
}

/** For runs that are likely to be equal: it reads to the end, which takes half the time of testing each word. */
export function areSpansEqual(
  left: DataView,
  leftStart: number,
  right: DataView,
  rightStart: number,
  length: number,
): boolean {
  if (length < 8) return compareSpans(left, leftStart, right, rightStart, length) === 0;
  const shift = (rightStart - leftStart) | 0;
  const last = (leftStart + length - 8) | 0;
  let difference = 0;
  for (let index = leftStart; index < last; index = (index + 8) | 0) {
    difference |= differenceAt(left, index, right, (index + shift) | 0);
  }
  return (difference | differenceAt(left, last, right, (last + shift) | 0)) === 0;
}

/** Zero if eight bytes are equal. */
function differenceAt(left: DataView, leftAt: number, right: DataView, rightAt: number): number {
  const low = left.getInt32(leftAt, true) ^ right.getInt32(rightAt, true);
  return low | (left.getInt32((leftAt + 4) | 0, true) ^ right.getInt32((rightAt + 4) | 0, true));
}

/** The order of two runs of one length: negative, zero or positive. */
export function compareSpans(
  left: DataView,
  leftStart: number,
  right: DataView,
  rightStart: number,
  length: number,
): number {
  if (length < 4) {
    for (let index = 0; index < length; index++) {
      const order = left.getUint8(leftStart + index) - right.getUint8(rightStart + index);
      if (order !== 0) return order;
    }
    return 0;
  }
  const last = length - 4;
  for (let index = 0; ; index = Math.min(index + 4, last)) {
    const leftWord = left.getInt32(leftStart + index);
    const rightWord = right.getInt32(rightStart + index);
    if (leftWord !== rightWord) return leftWord >>> 0 < rightWord >>> 0 ? -1 : 1;
    if (index === last) return 0;
  }
}

export function copySpan(source: DataView, start: number, end: number, target: DataView, at: number): void {
  const shift = at - start;
  if (end - start < 4) {
    for (let index = start; index < end; index++) target.setUint8(index + shift, source.getUint8(index));
    return;
  }
  for (let index = start; index < end - 4; index += 4) {
    target.setInt32(index + shift, source.getInt32(index, true), true);
  }
  target.setInt32(end - 4 + shift, source.getInt32(end - 4, true), true);
}
