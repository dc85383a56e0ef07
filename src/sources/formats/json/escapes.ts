import { encodeUtf8Into } from "../../../../runtime/utf8.js";
import { BACKSLASH } from "../text/characters.js";

export const LETTER_U = 0x75;

/** By the byte after a backslash, the byte that it stands for; 0 for `u`, and where there is none. */
export const ESCAPED_BYTES = new Uint8Array(256);
for (const [index, letter] of [...'"\\/bfnrt'].entries()) {
  ESCAPED_BYTES[letter.charCodeAt(0)] = '"\\/\b\f\n\r\t'.charCodeAt(index);
}

/** By a byte, its value as a hexadecimal digit, or -1. */
export const HEX_VALUES = Int8Array.from({ length: 256 }, (_, byte) => {
  const value = parseInt(String.fromCharCode(byte), 16);
  return Number.isNaN(value) ? -1 : value;
});

/** Writes the content of a string that has been checked, and gives its length. */
export function unescapeString(bytes: Uint8Array, start: number, end: number, target: Uint8Array): number {
  let length = 0;
  for (let position = start; position < end;) {
    if (bytes[position] !== BACKSLASH) {
      target[length++] = bytes[position++];
    } else if (bytes[position + 1] !== LETTER_U) {
      target[length++] = ESCAPED_BYTES[bytes[position + 1]];
      position += 2;
    } else {
      // A run of them is encoded together, since two may be one character.
      let text = "";
      for (; bytes[position] === BACKSLASH && bytes[position + 1] === LETTER_U; position += 6) {
        text += String.fromCharCode(codeUnitAt(bytes, position + 2));
      }
      length = encodeUtf8Into(text, target, length);
    }
  }
  return length;
}

function codeUnitAt(bytes: Uint8Array, start: number): number {
  let unit = 0;
  for (let position = start; position < start + 4; position++) unit = 16 * unit + HEX_VALUES[bytes[position]];
  return unit;
}
