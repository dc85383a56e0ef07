/** The bits by which Spark hashes each kind of value. */
import { transientUtf8 } from "../../utf8.js";
import type { CalendarInterval } from "../../values.js";
import { doubleHighWord, doubleLowWord, highWord, lowWord } from "../numbers/bits.js";
import { wordsOf } from "../strings/byte-spans.js";
import type { Hasher } from "./hasher.js";

const scratch = new DataView(new ArrayBuffer(8));

export function feedInt(hasher: Hasher, value: number | boolean): void {
  hasher.addInt(Number(value));
}

export function feedLong(hasher: Hasher, value: bigint): void {
  hasher.addLong(highWord(value), lowWord(value));
}

/** Both zeros hash alike, and so do all NaNs. */
export function feedFloat(hasher: Hasher, value: number): void {
  scratch.setFloat32(0, value + 0);
  hasher.addInt(Number.isNaN(value) ? 0x7fc0_0000 : scratch.getInt32(0));
}

export function feedDouble(hasher: Hasher, value: number): void {
  hasher.addLong(doubleHighWord(value), doubleLowWord(value));
}

/** As the fewest big-endian bytes that hold it in two's complement. */
export function feedWideInteger(hasher: Hasher, value: bigint): void {
  const bytes: number[] = [];
  for (let rest = value; ; rest >>= 8n) {
    bytes.unshift(Number(rest & 0xffn));
    if (rest >= -128n && rest < 128n) break;
  }
  feedBytes(hasher, Uint8Array.from(bytes));
}

export function feedString(hasher: Hasher, text: string): void {
  feedBytes(hasher, transientUtf8(text));
}

export function feedBytes(hasher: Hasher, bytes: Uint8Array): void {
  hasher.addBytes(wordsOf(bytes), 0, bytes.length);
}

export function feedInterval(hasher: Hasher, { months, days, microseconds }: CalendarInterval): void {
  feedLong(hasher, microseconds);
  hasher.addInt(days);
  hasher.addInt(months);
}
