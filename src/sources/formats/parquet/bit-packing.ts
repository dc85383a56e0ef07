import type { NumberArray } from "../../../../runtime/columns/storage.js";
import { check } from "../../stores/input-file.js";
import { viewOf } from "../../stores/scratch.js";
import { GROUP_LENGTH, unpackerFor } from "./unpackers.js";

const CUT_SHORT = "a page ends before its values do";
const OUT_OF_RANGE = "a page refers to a level or a dictionary entry that does not exist";
/** A loop fills fewer elements than this sooner than a call to `fill` does. */
const MIN_FILLED_LENGTH = 48;
/** A product with this has the sum of the other factor's bytes in its top byte. */
const ONE_IN_EACH_BYTE = 0x01010101;

/** Reads a page from front to back. Its bytes must be followed by spare ones. */
export class PageCursor {
  readonly view: DataView;
  position = 0;

  constructor(readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  /** Moves past `length` bytes, and returns where they start. */
  skip(length: number): number {
    const start = this.position;
    check(length >= 0 && length <= this.bytes.length - start, CUT_SHORT);
    this.position += length;
    return start;
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.position);
  }

  rest(): Uint8Array {
    return this.take(this.bytes.length - this.position);
  }

  /** Bytes that follow their own 32-bit length. */
  takeSized(): Uint8Array {
    return this.take(this.view.getUint32(this.skip(4), true));
  }

  varint(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      check(shift < 35, CUT_SHORT);
      const byte = this.bytes[this.skip(1)];
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value >>> 0;
    }
  }
}

export function bitWidthFor(greatest: number): number {
  return 32 - Math.clz32(greatest);
}

/** Up to 32 bits that start `bit` bits after byte `start`. */
export function bitsAt(view: DataView, start: number, bit: number, width: number): number {
  if (width === 0) return 0;
  const at = start + (bit >>> 3);
  const shift = bit & 7;
  const low = view.getInt32(at, true) >>> shift;
  const bits = shift + width > 32 ? low | (view.getUint8(at + 4) << (32 - shift)) : low;
  return bits & (-1 >>> (32 - width));
}

/** Reads Parquet's mix of repeated and bit-packed runs, and fills `target` with the entries that they refer to. */
export function decodeRuns(
  bytes: Uint8Array,
  width: number,
  dictionary: NumberArray,
  target: NumberArray,
): void {
  check(width <= 32, OUT_OF_RANGE);
  const cursor = new PageCursor(bytes);
  const { view } = cursor;
  const { length } = target;
  const unpack = unpackerFor(width, dictionary, target);
  for (let row = unpack?.(cursor, dictionary, target) ?? 0; row < length;) {
    const header = cursor.varint();
    if ((header & 1) === 0) {
      const end = Math.min(length, row + (header >>> 1));
      const value = entryAt(dictionary, bitsAt(view, cursor.skip((width + 7) >> 3), 0, width));
      if (end - row >= MIN_FILLED_LENGTH) target.fill(value, row, end);
      else for (let index = row; index < end; index++) target[index] = value;
      row = end;
      continue;
    }
    const count = Math.min(length - row, (header >>> 1) * GROUP_LENGTH);
    const start = cursor.skip(Math.ceil((count * width) / 8));
    for (let done = 0; done < count; done++) {
      target[row + done] = entryAt(dictionary, bitsAt(view, start, done * width, width));
    }
    row += count;
  }
}

/** Reads runs of single bits, sets the flag of each 0 among them, and returns how many there were. */
export function flagZeros(bytes: Uint8Array, flags: Uint8Array): number {
  const cursor = new PageCursor(bytes);
  const target = viewOf(flags);
  const { length } = flags;
  let count = 0;
  for (let row = 0, end: number; row < length; row = end) {
    const header = cursor.varint();
    const isPacked = (header & 1) === 1;
    end = Math.min(length, row + (header >>> 1) * (isPacked ? GROUP_LENGTH : 1));
    if (!isPacked) {
      if ((bytes[cursor.skip(1)] & 1) === 1) continue;
      if (end - row >= MIN_FILLED_LENGTH) flags.fill(1, row, end);
      else for (let index = row; index < end; index++) flags[index] = 1;
      count += end - row;
      continue;
    }
    let at = cursor.skip((end - row + 7) >> 3);
    for (; row + GROUP_LENGTH <= end; row += GROUP_LENGTH, at++) {
      const low = bytesOfBits(~bytes[at]);
      const high = bytesOfBits(~bytes[at] >> 4);
      target.setInt32(row, low, true);
      target.setInt32(row + 4, high, true);
      count += Math.imul(low + high, ONE_IN_EACH_BYTE) >>> 24;
    }
    for (let bit = 0; row < end; row++, bit++) count += flags[row] = (~bytes[at] >> bit) & 1;
  }
  return count;
}

/** The lowest four bits, each in a byte of its own. */
function bytesOfBits(bits: number): number {
  return Math.imul(bits & 0xf, 0x00204081) & ONE_IN_EACH_BYTE;
}

function entryAt(dictionary: NumberArray, index: number): number {
  check(index >= 0 && index < dictionary.length, OUT_OF_RANGE);
  return dictionary[index];
}

/** Whether the runs start with `count` repeats of `value`: the levels of a page without a NULL. */
export function startsWithRun(bytes: Uint8Array, value: number, count: number): boolean {
  if (bytes.length === 0) return false;
  const cursor = new PageCursor(bytes);
  const header = cursor.varint();
  return (header & 1) === 0 && header >>> 1 >= count && bytes[cursor.position] === value;
}
