/** The usual spellings of values, from views. Each gives NaN for anything else, and the type's parser then decides. */
import { SECONDS_PER_DAY } from "../../datetime/micros.js";
import { UTC, type Zone } from "../../datetime/zones.js";
import { isDigit, MINUS, POINT, SPACE, ZERO } from "../../formats/json-bytes.js";
import {
  plainBoolean,
  plainDate,
  plainFraction,
  plainTimestamp,
  singleOf,
} from "../../formats/plain-values.js";
import type { StringView } from "./string-view.js";

const DATE_LENGTH = "2024-02-29".length;
const CAPITAL_T = 0x54;
const LONG_DIGITS = 19;
const WORD_DIGITS = 9;
const HALF_WORD = 2 ** 16;

/** The value of a few bytes, or -1 unless all are digits. */
export function digitsBetween(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let position = start; position < end; position++) {
    if (!isDigit(bytes[position])) return -1;
    value = (10 * value + bytes[position] - ZERO) | 0;
  }
  return value;
}

/** The words of what `readLong` has read, the low one first. The caller takes them at once. */
export const wordsRead = new Int32Array(2);

/** Tells whether it could. It multiplies 16 bits at a time, so that doubles stay exact. */
export function readLong({ bytes, start, end }: StringView): boolean {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (end <= first || end - first > LONG_DIGITS) return false;
  const lowerStart = Math.max(first, end - WORD_DIGITS);
  const middleStart = Math.max(first, lowerStart - WORD_DIGITS);
  const upper = digitsBetween(bytes, first, middleStart);
  const middle = digitsBetween(bytes, middleStart, lowerStart);
  const lower = digitsBetween(bytes, lowerStart, end);
  if ((upper | middle | lower) < 0) return false;
  const sign = first === start ? 1 : -1;
  const billions = upper * 1e9 + middle;
  const top = Math.floor(billions / HALF_WORD);
  const bottom = sign * ((billions - top * HALF_WORD) * 1e9 + lower);
  const shifted = sign * top * 1e9 + Math.floor(bottom / HALF_WORD);
  const high = Math.floor(shifted / HALF_WORD);
  wordsRead[0] = (shifted << 16) | (bottom & 0xffff);
  wordsRead[1] = high;
  return wordsRead[1] === high;
}

/** Up to ten digits. */
export function readInteger({ bytes, start, end }: StringView): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (end <= first || end - first > WORD_DIGITS + 1) return NaN;
  const tens = digitsBetween(bytes, first, end - 1);
  if (tens < 0 || !isDigit(bytes[end - 1])) return NaN;
  const size = 10 * tens + bytes[end - 1] - ZERO;
  return first === start ? size : 0 - size;
}

/** The unscaled value. */
export function readDecimal({ bytes, start, end }: StringView, scale: number): number {
  return plainFraction(bytes, start, end, POINT, scale);
}

export function readDouble(text: StringView): number {
  return readDecimal(text, -1);
}

export function readFloat(text: StringView): number {
  return singleOf(readDouble(text));
}

/** 1 or 0. */
export function readBoolean({ bytes, words, start, end }: StringView): number {
  if (end - start >= "true".length) return plainBoolean(words, start, end);
  return end - start === 1 && (bytes[start] & ~1) === ZERO ? bytes[start] - ZERO : NaN;
}

/** Whatever follows a space or a `T` is ignored. */
export function readDate({ bytes, start, end }: StringView): number {
  const dateEnd = start + DATE_LENGTH;
  const isCut = end > dateEnd && (bytes[dateEnd] === SPACE || bytes[dateEnd] === CAPITAL_T);
  return plainDate(bytes, start, isCut ? dateEnd : end);
}

/** Microseconds, if they are a safe integer. */
export function safeMicros(seconds: number, fraction: number): number {
  return Math.abs(seconds) < 9e9 ? seconds * 1e6 + fraction : NaN;
}

/** Without a zone it reads a TIMESTAMP_NTZ, and takes no offset. */
export function readTimestamp({ bytes, start, end }: StringView, zone?: Zone): number {
  if (end - start !== DATE_LENGTH) return plainTimestamp(bytes, start, end, zone ?? UTC, zone !== undefined);
  const days = plainDate(bytes, start, end);
  return Number.isNaN(days) ? NaN : safeMicros((zone ?? UTC).toEpoch(days * SECONDS_PER_DAY), 0);
}
