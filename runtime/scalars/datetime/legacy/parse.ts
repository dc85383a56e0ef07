/** Reads timestamps by a pattern of Spark 2. Where fields compete, the later one settles the matter. */
import { daysFromCivil } from "../calendar.js";
import {
  checkedMicros,
  clockSeconds,
  daysOfSeconds,
  joinMicros,
  secondOfDay,
  SECONDS_PER_DAY,
} from "../micros.js";
import type { Zone } from "../zones.js";
import { hybridDate, hybridDays, legacyFields, sundayOnOrBefore } from "./calendar.js";
import { type LegacyDialect, readLegacyPattern } from "./pattern.js";
import { legacyScanner, type ScannedFields } from "./scan.js";

const MAX_YEAR = 290_000;
const DATE_LETTERS = "GyYMwWDdF";

function lastOf(fields: ScannedFields, letters: string): string | undefined {
  return [...fields.keys()].findLast((letter) => letters.includes(letter));
}

function daysOf(fields: ScannedFields): number {
  const sinceSunday = (fields.get("u") ?? 7) % 7;
  const inWeek = (start: number, week = 1): number => sundayOnOrBefore(start) + 7 * (week - 1) + sinceSunday;
  if (lastOf(fields, "yY") === "Y") {
    return inWeek(hybridDays({ year: fields.get("Y") as number, month: 1, day: 1 }), fields.get("w"));
  }
  const written = fields.get("y") ?? 1970;
  const year = fields.get("G") === 0 ? 1 - written : written;
  const dayOfMonth = (day: number): number => hybridDays({ year, month: fields.get("M") ?? 1, day });
  const newYear = hybridDays({ year, month: 1, day: 1 });
  // A week counts in full only together with a day of the week.
  switch (lastOf(fields, fields.has("u") ? "dDwWF" : "dD") ?? lastOf(fields, "wWFu")) {
    case "D":
      return newYear + (fields.get("D") as number) - 1;
    case "w":
      return inWeek(newYear, fields.get("w"));
    case "W":
      return inWeek(dayOfMonth(1), fields.get("W"));
    case "F":
    case "u": {
      const first = inWeek(dayOfMonth(1));
      return (first < dayOfMonth(1) ? first + 7 : first) + 7 * ((fields.get("F") ?? 1) - 1);
    }
    default:
      return dayOfMonth(fields.get("d") ?? 1);
  }
}

function hourOf(fields: ScannedFields): number {
  const letter = lastOf(fields, fields.has("a") ? "HkKh" : "Hk") ?? lastOf(fields, "Kh") ?? "K";
  const hour = fields.get(letter) ?? 0;
  if (letter === "H" || letter === "k") return letter === "k" && hour === 24 ? 0 : hour;
  return (letter === "h" && hour === 12 ? 0 : hour) + 12 * (fields.get("a") ?? 0);
}

/** Whether each field that was read is that of the result. A week's year overrules the rest of the date. */
function isConsistent(fields: ScannedFields, local: number): boolean {
  const actual = legacyFields(daysOfSeconds(local), secondOfDay(local));
  const unchecked = `SZ${lastOf(fields, "yY") === "Y" ? DATE_LETTERS.replace("w", "") : ""}`;
  const millis = fields.get("S") ?? 0;
  return (
    millis >= 0 &&
    millis < 1000 &&
    [...fields].every(([letter, value]) => unchecked.includes(letter) || actual[letter] === value)
  );
}

/** The parser gives `null` for text that does not fit. `thisYear` settles the century of a short year. */
export function legacyParser(
  pattern: string,
  zone: Zone,
  dialect: LegacyDialect,
  thisYear: number,
): (text: string) => bigint | null {
  const items = readLegacyPattern(pattern);
  const scan = legacyScanner(items, thisYear);
  const fractionField = items.find((item) => typeof item !== "string" && item.letter === "S");
  const fractionDigits = dialect === "lenient" && typeof fractionField === "object" ? fractionField.count : 3;
  return (text) => {
    const fields = scan(text);
    if (fields === undefined) return null;
    const time = clockSeconds(hourOf(fields), fields.get("m") ?? 0, fields.get("s") ?? 0);
    const hybrid = daysOf(fields) * SECONDS_PER_DAY + time;
    if (!(Math.abs(hybrid) < MAX_YEAR * 365 * SECONDS_PER_DAY)) return null;
    if (dialect === "strict" && !isConsistent(fields, hybrid)) return null;

    const { year, month, day } = hybridDate(daysOfSeconds(hybrid));
    const local = (daysFromCivil(year, month, 1) + day - 1) * SECONDS_PER_DAY + secondOfDay(hybrid);
    const offset = fields.get("Z");
    // Of a time that the clocks showed twice, the later is meant.
    const seconds =
      offset === undefined ? zone.toEpoch(local, zone.offsetAt(local + SECONDS_PER_DAY)) : local - offset;
    if (dialect === "strict" && offset === undefined && zone.toLocal(seconds) !== local) return null;
    const fraction = Math.trunc(((fields.get("S") ?? 0) * 1e6) / 10 ** fractionDigits);
    return Number.isSafeInteger(fraction) ? checkedMicros(joinMicros(seconds, 0) + BigInt(fraction)) : null;
  };
}
