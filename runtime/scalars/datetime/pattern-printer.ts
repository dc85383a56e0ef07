/** Writes instants by a pattern into a view. The everyday fields are written as digits, and the others by their writers. */
import { appendDigits, appendUnsigned } from "../strings/views/number-text.js";
import { StringView } from "../strings/views/string-view.js";
import { monthAndDayOf, yearOf } from "./calendar.js";
import { daysOfSeconds, secondOfDay } from "./micros.js";
import { fieldWriter, piecesOf, type Writer } from "./pattern-format.js";
import { type PatternField, readPattern } from "./pattern.js";
import { ZONE_LETTERS } from "./zone-text.js";
import type { Zone } from "./zones.js";

/** The fields of one or two digits, by their places in `values`. */
const SMALL_FIELDS = "MdHms";
const MICRO_DIGITS = 6;

/** A field, and the fixed text after it. */
interface Step {
  readonly form: Form;
  /** A place in `values`, or a fraction's number of digits. */
  readonly argument: number;
  readonly write: Writer;
  readonly suffix: StringView;
}

const [TWO_DIGITS, NUMBER, YEAR, FRACTION, OTHER] = [0, 1, 2, 3, 4] as const;
type Form = 0 | 1 | 2 | 3 | 4;

function formOf({ letter, count }: PatternField, hasEra: boolean): Form {
  if (SMALL_FIELDS.includes(letter) && count <= 2) return count === 2 ? TWO_DIGITS : NUMBER;
  if (letter === "y" && count === 4 && !hasEra) return YEAR;
  return letter === "S" && count <= MICRO_DIGITS ? FRACTION : OTHER;
}

export class PatternPrinter {
  private readonly prefix = new StringView();
  private readonly steps: Step[] = [];
  private readonly values = new Int32Array(SMALL_FIELDS.length);
  /** The day whose month and day are in `values`. */
  private days = NaN;
  private year = 0;

  constructor(
    pattern: string,
    private readonly zone: Zone,
  ) {
    const { items, hasEra } = readPattern(pattern, "format");
    for (const piece of piecesOf(items)) {
      const text = this.steps.at(-1)?.suffix ?? this.prefix;
      if (typeof piece === "string") {
        text.appendString(piece);
        continue;
      }
      const write = fieldWriter(piece, hasEra, zone);
      if (ZONE_LETTERS.includes(piece.letter) && zone.fixedOffset !== undefined) {
        text.appendString(write(0, 0, 0, 0));
        continue;
      }
      const argument = piece.letter === "S" ? piece.count : SMALL_FIELDS.indexOf(piece.letter);
      this.steps.push({ form: formOf(piece, hasEra), argument, write, suffix: new StringView() });
    }
  }

  append(result: StringView, epochSeconds: number, fraction: number): StringView {
    const { steps, values } = this;
    const local = this.zone.toLocal(epochSeconds);
    const days = daysOfSeconds(local);
    const time = secondOfDay(local);
    this.setFields(days, time);
    appendFixed(result, this.prefix);
    for (let index = 0; index < steps.length; index++) {
      const { form, argument, write, suffix } = steps[index];
      if (form === TWO_DIGITS) appendDigits(result, values[argument], 2);
      else if (form === YEAR && this.year >= 0 && this.year <= 9999) appendDigits(result, this.year, 4);
      else if (form === NUMBER) appendUnsigned(result, values[argument], 1);
      else if (form === FRACTION) appendDigits(result, fraction, MICRO_DIGITS).end -= MICRO_DIGITS - argument;
      else result.appendString(write(days, time, fraction, epochSeconds));
      appendFixed(result, suffix);
    }
    return result;
  }

  private setFields(days: number, time: number): void {
    const { values } = this;
    if (days !== this.days) {
      this.days = days;
      this.year = yearOf(days);
      const monthAndDay = monthAndDayOf(days);
      values[0] = (monthAndDay / 100) | 0;
      values[1] = monthAndDay % 100;
    }
    values[2] = (time / 3600) | 0;
    values[3] = ((time / 60) | 0) % 60;
    values[4] = time % 60;
  }
}

/** It is mostly one separator, or nothing. */
function appendFixed(result: StringView, text: StringView): void {
  if (text.end === 1) result.appendByte(text.bytes[0]);
  else if (text.end > 1) result.append(text);
}
