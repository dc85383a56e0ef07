/** Truncating, adding and counting in named units. */
import {
  dayOfMonth,
  endOfMonth,
  monthIndexOf,
  startOfMonth,
  startOfQuarter,
  startOfWeek,
  startOfYear,
} from "./calendar.js";
import { checkedMonths } from "./intervals.js";
import {
  checkedMicros,
  daysOfSeconds,
  MICROS_PER,
  MICROS_PER_DAY,
  SECONDS_PER_DAY,
  secondsOf,
} from "./micros.js";
import {
  addDayTime,
  addMonthsToTimestamp,
  dateOfTimestamp,
  startOfDay,
  wallClockDifference,
} from "./timestamps.js";
import type { Zone } from "./zones.js";

/** The first day of the week, month, quarter or year, by the unit's names in lower case. */
export const DATE_TRUNCATIONS: ReadonlyMap<string, (days: number) => number> = new Map([
  ["week", startOfWeek],
  ["month", startOfMonth],
  ["mon", startOfMonth],
  ["mm", startOfMonth],
  ["quarter", startOfQuarter],
  ["year", startOfYear],
  ["yyyy", startOfYear],
  ["yy", startOfYear],
]);

/** Rounds down to a multiple of `size` seconds on the wall clock, keeping the offset where that time comes twice. */
export function truncateOnClock(epochSeconds: number, size: number, zone: Zone): number {
  const offset = zone.offsetAt(epochSeconds);
  return zone.toEpoch(Math.floor((epochSeconds + offset) / size) * size, offset);
}

export type TimeUnit = { readonly months: number } | { readonly micros: bigint };

export const TIME_UNITS: ReadonlyMap<string, TimeUnit> = new Map<string, TimeUnit>([
  ["year", { months: 12 }],
  ["quarter", { months: 3 }],
  ["month", { months: 1 }],
  ["week", { micros: 7n * MICROS_PER_DAY }],
  ["dayofyear", { micros: MICROS_PER_DAY }],
  ...Object.entries(MICROS_PER).map(([name, micros]) => [name, { micros }] as const),
  ["millisecond", { micros: 1000n }],
  ["microsecond", { micros: 1n }],
]);

/** Days and larger units move the wall clock; smaller ones are time that passes. */
export function addUnits(micros: bigint, quantity: bigint, unit: TimeUnit, zone: Zone): bigint {
  if ("months" in unit) {
    return addMonthsToTimestamp(micros, checkedMonths(Number(quantity) * unit.months), zone);
  }
  const length = checkedMicros(quantity * unit.micros);
  return unit.micros < MICROS_PER_DAY ? checkedMicros(micros + length) : addDayTime(micros, length, zone);
}

/** Whole units between two readings of the wall clock. */
export function unitsBetween(start: bigint, end: bigint, unit: TimeUnit, zone: Zone): bigint {
  if ("micros" in unit) return wallClockDifference(end, start, zone) / unit.micros;
  const fromDate = dateOfTimestamp(start, zone);
  // The last day counts only once its clock has reached the time of the first.
  const toDate = fromDate + Number(wallClockDifference(end, start, zone) / MICROS_PER_DAY);
  return BigInt(Math.trunc(wholeMonthsBetween(fromDate, toDate) / unit.months));
}

export function wholeMonthsBetween(fromDate: number, toDate: number): number {
  const months = monthIndexOf(toDate) - monthIndexOf(fromDate);
  const days = dayOfMonth(toDate) - dayOfMonth(fromDate);
  return months * days < 0 ? months - Math.sign(months) : months;
}

/** Whole where the days of the month agree or are both the last; otherwise every month has 31 days. */
export function monthsBetween(endSeconds: number, startSeconds: number, zone: Zone): number {
  const endDate = daysOfSeconds(zone.toLocal(endSeconds));
  const startDate = daysOfSeconds(zone.toLocal(startSeconds));
  const months = monthIndexOf(endDate) - monthIndexOf(startDate);
  const days = dayOfMonth(endDate) - dayOfMonth(startDate);
  if (days === 0 || (endDate === endOfMonth(endDate) && startDate === endOfMonth(startDate))) return months;
  const seconds = endSeconds - midnightOf(endDate, zone) - (startSeconds - midnightOf(startDate, zone));
  return months + (days * SECONDS_PER_DAY + seconds) / (31 * SECONDS_PER_DAY);
}

/** In seconds. Spark makes a timestamp of it, so it fails on the first day that timestamps reach. */
function midnightOf(date: number, zone: Zone): number {
  const seconds = zone.toEpoch(date * SECONDS_PER_DAY);
  return seconds > -9e12 ? seconds : secondsOf(startOfDay(date, zone));
}
