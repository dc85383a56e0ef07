/** Bytes as digits, and back. A function gives `undefined` where it leaves a text to the plain code. */
import { encodeUtf8, isUtf8 } from "../../../utf8.js";
import { EACH_BYTE, isAsciiSpan } from "../byte-spans.js";
import { checkTextLength } from "../limits.js";
import type { StringView } from "./string-view.js";

const UPPER_DIGITS = encodeUtf8("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ");
const LOWER_DIGITS = encodeUtf8("0123456789abcdefghijklmnopqrstuvwxyz");
const BASE64 = encodeUtf8("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const PADDING = 0x3d;
const CRLF = 0x0d0a;
const BYTES_PER_MIME_LINE = 57;

/** For each byte, its place in an alphabet, or -1. */
function valuesOf(...alphabets: readonly Uint8Array[]): Int8Array {
  const values = new Int8Array(256).fill(-1);
  for (const alphabet of alphabets) alphabet.forEach((digit, value) => (values[digit] = value));
  return values;
}

const DIGIT_VALUES = valuesOf(UPPER_DIGITS, LOWER_DIGITS);
const HEX_VALUES = DIGIT_VALUES.map((value) => (value < 16 ? value : -1));
const BASE64_VALUES = valuesOf(BASE64);

/** -1 if the byte is no digit. */
export function hexDigitValue(byte: number): number {
  return HEX_VALUES[byte];
}

export function cutWhole(result: StringView, value: StringView): StringView {
  return result.cut(value, value.start, value.end);
}

export function cutIfUtf8(result: StringView, value: StringView): StringView | undefined {
  const { bytes, words, start, end } = value;
  return isAsciiSpan(words, start, end) || isUtf8(bytes, start, end) ? cutWhole(result, value) : undefined;
}

const FOUR_ZEROS = 0x3030_3030;

/** The digits of the low 16 bits, as a big-endian word. */
export function fourHexDigits(bits: number, letters: "upper" | "lower"): number {
  const bytes = ((bits & 0xff00) << 8) | (bits & 0xff);
  const nibbles = ((bytes << 4) | bytes) & 0x0f0f_0f0f;
  const areLetters = ((nibbles + 0x0606_0606) >> 4) & EACH_BYTE;
  return (nibbles + FOUR_ZEROS + Math.imul(areLetters, letters === "upper" ? 7 : 39)) | 0;
}

export function writeHex(result: StringView, value: StringView): StringView {
  const { words, start, end } = value;
  const target = result.clear().reserve(2 * value.length).words;
  let position = start;
  for (; position + 2 <= end; position += 2) {
    target.setInt32(2 * (position - start), fourHexDigits(words.getUint16(position), "upper"));
  }
  if (position < end) {
    target.setUint16(2 * (position - start), fourHexDigits(words.getUint8(position), "upper"));
  }
  result.end = 2 * value.length;
  return result;
}

/** The digits of the low 4 bits, as a big-endian word. */
function fourBinaryDigits(bits: number): number {
  return (Math.imul(bits & 15, 0x20_4081) & EACH_BYTE) | FOUR_ZEROS;
}

/** The 64 bits of two words, without leading zeros, in base 2 or 16. */
export function writeBits(result: StringView, high: number, low: number, bitsPerDigit: 1 | 4): StringView {
  const target = result.clear().reserve(64).words;
  const bitCount = high === 0 ? 32 - Math.clz32(low | 1) : 64 - Math.clz32(high);
  for (let shift = 0, place = 60; shift < bitCount; shift += 4 * bitsPerDigit, place -= 4) {
    const bits = (shift < 32 ? low : high) >> (shift & 31);
    target.setInt32(place, bitsPerDigit === 1 ? fourBinaryDigits(bits) : fourHexDigits(bits, "upper"));
  }
  return result.cut(result, 64 - (bitsPerDigit === 1 ? bitCount : (bitCount + 3) >> 2), 64);
}

/** For bases from 2 to 36, and digits without a sign that spell a safe integer. */
export function writeInOtherBase(
  result: StringView,
  digits: StringView,
  fromBase: number,
  toBase: number,
): StringView | undefined {
  if (
    digits.length === 0 ||
    Math.min(fromBase, toBase) < 2 ||
    Math.max(fromBase, toBase) > UPPER_DIGITS.length
  ) {
    return undefined;
  }
  let value = 0;
  for (let position = digits.start; position < digits.end; position++) {
    const digit = DIGIT_VALUES[digits.bytes[position]];
    if (digit < 0 || digit >= fromBase) return undefined;
    value = value * fromBase + digit;
  }
  if (value > Number.MAX_SAFE_INTEGER) return undefined;
  const target = result.clear().reserve(64).bytes;
  let start = 64;
  do {
    const quotient = Math.floor(value / toBase);
    target[--start] = UPPER_DIGITS[(value - quotient * toBase) | 0];
    value = quotient;
  } while (value > 0);
  return result.cut(result, start, 64);
}

/** An odd count of digits is read with a leading zero. `null` if anything is no digit. */
export function writeUnhexed(result: StringView, digits: StringView): StringView | null {
  const { bytes, start, end } = digits;
  const target = result.clear().reserve((digits.length + 1) >> 1).bytes;
  let written = 0;
  for (let position = start - (digits.length & 1); position < end; position += 2) {
    const byte = (position < start ? 0 : HEX_VALUES[bytes[position]] << 4) | HEX_VALUES[bytes[position + 1]];
    if (byte < 0) return null;
    target[written++] = byte;
  }
  result.end = written;
  return result;
}

export function writeBase64(result: StringView, value: StringView, inLines: boolean): StringView {
  const length = Math.ceil(value.length / 3) * 4;
  checkTextLength(length, "base64");
  const digits = BASE64;
  const { bytes, end } = value;
  const { bytes: target, words } = result.clear().reserve(length + (inLines ? length >> 5 : 0));
  let lineEnd = inLines ? value.start + BYTES_PER_MIME_LINE : end;
  let written = 0;
  for (let position = value.start; position < end; position += 3) {
    if (position === lineEnd) {
      words.setUint16(written, CRLF);
      written += 2;
      lineEnd += BYTES_PER_MIME_LINE;
    }
    const left = end - position;
    const second = left > 1 ? bytes[position + 1] : 0;
    const bits = (bytes[position] << 16) | (second << 8) | (left > 2 ? bytes[position + 2] : 0);
    const firstTwo = (digits[bits >> 18] << 8) | digits[(bits >> 12) & 63];
    words.setInt32(written, (firstTwo << 16) | (digits[(bits >> 6) & 63] << 8) | digits[bits & 63]);
    written += 4;
  }
  for (let missing = (3 - (value.length % 3)) % 3; missing > 0; missing--) {
    target[written - missing] = PADDING;
  }
  result.end = written;
  return result;
}

/** For whole groups of four digits, of which only the last may be padded. A line may break between two. */
export function writeUnbase64(result: StringView, digits: StringView): StringView | undefined {
  const { bytes, words, end } = digits;
  const target = result.clear().reserve(digits.length).bytes;
  let written = 0;
  let position = digits.start;
  for (; position + 4 <= end; position += 4) {
    if (position + 6 <= end && words.getUint16(position) === CRLF) position += 2;
    const isLast = position + 4 === end;
    const padding = isLast && bytes[end - 1] === PADDING ? 1 + Number(bytes[end - 2] === PADDING) : 0;
    const bits =
      (BASE64_VALUES[bytes[position]] << 18) |
      (BASE64_VALUES[bytes[position + 1]] << 12) |
      (padding > 1 ? 0 : BASE64_VALUES[bytes[position + 2]] << 6) |
      (padding > 0 ? 0 : BASE64_VALUES[bytes[position + 3]]);
    if (bits < 0) return undefined;
    target[written] = bits >> 16;
    target[written + 1] = bits >> 8;
    target[written + 2] = bits;
    written += 3 - padding;
  }
  result.end = written;
  return position === end ? result : undefined;
}
