/** The strings of JSON, on bytes. */
import { EACH_BYTE, HIGH_BITS } from "../../strings/byte-spans.js";
import { appendCodePoint } from "../../strings/views/characters.js";
import type { StringView } from "../../strings/views/string-view.js";
import { BACKSLASH, isDigit, LETTER_U, LOWER_CASE_BIT, QUOTE, SPACE, ZERO } from "../json-bytes.js";
import { quoteJson } from "../json-copy.js";

const LETTER_A = 0x61;
const HIGH_SURROGATE = 0xd800;
const LOW_SURROGATE = 0xdc00;
const SURROGATE_BITS = 0x3ff;
const REPLACEMENT_CHARACTER = 0xfffd;
const UNIT_ESCAPE_LENGTH = "\\u0000".length;

/** For the byte after a backslash, the byte that the two stand for, or 0. */
export const UNESCAPED = new Uint8Array(256);
for (const pair of ['""', "\\\\", "//", "b\b", "f\f", "n\n", "r\r", "t\t"]) {
  UNESCAPED[pair.charCodeAt(0)] = pair.charCodeAt(1);
}

/** How each ASCII character is written in a string. */
const ESCAPED = Array.from({ length: BACKSLASH + 1 }, (_, byte) =>
  quoteJson(String.fromCharCode(byte)).slice(1, -1),
);

/** The first quote, backslash or control character from `from` on; without one, the text's end or beyond. */
export function nextSpecialByte({ bytes, words, end }: StringView, from: number): number {
  let position = from;
  for (; position + 4 <= end; position += 4) {
    const word = words.getInt32(position, true);
    // Flipping this bit puts the quote next to the control characters.
    const lowOrQuote = ((word ^ (2 * EACH_BYTE)) - (SPACE + 1) * EACH_BYTE) | 0;
    const backslash = ((word ^ (BACKSLASH * EACH_BYTE)) - EACH_BYTE) | 0;
    const flags = (lowOrQuote | backslash) & ~word & HIGH_BITS;
    if (flags !== 0) return position + ((31 - Math.clz32(flags & (~flags + 1))) >> 3);
  }
  for (; position < end; position++) {
    const byte = bytes[position];
    if (byte < SPACE || byte === QUOTE || byte === BACKSLASH) break;
  }
  return position;
}

/** The value of four hexadecimal digits, or -1. */
export function hexUnitAt(bytes: Uint8Array, start: number): number {
  let unit = 0;
  for (let position = start; position < start + 4; position++) {
    const letter = (bytes[position] | LOWER_CASE_BIT) - LETTER_A;
    if (isDigit(bytes[position])) unit = 16 * unit + bytes[position] - ZERO;
    else if (letter >= 0 && letter < 6) unit = 16 * unit + 10 + letter;
    else return -1;
  }
  return unit;
}

/** The characters of a well-formed string, whose contents lie from `start` to `end`. */
export function writeUnescaped(result: StringView, text: StringView, start: number, end: number): StringView {
  const { bytes } = text;
  result.clear();
  for (let position = start; position < end;) {
    if (bytes[position] !== BACKSLASH) {
      const stop = nextSpecialByte(text, position);
      result.appendSpan(text, position, stop);
      position = stop;
    } else if (bytes[position + 1] === LETTER_U) {
      const codePoint = escapedCodePoint(bytes, position);
      appendCodePoint(result, codePoint);
      position += codePoint > 0xffff ? 2 * UNIT_ESCAPE_LENGTH : UNIT_ESCAPE_LENGTH;
    } else {
      result.appendByte(UNESCAPED[bytes[position + 1]]);
      position += 2;
    }
  }
  return result;
}

function escapedCodePoint(bytes: Uint8Array, start: number): number {
  const unit = hexUnitAt(bytes, start + 2);
  if (unit < HIGH_SURROGATE || unit > LOW_SURROGATE + SURROGATE_BITS) return unit;
  const next = start + UNIT_ESCAPE_LENGTH;
  const low = bytes[next] === BACKSLASH && bytes[next + 1] === LETTER_U ? hexUnitAt(bytes, next + 2) : 0;
  if (unit >= LOW_SURROGATE || (low & ~SURROGATE_BITS) !== LOW_SURROGATE) return REPLACEMENT_CHARACTER;
  return 0x1_0000 + ((unit & SURROGATE_BITS) << 10) + (low & SURROGATE_BITS);
}

/** `quoteJson` on bytes. */
export function appendQuoted(result: StringView, text: StringView): StringView {
  result.appendByte(QUOTE);
  for (let position = text.start; ;) {
    const stop = nextSpecialByte(text, position);
    result.appendSpan(text, position, stop);
    if (stop >= text.end) return result.appendByte(QUOTE);
    result.appendString(ESCAPED[text.bytes[stop]]);
    position = stop + 1;
  }
}
