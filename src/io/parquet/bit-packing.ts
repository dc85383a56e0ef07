import { check } from "../files/input-file.js";
import { viewOf } from "../files/scratch.js";

const CUT_SHORT = "a page ends before its values do";
const OUT_OF_RANGE = "a page refers to a level or a dictionary entry that does not exist";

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

/** Fills `target` from Parquet's mix of repeated and bit-packed runs. Every value must be below `limit`. */
export function decodeRuns(bytes: Uint8Array, width: number, target: Int32Array, limit: number): void {
  check(width <= 32, OUT_OF_RANGE);
  const cursor = new PageCursor(bytes);
  for (let done = 0; done < target.length;) {
    const header = cursor.varint();
    const isPacked = (header & 1) === 1;
    const count = Math.min(target.length - done, isPacked ? (header >>> 1) * 8 : header >>> 1);
    if (isPacked) {
      unpack(
        cursor.view,
        cursor.skip(Math.ceil((count * width) / 8)),
        width,
        target,
        done,
        done + count,
        limit,
      );
    } else {
      const value = bitsAt(cursor.view, cursor.skip((width + 7) >> 3), 0, width);
      check(value >>> 0 < limit, OUT_OF_RANGE);
      target.fill(value, done, done + count);
    }
    done += count;
  }
}

function unpack(
  view: DataView,
  start: number,
  width: number,
  target: Int32Array,
  from: number,
  to: number,
  limit: number,
): void {
  // Turns negative as soon as a value reaches the limit.
  let headroom = 0;
  const greatest = (limit - 1) | 0;
  const mask = (1 << width) - 1;
  let index = from;
  let bit = 0;
  if (width <= 12) {
    for (; index + 1 < to; index += 2, bit = (bit + 2 * width) | 0) {
      const word = view.getInt32((start + (bit >>> 3)) | 0, true) >> (bit & 7);
      const first = word & mask;
      const second = (word >> width) & mask;
      target[index] = first;
      target[index + 1] = second;
      headroom |= (greatest - first) | (greatest - second);
    }
  } else if (width <= 25) {
    for (; index < to; index++, bit = (bit + width) | 0) {
      const value = (view.getInt32((start + (bit >>> 3)) | 0, true) >> (bit & 7)) & mask;
      target[index] = value;
      headroom |= greatest - value;
    }
  }
  for (; index < to; index++, bit += width) {
    const value = bitsAt(view, start, bit, width);
    target[index] = value;
    headroom |= value | (greatest - value);
  }
  check(headroom >= 0, OUT_OF_RANGE);
}

/** Whether the runs start with `count` repeats of `value`: the levels of a page without a NULL. */
export function startsWithRun(bytes: Uint8Array, value: number, count: number): boolean {
  if (bytes.length === 0) return false;
  const cursor = new PageCursor(bytes);
  const header = cursor.varint();
  return (header & 1) === 0 && header >>> 1 >= count && bytes[cursor.position] === value;
}
