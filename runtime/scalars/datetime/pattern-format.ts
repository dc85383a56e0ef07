/** Writes dates and timestamps by a pattern, which is compiled once into a list of writers. */
import { unsupported } from "../../errors.js";
import { dayOfMonth, dayOfYear, monthOf, quarterOf, weekdayOf, yearOf } from "./calendar.js";
import { formatYear, padded } from "./iso-format.js";
import { daysOfSeconds, fractionOf, secondOfDay, secondsOf } from "./micros.js";
import { lowestValueOf, namesOf } from "./pattern-names.js";
import { type PatternField, type PatternItem, readPattern } from "./pattern.js";
import { ZONE_LETTERS, zoneWriter } from "./zone-text.js";
import type { Zone } from "./zones.js";

/** `time` is the second of the day. */
export type Writer = (days: number, time: number, fraction: number, epochSeconds: number) => string;

type Piece = PatternField | string;

const MODIFIED_JULIAN_EPOCH = 40_587;

function hourOf(time: number): number {
  return (time / 3600) | 0;
}

const FIELD_VALUES: Readonly<Partial<Record<string, (days: number, time: number) => number>>> = {
  G: (days) => (yearOf(days) > 0 ? 1 : 0),
  Q: quarterOf,
  q: quarterOf,
  M: monthOf,
  L: monthOf,
  D: dayOfYear,
  d: dayOfMonth,
  E: weekdayOf,
  F: (days) => ((dayOfMonth(days) - 1) % 7) + 1,
  a: (_, time) => (hourOf(time) < 12 ? 0 : 1),
  H: (_, time) => hourOf(time),
  k: (_, time) => hourOf(time) || 24,
  K: (_, time) => hourOf(time) % 12,
  h: (_, time) => hourOf(time) % 12 || 12,
  m: (_, time) => ((time / 60) | 0) % 60,
  s: (_, time) => time % 60,
};

function signed(value: number, width: number): string {
  return (value < 0 ? "-" : "") + padded(Math.abs(value), width);
}

function yearWriter(count: number, hasEra: boolean): Writer {
  return (days) => {
    const proleptic = yearOf(days);
    const year = hasEra && proleptic <= 0 ? 1 - proleptic : proleptic;
    if (count === 2) return padded(Math.abs(year) % 100, 2);
    return count < 4 ? signed(year, count) : formatYear(year, count);
  };
}

export function fieldWriter(field: PatternField, hasEra: boolean, zone: Zone): Writer {
  const { letter, count } = field;
  if (letter === "y") return yearWriter(count, hasEra);
  if (letter === "g") return (days) => signed(days + MODIFIED_JULIAN_EPOCH, count);
  if (letter === "S") {
    const divisor = 10 ** (9 - count);
    return (_days, _time, fraction) => padded(((fraction * 1000) / divisor) | 0, count);
  }
  if (ZONE_LETTERS.includes(letter)) {
    const write = zoneWriter(field, zone);
    return (_days, _time, _fraction, epochSeconds) => write(epochSeconds);
  }
  const valueOf = FIELD_VALUES[letter];
  if (valueOf === undefined) throw unsupported(`The datetime pattern letter '${letter}'`);
  const names = namesOf(letter, count);
  if (names === undefined) return (days, time) => padded(valueOf(days, time), count);
  const lowest = lowestValueOf(letter);
  return (days, time) => names[valueOf(days, time) - lowest];
}

const DATE_LETTERS = "GyMLdDEFQq";
const MAX_REMEMBERED_DAYS = 4096;

/** The fields, and the whole stretches of text between them. */
export function piecesOf(items: readonly PatternItem[], pieces: Piece[] = []): Piece[] {
  for (const item of items) {
    if (item.kind === "optional") piecesOf(item.items, pieces);
    else if (item.kind === "field") pieces.push(item);
    else pieces.push(typeof pieces.at(-1) === "string" ? (pieces.pop() as string) + item.text : item.text);
  }
  return pieces;
}

function patternWriter(pattern: string, zone: Zone): Writer {
  const { items, hasEra } = readPattern(pattern, "format");
  const pieces = piecesOf(items);
  const parts = pieces.map((piece) => (typeof piece === "string" ? piece : fieldWriter(piece, hasEra, zone)));
  const write: Writer = (days, time, fraction, epochSeconds) => {
    let text = "";
    for (const part of parts) {
      text += typeof part === "string" ? part : part(days, time, fraction, epochSeconds);
    }
    return text;
  };
  const readsOnlyDays = pieces.every(
    (piece) => typeof piece === "string" || DATE_LETTERS.includes(piece.letter),
  );
  return readsOnlyDays ? rememberingDays(write) : write;
}

/** A column seldom spans many days, so most of its texts have been written before. */
function rememberingDays(write: Writer): Writer {
  const texts = new Map<number, string>();
  return (days) => {
    const known = texts.get(days);
    if (known !== undefined) return known;
    const text = write(days, 0, 0, 0);
    if (texts.size < MAX_REMEMBERED_DAYS) texts.set(days, text);
    return text;
  };
}

/** For callers that hold a timestamp as whole seconds and microseconds, and so need no bigint. */
export function instantPatternFormatter(
  pattern: string,
  zone: Zone,
): (epochSeconds: number, fraction: number) => string {
  const write = patternWriter(pattern, zone);
  return (epochSeconds, fraction) => {
    const local = zone.toLocal(epochSeconds);
    return write(daysOfSeconds(local), secondOfDay(local), fraction, epochSeconds);
  };
}

/** Throws Spark's error for a pattern that is not valid. For a TIMESTAMP_NTZ, the zone is UTC. */
export function timestampPatternFormatter(pattern: string, zone: Zone): (micros: bigint) => string {
  const format = instantPatternFormatter(pattern, zone);
  return (micros) => format(secondsOf(micros), fractionOf(micros));
}
