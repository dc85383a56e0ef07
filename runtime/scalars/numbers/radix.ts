import { QueryError } from "../../errors.js";

const UNSIGNED_MAX = 2n ** 64n - 1n;
const BYTE_TO_HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

/** Lower case. */
export function bytesToHex(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += BYTE_TO_HEX[byte];
  return text;
}

/** Two upper-case digits for each byte. */
export function hexPairs(bytes: Uint8Array): string[] {
  return Array.from(bytes, (byte) => BYTE_TO_HEX[byte].toUpperCase());
}

/** An odd digit count is read with a leading zero. `null` if anything is not a hexadecimal digit. */
export function hexToBytes(text: string): Uint8Array | null {
  if (!/^[0-9a-f]*$/i.test(text)) return null;
  const digits = text.length % 2 === 0 ? text : `0${text}`;
  return Uint8Array.from({ length: digits.length / 2 }, (_, index) =>
    Number.parseInt(digits.slice(2 * index, 2 * index + 2), 16),
  );
}

/**
 * Rewrites a 64-bit number in another base, reading up to the first character that is no digit.
 * The result is unsigned unless `toBase` is negative. A number too large saturates, or fails if `strict`.
 */
export function convertBase(text: string, fromBase: number, toBase: number, strict: boolean): string | null {
  const trimmed = text.replace(/^ +/, "").replace(/ +$/, "");
  const radix = Math.abs(toBase);
  if (trimmed === "" || fromBase < 2 || fromBase > 36 || radix < 2 || radix > 36) return null;

  const negative = trimmed.startsWith("-");
  const magnitude = readUnsigned(negative ? trimmed.slice(1) : trimmed, fromBase, strict);
  const signed = BigInt.asIntN(64, magnitude);
  if (toBase > 0) {
    const complement = signed < 0n ? UNSIGNED_MAX : BigInt.asUintN(64, -magnitude);
    return (negative ? complement : magnitude).toString(radix).toUpperCase();
  }
  const digits = (signed < 0n ? -signed : signed).toString(radix).toUpperCase();
  return negative || signed < 0n ? `-${digits}` : digits;
}

function readUnsigned(text: string, base: number, strict: boolean): bigint {
  let value = 0n;
  for (const character of text) {
    const digit = Number.parseInt(character, base);
    if (Number.isNaN(digit)) break;
    value = value * BigInt(base) + BigInt(digit);
    if (value <= UNSIGNED_MAX) continue;
    if (strict) {
      throw new QueryError("ARITHMETIC_OVERFLOW", `'${text}' in base ${base} does not fit in 64 bits.`);
    }
    return UNSIGNED_MAX;
  }
  return value;
}
