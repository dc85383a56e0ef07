/** Writes timestamps by a pattern of Spark 2. */
import { padded } from "../iso-format.js";
import { daysOfSeconds, secondOfDay } from "../micros.js";
import { ZONE_LETTERS, zoneWriter } from "../zone-text.js";
import type { Zone } from "../zones.js";
import { gregorianDate, hybridDays, legacyFields } from "./calendar.js";
import {
  fieldOfLetter,
  type LegacyDialect,
  type LegacyItem,
  legacyNames,
  readLegacyPattern,
} from "./pattern.js";

type Writer = (fields: Readonly<Record<string, number>>, epochSeconds: number, fraction: number) => string;

function writerOf(item: LegacyItem, zone: Zone, dialect: LegacyDialect): Writer {
  if (typeof item === "string") return () => item;
  const { letter, count } = item;
  if (ZONE_LETTERS.includes(letter)) {
    const write = zoneWriter({ ...item, count: letter === "Z" ? 1 : Math.min(count, 4) }, zone);
    return (_fields, epochSeconds) => write(epochSeconds);
  }
  if (letter === "S") {
    const digits = dialect === "strict" ? 3 : count;
    return (_fields, _seconds, fraction) => padded(Math.floor((fraction * 10 ** digits) / 1e6), count);
  }
  const field = fieldOfLetter(letter);
  const words = legacyNames(letter, count);
  if (words !== undefined) return (fields) => words.names[fields[field] - words.first];
  const isShortYear = count === 2 && (letter === "y" || letter === "Y");
  return (fields) => padded(isShortYear ? fields[field] % 100 : fields[field], count);
}

export function legacyFormatter(
  pattern: string,
  zone: Zone,
  dialect: LegacyDialect,
): (epochSeconds: number, fraction: number) => string {
  const writers = readLegacyPattern(pattern).map((item) => writerOf(item, zone, dialect));
  return (epochSeconds, fraction) => {
    const local = zone.toLocal(epochSeconds);
    // Spark carries a date between the calendars by its year, month and day.
    const fields = legacyFields(hybridDays(gregorianDate(daysOfSeconds(local))), secondOfDay(local));
    return writers.map((write) => write(fields, epochSeconds, fraction)).join("");
  };
}
