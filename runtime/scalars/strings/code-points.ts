/** SQL counts code points, JavaScript counts UTF-16 units. The two agree on text without surrogates. */
import { INT_MAX } from "../../values.js";

const SURROGATE = /[\ud800-\udbff]/;
const LONE_SURROGATE = /\p{Surrogate}/u;

export function hasSurrogates(text: string): boolean {
  return SURROGATE.test(text);
}

/** Whether half of a pair stands alone, which no encoding of Unicode can hold. */
export function hasLoneSurrogate(text: string): boolean {
  return LONE_SURROGATE.test(text);
}

/** The index of the code point after the one at `index`. */
export function nextIndex(text: string, index: number): number {
  return index + ((text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1);
}

/** The index of the code point that ends at `index`. */
export function previousIndex(text: string, index: number): number {
  return index - ((text.codePointAt(index - 2) ?? 0) > 0xffff ? 2 : 1);
}

export function codePointCount(text: string): number {
  if (!hasSurrogates(text)) return text.length;
  let count = 0;
  for (let index = 0; index < text.length; index = nextIndex(text, index)) count++;
  return count;
}

/** The index that lies `count` code points after `from`, or the end of the text. */
export function advance(text: string, from: number, count: number): number {
  let index = from;
  for (let left = count; left > 0 && index < text.length; left--) index = nextIndex(text, index);
  return index;
}

/** Where a substring starts, given a position that counts from 1, or from the end if it is negative. */
function startOf(position: number, size: number): number {
  if (position > 0) return position - 1;
  return position < 0 ? size + position : 0;
}

export function substring(text: string, position: number, length = INT_MAX): string {
  if (!hasSurrogates(text)) return subUnits(text, position, length);
  const start = startOf(position, position < 0 ? codePointCount(text) : 0);
  const from = Math.max(start, 0);
  const index = advance(text, 0, from);
  return text.slice(index, advance(text, index, start + length - from));
}

/** `substring`, for text without surrogates. */
function subUnits(text: string, position: number, length: number): string {
  const start = startOf(position, text.length);
  return text.slice(Math.max(start, 0), Math.max(Math.min(start + length, text.length), 0));
}

export function subBytes(bytes: Uint8Array, position: number, length = INT_MAX): Uint8Array {
  const start = startOf(position, bytes.length);
  return bytes.slice(Math.max(start, 0), Math.max(start + length, 0));
}

/** The position, from 1, of the first occurrence at or after position `from`; 0 if there is none. */
export function positionOf(text: string, wanted: string, from = 1): number {
  if (from < 1) return 0;
  if (wanted === "") return 1;
  if (!hasSurrogates(text)) return text.indexOf(wanted, from - 1) + 1;
  const index = text.indexOf(wanted, advance(text, 0, from - 1));
  return index < 0 ? 0 : codePointCount(text.slice(0, index)) + 1;
}

export function utf8Length(text: string): number {
  let length = text.length;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit >= 0x80) length += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return length;
}
