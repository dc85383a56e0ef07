/** Reads the everyday patterns from a view. What it declines, whether a pattern or a text, the pattern's parser decides. */
import { COLON, isDigit, MINUS, PLUS } from "../formats/json-bytes.js";
import { twoDigits } from "../formats/plain-values.js";
import { digitsBetween, safeMicros } from "../strings/views/reading.js";
import { occursAt } from "../strings/views/search.js";
import { StringView } from "../strings/views/string-view.js";
import { daysFromCivil, isValidDate } from "./calendar.js";
import { clockSeconds, SECONDS_PER_DAY } from "./micros.js";
import { lowestValueOf, namesOf } from "./pattern-names.js";
import { type PatternItem, readPattern } from "./pattern.js";
import { MAX_OFFSET_SECONDS, type Zone } from "./zones.js";

/** The fields that it reads. A pattern may have each only once, and an offset only at its end. */
const KNOWN_FIELDS = /^(yy|yyyy|M{1,4}|[dHhms]{1,2}|a|S{1,9}|X{1,3}|Z{1,3})$/;
/** The places in `values`. Fixed text has the last. */
const SLOTS = "yMdHhamsS";
const [YEAR, MONTH, DAY, HOUR, CLOCK_HOUR, HALF_DAY, MINUTE, SECOND, FRACTION, NO_FIELD] = Array.from(
  { length: SLOTS.length + 1 },
  (_, slot) => slot,
);
const DEFAULTS = [1970, 1, 1, 0, 12, 0, 0, 0, 0, 0];
const MICROS_PER_LAST_DIGIT = [1e6, 1e5, 1e4, 1e3, 100, 10, 1, 1, 1, 1];
const MICRO_DIGITS = 6;
const CAPITAL_Z = 0x5a;

/** A number of `least` to `most` digits, or else one of the `words`. */
interface Step {
  readonly slot: number;
  readonly least: number;
  readonly most: number;
  readonly words: readonly StringView[];
  /** What 0, or the first word, stands for. */
  readonly base: number;
}

interface SeparatedStep extends Step {
  /** The byte that follows it, or -1. */
  readonly separator: number;
}

interface OffsetShape {
  readonly length: number;
  readonly allowsZ: boolean;
}

function stepOf(item: PatternItem): Step | undefined {
  if (item.kind === "optional") return undefined;
  if (item.kind === "text") {
    const words = [StringView.of(item.text)];
    return /[\d\p{Surrogate}]/u.test(item.text)
      ? undefined
      : { slot: NO_FIELD, least: 0, most: 0, words, base: 0 };
  }
  const { letter, count } = item;
  const slot = SLOTS.indexOf(letter);
  if (slot < 0) return undefined;
  const words = namesOf(letter, count)?.map((name) => StringView.of(name));
  if (words !== undefined) return { slot, least: 0, most: 0, words, base: lowestValueOf(letter) };
  if (slot === FRACTION) return { slot, least: 1, most: count, words: [], base: 0 };
  return {
    slot,
    least: count,
    most: Math.max(count, 2),
    words: [],
    base: slot === YEAR && count === 2 ? 2000 : 0,
  };
}

/** Java has rules of its own for numbers that touch, unless they are pairs of digits, which may follow a year. */
function areApart(step: Step, next: Step): boolean {
  return step.most === 0 || next.most === 0 || (step.least === step.most && next.least === 2);
}

/** `allowsOffset` is false for a TIMESTAMP_NTZ. The pattern must be valid. */
export function scannerFor(pattern: string, zone: Zone, allowsOffset: boolean): PatternScanner | undefined {
  const items = [...readPattern(pattern, "parse").items];
  const fields = items.flatMap((item) => (item.kind === "field" ? [item.letter.repeat(item.count)] : []));
  const letters = new Set(fields.map((field) => field[0]));
  if (letters.size < fields.length || !fields.every((field) => KNOWN_FIELDS.test(field))) return undefined;
  if (letters.has("H") && (letters.has("h") || letters.has("a"))) return undefined;

  const last = items.at(-1);
  let offset: OffsetShape | undefined;
  if (allowsOffset && last?.kind === "field" && "XZ".includes(last.letter)) {
    const shape = last.letter === "X" ? ["+01", "+0100", "+01:00"][last.count - 1] : "+0100";
    offset = { length: shape.length, allowsZ: last.letter === "X" };
    items.pop();
  }
  const steps = items.map(stepOf);
  if (!steps.every((step) => step !== undefined)) return undefined;
  const isPlain = steps.slice(1).every((next, index) => areApart(steps[index], next));
  return isPlain ? new PatternScanner(withSeparators(steps), offset, zone) : undefined;
}

/** Fixed text of one byte needs no step of its own. */
function withSeparators(steps: readonly Step[]): SeparatedStep[] {
  const isSeparator = (index: number): boolean =>
    index > 0 &&
    steps.at(index)?.slot === NO_FIELD &&
    steps[index].words[0].length === 1 &&
    steps[index - 1].slot !== NO_FIELD;
  return steps.flatMap(({ slot, least, most, words, base }, index) => {
    const separator = isSeparator(index + 1) ? steps[index + 1].words[0].bytes[0] : -1;
    return isSeparator(index) ? [] : [{ slot, least, most, words, base, separator }];
  });
}

export class PatternScanner {
  /** Each text sets the same ones, so the others keep their defaults. */
  private readonly values = Int32Array.from(DEFAULTS);

  constructor(
    private readonly steps: readonly SeparatedStep[],
    private readonly offset: OffsetShape | undefined,
    private readonly zone: Zone,
  ) {}

  /** Microseconds, or NaN. */
  read(text: StringView): number {
    const { steps, values, offset } = this;
    const { bytes, end } = text;
    let position = text.start;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      if (step.least === 2) {
        const value = position + 2 <= end ? twoDigits(bytes, position) : -1;
        values[step.slot] = step.base + value;
        position = value < 0 ? -1 : position + 2;
      } else {
        position =
          step.most === 0 ? this.readWord(text, position, step) : this.readNumber(text, position, step);
      }
      if (position < 0) return NaN;
      if (step.separator >= 0 && (position === end || bytes[position++] !== step.separator)) return NaN;
    }
    const local = this.localSeconds();
    if (Number.isNaN(local)) return NaN;
    if (offset !== undefined) return safeMicros(local - readOffset(text, position, offset), values[FRACTION]);
    return position === text.end ? safeMicros(this.zone.toEpoch(local), values[FRACTION]) : NaN;
  }

  /** Returns the position after it, or -1. */
  private readWord(text: StringView, position: number, { slot, words, base }: Step): number {
    for (let index = 0; index < words.length; index++) {
      const word = words[index];
      const end = position + word.end;
      if (end > text.end || text.bytes[position] !== word.bytes[0]) continue;
      if (word.end > 1 && !occursAt(text, word, position)) continue;
      this.values[slot] = base + index;
      return end;
    }
    return -1;
  }

  private readNumber({ bytes, end }: StringView, start: number, { slot, least, most }: Step): number {
    let stop = start + least;
    if (stop > end) return -1;
    while (stop < start + most && stop < end && isDigit(bytes[stop])) stop++;
    const value = digitsBetween(
      bytes,
      start,
      slot === FRACTION ? Math.min(stop, start + MICRO_DIGITS) : stop,
    );
    this.values[slot] = slot === FRACTION ? value * MICROS_PER_LAST_DIGIT[stop - start] : value;
    return value < 0 ? -1 : stop;
  }

  private localSeconds(): number {
    const { values } = this;
    const isTime = values[HOUR] <= 23 && values[MINUTE] <= 59 && values[SECOND] <= 59;
    const isClockHour = values[CLOCK_HOUR] >= 1 && values[CLOCK_HOUR] <= 12;
    if (!isTime || !isClockHour || !isValidDate(values[YEAR], values[MONTH], values[DAY])) return NaN;
    const hour = values[HOUR] + (values[CLOCK_HOUR] % 12) + 12 * values[HALF_DAY];
    const days = daysFromCivil(values[YEAR], values[MONTH], values[DAY]);
    return days * SECONDS_PER_DAY + clockSeconds(hour, values[MINUTE], values[SECOND]);
  }
}

/** The seconds of an offset that ends the text, or NaN. */
function readOffset({ bytes, end }: StringView, start: number, { length, allowsZ }: OffsetShape): number {
  if (allowsZ && end - start === 1 && bytes[start] === CAPITAL_Z) return 0;
  const sign = bytes[start] === PLUS ? 1 : bytes[start] === MINUS ? -1 : NaN;
  if (end - start !== length || (length === "+01:00".length && bytes[start + 3] !== COLON)) return NaN;
  const hours = twoDigits(bytes, start + 1);
  const minutes = length === "+01".length ? 0 : twoDigits(bytes, end - 2);
  const seconds = clockSeconds(hours, minutes, 0);
  return (hours | minutes) >= 0 && minutes <= 59 && seconds <= MAX_OFFSET_SECONDS ? sign * seconds : NaN;
}
