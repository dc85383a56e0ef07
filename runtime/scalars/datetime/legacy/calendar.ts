/** The calendar of Java's old date classes: Julian until October 1582, with weeks that start on Sunday. */
import { dayOfMonth, daysFromCivil, monthOf, weekdayOf, yearOf } from "../calendar.js";

export interface CivilDate {
  /** Zero is 1 BC. */
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

const FIRST_GREGORIAN_DAY = daysFromCivil(1582, 10, 15);
/** March 1 of the Julian year 0, in days since 1970. Counting from March puts the leap day last. */
const JULIAN_EPOCH = -719_470;

/** Days since 1970. A month or a day that is out of range runs over into the next. */
export function hybridDays({ year: given, month: written, day }: CivilDate): number {
  const carried = Math.floor((written - 1) / 12);
  const [year, month] = [given + carried, written - 12 * carried];
  const gregorian = daysFromCivil(year, month, 1) + day - 1;
  if (gregorian >= FIRST_GREGORIAN_DAY) return gregorian;
  const [years, months] = month > 2 ? [year, month - 3] : [year - 1, month + 9];
  return JULIAN_EPOCH + Math.floor((1461 * years) / 4) + Math.floor((153 * months + 2) / 5) + day - 1;
}

export function gregorianDate(days: number): CivilDate {
  return { year: yearOf(days), month: monthOf(days), day: dayOfMonth(days) };
}

export function hybridDate(days: number): CivilDate {
  if (days >= FIRST_GREGORIAN_DAY) return gregorianDate(days);
  const years = Math.floor((4 * (days - JULIAN_EPOCH) + 3) / 1461);
  const sinceMarch = days - JULIAN_EPOCH - Math.floor((1461 * years) / 4);
  const months = Math.floor((5 * sinceMarch + 2) / 153);
  const day = sinceMarch - Math.floor((153 * months + 2) / 5) + 1;
  return months < 10 ? { year: years, month: months + 3, day } : { year: years + 1, month: months - 9, day };
}

export function sundayOnOrBefore(days: number): number {
  return days - ((weekdayOf(days) + 1) % 7);
}

/** The value of each pattern letter that stands for a part of a date, or of a second of the day. */
export function legacyFields(days: number, time: number): Readonly<Record<string, number>> {
  const { year, month, day } = hybridDate(days);
  const newYear = (each: number): number => hybridDays({ year: each, month: 1, day: 1 });
  const weekSince = (start: number): number => Math.floor((days - sundayOnOrBefore(start)) / 7) + 1;
  const weekYear = days >= sundayOnOrBefore(newYear(year + 1)) ? year + 1 : year;
  const hour = Math.floor(time / 3600);
  return {
    G: year > 0 ? 1 : 0,
    y: year > 0 ? year : 1 - year,
    Y: weekYear,
    M: month,
    w: weekSince(newYear(weekYear)),
    W: weekSince(days - day + 1),
    D: days - newYear(year) + 1,
    d: day,
    F: Math.ceil(day / 7),
    u: weekdayOf(days) + 1,
    a: hour < 12 ? 0 : 1,
    H: hour,
    k: hour || 24,
    K: hour % 12,
    h: hour % 12 || 12,
    m: Math.floor(time / 60) % 60,
    s: time % 60,
  };
}
