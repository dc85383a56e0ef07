import { type ByteText, HIGH_BITS } from "./byte-spans.js";

const TABLE_SIZE = 4096;
const LONGEST_STRIDE = 16;
/** With a shorter stride than this, it is quicker to try four places at once. */
const SHORTEST_STRIDE = 5;
/** Times a byte, a word of four of them. */
const EACH_BYTE = 0x0101_0101;

function slotOfPair(bytes: Uint8Array, index: number): number {
  return ((bytes[index] << 5) ^ bytes[index + 1]) & (TABLE_SIZE - 1);
}

export function occursAt(needle: Uint8Array, bytes: Uint8Array, start: number): boolean {
  for (let index = 0; index < needle.length; index++) {
    if (bytes[start + index] !== needle[index]) return false;
  }
  return true;
}

/**
 * Finds a run of bytes by sampling. A needle of n bytes holds n - 1 adjacent pairs, so a look at every
 * (n - 1)th pair of the text misses no occurrence. Unlike with a skip table the stride is fixed, so no
 * load waits for the one before it.
 */
export class ByteSearch {
  private readonly stride: number;
  /** For a pair of bytes, a bit for each offset in the needle where it may stand. */
  private readonly offsetsOfPair = new Uint16Array(TABLE_SIZE);

  constructor(private readonly needle: Uint8Array) {
    this.stride = Math.min(needle.length - 1, LONGEST_STRIDE);
    for (let offset = 0; offset < this.stride; offset++) {
      this.offsetsOfPair[slotOfPair(needle, offset)] |= 1 << offset;
    }
  }

  /** Where the first occurrence between `from` and `end` ends, or -1. */
  endOfFirst(text: ByteText, from: number, end: number): number {
    const { bytes } = text;
    const { needle, stride, offsetsOfPair } = this;
    if (stride < SHORTEST_STRIDE) return stride < 0 ? from : endOfShort(needle, text, from, end);
    const lastStart = end - needle.length;
    for (let probe = from + stride - 1; probe < lastStart + stride; probe += stride) {
      let offsets = offsetsOfPair[slotOfPair(bytes, probe)];
      while (offsets !== 0) {
        const offset = 31 - Math.clz32(offsets);
        const start = probe - offset;
        if (start <= lastStart && occursAt(needle, bytes, start)) return start + needle.length;
        offsets ^= 1 << offset;
      }
    }
    return -1;
  }
}

/** Tests four places at once for the needle's first and last byte. It may read past `end`, but finds nothing there. */
function endOfShort(needle: Uint8Array, { bytes, words }: ByteText, from: number, end: number): number {
  const { length } = needle;
  const firsts = Math.imul(needle[0], EACH_BYTE);
  const lasts = Math.imul(needle[length - 1], EACH_BYTE);
  const lastStart = end - length;
  const lastWord = Math.min(lastStart, bytes.length - length - 3);
  let place = from;
  for (; place <= lastWord; place += 4) {
    const differences =
      (words.getInt32(place, true) ^ firsts) | (words.getInt32(place + length - 1, true) ^ lasts);
    // A bit for each byte of `differences` that is zero, and rarely for another.
    let candidates = (differences - EACH_BYTE) & ~differences & HIGH_BITS;
    while (candidates !== 0) {
      const lowest = candidates & (~candidates + 1);
      const start = place + ((31 - Math.clz32(lowest)) >> 3);
      if (start <= lastStart && occursAt(needle, bytes, start)) return start + length;
      candidates ^= lowest;
    }
  }
  for (; place <= lastStart; place++) {
    if (occursAt(needle, bytes, place)) return place + length;
  }
  return -1;
}
