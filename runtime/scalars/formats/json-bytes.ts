/** The bytes that mean something in JSON. */
export const END_OF_TEXT = -1;
export const OBJECT = 0x7b;
export const ARRAY = 0x5b;
export const NULL_WORD = 0x6e;

/** In ASCII, each closing bracket comes two places after its opening one. */
export const TO_CLOSING = 2;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const APOSTROPHE = 0x27;
export const STAR = 0x2a;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const BACKSLASH = 0x5c;
export const LINE_FEED = 0x0a;
export const RETURN = 0x0d;
export const TAB = 0x09;
export const LOWER_CASE_BIT = 0x20;
export const LETTER_E = 0x65;
export const LETTER_F = 0x66;
export const LETTER_T = 0x74;
export const LETTER_U = 0x75;

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}
