/** Numbers, dates and booleans as people and spreadsheets write them. */
import { isValidDate, MONTH_NAMES } from "../../../../runtime/scalars/datetime/calendar.js";

export type DecimalMark = "." | ",";

/** Nothing longer is taken for a number or a date, which also keeps the patterns below quick. */
const MAX_LENGTH = 400;

export const BOOLEAN_WORDS: ReadonlyMap<string, boolean> = new Map([
  ["true", true],
  ["false", false],
  ["yes", true],
  ["no", false],
]);

export const NON_FINITE = /^([+-]?inf(inity)?|nan)$/i;

/** From R, databases, Excel, Python, SAS and Stata, the statistics offices, and MySQL's dates. */
const MISSING_MARK = /^(#?n\/?a|n\.a\.|<na>|nat|none|null|\(null\)|\\N|\.{1,3}|:|0000-00-00( 00:00:00)?)$/i;

export function isMissingMark(text: string): boolean {
  return MISSING_MARK.test(text);
}

/** Groups of three digits, or of two before the last as in India, and then a fraction and an exponent. */
function numberPattern(mark: DecimalMark): RegExp {
  const grouping = `[${mark === "." ? "," : "."} \u00a0\u202f'’]`;
  const grouped = `[1-9]\\d{0,2}(?<group>${grouping})(?:(?:\\d{3}\\k<group>)*|(?:\\d\\d\\k<group>)+)\\d{3}`;
  return new RegExp(
    `^(?<sign>[+-]?)(?<whole>\\d*|${grouped})(?:[${mark}](?<fraction>\\d*))?(?<exponent>[eE][+-]?\\d+)?$`,
  );
}

const NUMBER_PATTERNS = { ".": numberPattern("."), ",": numberPattern(",") };

const IP_ADDRESS = /^\d{1,3}(\.(1\d\d|2[0-5]\d)){3}$/;

interface SpelledNumber {
  /** As SQL would spell it. */
  readonly text: string;
  /** The digits before the mark. */
  readonly whole: string;
  readonly isInteger: boolean;
  /** It starts as a postal code or a telephone number does, or no double is anywhere near it. */
  readonly looksLikeCode: boolean;
  /** Digits around a bare `E`, or an IP address: a number only among others that plainly are. */
  readonly mayBeCode: boolean;
}

/** Reads `-1234.5`, `1.234,5`, `1 234`, `(12)` and `12-`. */
export function readNumber(written: string, mark: DecimalMark): SpelledNumber | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  const signed = written
    .replace(/[\uff0b-\uff19]/g, (fullWidth) => fullWidth.normalize("NFKC"))
    .replaceAll("\u2212", "-")
    .replace(/^\((\d.*)\)$|^(\d.*)-$/, "-$1$2");
  const parts = NUMBER_PATTERNS[mark].exec(signed)?.groups;
  if (parts === undefined || (parts.whole === "" && !parts.fraction)) return undefined;
  const { sign, fraction, exponent } = parts;
  const whole = parts.group === undefined ? parts.whole : parts.whole.replaceAll(parts.group, "");
  const isInteger = fraction === undefined && exponent === undefined;
  const mantissa = `${sign}${whole}${fraction === undefined ? "" : `.${fraction}`}`;
  const text = mantissa + (exponent ?? "");
  const isOutOfRange = !Number.isFinite(Number(text)) || (Number(text) === 0 && Number(mantissa) !== 0);
  return {
    text,
    whole,
    isInteger,
    looksLikeCode: /^0\d/.test(whole) || (sign === "+" && isInteger && whole.length > 7) || isOutOfRange,
    mayBeCode: (/^\d+e\d+$/i.test(signed) && !/^[1-9]e[1-9]\d?$/.test(signed)) || IP_ADDRESS.test(signed),
  };
}

interface SpelledMoment {
  /** The date in ISO 8601 if its day comes first, and if its month does; undefined where it then does not exist. */
  readonly dayFirst: string | undefined;
  readonly monthFirst: string | undefined;
  /** Nothing but the numbers' sizes tells the day from the month. */
  readonly needsOrder: boolean;
  /** The rest in ISO 8601, from its `T` on; empty for a date alone. */
  readonly time: string;
  readonly hasZone: boolean;
}

const TIME =
  /(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([ap]m)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/;
const DAY_AND_NAME = /^(?<day>\d\d?)\.?[ -](?<month>[a-z]{3,9})\.?,?[ -](?<year>\d{4})$/i;
const NAME_AND_DAY = /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})$/i;

/** Reads `2024-02-29`, `2024/2/29`, `29.02.2024`, `2/29/2024` and `Feb 29, 2024`, each with or without a time. */
export function readMoment(written: string): SpelledMoment | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  const clock = TIME.exec(written);
  const time = clock === null ? "" : isoTime(clock);
  const date = readDate(written.slice(0, clock?.index));
  if (time === undefined || (date?.dayFirst ?? date?.monthFirst) === undefined) return undefined;
  return date && { ...date, time, hasZone: clock?.[6] !== undefined };
}

function readDate(text: string): Pick<SpelledMoment, "dayFirst" | "monthFirst" | "needsOrder"> | undefined {
  const settled = (iso: string | undefined): ReturnType<typeof readDate> => ({
    dayFirst: iso,
    monthFirst: iso,
    needsOrder: false,
  });
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst !== null) return settled(isoDate(yearFirst[1], yearFirst[3], yearFirst[4]));

  const [, first, divider, second, year] = YEAR_LAST.exec(text) ?? [];
  // No country that writes its dates with points puts the month first.
  if (divider === ".") return settled(isoDate(year, second, first));
  if (divider !== undefined) {
    return {
      dayFirst: isoDate(year, second, first),
      monthFirst: isoDate(year, first, second),
      needsOrder: Number(first) !== Number(second),
    };
  }
  const named = (DAY_AND_NAME.exec(text) ?? NAME_AND_DAY.exec(text))?.groups;
  if (named === undefined) return undefined;
  const month = MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(named.month.toLowerCase())) + 1;
  return settled(isoDate(named.year, String(month), named.day));
}

function isoDate(year: string, month: string, day: string): string | undefined {
  return isValidDate(Number(year), Number(month), Number(day)) ? `${year}-${month}-${day}` : undefined;
}

function isoTime([, hours, minutes, seconds = "00", fraction = "0", half, zone = ""]: RegExpExecArray):
  string | undefined {
  const isValid =
    Number(hours) <= (half === undefined ? 23 : 12) && Number(minutes) < 60 && Number(seconds) < 60;
  if (!isValid || /^[+-](1[89]|[2-9]|\d\d:?[6-9])/.test(zone)) return undefined;
  const hour =
    half === undefined ? Number(hours) : (Number(hours) % 12) + (half.toLowerCase() === "pm" ? 12 : 0);
  return `T${hour}:${minutes}:${seconds}.${fraction}${zone.toUpperCase()}`;
}

/** Whether a double holds the number's whole part exactly, where that is all there is. */
export function survivesAsDouble({ whole, isInteger }: SpelledNumber): boolean {
  if (!isInteger || whole.length <= 15) return true;
  return Number.isFinite(Number(whole)) && BigInt(Number(whole)) === BigInt(whole);
}
