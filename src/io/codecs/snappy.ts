import { check } from "../files/input-file.js";
import { viewOf } from "../files/scratch.js";

const DAMAGED = "a Snappy block is damaged";

/**
 * Fills `output` from a raw Snappy block. Both arrays need spare bytes after them: short runs, which
 * are most of them, are copied as whole words whatever their length.
 */
export function unsnappy(input: Uint8Array, output: Uint8Array): void {
  const source = viewOf(input);
  const target = viewOf(output);
  const inputEnd = input.length;
  const outputEnd = output.length;
  let from = 0;
  let to = 0;
  // The block starts with its own length, which the page's header has already given.
  while (input[from++] >= 0x80);

  while (from < inputEnd && to <= outputEnd) {
    const word = source.getInt32(from, true);
    const kind = word & 3;
    let length = ((word & 0xff) >> 2) + 1;
    if (kind === 0) {
      from++;
      if (length <= 16) {
        target.setInt32(to, source.getInt32(from, true), true);
        target.setInt32(to + 4, source.getInt32(from + 4, true), true);
        if (length > 8) {
          target.setInt32(to + 8, source.getInt32(from + 8, true), true);
          target.setInt32(to + 12, source.getInt32(from + 12, true), true);
        }
      } else {
        if (length > 60) {
          const lengthBytes = length - 60;
          length = ((source.getInt32(from, true) & (-1 >>> (32 - 8 * lengthBytes))) + 1) | 0;
          from += lengthBytes;
        }
        check(length > 0 && length <= inputEnd - from && length <= outputEnd - to, DAMAGED);
        output.set(input.subarray(from, from + length), to);
      }
      from += length;
      to += length;
      continue;
    }

    let distance: number;
    if (kind === 1) {
      length = ((word >> 2) & 7) + 4;
      distance = ((word & 0xe0) << 3) | ((word >> 8) & 0xff);
      from += 2;
    } else if (kind === 2) {
      distance = (word >> 8) & 0xffff;
      from += 3;
    } else {
      distance = source.getInt32(from + 1, true);
      from += 5;
    }
    const end = to + length;
    check(distance > 0 && distance <= to && end <= outputEnd, DAMAGED);
    if (distance >= 4) {
      do {
        target.setInt32(to, target.getInt32(to - distance, true), true);
        target.setInt32(to + 4, target.getInt32(to + 4 - distance, true), true);
        to += 8;
      } while (to < end);
    } else {
      for (; to < end; to++) output[to] = output[to - distance];
    }
    to = end;
  }
  check(from === inputEnd && to === outputEnd, DAMAGED);
}
