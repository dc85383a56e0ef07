import { check } from "../../stores/input-file.js";
import { viewOf } from "../../stores/scratch.js";
import { type Codec, filling } from "./codec.js";
import { decompressInKernel } from "./page-kernels.js";

const DAMAGED = "a Snappy block is damaged";
/** The length of a longer literal follows its tag. */
const MAX_SHORT_LITERAL = 60;

export const SNAPPY_TWIN = filling(22, (input, output) =>
  decodeElements(elementsOf(input, output.length), output),
);

export const SNAPPY: Codec = {
  maxRatio: SNAPPY_TWIN.maxRatio,
  decompress: (input, length) =>
    decompressInKernel("unsnappy", elementsOf(input, length), length, DAMAGED) ??
    SNAPPY_TWIN.decompress(input, length),
};

/** A raw block starts with the length of its content. */
function elementsOf(block: Uint8Array, length: number): Uint8Array {
  const lengthBytes = block.subarray(0, block.findIndex((byte) => byte < 0x80) + 1);
  check(lengthBytes.reduceRight((sum, byte) => sum * 0x80 + (byte & 0x7f), 0) === length, DAMAGED);
  return block.subarray(lengthBytes.length);
}

/**
 * Both arrays need spare bytes after them: short runs, which are most of them, are copied as whole words
 * whatever their length. The views refuse a copy from before the start, and `| 0` spares V8 its overflow checks.
 */
function decodeElements(input: Uint8Array, output: Uint8Array): void {
  const source = viewOf(input);
  const target = viewOf(output);
  const inputEnd = input.length | 0;
  const outputEnd = output.length | 0;
  let from = 0;
  let to = 0;

  while (from < inputEnd) {
    const word = source.getInt32(from, true);
    const kind = word & 3;
    let length = ((word & 0xff) >> 2) + 1;
    if (kind === 0) {
      from = (from + 1) | 0;
      if (length <= 4) {
        target.setInt32(to, source.getInt32(from, true), true);
      } else if (length <= MAX_SHORT_LITERAL) {
        for (let done = 0; done < length; done += 4) {
          target.setInt32((to + done) | 0, source.getInt32((from + done) | 0, true), true);
        }
      } else {
        const lengthBytes = length - MAX_SHORT_LITERAL;
        length = ((source.getInt32(from, true) & (-1 >>> (32 - 8 * lengthBytes))) + 1) | 0;
        from = (from + lengthBytes) | 0;
        check(length > 0 && length <= inputEnd - from && length <= outputEnd - to, DAMAGED);
        output.set(input.subarray(from, from + length), to);
      }
      from = (from + length) | 0;
      to = (to + length) | 0;
      continue;
    }

    let distance: number;
    if (kind === 1) {
      length = ((word >> 2) & 7) + 4;
      distance = ((word & 0xe0) << 3) | ((word >> 8) & 0xff);
      from = (from + 2) | 0;
    } else if (kind === 2) {
      distance = (word >> 8) & 0xffff;
      from = (from + 3) | 0;
    } else {
      distance = source.getInt32(from + 1, true);
      from = (from + 5) | 0;
    }
    const end = (to + length) | 0;
    let earlier = (to - distance) | 0;
    if (distance >= 4) {
      do {
        target.setInt32(to, target.getInt32(earlier, true), true);
        target.setInt32((to + 4) | 0, target.getInt32((earlier + 4) | 0, true), true);
        to = (to + 8) | 0;
        earlier = (earlier + 8) | 0;
      } while (to < end);
    } else {
      check(distance > 0 && earlier >= 0, DAMAGED);
      while (to < end) output[to++] = output[earlier++];
      check(end <= outputEnd, DAMAGED);
    }
    to = end;
  }
  check(from === inputEnd && to === outputEnd, DAMAGED);
}
