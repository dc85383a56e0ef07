/** Reads the fields of a text by a pattern of Spark 2. Digits may be fewer than letters, and text may be left over. */
import type { PatternField } from "../pattern.js";
import { ZONE_LETTERS, zoneReader } from "../zone-text.js";
import { fieldOfLetter, type LegacyItem, legacyNames } from "./pattern.js";

/** The values by letter, the last read coming last. "Z" is the seconds ahead of UTC. */
export type ScannedFields = Map<string, number>;

type Reader = (text: string) => { value: number; length: number } | undefined;

/** A year of two digits lies between this many years ago and a century later. */
const YEARS_BACK = 80;
const MID_YEAR_SECONDS = [Date.UTC(2020, 0, 15) / 1000, Date.UTC(2020, 6, 15) / 1000];
const DAYLIGHT_NAME = /DT$|^[CE]EST$|Daylight|Summer/i;
const OFFSET = /^(?:GMT([+-])(\d\d?):(\d\d)|([+-])(\d\d)(\d\d))/i;

function isNumber(item: LegacyItem | undefined): boolean {
  return (
    typeof item === "object" && !ZONE_LETTERS.includes(item.letter) && !legacyNames(item.letter, item.count)
  );
}

function numberReader({ letter, count }: PatternField, isFixedWidth: boolean, thisYear: number): Reader {
  const mayBeShortYear = count <= 2 && (letter === "y" || letter === "Y");
  const earliest = thisYear - YEARS_BACK;
  return (text) => {
    const digits = /^-?\d+/.exec(isFixedWidth ? text.slice(0, count) : text)?.[0];
    if (digits === undefined) return undefined;
    const isShortYear = mayBeShortYear && /^\d\d$/.test(digits);
    const value = isShortYear ? earliest + ((Number(digits) - (earliest % 100) + 100) % 100) : Number(digits);
    return { value, length: digits.length };
  };
}

function nameReader(letter: string): Reader {
  const words = [4, 3].flatMap((count) => {
    const { names = [], first = 0 } = legacyNames(letter, count) ?? {};
    return names.map((name, index) => ({
      name: name.toLowerCase(),
      value: first + index,
      length: name.length,
    }));
  });
  return (text) => words.find(({ name, length }) => text.slice(0, length).toLowerCase() === name);
}

function offsetReader(field: PatternField): Reader {
  const readers = (
    field.letter === "X" ? [field] : [4, 1].map((count) => ({ ...field, letter: "z", count }))
  ).map(zoneReader);
  return (text) => {
    const written = field.letter === "X" ? null : OFFSET.exec(text);
    if (written !== null) {
      const [sign, hours, minutes] = written.slice(text[0] === "+" || text[0] === "-" ? 4 : 1);
      return {
        value: Number(`${sign}60`) * (60 * Number(hours) + Number(minutes)),
        length: written[0].length,
      };
    }
    const match = readers.map((read) => read(text)).find((each) => each !== undefined);
    if (match === undefined) return undefined;
    // A name stands for the offset of its season, whatever the date.
    const offsets = MID_YEAR_SECONDS.map((seconds) => match.zone.offsetAt(seconds));
    const isDaylight = DAYLIGHT_NAME.test(text.slice(0, match.length));
    return { value: isDaylight ? Math.max(...offsets) : Math.min(...offsets), length: match.length };
  };
}

export function legacyScanner(
  items: readonly LegacyItem[],
  thisYear: number,
): (text: string) => ScannedFields | undefined {
  const steps = items.map((item, index) => {
    if (typeof item === "string") return item;
    if (ZONE_LETTERS.includes(item.letter)) return { field: "Z", read: offsetReader(item) };
    const read = isNumber(item)
      ? numberReader(item, isNumber(items[index + 1]), thisYear)
      : nameReader(item.letter);
    return { field: fieldOfLetter(item.letter), read };
  });
  return (text) => {
    const fields: ScannedFields = new Map();
    let rest = text;
    for (const step of steps) {
      if (typeof step === "string") {
        if (!rest.startsWith(step)) return undefined;
        rest = rest.slice(step.length);
        continue;
      }
      rest = rest.replace(/^[ \t]+/, "");
      const found = step.read(rest);
      if (found === undefined) return undefined;
      fields.delete(step.field);
      fields.set(step.field, found.value);
      rest = rest.slice(found.length);
    }
    return fields;
  };
}
