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
  isMissingMark,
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
  private hasPossibleCode = false;
  /** Some value has a fraction or an exponent, and cannot be a code. */
  private hasPlainFraction = false;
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
    this.hasPossibleCode ||= number.mayBeCode;
    this.hasPlainFraction ||= !number.isInteger && !number.mayBeCode;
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
    const looksLikeCodes = looksLikeTelephone || (this.hasPossibleCode && !this.hasPlainFraction);
    if (this.isRefuted || this.digits === 0 || looksLikeCodes) return undefined;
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
  /** Some value is more than a code that happens to fit, such as 4711-3-12. */
  isPlausible = false;
  /** A value that is one date with its day first, and another with its month first. */
  twofold: string | undefined;

  add(text: string): void {
    const moment = this.isPossible ? readMoment(text) : undefined;
    this.allowsDayFirst &&= moment?.dayFirst !== undefined;
    this.allowsMonthFirst &&= moment?.monthFirst !== undefined;
    if (moment === undefined) return;
    this.hasTime ||= moment.time !== "";
    this.hasZone ||= moment.hasZone;
    this.isPlausible ||= /^\d{4}-\d\d-\d\d|[a-z:]|\b(1[5-9]|2[01]|99)\d\d\b|\b0001\b/i.test(text);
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

  private hasMissingMark = false;

  constructor(
    public patterns: readonly PatternReading[],
    private readonly allowsMissingMarks: boolean,
  ) {}

  add(written: string): void {
    const text = written.trim();
    if (text === "" || this.isText) return;
    if (this.allowsMissingMarks && isMissingMark(text)) {
      this.hasMissingMark = true;
      return;
    }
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

  /** NO alone may as well be Norway, and beside yes and no, `n/a` is a third answer. */
  get isBoolean(): boolean {
    if (this.words === undefined || this.isEmpty || (this.hasAnswers && this.hasMissingMark)) return false;
    return this.words.size > 1 || !this.words.has("no");
  }

  get hasAnswers(): boolean {
    return this.words?.has("yes") === true || this.words?.has("no") === true;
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
