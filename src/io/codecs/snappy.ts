import { snappyUncompressor } from "hysnappy";
import { check } from "../files/input-file.js";
import { viewOf } from "../files/scratch.js";

const DAMAGED = "a Snappy block is damaged";

/** WebAssembly's memory never shrinks, so it is not given the rare page that is longer than this. */
const MAX_WASM_BYTES = 16 << 20;

/** About twice as fast as the loop below, but a page's security policy may forbid it. */
const wasmUnsnappy = loadWasm();

function loadWasm(): ReturnType<typeof snappyUncompressor> | undefined {
  try {
    return snappyUncompressor();
  } catch {
    return undefined;
  }
}

/** Fills `output` from a raw Snappy block, which starts with its own length. */
export function unsnappy(input: Uint8Array, output: Uint8Array): void {
  const lengthBytes = input.subarray(0, input.findIndex((byte) => byte < 0x80) + 1);
  check(lengthBytes.reduceRight((sum, byte) => sum * 0x80 + (byte & 0x7f), 0) === output.length, DAMAGED);
  // A block that did not shrink is one long literal, which the loop copies once and WebAssembly four times.
  if (wasmUnsnappy !== undefined && input.length < output.length && output.length <= MAX_WASM_BYTES) {
    output.set(wasmUnsnappy(input, output.length));
  } else {
    decodeElements(input.subarray(lengthBytes.length), output);
  }
}

/**
 * Both arrays need spare bytes after them: short runs, which
 * are most of them, are copied as whole words whatever their length.
 */
export function decodeElements(input: Uint8Array, output: Uint8Array): void {
  const source = viewOf(input);
  const target = viewOf(output);
  const inputEnd = input.length;
  const outputEnd = output.length;
  let from = 0;
  let to = 0;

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
