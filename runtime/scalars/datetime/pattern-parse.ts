/** Reads dates and timestamps by a pattern, as strictly as Java does. A parser gives `null` for text that does not fit. */
import { unsupported } from "../../errors.js";
import { checkedDays, checkedMicros, joinMicros, SECONDS_PER_DAY } from "./micros.js";
import { ParsedFields, slotOf } from "./parsed-fields.js";
import { lowestValueOf, namesOf } from "./pattern-names.js";
import { type PatternField, type PatternItem, type PatternUse, readPattern } from "./pattern.js";
import { ZONE_LETTERS, zoneReader } from "./zone-text.js";
import { UTC, type Zone } from "./zones.js";

/** Returns the position after what it read, or `NO_MATCH`. */
type Reader = (text: string, position: number, fields: ParsedFields) => number;

const NO_MATCH = -1;
const ZERO = 48;
const ANY_WIDTH = 19;

interface NumberShape {
  readonly least: number;
  readonly most: number;
  /** "padded": a minus sign may come first, and a plus sign must where there are more than `least` digits. */
  readonly sign: "none" | "minus" | "padded";
}

function shapeOf(item: PatternItem | undefined): NumberShape | undefined {
  if (item?.kind !== "field" || slotOf(item.letter) < 0 || namesOf(item.letter, item.count) !== undefined) {
    return undefined;
  }
  const { letter, count } = item;
  if (letter === "S") return { least: 1, most: count, sign: "none" };
  if (letter === "y" && count !== 2) {
    return { least: count, most: ANY_WIDTH, sign: count < 4 ? "minus" : "padded" };
  }
  if (count === 1) return { least: 1, most: ANY_WIDTH, sign: "minus" };
  return { least: count, most: letter === "D" ? 3 : count, sign: "none" };
}

/** The digits that a number leaves to the fixed-width numbers right after it, as in `yyyyMMdd`. */
function reservedDigits(following: readonly PatternItem[]): number {
  let reserved = 0;
  for (const item of following) {
    const shape = shapeOf(item);
    if (shape === undefined) break;
    if (shape.least !== shape.most) return item.kind === "field" && item.letter === "S" ? reserved : 0;
    reserved += shape.most;
  }
  return reserved;
}

function countDigits(text: string, start: number, most: number): number {
  const limit = Math.min(text.length, start + most);
  let end = start;
  while (end < limit && (text.charCodeAt(end) - ZERO) >>> 0 <= 9) end++;
  return end - start;
}

const NANOS_PER_LAST_DIGIT = [1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1];

function numberReader(
  { letter, count }: PatternField,
  { least, most, sign }: NumberShape,
  reserved: number,
): Reader {
  const slot = slotOf(letter);
  const base = letter === "y" && count === 2 ? 2000 : 0;
  const isFraction = letter === "S";
  return (text, position, fields) => {
    const isNegative = sign !== "none" && text[position] === "-";
    const hasPlus = sign === "padded" && text[position] === "+";
    const start = isNegative || hasPlus ? position + 1 : position;
    const available = countDigits(text, start, most + reserved);
    if (available < least) return NO_MATCH;
    const width = Math.max(least, available - reserved);
    if (sign === "padded" && !isNegative && hasPlus !== width > least) return NO_MATCH;

    let value = 0;
    for (let index = start; index < start + width; index++) {
      value = value * 10 + text.charCodeAt(index) - ZERO;
    }
    if (isNegative && value === 0) return NO_MATCH;
    if (isFraction) value *= NANOS_PER_LAST_DIGIT[width];
    return fields.set(slot, base + (isNegative ? -value : value)) ? start + width : NO_MATCH;
  };
}

function textReader(expected: string): Reader {
  const lower = expected.toLowerCase();
  if (expected.length === 1 && lower === expected.toUpperCase()) {
    const code = expected.charCodeAt(0);
    return (text, position) => (text.charCodeAt(position) === code ? position + 1 : NO_MATCH);
  }
  return (text, position) => {
    const end = position + expected.length;
    return text.startsWith(expected, position) || text.slice(position, end).toLowerCase() === lower
      ? end
      : NO_MATCH;
  };
}

function nameReader(letter: string, names: readonly string[]): Reader {
  const slot = slotOf(letter);
  const lowest = lowestValueOf(letter);
  const lowerNames = names.map((name) => name.toLowerCase());
  const longest = Math.max(...names.map((name) => name.length));
  return (text, position, fields) => {
    const ahead = text.slice(position, position + longest).toLowerCase();
    const index = lowerNames.findIndex((name) => ahead.startsWith(name));
    return index >= 0 && fields.set(slot, lowest + index) ? position + names[index].length : NO_MATCH;
  };
}

function zoneFieldReader(field: PatternField): Reader {
  const read = zoneReader(field);
  const isOffset = field.letter !== "V" && field.letter !== "z";
  return (text, position, fields) => {
    const match = read(text.slice(position));
    if (match === undefined) return NO_MATCH;
    // A zone prevails over an offset.
    if (!isOffset || fields.zone === undefined) fields.zone = match.zone;
    return position + match.length;
  };
}

function optionalReader(read: Reader): Reader {
  return (text, position, fields) => {
    const { present, zone } = fields;
    const end = read(text, position, fields);
    if (end !== NO_MATCH) return end;
    fields.present = present;
    fields.zone = zone;
    return position;
  };
}

function itemReader(item: PatternItem, following: readonly PatternItem[]): Reader {
  if (item.kind === "text") return textReader(item.text);
  if (item.kind === "optional") return optionalReader(sequenceReader(item.items));
  if (ZONE_LETTERS.includes(item.letter)) return zoneFieldReader(item);
  const names = namesOf(item.letter, item.count);
  if (names !== undefined) return nameReader(item.letter, names);
  const shape = shapeOf(item);
  if (shape === undefined) throw unsupported(`Parsing with the datetime pattern letter '${item.letter}'`);
  const yieldsDigits = shape.least !== shape.most && item.letter !== "S";
  return numberReader(item, shape, yieldsDigits ? reservedDigits(following) : 0);
}

function sequenceReader(items: readonly PatternItem[]): Reader {
  const readers = items.map((item, index) => itemReader(item, items.slice(index + 1)));
  return (text, start, fields) => {
    let position = start;
    for (let index = 0; index < readers.length && position !== NO_MATCH; index++) {
      position = readers[index](text, position, fields);
    }
    return position;
  };
}

function patternParser<Result>(
  pattern: string,
  finish: (days: number, time: number, fields: ParsedFields) => Result,
  use: PatternUse = "parse",
): (text: string) => Result | null {
  const read = sequenceReader(readPattern(pattern, use).items);
  const fields = new ParsedFields();
  return (text) => {
    fields.clear();
    if (read(text, 0, fields) !== text.length) return null;
    const days = fields.days();
    const time = fields.time();
    return days === null || time === null ? null : finish(days, time, fields);
  };
}

function instantOf(days: number, time: number, fraction: number, zone: Zone): bigint {
  return checkedMicros(joinMicros(zone.toEpoch(days * SECONDS_PER_DAY + time), fraction));
}

/** Throws Spark's error for a pattern that is not valid. A zone in the text overrides `zone`. */
export function timestampPatternParser(pattern: string, zone: Zone): (text: string) => bigint | null {
  return patternParser(pattern, (days, time, fields) =>
    instantOf(days, time, fields.fraction, fields.zone ?? zone),
  );
}

/** A zone in the text is ignored. */
export function timestampNtzPatternParser(pattern: string): (text: string) => bigint | null {
  return patternParser(
    pattern,
    (days, time, fields) => instantOf(days, time, fields.fraction, UTC),
    "parseLocal",
  );
}

/** A time or a zone in the text is ignored. */
export function datePatternParser(pattern: string): (text: string) => number | null {
  return patternParser(pattern, checkedDays);
}
