import { textOfCodePoints } from "./charsets.js";
import { checkTextLength } from "./limits.js";

export function encodeBase64(bytes: Uint8Array): string {
  checkTextLength(Math.ceil(bytes.length / 3) * 4, "base64");
  return btoa(textOfCodePoints(bytes));
}

/** Breaks base64 into lines of 76 characters, as MIME does. */
export function inMimeLines(digits: string): string {
  return digits.replaceAll(/.{76}(?!$)/g, "$&\r\n");
}

/** Reads base64 whose padding is right or absent. White space may come anywhere before the padding. */
export function decodeBase64(text: string): Uint8Array | null {
  if (/=\s/.test(text)) return null;
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return null;
  }
}

/** As Java's MIME decoder does, this skips foreign characters and surplus padding. */
export function decodeMimeBase64(text: string): Uint8Array | null {
  const parts = /^([^=]*)(=*)$/.exec(text.replaceAll(/[^A-Za-z0-9+/=]+/g, ""));
  if (parts === null) return null;
  const [, digits, padding] = parts;
  const missing = -digits.length & 3;
  if (padding !== "" && (missing === 0 || padding.length < missing)) return null;
  return decodeBase64(digits);
}
