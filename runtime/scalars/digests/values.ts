/** The bits by which Spark hashes each kind of value. */
import { transientUtf8 } from "../../utf8.js";
import type { CalendarInterval } from "../../values.js";
import type { Hasher } from "./hasher.js";

const scratch = new DataView(new ArrayBuffer(8));

export function feedInt(hasher: Hasher, value: number | boolean): void {
  hasher.addInt(Number(value));
}

export function feedLong(hasher: Hasher, value: bigint): void {
  scratch.setBigInt64(0, value);
  hasher.addLong(scratch.getInt32(0), scratch.getInt32(4));
}

/** Both zeros hash alike, and so do all NaNs. */
export function feedFloat(hasher: Hasher, value: number): void {
  scratch.setFloat32(0, value + 0);
  hasher.addInt(Number.isNaN(value) ? 0x7fc0_0000 : scratch.getInt32(0));
}

export function feedDouble(hasher: Hasher, value: number): void {
  scratch.setFloat64(0, value + 0);
  if (Number.isNaN(value)) hasher.addLong(0x7ff8_0000, 0);
  else hasher.addLong(scratch.getInt32(0), scratch.getInt32(4));
}

/** As the fewest big-endian bytes that hold it in two's complement. */
export function feedWideInteger(hasher: Hasher, value: bigint): void {
  const bytes: number[] = [];
  for (let rest = value; ; rest >>= 8n) {
    bytes.unshift(Number(rest & 0xffn));
    if (rest >= -128n && rest < 128n) break;
  }
  hasher.addBytes(Uint8Array.from(bytes));
}

export function feedString(hasher: Hasher, text: string): void {
  hasher.addBytes(transientUtf8(text));
}

export function feedBytes(hasher: Hasher, bytes: Uint8Array): void {
  hasher.addBytes(bytes);
}

export function feedInterval(hasher: Hasher, { months, days, microseconds }: CalendarInterval): void {
  feedLong(hasher, microseconds);
  hasher.addInt(days);
  hasher.addInt(months);
}
