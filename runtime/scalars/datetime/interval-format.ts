/** Intervals as text: in SQL's form, in the spark-sql shell's, and in ISO 8601. */
import { absolute } from "../numbers/decimal.js";
import type { CalendarInterval } from "../../values.js";
import { formatFraction, padded } from "./iso-format.js";
import {
  MICROS_PER,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
} from "./micros.js";

export type YearMonthUnit = "year" | "month";
export type DayTimeUnit = keyof typeof MICROS_PER;

export interface UnitRange<Unit extends string> {
  readonly start: Unit;
  readonly end: Unit;
}

export const DAY_TIME_UNITS: readonly DayTimeUnit[] = ["day", "hour", "minute", "second"];

export function dayTimeUnitsOf({ start, end }: UnitRange<DayTimeUnit>): readonly DayTimeUnit[] {
  return DAY_TIME_UNITS.slice(DAY_TIME_UNITS.indexOf(start), DAY_TIME_UNITS.indexOf(end) + 1);
}

/** `DAY TO SECOND`, or `DAY` alone. */
export function unitRangeSql({ start, end }: UnitRange<string>): string {
  return (start === end ? start : `${start} to ${end}`).toUpperCase();
}

function signOf(value: number | bigint): string {
  return value < 0 ? "-" : "";
}

/** Drops what is smaller than the last field. */
export function truncateMonths(months: number, end: YearMonthUnit): number {
  return end === "year" ? months - (months % 12) : months;
}

/** Drops what is smaller than the last field, unless that is SECOND, which has a fraction. */
export function truncateDayTime(micros: bigint, end: DayTimeUnit): bigint {
  return end === "second" ? micros : micros - (micros % MICROS_PER[end]);
}

/** `-1-2` for minus fourteen months. */
export function formatYearMonthPlain(months: number): string {
  const size = Math.abs(months);
  return `${signOf(months)}${Math.floor(size / 12)}-${size % 12}`;
}

export function formatYearMonth(months: number, units: UnitRange<YearMonthUnit>): string {
  const single = units.start === "year" ? signOf(months) + Math.floor(Math.abs(months) / 12) : String(months);
  return `INTERVAL '${units.start === units.end ? single : formatYearMonthPlain(months)}' ${unitRangeSql(units)}`;
}

function dayTimeFields(micros: bigint, units: UnitRange<DayTimeUnit>): string {
  let rest = absolute(micros);
  let text = signOf(micros);
  for (const unit of dayTimeUnitsOf(units)) {
    if (unit !== units.start) text += unit === "hour" ? " " : ":";
    text += padded(rest / MICROS_PER[unit], unit === "day" ? 1 : 2);
    rest %= MICROS_PER[unit];
  }
  return text;
}

export function formatDayTime(micros: bigint, units: UnitRange<DayTimeUnit>): string {
  const fraction = units.end === "second" ? formatFraction(Number(absolute(micros) % MICROS_PER_SECOND)) : "";
  return `INTERVAL '${dayTimeFields(micros, units)}${fraction}' ${unitRangeSql(units)}`;
}

/** `1 02:03:04.500000000`, whatever the interval's fields. */
export function formatDayTimePlain(micros: bigint): string {
  const fields = dayTimeFields(micros, { start: "day", end: "second" });
  return `${fields}.${padded(absolute(micros) % MICROS_PER_SECOND, 6)}000`;
}

/** The years, months, days, hours, minutes and seconds of an interval, each with its own sign. */
function componentsOf({ months, days, microseconds }: CalendarInterval): string[] {
  const seconds = absolute(microseconds % MICROS_PER_MINUTE);
  const secondsText = `${seconds / MICROS_PER_SECOND}${formatFraction(Number(seconds % MICROS_PER_SECOND))}`;
  const whole = [
    Math.trunc(months / 12),
    months % 12,
    days,
    microseconds / MICROS_PER_HOUR,
    (microseconds / MICROS_PER_MINUTE) % 60n,
  ];
  return [...whole.map(String), seconds === 0n ? "0" : signOf(microseconds) + secondsText];
}

function labelled(components: readonly string[], labels: readonly string[]): string[] {
  return components.flatMap((component, index) => (component === "0" ? [] : component + labels[index]));
}

export function formatCalendarInterval(interval: CalendarInterval): string {
  const labels = [" years", " months", " days", " hours", " minutes", " seconds"];
  return labelled(componentsOf(interval), labels).join(" ") || "0 seconds";
}

/** `P1Y2M3DT4H5M6.5S`. */
export function formatIsoInterval(interval: CalendarInterval): string {
  const components = componentsOf(interval);
  const date = labelled(components.slice(0, 3), ["Y", "M", "D"]).join("");
  const time = labelled(components.slice(3), ["H", "M", "S"]).join("");
  return time === "" && date !== "" ? `P${date}` : `P${date}T${time || "0S"}`;
}

export function formatIsoYearMonth(months: number): string {
  return months === 0 ? "P0M" : formatIsoInterval({ months, days: 0, microseconds: 0n });
}

export function formatIsoDayTime(micros: bigint): string {
  return formatIsoInterval({
    months: 0,
    days: Number(micros / MICROS_PER_DAY),
    microseconds: micros % MICROS_PER_DAY,
  });
}
