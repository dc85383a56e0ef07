export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const BACKSLASH = 0x5c;

/** Set in an ASCII letter, it makes the letter lower case. */
export const LOWER_CASE = 0x20;

export function isLineBreak(byte: number): boolean {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN;
}

/** The position after the line break at `position`, which may be CR and LF together. */
export function afterLineBreak(bytes: Uint8Array, position: number): number {
  return position + (bytes[position] === CARRIAGE_RETURN && bytes[position + 1] === LINE_FEED ? 2 : 1);
}

/** The position of the first line break from `start` on, or `end`. */
export function endOfLine(bytes: Uint8Array, start: number, end: number): number {
  let position = start;
  while (position < end && !isLineBreak(bytes[position])) position++;
  return position;
}

// These test the four bytes of a little-endian word at once. Only the first flag of a result is reliable.

/** A byte, four times over. */
export function repeated(byte: number): number {
  return Math.imul(byte, 0x01010101);
}

/** Flags the bytes of `word` that are less than those of `limits`. */
export function bytesBelow(word: number, limits: number): number {
  return ((word - limits) | 0) & ~word & (0x80808080 | 0);
}

export function bytesEqual(word: number, wanted: number): number {
  return bytesBelow(word ^ wanted, 0x01010101);
}

export function firstFlagged(flags: number): number {
  return (31 - Math.clz32(flags & -flags)) >> 3;
}
