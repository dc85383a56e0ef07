import { resized } from "../../../../runtime/columns/storage.js";
import { wordsOf } from "../../../../runtime/scalars/strings/byte-spans.js";

const INITIAL_BYTES = 256;
const MAX_KEPT_BYTES = 16 << 20;

/** Bytes that grow at their end. A loop may `reserve` room, write to `view`, and then move `length` on. */
export class ByteSink {
  private bytes: Uint8Array = new Uint8Array(INITIAL_BYTES);
  view = wordsOf(this.bytes);
  length = 0;

  /** Valid until the next change. */
  get written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  /** Starts again, in the same memory unless that is large. */
  clear(): this {
    if (this.bytes.length > MAX_KEPT_BYTES) this.moveTo(new Uint8Array(INITIAL_BYTES));
    this.length = 0;
    return this;
  }

  reserve(count: number): void {
    const needed = this.length + count;
    if (needed > this.bytes.length) this.moveTo(resized(this.written, needed + (needed >>> 1)));
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  int32(value: number): void {
    this.reserve(4);
    this.view.setInt32(this.length, value, true);
    this.length += 4;
  }

  /** Seven bits to a byte, the lowest first. */
  varint(value: number): void {
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.byte(0x80 | (rest & 0x7f));
    this.byte(rest);
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  private moveTo(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.view = wordsOf(bytes);
  }
}
