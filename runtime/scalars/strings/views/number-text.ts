/** Numbers, written as a cast writes them. Each appends to a view that has been cleared, and returns it. */
import { INT_MAX } from "../../../values.js";
import { COMMA, MINUS, POINT, ZERO } from "../../formats/json-bytes.js";
import { EXACT_POWERS, formatDecimal, formatDecimalScientific } from "../../numbers/decimal.js";
import { digitsOfFloat } from "../../numbers/float-digits.js";
import { formatDouble, formatFloat } from "../../numbers/float-text.js";
import { EACH_BYTE } from "../byte-spans.js";
import type { StringView } from "./string-view.js";

/** An int32 holds every number of this many digits. */
const WORD_DIGITS = 9;
const WORD_LIMIT = 1e9;
const HALF_WORD = 2 ** 16;
/** No two numbers of this many digits have the same double. */
const EXACT_DIGITS = 15;

/** The digits of a number below 10,000, in the order of memory. Multiplying divides both its halves at once. */
export function fourDigitsOf(value: number): number {
  const hundreds = Math.imul(value, 5243) >> 19;
  const pairs = hundreds | ((value - 100 * hundreds) << 16);
  const tens = (Math.imul(pairs, 103) >> 10) & 0x000f_000f;
  return tens | ((pairs - 10 * tens) << 8) | (ZERO * EACH_BYTE);
}

/** An int32 that is not negative, as exactly `count` digits. */
export function appendDigits(result: StringView, value: number, count: number): StringView {
  if (count > 8) {
    const upper = (value / 1e8) | 0;
    return appendDigits(appendDigits(result, upper, count - 8), (value - upper * 1e8) | 0, 8);
  }
  const { words, end } = result.reserve(8);
  const upper = ((value | 0) / 1e4) | 0;
  const lower = fourDigitsOf((value - upper * 1e4) | 0);
  if (count > 4) {
    words.setInt32(end, fourDigitsOf(upper) >> (64 - 8 * count), true);
    words.setInt32(end + count - 4, lower, true);
  } else {
    words.setInt32(end, lower >> (32 - 8 * count), true);
  }
  result.end = (end + count) | 0;
  return result;
}

/** Without a branch, since signs can be hard to predict. */
function appendSign(result: StringView, isNegative: boolean): StringView {
  result.reserve(1).bytes[result.end] = MINUS;
  result.end = (result.end + Number(isNegative)) | 0;
  return result;
}

function digitsIn(word: number): number {
  // 1233 / 4096 is just above the logarithm of 2.
  const estimate = ((32 - Math.clz32(word | 1)) * 1233) >> 12;
  return estimate + Number((word | 1) >= EXACT_POWERS[estimate]);
}

/** A safe integer that is not negative, with zeros before it up to `least` digits. */
export function appendUnsigned(result: StringView, size: number, least: number): StringView {
  if (size <= INT_MAX) return appendDigits(result, size | 0, Math.max(least, digitsIn(size | 0)));
  const upper = (size / WORD_LIMIT) | 0;
  appendDigits(result, upper, Math.max(least - WORD_DIGITS, digitsIn(upper)));
  return appendDigits(result, (size - upper * WORD_LIMIT) | 0, WORD_DIGITS);
}

/** Puts a point before the last `scale` digits. */
function insertPoint(result: StringView, scale: number): StringView {
  if (scale === 0) return result;
  const { bytes, end } = result.reserve(1);
  for (let position = end; position > end - scale; position--) bytes[position] = bytes[position - 1];
  bytes[end - scale] = POINT;
  result.end = end + 1;
  return result;
}

/** An integer, or the unscaled value of a DECIMAL. */
export function appendNumber(result: StringView, value: number, scale: number): StringView {
  appendSign(result, value < 0);
  return insertPoint(appendUnsigned(result, Math.abs(value), scale + 1), scale);
}

/** Like `appendNumber`, for two words. It divides 16 bits at a time, so that doubles stay exact. */
export function appendWords(result: StringView, low: number, high: number, scale: number): StringView {
  if (Math.abs(high) < 2 ** 20) return appendNumber(result, high * 2 ** 32 + (low >>> 0), scale);
  const sign = (high >> 31) | 1;
  appendSign(result, high < 0);
  const top = sign * (high * HALF_WORD + (low >>> 16));
  const topQuotient = Math.floor(top / WORD_LIMIT);
  const rest = (top - topQuotient * WORD_LIMIT) * HALF_WORD + sign * (low & 0xffff);
  const restQuotient = Math.floor(rest / WORD_LIMIT);
  appendUnsigned(result, topQuotient * HALF_WORD + restQuotient, scale + 1 - WORD_DIGITS);
  return insertPoint(appendDigits(result, (rest - restQuotient * WORD_LIMIT) | 0, WORD_DIGITS), scale);
}

/** For any DECIMAL. Where it is `scientific`, a very small one has an exponent. */
export function appendDecimal(
  result: StringView,
  unscaled: bigint,
  scale: number,
  scientific: boolean,
): StringView {
  return result.appendString((scientific ? formatDecimalScientific : formatDecimal)(unscaled, scale));
}

/** It keeps one digit after the point, but no other zero at the end. */
function appendFraction(result: StringView, unscaled: number, scale: number): StringView {
  const { bytes } = appendNumber(result, unscaled, scale);
  while (bytes[result.end - 1] === ZERO && bytes[result.end - 2] !== POINT) result.end--;
  return result;
}

/** Most doubles come from a few decimal digits, which scaling finds again. */
export function appendDouble(result: StringView, value: number): StringView {
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) {
    const scale = size < 1 ? EXACT_DIGITS : EXACT_DIGITS - digitsIn(size);
    const unscaled = Math.round(size * EXACT_POWERS[scale]);
    if (unscaled / EXACT_POWERS[scale] === size) {
      return appendFraction(result, value < 0 ? -unscaled : unscaled, scale);
    }
  }
  return result.appendString(formatDouble(value));
}

export function appendFloat(result: StringView, value: number): StringView {
  const size = Math.abs(value);
  if (!(size >= 0.002 && size < 1e7)) return result.appendString(formatFloat(value));
  if (Number.isInteger(size)) return appendNumber(result, 10 * value, 1);
  const { unscaled, scale } = digitsOfFloat(size);
  return appendFraction(result, value < 0 ? -unscaled : unscaled, scale);
}

export function appendBoolean(result: StringView, value: boolean): StringView {
  return result.appendString(value ? "true" : "false");
}

/**
 * A magnitude at `scale` digits after the point, as an unscaled integer; NaN where doubles cannot settle that. Where
 * it prints as a tie, Java's `printf` goes "up", and its DecimalFormat looks at the "exact" binary value.
 */
export function roundToScale(size: number, scale: number, ties: "up" | "exact"): number {
  const power = EXACT_POWERS[scale];
  const scaled = size * power;
  const below = Math.floor(scaled);
  // One division of two exact doubles rounds once, so this is the double that the tie reads as.
  const tie = (below + 0.5) / power;
  // Java may print a small number with a digit too many.
  if (!(scaled < 1e14) || (size < 1e-3 && Math.abs(size - tie) < size * 1e-14)) return NaN;
  if (size !== tie || ties === "up") return below + Number(size >= tie);
  const excess = scaled - (below + 0.5) + productError(size, power);
  return below + (excess === 0 ? below % 2 : Number(excess > 0));
}

/** What rounding takes from a product. Halves of 26 bits multiply exactly. */
function productError(left: number, right: number): number {
  const [leftHigh, rightHigh] = [upperHalfOf(left), upperHalfOf(right)];
  const [leftLow, rightLow] = [left - leftHigh, right - rightHigh];
  return leftHigh * rightHigh - left * right + leftHigh * rightLow + leftLow * rightHigh + leftLow * rightLow;
}

function upperHalfOf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
}

/** Puts a comma before each `size` digits of those from `start` on. */
export function groupDigits(result: StringView, start: number, size: number): StringView {
  let commas = ((result.end - start - 1) / size) | 0;
  const { bytes, end } = result.reserve(commas);
  result.end = end + commas;
  for (let position = end - 1; commas > 0; commas--) {
    for (let left = size; left > 0; left--, position--) bytes[position + commas] = bytes[position];
    bytes[position + commas] = COMMA;
  }
  return result;
}
