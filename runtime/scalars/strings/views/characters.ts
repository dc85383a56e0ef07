/** Counts and steps over the characters of UTF-8. Positions are those of the view's `bytes`. */
import { bitCount } from "../../numbers/bits.js";
import { HIGH_BITS } from "../byte-spans.js";
import type { StringView } from "./string-view.js";

/** Whether a byte carries on a character that an earlier byte began. */
export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

export function countCharacters(text: StringView, start = text.start, end = text.end): number {
  const { bytes, words } = text;
  let continuations = 0;
  let position = start;
  for (; position + 4 <= end; position += 4) {
    const word = words.getInt32(position, true);
    if ((word & HIGH_BITS) !== 0) continuations += bitCount(word & ~(word << 1) & HIGH_BITS);
  }
  for (; position < end; position++) continuations += Number(isContinuation(bytes[position]));
  return (end - start - continuations) | 0;
}

export function nextCharacter({ bytes, end }: StringView, from: number): number {
  let position = from + 1;
  while (position < end && isContinuation(bytes[position])) position++;
  return position;
}

export function previousCharacter({ bytes, start }: StringView, from: number): number {
  let position = from - 1;
  while (position > start && isContinuation(bytes[position])) position--;
  return position;
}

/** The position `count` characters after `from`, or the end of the text. */
export function skipCharacters(text: StringView, from: number, count: number): number {
  const { words, end } = text;
  if (count >= end - from) return end;
  let position = from;
  let left = count;
  for (; left >= 4 && position + 4 <= end; left -= 4, position += 4) {
    if ((words.getInt32(position, true) & HIGH_BITS) !== 0) break;
  }
  for (; left > 0 && position < end; left--) position = nextCharacter(text, position);
  return position;
}

export function codePointAt({ bytes }: StringView, position: number): number {
  const lead = bytes[position];
  if (lead < 0x80) return lead;
  const second = bytes[position + 1] & 0x3f;
  if (lead < 0xe0) return ((lead & 0x1f) << 6) | second;
  const twoMore = (second << 6) | (bytes[position + 2] & 0x3f);
  if (lead < 0xf0) return ((lead & 0x0f) << 12) | twoMore;
  return ((lead & 0x07) << 18) | (twoMore << 6) | (bytes[position + 3] & 0x3f);
}

export function appendCodePoint(result: StringView, codePoint: number): StringView {
  if (codePoint < 0x80) return result.appendByte(codePoint);
  const more = codePoint < 0x800 ? 1 : codePoint < 0x1_0000 ? 2 : 3;
  result.appendByte(((0xff80 >> more) & 0xff) | (codePoint >> (6 * more)));
  for (let shift = 6 * (more - 1); shift >= 0; shift -= 6) {
    result.appendByte(0x80 | ((codePoint >> shift) & 0x3f));
  }
  return result;
}
