/** `formatDate` and `formatTimestamp` on bytes. */
import { formatDate } from "../../datetime/iso-format.js";
import { daysOfSeconds, secondOfDay } from "../../datetime/micros.js";
import { monthAndDayOf, yearOf } from "../../datetime/calendar.js";
import { COLON, MINUS, POINT, SPACE, ZERO } from "../../formats/json-bytes.js";
import { appendDigits, fourDigitsOf } from "./number-text.js";
import type { StringView } from "./string-view.js";

/** Writes `-02-29` for 229. */
function appendPairs(result: StringView, separator: number, pairs: number): StringView {
  const { words, end } = result.reserve(6);
  const digits = fourDigitsOf(pairs);
  words.setInt32(end, separator | ((digits & 0xffff) << 8) | (separator << 24), true);
  words.setInt16(end + 4, digits >> 16, true);
  result.end = (end + 6) | 0;
  return result;
}

export function appendDate(result: StringView, days: number): StringView {
  const year = yearOf(days);
  if (year < 0 || year > 9999) return result.appendString(formatDate(days));
  return appendPairs(appendDigits(result, year, 4), MINUS, monthAndDayOf(days));
}

export function appendTimestamp(result: StringView, localSeconds: number, fraction: number): StringView {
  const time = secondOfDay(localSeconds);
  const minutes = (time / 60) | 0;
  const hour = (minutes / 60) | 0;
  appendDigits(appendDate(result, daysOfSeconds(localSeconds)).appendByte(SPACE), hour, 2);
  appendPairs(result, COLON, 100 * (minutes - 60 * hour) + time - 60 * minutes);
  if (fraction === 0) return result;
  const { bytes } = appendDigits(result.appendByte(POINT), fraction, 6);
  while (bytes[result.end - 1] === ZERO) result.end--;
  return result;
}
