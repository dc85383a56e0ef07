/**
 * Reads the usual spellings straight from bytes. Each gives NaN for anything else, which need not be wrong:
 * the type's parser then decides from the text.
 */
import { daysFromCivil, isValidDate } from "../datetime/calendar.js";
import { clockSeconds, SECONDS_PER_DAY } from "../datetime/micros.js";
import { MAX_OFFSET_SECONDS, type Zone } from "../datetime/zones.js";
import { decodeUtf8 } from "../../utf8.js";
import { EACH_BYTE } from "../strings/byte-spans.js";
import { COLON, LETTER_E, LOWER_CASE_BIT, MINUS, PLUS, POINT, SPACE, ZERO } from "./json-bytes.js";

/** A double holds every integer of this many digits. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) =>
  Number(`1e${exponent}`),
);
const LETTER_T = 0x54;
const LETTER_Z = 0x5a;
const TRUE_WORD = 0x65757274;
const FALS_WORD = 0x736c6166;

/** Digits without a leading zero, which could make them a code. */
export function plainInteger(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (end <= first || end - first > EXACT_DIGITS || (bytes[first] === ZERO && end - first > 1)) return NaN;
  let value = 0;
  for (let position = first; position < end; position++) {
    const digit = bytes[position] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return first === start ? value : 0 - value;
}

/** With a `scale`, the unscaled value of a decimal; with -1, the nearest double. */
export function plainFraction(
  bytes: Uint8Array,
  start: number,
  end: number,
  mark: number,
  scale: number,
): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let value = 0;
  let markAt = end;
  for (let position = first; position < end; position++) {
    const digit = bytes[position] - ZERO;
    if (digit >= 0 && digit <= 9) value = value * 10 + digit;
    else if (digit === mark - ZERO && markAt === end) markAt = position;
    else return NaN;
  }
  const wholeDigits = markAt - first;
  const fractionDigits = markAt === end ? 0 : end - markAt - 1;
  if (wholeDigits < 1 || wholeDigits > EXACT_DIGITS || (wholeDigits > 1 && bytes[first] === ZERO)) return NaN;
  if (scale >= 0) {
    if (fractionDigits > scale || wholeDigits + scale > EXACT_DIGITS) return NaN;
    return (first === start ? value : 0 - value) * POWERS_OF_TEN[scale - fractionDigits];
  }
  if (wholeDigits + fractionDigits > EXACT_DIGITS) {
    return mark === POINT ? Number(decodeUtf8(bytes, start, end)) : NaN;
  }
  // One division of two exact doubles rounds once, and so correctly.
  return (first === start ? value : -value) / POWERS_OF_TEN[fractionDigits];
}

/** Rounding to a double and then to a float can go wrong only where the double lies midway between two floats. */
export function singleOf(double: number): number {
  const single = Math.fround(double);
  const mirrored = 2 * double - single;
  return single !== double && Math.fround(mirrored) === mirrored ? NaN : single;
}

export function plainBoolean(view: DataView, start: number, end: number): number {
  const word = view.getInt32(start, true) | (EACH_BYTE * LOWER_CASE_BIT);
  if (end - start === 4 && word === TRUE_WORD) return 1;
  return end - start === 5 && word === FALS_WORD && (view.getUint8(start + 4) | LOWER_CASE_BIT) === LETTER_E
    ? 0
    : NaN;
}

/** Far below zero if either byte is not a digit. */
export function twoDigits(bytes: Uint8Array, position: number): number {
  const tens = bytes[position] - ZERO;
  const ones = bytes[position + 1] - ZERO;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : -100_000;
}

/** `2024-02-29` */
export function plainDate(bytes: Uint8Array, start: number, end: number): number {
  if (end - start !== 10 || bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return NaN;
  const year = twoDigits(bytes, start) * 100 + twoDigits(bytes, start + 2);
  const month = twoDigits(bytes, start + 5);
  const day = twoDigits(bytes, start + 8);
  return year >= 0 && isValidDate(year, month, day) ? daysFromCivil(year, month, day) : NaN;
}

/** `2024-02-29 13:05:00`, with a fraction and, if `allowsOffset`, `Z` or `+01:00`. */
export function plainTimestamp(
  bytes: Uint8Array,
  start: number,
  end: number,
  zone: Zone,
  allowsOffset: boolean,
): number {
  if (end - start < 19 || (bytes[start + 10] !== SPACE && bytes[start + 10] !== LETTER_T)) return NaN;
  const days = plainDate(bytes, start, start + 10);
  const hour = twoDigits(bytes, start + 11);
  const minute = twoDigits(bytes, start + 14);
  const second = twoDigits(bytes, start + 17);
  if (Number.isNaN(days) || bytes[start + 13] !== COLON || bytes[start + 16] !== COLON) return NaN;
  if ((hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59) return NaN;

  let position = start + 19;
  let fraction = 0;
  if (position < end && bytes[position] === POINT) {
    for (let unit = 100_000; ++position < end; unit = (unit / 10) | 0) {
      const digit = bytes[position] - ZERO;
      if (digit < 0 || digit > 9) break;
      fraction += digit * unit;
    }
  }
  const local = days * SECONDS_PER_DAY + clockSeconds(hour, minute, second);
  const seconds =
    position === end ? zone.toEpoch(local) : allowsOffset ? local - offsetOf(bytes, position, end) : NaN;
  return Math.abs(seconds) < 9e9 ? seconds * 1e6 + fraction : NaN;
}

function offsetOf(bytes: Uint8Array, start: number, end: number): number {
  if (end - start === 1 && bytes[start] === LETTER_Z) return 0;
  const sign = bytes[start] === PLUS ? 1 : bytes[start] === MINUS ? -1 : NaN;
  const minutes =
    end - start === 3
      ? 0
      : end - start === 6 && bytes[start + 3] === COLON
        ? twoDigits(bytes, start + 4)
        : -1;
  const seconds = clockSeconds(twoDigits(bytes, start + 1), minutes, 0);
  return minutes >= 0 && minutes < 60 && seconds >= 0 && seconds <= MAX_OFFSET_SECONDS ? sign * seconds : NaN;
}
