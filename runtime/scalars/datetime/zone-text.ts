/** The pattern letters for time zones and offsets: V, z, O, X, x and Z. */
import { unsupported } from "../../errors.js";
import { padded } from "./iso-format.js";
import { SECONDS_PER_DAY } from "./micros.js";
import type { PatternField } from "./pattern.js";
import { findZone, offsetText, type Zone } from "./zones.js";

export const ZONE_LETTERS = "VzOXxZ";

/** `Z` is shorthand for the other offset letters. */
function spelledOut({ letter, count }: PatternField): [letter: string, count: number] {
  if (letter !== "Z") return [letter, count];
  return count <= 3 ? ["x", 2] : [count === 4 ? "O" : "X", count];
}

export function zoneWriter(field: PatternField, zone: Zone): (epochSeconds: number) => string {
  const [letter, count] = spelledOut(field);
  if (letter === "V") return () => zone.id;
  if (letter === "z") return nameWriter(zone, count === 4 ? "long" : "short");
  const texts = new Map<number, string>();
  return (epochSeconds) => {
    const offset = zone.offsetAt(epochSeconds);
    const text =
      texts.get(offset) ?? (letter === "O" ? gmtOffset(offset, count) : isoOffset(offset, letter, count));
    texts.set(offset, text);
    return text;
  };
}

function gmtOffset(offset: number, count: number): string {
  if (offset === 0) return "GMT";
  const text = offsetText(offset);
  return `GMT${count === 4 ? text : text.replace(/^(.)0/, "$1").replace(/:00$/, "")}`;
}

function isoOffset(offset: number, letter: string, count: number): string {
  const shown = count >= 4 ? offset : offset - (offset % 60);
  if (shown === 0 && letter === "X") return "Z";
  const text = offsetText(shown);
  if (count === 3 || count === 5) return text;
  return (count === 1 ? text.replace(/:00$/, "") : text).replaceAll(":", "");
}

/** `Intl` knows an abbreviation only in the locales where people use it. */
const NAMING_LOCALES = ["en-US", "en-GB", "en-CA", "en-AU", "en-IN", "en-SG", "en-HK", "en-ZA", "ja-JP"];
const NORTHERN_WINTER = Date.UTC(2025, 0, 15) / 1000;
const NORTHERN_SUMMER = Date.UTC(2025, 6, 15) / 1000;
const SEASON_SECONDS = 91 * SECONDS_PER_DAY;
const LEAST_DAYLIGHT_SAVING = 1800;

function nameAt(zone: Zone, epochSeconds: number, timeZoneName: "short" | "long"): string {
  for (const locale of NAMING_LOCALES) {
    const parts = new Intl.DateTimeFormat(locale, { timeZone: zone.id, timeZoneName }).formatToParts(
      epochSeconds * 1000,
    );
    const name = parts.find(({ type }) => type === "timeZoneName")?.value ?? "";
    if (/^[A-Za-z][A-Za-z .&-]*$/.test(name)) return name;
  }
  throw unsupported(`The ${timeZoneName} name of the time zone ${zone.id}`);
}

/** As in Java, any time takes one of the zone's two present names. */
function nameWriter(zone: Zone, style: "short" | "long"): (epochSeconds: number) => string {
  if (zone.id.endsWith("UTC")) return () => (style === "long" ? "Coordinated Universal Time" : "UTC");
  if (zone.id.endsWith("GMT")) return () => (style === "long" ? "Greenwich Mean Time" : "GMT");
  if (zone.fixedOffset !== undefined) return () => zone.id;
  const [standard, daylight] = [NORTHERN_WINTER, NORTHERN_SUMMER]
    .sort((left, right) => zone.offsetAt(left) - zone.offsetAt(right))
    .map((epochSeconds) => nameAt(zone, epochSeconds, style));
  return (epochSeconds) => {
    const least = zone.offsetAt(epochSeconds) - LEAST_DAYLIGHT_SAVING;
    const isAheadOf = (seasons: number): boolean =>
      zone.offsetAt(epochSeconds + seasons * SEASON_SECONDS) <= least;
    return [-1, -2, -3].some(isAheadOf) && [1, 2, 3].some(isAheadOf) ? daylight : standard;
  };
}

interface ZoneMatch {
  readonly zone: Zone;
  readonly length: number;
}

const OFFSET_SHAPES = [
  "(\\d\\d)(\\d\\d)?",
  "(\\d\\d)(\\d\\d)",
  "(\\d\\d):(\\d\\d)",
  "(\\d\\d)(\\d\\d)(\\d\\d)?",
  "(\\d\\d):(\\d\\d)(?::(\\d\\d))?",
];
const FULL_OFFSET = `([+-])${OFFSET_SHAPES[4]}`;

/** The reader takes the text from the field's position on. */
export function zoneReader(field: PatternField): (text: string) => ZoneMatch | undefined {
  const [letter, count] = spelledOut(field);
  if (letter === "O") {
    return offsetReader(
      count === 4 ? `GMT(?:${FULL_OFFSET})?` : "GMT(?:([+-])(\\d\\d?)(?::(\\d\\d)(?::(\\d\\d))?)?)?",
    );
  }
  if (letter === "X" || letter === "x") {
    return offsetReader(`${letter === "X" ? "Z|" : ""}([+-])${OFFSET_SHAPES[count - 1]}`);
  }
  const readOffset = offsetReader(`(?:UTC|GMT|UT)?${FULL_OFFSET}`);
  const names = letter === "z" ? zoneNames(count === 4) : [];
  return (text) => readOffset(text) ?? readName(text, names) ?? readId(text);
}

function offsetReader(shape: string): (text: string) => ZoneMatch | undefined {
  const expression = new RegExp(`^(?:${shape})`, "i");
  return (text) => {
    const match = expression.exec(text);
    if (match === null) return undefined;
    const [whole, sign = "+", hours = "0", minutes = "0", seconds = "0"] = match;
    const zone = findZone(sign + [hours, minutes, seconds].map((part) => padded(Number(part), 2)).join(":"));
    return zone && { zone, length: whole.length };
  };
}

/** A name stands for a region, whichever season it names. */
const NAMED_REGIONS: readonly (readonly [region: string, short: string, long: string])[] = [
  ["UTC", "UTC", "Coordinated Universal Time"],
  ["GMT", "GMT", "Greenwich Mean Time"],
  ["America/Los_Angeles", "PST|PDT", "Pacific (Standard|Daylight) Time"],
  ["America/Denver", "MST|MDT", "Mountain (Standard|Daylight) Time"],
  ["America/Chicago", "CST|CDT", "Central (Standard|Daylight) Time"],
  ["America/New_York", "EST|EDT", "Eastern (Standard|Daylight) Time"],
  ["America/Anchorage", "AKST|AKDT", "Alaska (Standard|Daylight) Time"],
  ["Pacific/Honolulu", "HST", "Hawaii-Aleutian Standard Time"],
  ["Europe/Paris", "CET|CEST", "Central European (Standard|Summer) Time"],
  ["Europe/Bucharest", "EET|EEST", "Eastern European (Standard|Summer) Time"],
  ["Asia/Tokyo", "JST", "Japan Standard Time"],
  ["Asia/Seoul", "KST", "Korean Standard Time"],
  ["Australia/Sydney", "AEST|AEDT", "Australian Eastern (Standard|Daylight) Time"],
];

type ZoneName = readonly [name: RegExp, region: string];

function zoneNames(isLong: boolean): ZoneName[] {
  return NAMED_REGIONS.map(([region, short, long]) => [
    new RegExp(`^(${isLong ? long : short})`, "i"),
    region,
  ]);
}

function readName(text: string, names: readonly ZoneName[]): ZoneMatch | undefined {
  for (const [name, region] of names) {
    const match = name.exec(text);
    const zone = match === null ? undefined : findZone(region);
    if (match !== null && zone !== undefined) return { zone, length: match[0].length };
  }
  return undefined;
}

/** The longest id that the text starts with. Java's three-letter ids are not read here. */
function readId(text: string): ZoneMatch | undefined {
  for (let length = /^[A-Z][\w/+-]{0,39}/.exec(text)?.[0].length ?? 0; length > 0; length--) {
    const id = text.slice(0, length);
    const zone = findZone(id);
    if (zone?.id === id) return { zone, length };
  }
  return undefined;
}
