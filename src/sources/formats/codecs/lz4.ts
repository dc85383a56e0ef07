import { check } from "../../stores/input-file.js";
import { viewOf } from "../../stores/scratch.js";

const DAMAGED = "an LZ4 block is damaged";
const FRAME_MAGIC = 0x184d2204;

/** Decodes one block into `output` at `start`, and returns where it ends. It may refer to earlier output. */
function decodeBlock(input: Uint8Array, output: Uint8Array, start: number): number {
  let from = 0;
  let to = start;
  while (from < input.length) {
    const token = input[from++];
    let literals = token >> 4;
    for (let more = literals === 15; more; more = input[from++] === 255) literals += input[from];
    check(from + literals <= input.length && to + literals <= output.length, DAMAGED);
    for (const end = to + literals; to < end;) output[to++] = input[from++];
    if (from === input.length) break;

    const distance = input[from] | (input[from + 1] << 8);
    from += 2;
    let length = (token & 15) + 4;
    for (let more = length === 19; more; more = input[from++] === 255) length += input[from];
    check(distance > 0 && distance <= to && to + length <= output.length, DAMAGED);
    for (const end = to + length; to < end; to++) output[to] = output[to - distance];
  }
  return to;
}

export function unlz4Block(input: Uint8Array, output: Uint8Array): void {
  check(decodeBlock(input, output, 0) === output.length, DAMAGED);
}

/** Parquet's older LZ4 codec: blocks that each follow their two lengths, or, from some writers, a bare block. */
export function unlz4Hadoop(input: Uint8Array, output: Uint8Array): void {
  const view = viewOf(input);
  if (input.length < 8 || view.getUint32(0) > output.length || view.getUint32(4) > input.length - 8) {
    return unlz4Block(input, output);
  }
  let to = 0;
  for (let from = 0; from < input.length;) {
    const end = to + view.getUint32(from);
    from += 4;
    while (to < end) {
      const blockEnd = from + 4 + view.getUint32(from);
      check(blockEnd <= input.length, DAMAGED);
      to = decodeBlock(input.subarray(from + 4, blockEnd), output, to);
      from = blockEnd;
    }
  }
  check(to === output.length, DAMAGED);
}

/** The frame format, which Arrow uses. */
export function unlz4Frame(input: Uint8Array, output: Uint8Array): void {
  const view = new DataView(input.buffer, input.byteOffset, input.length);
  check(view.getUint32(0, true) === FRAME_MAGIC, DAMAGED);
  const flags = input[4];
  const checksumBytes = flags & 0x10 ? 4 : 0;
  let from = 7 + (flags & 0x08 ? 8 : 0) + (flags & 0x01 ? 4 : 0);
  let to = 0;
  for (let header = view.getInt32(from, true); header !== 0; header = view.getInt32(from, true)) {
    const length = header & 0x7fffffff;
    const block = input.subarray(from + 4, from + 4 + length);
    const isStored = header < 0;
    if (isStored) output.set(block, to);
    to = isStored ? to + length : decodeBlock(block, output, to);
    from += 4 + length + checksumBytes;
  }
  check(to === output.length, DAMAGED);
}
