import { parseLong } from "../../../../runtime/scalars/numbers/parse.js";
import { INT_MAX, INT_MIN } from "../../../../runtime/values.js";
import {
  type DataType,
  DecimalType,
  DOUBLE,
  INT,
  LONG,
  MAX_DECIMAL_PRECISION,
} from "../../../types/data-type.js";
import {
  BOOLEAN_WORDS,
  type DecimalMark,
  NON_FINITE,
  readMoment,
  readNumber,
  survivesAsDouble,
} from "./spellings.js";

/** The digits that Spark allows for a BIGINT when it widens one to a DECIMAL. */
const LONG_DIGITS = 20;

/** A column's values read as numbers with one decimal mark. */
class NumberReading {
  private isRefuted = false;
  private digits = 0;
  private hasFraction = false;
  private fitsInt = true;
  private fitsLong = true;
  private fitsDouble = true;
  /** The lengths of the values, while all are digits in groups with spaces, as telephone numbers are too. */
  private spacedLengths: Set<number> | undefined = new Set();

  constructor(readonly mark: DecimalMark) {}

  add(text: string): void {
    if (this.isRefuted) return;
    const number = readNumber(text, this.mark);
    if (number === undefined || number.looksLikeCode) {
      this.hasFraction = true;
      this.isRefuted = !NON_FINITE.test(text);
      return;
    }
    if (number.isInteger && text.includes(" ")) this.spacedLengths?.add(text.length);
    else this.spacedLengths = undefined;
    this.digits = Math.max(this.digits, number.whole.length, 1);
    this.hasFraction ||= !number.isInteger;
    this.fitsDouble &&= survivesAsDouble(number);
    this.fitsInt &&= Number(number.text) >= INT_MIN && Number(number.text) <= INT_MAX;
    this.fitsLong &&= this.fitsInt || parseLong(number.text, false) !== null;
  }

  /** No value so far rules numbers out, though `type` may need more of them. */
  get isPossible(): boolean {
    return !this.isRefuted;
  }

  get type(): DataType | undefined {
    const looksLikeTelephone = this.spacedLengths?.size === 1 && this.digits > 6;
    if (this.isRefuted || this.digits === 0 || looksLikeTelephone) return undefined;
    if (this.hasFraction) return this.fitsDouble ? DOUBLE : undefined;
    if (this.fitsLong) return this.fitsInt ? INT : LONG;
    return this.digits > MAX_DECIMAL_PRECISION
      ? undefined
      : new DecimalType(Math.max(this.digits, LONG_DIGITS), 0);
  }
}

/** A column's values read as dates and times. */
class MomentReading {
  allowsDayFirst = true;
  allowsMonthFirst = true;
  hasTime = false;
  hasZone = false;
  /** A value that is one date with its day first, and another with its month first. */
  twofold: string | undefined;

  add(text: string): void {
    const moment = this.isPossible ? readMoment(text) : undefined;
    this.allowsDayFirst &&= moment?.dayFirst !== undefined;
    this.allowsMonthFirst &&= moment?.monthFirst !== undefined;
    if (moment === undefined) return;
    this.hasTime ||= moment.time !== "";
    this.hasZone ||= moment.hasZone;
    if (moment.needsOrder) this.twofold ??= text;
  }

  get isPossible(): boolean {
    return this.allowsDayFirst || this.allowsMonthFirst;
  }

  /** Undefined while the values allow both orders. */
  get isDayFirst(): boolean | undefined {
    return this.allowsDayFirst === this.allowsMonthFirst ? undefined : this.allowsDayFirst;
  }
}

/** A format that an option gives for dates or times. */
export interface PatternReading {
  readonly type: DataType;
  readonly pattern: string;
  accepts(text: string): boolean;
}

/** Every way in which the values of one column so far can be read. */
export class ColumnEvidence {
  readonly point = new NumberReading(".");
  readonly comma = new NumberReading(",");
  readonly moments = new MomentReading();
  /** A value with a point or a comma in it. */
  marked: string | undefined;
  isEmpty = true;
  private words: Set<string> | undefined = new Set();

  constructor(public patterns: readonly PatternReading[]) {}

  add(written: string): void {
    const text = written.trim();
    if (text === "" || this.isText) return;
    this.isEmpty = false;
    this.point.add(text);
    this.comma.add(text);
    this.moments.add(text);
    this.patterns = this.patterns.filter((reading) => reading.accepts(text));
    if (/[.,]/.test(text)) this.marked ??= text;
    if (BOOLEAN_WORDS.has(text.toLowerCase())) this.words?.add(text.toLowerCase());
    else this.words = undefined;
  }

  /** No further value can make it anything but STRING. */
  get isText(): boolean {
    const { point, comma, moments, patterns, words } = this;
    return (
      !point.isPossible &&
      !comma.isPossible &&
      !moments.isPossible &&
      patterns.length === 0 &&
      words === undefined
    );
  }

  /** NO alone may as well be Norway. */
  get isBoolean(): boolean {
    return this.words !== undefined && !this.isEmpty && (this.words.size > 1 || !this.words.has("no"));
  }

  /** The mark that its numbers leave no doubt about. */
  get decimalMark(): DecimalMark | undefined {
    const readings = [this.point, this.comma].filter(({ type }) => type !== undefined);
    return readings.length === 1 ? readings[0].mark : undefined;
  }
}

/** Whether a cell looks like a number, a date or a boolean, and so unlike a column's name. */
export function looksTyped(cell: string): boolean {
  const text = cell.trim();
  return (
    /^(true|false)$/i.test(text) ||
    (readNumber(text, ".") ?? readNumber(text, ",") ?? readMoment(text)) !== undefined
  );
}
