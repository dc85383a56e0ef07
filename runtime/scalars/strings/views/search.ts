/** Finds one string in another. Positions are those of the text's `bytes`. */
import { compareSpans, EACH_BYTE, HIGH_BITS } from "../byte-spans.js";
import type { StringView } from "./string-view.js";

/** The caller has made sure that the text is long enough. */
export function occursAt(text: StringView, part: StringView, position: number): boolean {
  return compareSpans(text.words, position, part.words, part.start, part.length) === 0;
}

export function startsWith(text: StringView, part: StringView): boolean {
  return part.length <= text.length && occursAt(text, part, text.start);
}

export function endsWith(text: StringView, part: StringView): boolean {
  return part.length <= text.length && occursAt(text, part, text.end - part.length);
}

export function containsPart(text: StringView, part: StringView): boolean {
  return indexOf(text, part, text.start) >= 0;
}

/**
 * Where `part` first occurs from `from` on, or -1. It tests four places at once for the part's first and last byte,
 * and may read past the text's end, but finds nothing there.
 */
export function indexOf(text: StringView, part: StringView, from: number): number {
  const { length } = part;
  const lastStart = text.end - length;
  if (length === 0) return from <= lastStart ? from : -1;
  const { words } = text;
  const firsts = Math.imul(part.bytes[part.start], EACH_BYTE);
  const lasts = Math.imul(part.bytes[part.end - 1], EACH_BYTE);
  const lastWord = Math.min(lastStart, text.bytes.length - length - 3);
  let place = from;
  for (; place <= lastWord; place += 4) {
    const differences =
      (words.getInt32(place, true) ^ firsts) | (words.getInt32(place + length - 1, true) ^ lasts);
    let candidates = zeroBytesOf(differences);
    while (candidates !== 0) {
      const lowest = candidates & (~candidates + 1);
      const start = place + ((31 - Math.clz32(lowest)) >> 3);
      if (start > lastStart) return -1;
      if (length <= 2 || occursAt(text, part, start)) return start;
      candidates ^= lowest;
    }
  }
  for (; place <= lastStart; place++) {
    if (occursAt(text, part, place)) return place;
  }
  return -1;
}

/** The top bit of each byte of the word that is zero. */
export function zeroBytesOf(word: number): number {
  return ~(((word & ~HIGH_BITS) + ~HIGH_BITS) | word) & HIGH_BITS;
}

/** Where `part`, which is not empty, last occurs at or before `from`, or -1. */
export function lastIndexOf(text: StringView, part: StringView, from: number): number {
  const { bytes, start } = text;
  const first = part.bytes[part.start];
  for (let place = Math.min(from, text.end - part.length); place >= start; place--) {
    if (bytes[place] === first && occursAt(text, part, place)) return place;
  }
  return -1;
}

const TABLE_SIZE = 4096;
const LONGEST_STRIDE = 16;
/** With a shorter stride than this, it is quicker to try four places at once. */
const SHORTEST_STRIDE = 5;

function slotOfPair(bytes: Uint8Array, index: number): number {
  return ((bytes[index] << 5) ^ bytes[index + 1]) & (TABLE_SIZE - 1);
}

/**
 * Finds a constant by sampling. A needle of n bytes holds n - 1 adjacent pairs, so a look at every (n - 1)th pair of
 * the text misses no occurrence. Unlike with a skip table the stride is fixed, so no load waits for the one before it.
 */
export class Needle {
  private readonly stride: number;
  /** For a pair of bytes, a bit for each offset in the needle where it may stand. */
  private readonly offsetsOfPair: Uint16Array;

  constructor(private readonly part: StringView) {
    this.stride = Math.min(part.length - 1, LONGEST_STRIDE);
    this.offsetsOfPair = new Uint16Array(this.stride < SHORTEST_STRIDE ? 0 : TABLE_SIZE);
    for (let offset = 0; offset < this.stride; offset++) {
      this.offsetsOfPair[slotOfPair(part.bytes, part.start + offset)] |= 1 << offset;
    }
  }

  indexIn(text: StringView, from: number): number {
    const { part, stride, offsetsOfPair } = this;
    if (stride < SHORTEST_STRIDE) return indexOf(text, part, from);
    const { bytes } = text;
    const lastStart = text.end - part.length;
    for (let probe = from + stride - 1; probe < lastStart + stride; probe += stride) {
      let offsets = offsetsOfPair[slotOfPair(bytes, probe)];
      while (offsets !== 0) {
        const offset = 31 - Math.clz32(offsets);
        const start = probe - offset;
        if (start <= lastStart && occursAt(text, part, start)) return start;
        offsets ^= 1 << offset;
      }
    }
    return -1;
  }
}
