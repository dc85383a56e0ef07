/** What a pattern has read from a text, and the date and time that those fields add up to. */
import { dayOfMonth, daysFromCivil, isLeapYear, isValidDate, monthOf } from "./calendar.js";
import { clockSeconds } from "./micros.js";
import type { Zone } from "./zones.js";

/** The slots, by their pattern letters. `S` holds nanoseconds. */
const SLOT_LETTERS = "GyMdDaHkKhmsS";
const [
  ERA,
  YEAR,
  MONTH,
  DAY,
  DAY_OF_YEAR,
  HALF_DAY,
  HOUR,
  CLOCK_HOUR,
  HALF_DAY_HOUR,
  HALF_DAY_CLOCK_HOUR,
  MINUTE,
  SECOND,
  NANO,
] = Array.from(SLOT_LETTERS, (_, slot) => slot);

const MAX_YEAR = 999_999_999;

/** -1 for a letter that has no slot. */
export function slotOf(letter: string): number {
  return SLOT_LETTERS.indexOf(letter === "L" ? "M" : letter);
}

export class ParsedFields {
  /** A bit for each slot that has been read. */
  present = 0;
  zone: Zone | undefined;
  private readonly values = new Int32Array(SLOT_LETTERS.length);

  clear(): void {
    this.present = 0;
    this.zone = undefined;
  }

  /** False if the value is too large for any field, or differs from one read before. */
  set(slot: number, value: number): boolean {
    if (this.has(slot)) return this.values[slot] === value;
    this.present |= 1 << slot;
    this.values[slot] = value;
    return Math.abs(value) <= MAX_YEAR;
  }

  private has(slot: number): boolean {
    return (this.present & (1 << slot)) !== 0;
  }

  private get(slot: number, fallback: number): number {
    return this.has(slot) ? this.values[slot] : fallback;
  }

  private isWithin(slot: number, least: number, most: number): boolean {
    const value = this.get(slot, least);
    return value >= least && value <= most;
  }

  /** Days since 1970, or `null` if the fields make no date. Those left out are those of 1970-01-01. */
  days(): number | null {
    if (this.has(ERA) && !this.isWithin(YEAR, 1, MAX_YEAR)) return null;
    const written = this.get(YEAR, 1970);
    const year = this.has(YEAR) && this.get(ERA, 1) === 0 ? 1 - written : written;
    if (!this.has(DAY_OF_YEAR)) {
      const month = this.get(MONTH, 1);
      const day = this.get(DAY, 1);
      return isValidDate(year, month, day) ? daysFromCivil(year, month, day) : null;
    }
    if (!this.isWithin(DAY_OF_YEAR, 1, isLeapYear(year) ? 366 : 365)) return null;
    const days = daysFromCivil(year, 1, this.values[DAY_OF_YEAR]);
    return this.set(MONTH, monthOf(days)) && this.set(DAY, dayOfMonth(days)) ? days : null;
  }

  /** The second of the day, or `null` if the fields make no time. */
  time(): number | null {
    const isValid = this.settleHour() && this.isWithin(MINUTE, 0, 59) && this.isWithin(SECOND, 0, 59);
    return isValid ? clockSeconds(this.values[HOUR], this.get(MINUTE, 0), this.get(SECOND, 0)) : null;
  }

  get fraction(): number {
    return (this.get(NANO, 0) / 1000) | 0;
  }

  /** Works out the hour of the day from the five letters that bear on it; false if they disagree. */
  private settleHour(): boolean {
    if (!this.unwind(CLOCK_HOUR, HOUR, 24) || !this.unwind(HALF_DAY_CLOCK_HOUR, HALF_DAY_HOUR, 12)) {
      return false;
    }
    if (!this.isWithin(HOUR, 0, 23) || !this.isWithin(HALF_DAY_HOUR, 0, 11)) return false;
    const hour = this.get(HOUR, 12 * this.get(HALF_DAY, 0) + this.get(HALF_DAY_HOUR, 0));
    return (
      this.set(HOUR, hour) && this.set(HALF_DAY, hour < 12 ? 0 : 1) && this.set(HALF_DAY_HOUR, hour % 12)
    );
  }

  /** A clock hour runs from 1 to `cycle`, and stands for an hour that runs from 0. */
  private unwind(clockSlot: number, slot: number, cycle: number): boolean {
    if (!this.has(clockSlot)) return true;
    return this.isWithin(clockSlot, 1, cycle) && this.set(slot, this.values[clockSlot] % cycle);
  }
}
