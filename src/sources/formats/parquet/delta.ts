import { check } from "../../stores/input-file.js";
import { bitsAt, type PageCursor } from "./bit-packing.js";

const DAMAGED = "a delta-encoded page is damaged";

/** Decodes DELTA_BINARY_PACKED into `words`, which has one word a value for 32 bits or two for 64. */
export function decodeDeltas(cursor: PageCursor, words: Int32Array, wordsPerValue: 1 | 2): void {
  const blockLength = cursor.varint();
  const miniblocks = cursor.varint();
  const miniblockLength = blockLength / miniblocks;
  check(miniblockLength > 0 && miniblockLength % 8 === 0, DAMAGED);
  check(cursor.varint() * wordsPerValue === words.length, DAMAGED);
  const { view } = cursor;
  // Sums wrap around at 64 bits, and are kept as two halves.
  let [low, high] = zigzag(cursor);
  words.set([low, high].slice(0, Math.min(wordsPerValue, words.length)));

  for (let at = wordsPerValue; at < words.length;) {
    const [leastLow, leastHigh] = zigzag(cursor);
    for (const width of cursor.take(miniblocks)) {
      if (at === words.length) break;
      check(width <= 64, DAMAGED);
      const start = cursor.skip((miniblockLength * width) / 8);
      const end = Math.min(words.length, at + miniblockLength * wordsPerValue);
      for (let bit = 0; at < end; at += wordsPerValue, bit += width) {
        const sum = (low >>> 0) + (leastLow >>> 0) + (bitsAt(view, start, bit, Math.min(width, 32)) >>> 0);
        words[at] = low = sum | 0;
        if (wordsPerValue === 1) continue;
        const deltaHigh = width > 32 ? bitsAt(view, start, bit + 32, width - 32) : 0;
        words[at + 1] = high = (high + leastHigh + deltaHigh + Math.floor(sum / 2 ** 32)) | 0;
      }
    }
  }
}

/** The low and high halves of a zigzag varint. */
function zigzag(cursor: PageCursor): [number, number] {
  let low = 0;
  let high = 0;
  for (let shift = 0, more = true; more; shift += 7) {
    check(shift < 70, DAMAGED);
    const byte = cursor.bytes[cursor.skip(1)];
    const bits = byte & 0x7f;
    if (shift < 32) low |= bits << shift;
    if (shift >= 28) high |= shift === 28 ? bits >> 4 : bits << (shift - 32);
    more = byte >= 0x80;
  }
  const sign = -(low & 1);
  return [((low >>> 1) | (high << 31)) ^ sign, (high >>> 1) ^ sign];
}
