/** Parquet's mixture of repeated values and packed bits, for levels and dictionary indices. */
import type { ByteSink } from "../../codecs/byte-sink.js";

/** Bits are packed in groups of this many values. */
const GROUP = 8;
/** A shorter run costs more than packing it. */
const MIN_RUN_BITS = 32;

export function bitWidthOf(greatest: number): number {
  return Math.max(1, 32 - Math.clz32(greatest));
}

export function writeHybrid(values: Int32Array, width: number, sink: ByteSink): void {
  let pending = 0;
  for (let start = 0; start + GROUP <= values.length;) {
    const value = values[start];
    let end = start + 1;
    while (end < values.length && values[end] === value) end++;
    if (end - start < GROUP || (end - start) * width < MIN_RUN_BITS) {
      start += GROUP;
      continue;
    }
    writePacked(values.subarray(pending, start), width, sink);
    sink.varint(2 * (end - start));
    for (let shift = 0; shift < width; shift += 8) sink.byte(value >>> shift);
    start = pending = end;
  }
  writePacked(values.subarray(pending), width, sink);
}

function writePacked(values: Int32Array, width: number, sink: ByteSink): void {
  if (values.length === 0) return;
  const groups = Math.ceil(values.length / GROUP);
  sink.varint(2 * groups + 1);
  const end = sink.length + groups * width;
  packBits(values, width, sink);
  while (sink.length < end) sink.byte(0);
}

/** The lowest bits first, up to a whole byte. The width is under 32. */
export function packBits(values: Int32Array, width: number, sink: ByteSink): void {
  const byteLength = Math.ceil((values.length * width) / 8);
  sink.reserve(byteLength + 4);
  const { view } = sink;
  let at = sink.length;
  let word = 0;
  let bits = 0;
  for (let index = 0; index < values.length; index++) {
    word |= values[index] << bits;
    bits += width;
    if (bits < 32) continue;
    view.setInt32(at, word, true);
    at += 4;
    bits -= 32;
    word = values[index] >> (width - bits);
  }
  view.setInt32(at, word, true);
  sink.length += byteLength;
}
