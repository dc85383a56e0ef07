import { QueryError, unsupported } from "../../../../runtime/errors.js";
import { INT_MAX } from "../../../../runtime/values.js";
import { check } from "../../stores/input-file.js";
import { padded, Scratch, viewOf } from "../../stores/scratch.js";
import { joinSizedInKernel } from "../codecs/page-kernels.js";
import { ascending } from "../vectors/select.js";
import { decodeRuns, PageCursor } from "./bit-packing.js";
import { decodeDeltas } from "./delta.js";
import type { Leaf } from "./schema.js";

const DAMAGED = "a page ends before its values do";
const storage = new Scratch();

/** Values as a file stores them. */
export interface StoredValues {
  readonly count: number;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  /** The bounds of each value in `bytes`, in an array that the caller may keep. */
  offsets(): Int32Array;
}

/**
 * The values that a column chunk spells out, those of its dictionary first, laid end to end whatever
 * their encoding. A boolean takes a byte. Only one may be in use at a time, since they share memory.
 */
export class Entries {
  private buffer: Uint8Array;
  private used = 0;
  /** Where each value starts and the last ends, if their lengths vary. */
  private starts: Int32Array;
  count = 0;

  constructor(
    private readonly leaf: Leaf,
    expectedBytes: number,
    expectedCount: number,
  ) {
    const length = Math.min(expectedBytes, INT_MAX);
    // Text goes on to a pool as it is.
    this.buffer = leaf.meaning === "text" ? padded(length) : storage.take(length);
    // Each value takes at least four bytes when it is plain, and a count may be a lie.
    const mostValues = leaf.physical === "BYTE_ARRAY" ? Math.min(expectedCount, length >> 2) : 0;
    this.starts = new Int32Array(mostValues + 1);
  }

  /** The values from number `start`, which is a multiple of 4, up to `end`. */
  slice(start = 0, end = this.count): StoredValues {
    const { physical } = this.leaf;
    const count = end - start;
    const width = physical === "BOOLEAN" ? 1 : this.leaf.width;
    const varies = physical === "BYTE_ARRAY";
    const bytes = varies
      ? this.buffer.subarray(0, this.used)
      : this.buffer.subarray(start * width, end * width);
    return {
      count,
      bytes,
      words: new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2),
      offsets: () =>
        varies
          ? this.starts.subarray(start, end + 1)
          : Int32Array.from({ length: count + 1 }, (_, index) => index * width),
    };
  }

  add(encoding: string, page: Uint8Array, count: number): void {
    const { physical, width } = this.leaf;
    const cursor = new PageCursor(page);
    const isInteger = physical === "INT32" || physical === "INT64";
    if (encoding === "PLAIN") {
      if (physical === "BOOLEAN") this.addBits(cursor.take(Math.ceil(count / 8)), count);
      else if (physical === "BYTE_ARRAY") this.addSized(page, count);
      else this.append(cursor.take(count * width));
    } else if (encoding === "RLE" && physical === "BOOLEAN") {
      decodeRuns(cursor.takeSized(), 1, ascending(2), this.extend(count));
    } else if (encoding === "DELTA_BINARY_PACKED" && isInteger) {
      const { buffer, byteOffset, length } = this.extend(count * width);
      decodeDeltas(cursor, new Int32Array(buffer, byteOffset, length / 4), width === 4 ? 1 : 2);
    } else if (encoding === "BYTE_STREAM_SPLIT" && physical !== "BYTE_ARRAY") {
      this.addStreams(cursor.take(count * width), count);
    } else if (encoding === "DELTA_LENGTH_BYTE_ARRAY" || encoding === "DELTA_BYTE_ARRAY") {
      this.addSuffixes(cursor, count, encoding === "DELTA_BYTE_ARRAY");
    } else {
      throw unsupported(`The Parquet encoding ${encoding} for ${physical} values`);
    }
    this.count += count;
  }

  private append(bytes: Uint8Array): void {
    this.extend(bytes.length).set(bytes);
  }

  /** Grows by this many bytes, and returns them. */
  private extend(length: number): Uint8Array {
    const end = this.used + length;
    if (end > INT_MAX) {
      throw new QueryError(
        "LIMIT_EXCEEDED.ROW_GROUP",
        "A column of a Parquet row group holds more than 2 GB.",
      );
    }
    if (end > this.buffer.length) {
      const larger = padded(Math.min(INT_MAX, Math.max(end, 2 * this.buffer.length)));
      larger.set(this.buffer.subarray(0, this.used));
      this.buffer = larger;
    }
    const added = this.buffer.subarray(this.used, end);
    this.used = end;
    return added;
  }

  private reserveStarts(count: number): Int32Array {
    if (this.count + count >= this.starts.length) {
      const larger = new Int32Array(Math.max(this.count + count + 1, 2 * this.starts.length));
      larger.set(this.starts);
      this.starts = larger;
    }
    return this.starts;
  }

  private addBits(bits: Uint8Array, count: number): void {
    const target = this.extend(count);
    for (let index = 0; index < count; index++) target[index] = (bits[index >> 3] >> (index & 7)) & 1;
  }

  private addStreams(streams: Uint8Array, count: number): void {
    const { width } = this.leaf;
    const target = this.extend(streams.length);
    for (let stream = 0, from = 0; stream < width; stream++) {
      for (let index = 0; index < count; index++) target[index * width + stream] = streams[from++];
    }
  }

  /** Values that each follow their length. */
  private addSized(page: Uint8Array, count: number): void {
    check(4 * count <= page.length, DAMAGED);
    const first = this.used;
    this.extend(page.length - 4 * count);
    const ends = this.reserveStarts(count).subarray(this.count + 1, this.count + count + 1);
    const target = this.buffer.subarray(0, this.used);
    if (!joinSizedInKernel(page, target, first, ends, DAMAGED)) joinSized(page, target, first, ends);
    this.used = ends.at(-1) ?? first;
  }

  /** Lengths and then bytes; with prefixes, each value starts with some of the one before. */
  private addSuffixes(cursor: PageCursor, count: number, hasPrefixes: boolean): void {
    const prefixes = new Int32Array(count);
    const suffixes = new Int32Array(count);
    if (hasPrefixes) decodeDeltas(cursor, prefixes, 1);
    decodeDeltas(cursor, suffixes, 1);

    const { physical, width } = this.leaf;
    let total = 0;
    let from = cursor.position;
    for (let index = 0, previous = 0; index < count; index++) {
      check(prefixes[index] >= 0 && prefixes[index] <= previous, DAMAGED);
      cursor.skip(suffixes[index]);
      total += previous = prefixes[index] + suffixes[index];
      check(physical === "BYTE_ARRAY" || previous === width, DAMAGED);
    }
    let to = this.used;
    this.extend(total);
    const starts = this.reserveStarts(count);
    const { buffer } = this;
    if (!hasPrefixes) {
      buffer.set(cursor.bytes.subarray(from, from + total), to);
      for (let index = 0; index < count; index++) starts[this.count + index + 1] = to += suffixes[index];
      return;
    }
    for (let index = 0, previous = to; index < count; index++) {
      const start = to;
      for (const end = to + prefixes[index]; to < end;) buffer[to++] = buffer[previous++];
      for (const end = to + suffixes[index]; to < end;) buffer[to++] = cursor.bytes[from++];
      starts[this.count + index + 1] = to;
      previous = start;
    }
  }
}

/** The kernel's twin. It copies by words, which the spare bytes allow. */
export function joinSized(page: Uint8Array, bytes: Uint8Array, first: number, ends: Int32Array): void {
  const source = viewOf(page);
  const target = viewOf(bytes);
  for (let index = 0, from = 0, to = first; index < ends.length; index++) {
    const length = source.getInt32(from, true);
    check(length >= 0 && length <= bytes.length - to, DAMAGED);
    from += 4;
    for (let done = 0; done < length; done += 8) {
      target.setInt32(to + done, source.getInt32(from + done, true), true);
      target.setInt32(to + done + 4, source.getInt32(from + done + 4, true), true);
    }
    from += length;
    ends[index] = to += length;
  }
}
