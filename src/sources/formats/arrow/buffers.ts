import { check } from "../../stores/input-file.js";
import type { ArrowChunk } from "./layout.js";

const TOO_SHORT = "a buffer is shorter than its column";
const BAD_OFFSETS = "a column's offsets are out of order or out of bounds";

interface ArrayClass<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
}

export function bytesOf(buffer: ArrayBufferView | undefined): Uint8Array {
  return buffer === undefined
    ? new Uint8Array(0)
    : new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength);
}

/** The first elements of a buffer, whatever array class its library gave it. */
export function elementsOf<View>(
  buffer: ArrayBufferView | undefined,
  Class: ArrayClass<View>,
  length: number,
): View {
  const bytes = bytesOf(buffer);
  check(length >= 0 && length * Class.BYTES_PER_ELEMENT <= bytes.length, TOO_SHORT);
  const aligned = bytes.byteOffset % Class.BYTES_PER_ELEMENT === 0 ? bytes : bytes.slice();
  return new Class(aligned.buffer as ArrayBuffer, aligned.byteOffset, length);
}

/** A byte for each bit of one of a chunk's bitmaps. */
export function unpackBits(bitmap: Uint8Array, { length, offset = 0 }: ArrowChunk, flip: 0 | 1): Uint8Array {
  check(offset + length <= 8 * bitmap.length, TOO_SHORT);
  const bits = new Uint8Array(length);
  for (let row = 0, bit = offset; row < length; row++, bit++) {
    bits[row] = ((bitmap[bit >> 3] >> (bit & 7)) & 1) ^ flip;
  }
  return bits;
}

export function nullsOf(chunk: ArrowChunk): Uint8Array | null {
  const bitmap = chunk.validity ?? chunk.nullBitmap;
  if (chunk.nullCount === 0 || bitmap === undefined) return null;
  const nulls = unpackBits(bitmap, chunk, 1);
  return nulls.includes(1) ? nulls : null;
}

export function positionsOf(buffer: Int32Array | BigInt64Array | undefined, length: number): Int32Array {
  if (!(buffer instanceof BigInt64Array)) return elementsOf(buffer, Int32Array, length);
  const words = elementsOf(buffer, Int32Array, 2 * length);
  const positions = new Int32Array(length);
  for (let index = 0; index < length; index++) {
    positions[index] = words[2 * index + 1] === 0 ? words[2 * index] : -1;
  }
  return positions;
}

/** Where each value starts and the last one ends, among `limit` bytes or elements. */
export function offsetsOf(chunk: ArrowChunk, limit: number): Int32Array {
  const offsets = positionsOf(chunk.offsets ?? chunk.valueOffsets, chunk.length + 1);
  check(offsets[0] >= 0 && offsets[chunk.length] <= limit, BAD_OFFSETS);
  for (let row = 0; row < chunk.length; row++) check(offsets[row] <= offsets[row + 1], BAD_OFFSETS);
  return offsets;
}

const VIEW_BYTES = 16;
const INLINE_BYTES = 12;

/** The values of a view column: each is inside its view if it is short, and otherwise in a data buffer. */
export function viewedValues(chunk: ArrowChunk, nulls: Uint8Array | null): Uint8Array[] {
  const words = elementsOf(chunk.values, Int32Array, 4 * chunk.length);
  const views = bytesOf(chunk.values);
  const buffers = chunk.data ?? chunk.variadicBuffers ?? [];
  return Array.from({ length: chunk.length }, (_, row) => {
    const length = nulls?.[row] === 1 ? 0 : words[4 * row];
    const isInline = length <= INLINE_BYTES;
    const source = isInline ? views : buffers[words[4 * row + 2]];
    const start = isInline ? VIEW_BYTES * row + 4 : words[4 * row + 3];
    check(length >= 0 && start >= 0 && start + length <= source?.length, BAD_OFFSETS);
    return source.subarray(start, start + length);
  });
}
