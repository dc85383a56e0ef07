/** Decimals that are stored as big-endian two's-complement integers. */
import type { Vector } from "../../../../runtime/columns/vector.js";
import { check } from "../../stores/input-file.js";
import { Scratch, viewOf } from "../../stores/scratch.js";
import { longsOfWords } from "../vectors/integers.js";
import type { OutputBuffer } from "../vectors/output-buffer.js";
import type { StoredValues } from "./entries.js";
import type { Leaf } from "./schema.js";

const wordMemory = new Scratch();

export function longsOfBigEndian(
  entries: StoredValues,
  { physical, width }: Leaf,
  output: OutputBuffer,
): Vector {
  const pairs = physical === "BYTE_ARRAY" ? undefined : wordPairs(entries.bytes, entries.count, width);
  if (pairs !== undefined) return longsOfWords(pairs, 2, null, output);
  return longsOfWords(wordsOfBigEndian(entries.bytes, entries.offsets()), 4, null, output);
}

/** Two little-endian words for each integer of `width` bytes; undefined if one needs more. */
function wordPairs(bytes: Uint8Array, count: number, width: number): Int32Array | undefined {
  const view = viewOf(bytes);
  const words = wordMemory.takeInts(2 * count);
  for (let to = 0, start = 0; to < words.length; to += 2, start += width) {
    const end = start + width;
    const low = width < 4 ? view.getInt32(start) >> (32 - 8 * width) : view.getInt32(end - 4);
    let high = low >> 31;
    if (width >= 8) high = view.getInt32(end - 8);
    else if (width > 4) high = view.getInt32(start) >> (64 - 8 * width);
    for (let at = start; at < end - 8; at++) {
      if (view.getInt8(at) !== high >> 31) return undefined;
    }
    words[to] = low;
    words[to + 1] = high;
  }
  return words;
}

/** Four little-endian words for each big-endian two's-complement integer. */
function wordsOfBigEndian(bytes: Uint8Array, offsets: Int32Array): Int32Array {
  const target = wordMemory.take(16 * (offsets.length - 1));
  for (let row = 0; row < offsets.length - 1; row++) {
    const start = offsets[row];
    const sign = offsets[row + 1] > start && bytes[start] >= 0x80 ? 0xff : 0;
    let from = offsets[row + 1];
    for (let to = 16 * row; to < 16 * row + 16; to++) target[to] = from > start ? bytes[--from] : sign;
    while (from > start) check(bytes[--from] === sign, "a decimal has more than 38 digits");
  }
  return new Int32Array(target.buffer, 0, target.length / 4);
}
