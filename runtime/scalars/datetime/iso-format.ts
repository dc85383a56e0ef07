/** Dates and timestamps in their standard text forms. */
import { dayOfMonth, monthOf, yearOf } from "./calendar.js";
import { daysOfSeconds, fractionOf, secondOfDay, secondsOf } from "./micros.js";
import { offsetText, UTC, type Zone } from "./zones.js";

const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, "0"));

export function padded(value: number | bigint, width: number): string {
  return width === 2 && typeof value === "number" && value < 100
    ? TWO_DIGITS[value]
    : String(value).padStart(width, "0");
}

/** A year wider than `width` carries its sign. */
export function formatYear(year: number, width: number): string {
  const digits = padded(Math.abs(year), width);
  if (year < 0) return `-${digits}`;
  return digits.length > width ? `+${digits}` : digits;
}

/** `.25` for a quarter of a second, and nothing for none. */
export function formatFraction(micros: number): string {
  if (micros === 0) return "";
  let digits = 6;
  let value = micros;
  for (; value % 10 === 0; value /= 10) digits--;
  return `.${padded(value, digits)}`;
}

export function formatDate(days: number): string {
  return `${formatYear(yearOf(days), 4)}-${TWO_DIGITS[monthOf(days)]}-${TWO_DIGITS[dayOfMonth(days)]}`;
}

/** As a cast to STRING writes it: `2024-02-29 13:05:00.25`. */
export function formatTimestamp(micros: bigint, zone: Zone, separator: " " | "T" = " "): string {
  const local = zone.toLocal(secondsOf(micros));
  const time = secondOfDay(local);
  const clock = `${TWO_DIGITS[(time / 3600) | 0]}:${TWO_DIGITS[((time / 60) | 0) % 60]}:${TWO_DIGITS[time % 60]}`;
  return formatDate(daysOfSeconds(local)) + separator + clock + formatFraction(fractionOf(micros));
}

/** ISO 8601, with the zone's offset; without a zone, for a TIMESTAMP_NTZ, with none. */
export function formatIsoTimestamp(micros: bigint, zone?: Zone): string {
  if (zone === undefined) return formatTimestamp(micros, UTC, "T");
  const offset = zone.offsetAt(secondsOf(micros));
  return formatTimestamp(micros, zone, "T") + (offset === 0 ? "Z" : offsetText(offset));
}
