/** Microseconds as bigints, and their split into whole seconds and a fraction, which doubles hold exactly. */
import { QueryError } from "../../errors.js";

export const SECONDS_PER_DAY = 86_400;
export const MICROS_PER_SECOND = 1_000_000n;
export const MICROS_PER_MINUTE = 60n * MICROS_PER_SECOND;
export const MICROS_PER_HOUR = 60n * MICROS_PER_MINUTE;
export const MICROS_PER_DAY = 24n * MICROS_PER_HOUR;

/** Microseconds in each field of a day-time interval. */
export const MICROS_PER = {
  day: MICROS_PER_DAY,
  hour: MICROS_PER_HOUR,
  minute: MICROS_PER_MINUTE,
  second: MICROS_PER_SECOND,
} as const;

export function fitsLong(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}

export function fitsInt(value: number): boolean {
  return (value | 0) === value;
}

export function checkedMicros(micros: bigint): bigint {
  if (fitsLong(micros)) return micros;
  throw new QueryError("ARITHMETIC_OVERFLOW", `${micros} microseconds do not fit in 64 bits.`);
}

export function checkedDays(days: number): number {
  if (fitsInt(days)) return days | 0;
  throw new QueryError("ARITHMETIC_OVERFLOW", `${days} days from 1970 are beyond the range of DATE.`);
}

export function floorDivide(dividend: bigint, positiveDivisor: bigint): bigint {
  return (dividend < 0n ? dividend - positiveDivisor + 1n : dividend) / positiveDivisor;
}

/** Whole seconds, rounded down. */
export function secondsOf(micros: bigint): number {
  const approximate = Number(micros);
  return Number.isSafeInteger(approximate)
    ? Math.floor(approximate / 1e6)
    : Number(floorDivide(micros, MICROS_PER_SECOND));
}

/** The microseconds after `secondsOf`. */
export function fractionOf(micros: bigint): number {
  const approximate = Number(micros);
  return Number.isSafeInteger(approximate)
    ? (approximate - Math.floor(approximate / 1e6) * 1e6) | 0
    : Number(micros - floorDivide(micros, MICROS_PER_SECOND) * MICROS_PER_SECOND);
}

/** The result may lie beyond 64 bits. */
export function joinMicros(seconds: number, fraction: number): bigint {
  const whole = seconds * 1e6;
  return Math.abs(whole) < 9e15
    ? BigInt(whole + fraction)
    : BigInt(seconds) * MICROS_PER_SECOND + BigInt(fraction);
}

export function daysOfSeconds(seconds: number): number {
  return Math.floor(seconds / SECONDS_PER_DAY) | 0;
}

export function secondOfDay(seconds: number): number {
  return (seconds - Math.floor(seconds / SECONDS_PER_DAY) * SECONDS_PER_DAY) | 0;
}

export function clockSeconds(hour: number, minute: number, second: number): number {
  return hour * 3600 + minute * 60 + second;
}
