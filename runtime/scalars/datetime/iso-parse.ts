/** Dates and timestamps from the text that a cast accepts. Each parser gives `null` for any other text. */
import { trimControls } from "../numbers/parse.js";
import { daysFromCivil, isValidDate } from "./calendar.js";
import { clockSeconds, fitsInt, fitsLong, joinMicros, SECONDS_PER_DAY } from "./micros.js";
import { dateOfTimestamp } from "./timestamps.js";
import { findZone, UTC, type Zone } from "./zones.js";

/** Strips spaces and all ASCII control characters. */
export function trimBlanks(text: string): string {
  return trimControls(text, true);
}

/** Reads left to right. After a fault it reads on, and `isComplete` tells at the end. */
class Scanner {
  position = 0;
  private isValid = true;

  constructor(readonly text: string) {}

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  get isComplete(): boolean {
    return this.isValid && this.atEnd;
  }

  accept(character: string): boolean {
    if (this.atEnd || this.text.charCodeAt(this.position) !== character.charCodeAt(0)) return false;
    this.position++;
    return true;
  }

  number(leastDigits: number, mostDigits: number, largest = Infinity): number {
    const start = this.position;
    let value = 0;
    for (let digit = this.digit(); digit >= 0; digit = this.digit()) value = value * 10 + digit;
    const count = this.position - start;
    if (count < leastDigits || count > mostDigits || value > largest) this.isValid = false;
    return value;
  }

  /** Microseconds from any number of digits. */
  fraction(): number {
    let micros = 0;
    let weight = 100_000;
    for (let digit = this.digit(); digit >= 0; digit = this.digit()) {
      micros += digit * weight;
      weight = (weight / 10) | 0;
    }
    return micros;
  }

  /** `[+-]yyyy[-m[-d]]` as days, and the space or `T` after a full date. */
  date(mostYearDigits: number): number {
    const isNegative = !this.accept("+") && this.accept("-");
    const year = this.number(4, mostYearDigits) * (isNegative ? -1 : 1);
    const month = this.accept("-") ? this.number(1, 2) : 1;
    const hasDay = this.accept("-");
    const day = hasDay ? this.number(1, 2) : 1;
    const endsWell = this.atEnd || (hasDay && (this.accept(" ") || this.accept("T")));
    if (!endsWell || !isValidDate(year, month, day)) this.isValid = false;
    return daysFromCivil(year, month, day);
  }

  rest(): string {
    const rest = this.text.slice(this.position);
    this.position = this.text.length;
    return rest;
  }

  private digit(): number {
    if (this.atEnd) return -1;
    const digit = this.text.charCodeAt(this.position) - 48;
    if (digit < 0 || digit > 9) return -1;
    this.position++;
    return digit;
  }
}

/** Whatever follows a space or a `T` after the day is ignored. */
export function parseDate(text: string): number | null {
  const scanner = new Scanner(trimBlanks(text));
  const days = scanner.date(7);
  scanner.rest();
  return scanner.isComplete && fitsInt(days) ? days | 0 : null;
}

interface TimestampText {
  /** Absent where the text has only a time. */
  readonly days: number | undefined;
  readonly secondOfDay: number;
  readonly fraction: number;
  readonly zone: Zone | undefined;
}

export function scanTimestamp(text: string): TimestampText | null {
  const scanner = new Scanner(trimBlanks(text));
  const isTimeOnly = scanner.accept("T") || scanner.text[1] === ":" || scanner.text[2] === ":";
  const days = isTimeOnly ? undefined : scanner.date(6);
  const hasTime = isTimeOnly || !scanner.atEnd || scanner.text.endsWith("T");

  const hour = hasTime ? scanner.number(1, 2, 23) : 0;
  const minute = scanner.accept(":") ? scanner.number(1, 2, 59) : 0;
  const hasSecond = scanner.accept(":");
  const second = hasSecond ? scanner.number(1, 2, 59) : 0;
  const fraction = hasSecond && scanner.accept(".") ? scanner.fraction() : 0;
  const zone = hasSecond && !scanner.atEnd ? (findZone(trimBlanks(scanner.rest())) ?? null) : undefined;
  if (zone === null || !scanner.isComplete) return null;
  return { days, secondOfDay: clockSeconds(hour, minute, second), fraction, zone };
}

function instantOf(days: number, { secondOfDay, fraction }: TimestampText, zone: Zone): bigint | null {
  const micros = joinMicros(zone.toEpoch(days * SECONDS_PER_DAY + secondOfDay), fraction);
  return fitsLong(micros) ? micros : null;
}

/** A zone in the text overrides `zone`. A time alone is on the day of `now`. */
export function parseTimestamp(text: string, zone: Zone, now?: bigint): bigint | null {
  const parts = scanTimestamp(text);
  if (parts === null) return null;
  const actualZone = parts.zone ?? zone;
  const days = parts.days ?? dateOfTimestamp(now ?? BigInt(Date.now()) * 1000n, actualZone);
  return instantOf(days, parts, actualZone);
}

/** A zone in the text is ignored, or refused if `allowsZone` is false. */
export function parseTimestampNtz(text: string, allowsZone = true): bigint | null {
  const parts = scanTimestamp(text);
  if (parts?.days === undefined || (parts.zone !== undefined && !allowsZone)) return null;
  return instantOf(parts.days, parts, UTC);
}
