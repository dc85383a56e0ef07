/** Timestamps on a zone's wall clock. A TIMESTAMP_NTZ behaves as a timestamp in UTC. */
import type { CalendarInterval } from "../../values.js";
import { addMonths } from "./calendar.js";
import {
  checkedMicros,
  daysOfSeconds,
  fractionOf,
  joinMicros,
  MICROS_PER_DAY,
  secondOfDay,
  SECONDS_PER_DAY,
  secondsOf,
} from "./micros.js";
import type { Zone } from "./zones.js";

export function dateOfTimestamp(micros: bigint, zone: Zone): number {
  return daysOfSeconds(zone.toLocal(secondsOf(micros)));
}

export function startOfDay(days: number, zone: Zone): bigint {
  return checkedMicros(joinMicros(zone.toEpoch(days * SECONDS_PER_DAY), 0));
}

/** What the zone's clocks show at an instant. */
export function toWallClock(micros: bigint, zone: Zone): bigint {
  return checkedMicros(micros + joinMicros(zone.offsetAt(secondsOf(micros)), 0));
}

/** The instant at which the zone's clocks show a time. */
export function fromWallClock(localMicros: bigint, zone: Zone): bigint {
  return checkedMicros(joinMicros(zone.toEpoch(secondsOf(localMicros)), fractionOf(localMicros)));
}

/** Moves the date and keeps the time of day, and the offset too where that time comes twice. */
function moveDate(epochSeconds: number, months: number, days: number, zone: Zone): number {
  const offset = zone.offsetAt(epochSeconds);
  const local = epochSeconds + offset;
  const date = Math.floor(local / SECONDS_PER_DAY);
  const moved = (months === 0 ? date : addMonths(date, months)) + days;
  return zone.toEpoch(moved * SECONDS_PER_DAY + secondOfDay(local), offset);
}

/** Months and days are added on the wall clock, one after the other. */
export function moveOnClock(epochSeconds: number, months: number, days: number, zone: Zone): number {
  const seconds = months === 0 ? epochSeconds : moveDate(epochSeconds, months, 0, zone);
  return days === 0 ? seconds : moveDate(seconds, 0, days, zone);
}

/** The interval's microseconds are time that passes. */
export function addInterval(
  micros: bigint,
  { months, days, microseconds }: CalendarInterval,
  zone: Zone,
): bigint {
  const seconds = moveOnClock(secondsOf(micros), months, days, zone);
  return checkedMicros(joinMicros(seconds, fractionOf(micros)) + microseconds);
}

export function addMonthsToTimestamp(micros: bigint, months: number, zone: Zone): bigint {
  return addInterval(micros, { months, days: 0, microseconds: 0n }, zone);
}

/** Every 24 hours of a day-time interval count as a day on the wall clock. */
export function addDayTime(micros: bigint, interval: bigint, zone: Zone): bigint {
  if (zone.fixedOffset !== undefined) return checkedMicros(micros + interval);
  const days = Number(interval / MICROS_PER_DAY);
  return addInterval(micros, { months: 0, days, microseconds: interval % MICROS_PER_DAY }, zone);
}

/** The difference between two readings of the wall clock. It may lie beyond 64 bits. */
export function wallClockDifference(end: bigint, start: bigint, zone: Zone): bigint {
  return end - start + joinMicros(zone.offsetAt(secondsOf(end)) - zone.offsetAt(secondsOf(start)), 0);
}
