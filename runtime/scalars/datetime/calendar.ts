/** The proleptic Gregorian calendar on days since 1970-01-01, in 32-bit integer arithmetic. */

export const DAYS_PER_ERA = 146_097;
const YEARS_PER_ERA = 400;
const DAYS_PER_FOUR_YEARS = 1461;
/** From 0000-03-01. Years are counted from March, so that the leap day comes last. */
const DAYS_BEFORE_EPOCH = 719_468;
const MARCH_TO_JANUARY = 306;

export const MONTH_NAMES: readonly string[] =
  "January February March April May June July August September October November December".split(" ");
export const WEEKDAY_NAMES: readonly string[] =
  "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

export function isLeapYear(year: number): boolean {
  return (year & 3) === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return 30 + ((month + (month >> 3)) & 1);
}

export function isValidDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

/** Days since 1970. The result may lie beyond the 32 bits of a DATE. */
export function daysFromCivil(year: number, month: number, day: number): number {
  const marchYear = month <= 2 ? year - 1 : year;
  const era = Math.floor(marchYear / YEARS_PER_ERA);
  const yearOfEra = (marchYear - era * YEARS_PER_ERA) | 0;
  const dayOfYear = daysBeforeMarchMonth(month <= 2 ? month + 9 : month - 3) + day - 1;
  const dayOfEra = yearOfEra * 365 + (yearOfEra >> 2) - ((yearOfEra / 100) | 0) + dayOfYear;
  return era * DAYS_PER_ERA + dayOfEra - DAYS_BEFORE_EPOCH;
}

function daysBeforeMarchMonth(marchMonth: number): number {
  return ((153 * marchMonth + 2) / 5) | 0;
}

function marchMonthOf(marchDay: number): number {
  return ((5 * marchDay + 2) / 153) | 0;
}

/** The end of the day in quarter days since 0000-03-01, less whole eras, which would overflow. */
function quarterDaysOf(days: number): number {
  return 4 * (((days % DAYS_PER_ERA) | 0) + DAYS_BEFORE_EPOCH) + 3;
}

/** The day of the year, from 0 on 1 March. An era has as many days as a century has quarter days. */
function marchDayOf(days: number): number {
  return (((quarterDaysOf(days) % DAYS_PER_ERA) | 3) % DAYS_PER_FOUR_YEARS) >> 2;
}

export function yearOf(days: number): number {
  const quarterDays = quarterDaysOf(days);
  const century = 4 * ((days / DAYS_PER_ERA) | 0) + ((quarterDays / DAYS_PER_ERA) | 0);
  const sinceCentury = (quarterDays % DAYS_PER_ERA) | 3;
  // Moving on by January and February, which end a March year, gives the civil year without a branch.
  return (
    100 * century + (((sinceCentury + DAYS_PER_FOUR_YEARS - 4 * MARCH_TO_JANUARY) / DAYS_PER_FOUR_YEARS) | 0)
  );
}

export function monthOf(days: number): number {
  return ((marchMonthOf(marchDayOf(days)) + 2) % 12) + 1;
}

export function dayOfMonth(days: number): number {
  const marchDay = marchDayOf(days);
  return marchDay - daysBeforeMarchMonth(marchMonthOf(marchDay)) + 1;
}

/** 229 for 29 February. */
export function monthAndDayOf(days: number): number {
  const marchDay = marchDayOf(days);
  const marchMonth = marchMonthOf(marchDay);
  return 100 * (((marchMonth + 2) % 12) + 1) + marchDay - daysBeforeMarchMonth(marchMonth) + 1;
}

export function quarterOf(days: number): number {
  return ((monthOf(days) + 2) / 3) | 0;
}

export function dayOfYear(days: number): number {
  const marchDay = marchDayOf(days);
  if (marchDay >= MARCH_TO_JANUARY) return marchDay - MARCH_TO_JANUARY + 1;
  return marchDay + (isLeapYear(yearOf(days)) ? 61 : 60);
}

/** From 0 on Monday to 6 on Sunday. */
export function weekdayOf(days: number): number {
  return (((days % 7) | 0) + 10) % 7;
}

/** An ISO week belongs to the year that holds its Thursday. */
function thursdayOfWeek(days: number): number {
  return startOfWeek(days) + 3;
}

export function isoWeekOf(days: number): number {
  return ((dayOfYear(thursdayOfWeek(days)) + 6) / 7) | 0;
}

export function isoWeekYearOf(days: number): number {
  return yearOf(thursdayOfWeek(days));
}

export function startOfWeek(days: number): number {
  return days - weekdayOf(days);
}

export function startOfMonth(days: number): number {
  return days - dayOfMonth(days) + 1;
}

export function startOfQuarter(days: number): number {
  return daysFromCivil(yearOf(days), quarterOf(days) * 3 - 2, 1);
}

export function startOfYear(days: number): number {
  return days - dayOfYear(days) + 1;
}

export function endOfMonth(days: number): number {
  return startOfMonth(days) + daysInMonth(yearOf(days), monthOf(days)) - 1;
}

/** Months since January of the year 0. */
export function monthIndexOf(days: number): number {
  return yearOf(days) * 12 + monthOf(days) - 1;
}

/** Keeps the day of the month, or takes the last day of a month that is too short. */
export function addMonths(days: number, months: number): number {
  const index = monthIndexOf(days) + months;
  const year = Math.floor(index / 12);
  const month = index - year * 12 + 1;
  return daysFromCivil(year, month, Math.min(dayOfMonth(days), daysInMonth(year, month)));
}
