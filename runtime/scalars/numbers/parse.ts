/** Numbers and booleans from text, by the rules of Spark's casts. Each gives `null` for text that it rejects. */
import { LONG_MAX, LONG_MIN } from "../../values.js";
import { decimalToFloat } from "./binary-float.js";
import { parseDecimal } from "./decimal.js";

const SPACE = 0x20;
const DELETE = 0x7f;

/** Removes spaces and the control characters below them, as Java's `trim` does; and DEL if asked. */
export function trimControls(text: string, includingDelete = false): string {
  const isBlank = (index: number): boolean =>
    text.charCodeAt(index) <= SPACE || (includingDelete && text.charCodeAt(index) === DELETE);
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(start)) start++;
  while (end > start && isBlank(end - 1)) end--;
  return text.slice(start, end);
}

/** Java's BigDecimal reads the digits of every script. Unicode keeps each script's ten together, in order. */
export function withAsciiDigits(text: string): string {
  return text.replaceAll(/(?=[\u0080-\uffff])\p{Nd}/gu, (digit) => {
    let zero = digit.charCodeAt(0);
    while (/\p{Nd}/u.test(String.fromCharCode(zero - 1))) zero--;
    return String((digit.charCodeAt(0) - zero) % 10);
  });
}

const BOOLEAN_WORDS = new Map([
  ...["t", "true", "y", "yes", "1"].map((word) => [word, true] as const),
  ...["f", "false", "n", "no", "0"].map((word) => [word, false] as const),
]);

export function parseBoolean(text: string): boolean | null {
  return BOOLEAN_WORDS.get(trimControls(text, true).toLowerCase()) ?? null;
}

const INTEGER = /^[+-]?\d+$/;
const WITH_FRACTION = /^([+-]?\d*)\.\d*$/;

/** The sign and digits of a whole number. With `dropsFraction`, 1.9 is 1. */
function integerText(text: string, dropsFraction: boolean): string | undefined {
  if (INTEGER.test(text)) return text;
  const trimmed = trimControls(text, true);
  if (INTEGER.test(trimmed)) return trimmed;
  const whole = dropsFraction ? WITH_FRACTION.exec(trimmed)?.[1] : undefined;
  return whole === undefined || INTEGER.test(whole) ? whole : "0";
}

/** Doubles hold every number of this many digits. */
const MAX_PLAIN_DIGITS = 15;

/** The value of a text that is a few digits and nothing else, as most are; NaN for any other. */
function plainDigits(text: string): number {
  if (text.length === 0 || text.length > MAX_PLAIN_DIGITS) return NaN;
  let value = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 0x30;
    if (digit < 0 || digit > 9) return NaN;
    value = 10 * value + digit;
  }
  return value;
}

/** A signed integer of at most 32 bits. */
export function parseSmallInteger(text: string, bits: number, dropsFraction: boolean): number | null {
  const plain = plainDigits(text);
  const value = Number.isNaN(plain) ? Number(integerText(text, dropsFraction)) : plain;
  const unused = 32 - bits;
  return (value << unused) >> unused === value ? value | 0 : null;
}

export function parseLong(text: string, dropsFraction: boolean): bigint | null {
  const plain = plainDigits(text);
  if (!Number.isNaN(plain)) return BigInt(plain);
  const digits = integerText(text, dropsFraction);
  if (digits === undefined) return null;
  const value = BigInt(digits);
  return value >= LONG_MIN && value <= LONG_MAX ? value : null;
}

const DECIMAL_FLOAT = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[df]?$/i;
const HEXADECIMAL_FLOAT = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[df]?$/i;
const INFINITY = /^[+-]?inf(?:inity)?$/i;

export function parseDouble(text: string): number | null {
  const trimmed = trimControls(text);
  const decimal = DECIMAL_FLOAT.exec(trimmed);
  if (decimal !== null) return Number(decimal[1]);
  if (INFINITY.test(trimmed)) return trimmed.startsWith("-") ? -Infinity : Infinity;
  if (trimmed.toLowerCase() === "nan" || trimmed === "+NaN" || trimmed === "-NaN") return NaN;
  return parseHexadecimal(trimmed);
}

function parseHexadecimal(text: string): number | null {
  const match = HEXADECIMAL_FLOAT.exec(text);
  if (match === null) return null;
  const [, sign, whole, fraction = "", written] = match;
  const significand = Number(`0x${whole}${fraction}`);
  const exponent = Number(written) - 4 * fraction.length;
  // In two steps, since the whole power may lie outside the range of doubles when the product does not.
  const half = Math.trunc(exponent / 2);
  const size = significand === 0 ? 0 : significand * 2 ** half * 2 ** (exponent - half);
  return sign === "-" ? -size : size;
}

export function parseSingle(text: string): number | null {
  const double = parseDouble(text);
  if (double === null || Math.fround(double) === double) return double;
  const exact = parseDecimal(trimControls(text).replace(/[df]$/i, ""));
  return exact === undefined ? Math.fround(double) : decimalToFloat(exact.unscaled, exact.scale);
}
