/** Java's DecimalFormat patterns, such as `#,##0.00;(#)`, in the US locale: what `format_number` takes. */
import { QueryError } from "../../errors.js";
import { partsOfDouble } from "./binary-float.js";
import { absolute, digitCount, formatDecimal, rescale, type ScaledDecimal } from "./decimal.js";
import { doubleToDecimal } from "./float-text.js";

interface Affixes {
  readonly prefix: string;
  readonly suffix: string;
}

export interface DecimalPattern {
  readonly positive: Affixes;
  readonly negative: Affixes;
  /** The power of ten by which a percent or per-mille sign multiplies. */
  readonly shift: number;
  /** 0 where digits are not grouped. */
  readonly groupSize: number;
  readonly minWhole: number;
  readonly maxWhole: number;
  readonly minFraction: number;
  readonly maxFraction: number;
  readonly alwaysShowsPoint: boolean;
  /** 0 where there is no exponent. */
  readonly exponentDigits: number;
}

/** A run of digit symbols with its exponent, a run of text, or a single character that is neither. */
const PIECE = /([#0,.]+)(?:E(0*))?|((?:'[^']*'|[^'#0,.;])+)|[';]/g;
const DIGITS = /^([#,]*[0,]*)(?:\.(0*#*))?$/;
const QUOTED = /'[^']*'/g;

interface Subpattern {
  affixes: Record<keyof Affixes, string>;
  /** The text outside quotes. */
  symbols: string;
  digits: string;
  exponent?: string;
}

export function parseDecimalPattern(text: string): DecimalPattern {
  const [{ affixes: positive, symbols, digits, exponent = "" }, second] = subpatternsOf(text);
  const [, whole, fraction] = DIGITS.exec(digits) ?? [];
  if (whole === undefined || whole.endsWith(",")) throw invalidPattern(text);
  const hasOwnNegative = second !== undefined && !sameAffixes(positive, second.affixes);
  return {
    positive,
    negative: hasOwnNegative ? second.affixes : { ...positive, prefix: `-${positive.prefix}` },
    shift: shiftOf(symbols),
    groupSize: whole.includes(",") ? whole.length - whole.lastIndexOf(",") - 1 : 0,
    ...digitLimits(whole.replaceAll(",", ""), fraction),
    exponentDigits: exponent.length,
  };
}

function invalidPattern(text: string): QueryError {
  return new QueryError("INVALID_PARAMETER_VALUE.PATTERN", `'${text}' is not a pattern for numbers.`);
}

/** As in Java, text among the digits belongs to the suffix. */
function subpatternsOf(text: string): Subpattern[] {
  const blank = (): Subpattern => ({ affixes: { prefix: "", suffix: "" }, symbols: "", digits: "" });
  const subpatterns = [blank()];
  for (const { 0: piece, 1: digits, 2: exponent, 3: affix, index } of text.matchAll(PIECE)) {
    const current = subpatterns[subpatterns.length - 1];
    if (affix !== undefined) {
      current.affixes[current.digits === "" ? "prefix" : "suffix"] += affixText(affix);
      current.symbols += affix.replace(QUOTED, "");
    } else if (digits !== undefined) {
      if (exponent === "" || (exponent && current.exponent)) throw invalidPattern(text);
      current.digits += digits;
      current.exponent ??= exponent;
    } else if (piece !== ";" || current.digits === "" || subpatterns.length > 1) {
      throw invalidPattern(text);
    } else if (index < text.length - 1) {
      subpatterns.push(blank());
    }
  }
  return subpatterns;
}

function shiftOf(symbols: string): number {
  if (symbols.includes("%")) return 2;
  return symbols.includes("‰") ? 3 : 0;
}

function sameAffixes(left: Affixes, right: Affixes): boolean {
  return left.prefix === right.prefix && left.suffix === right.suffix;
}

function affixText(affix: string): string {
  return affix.replaceAll(/'((?:[^']|'')+)'|''|¤¤?/g, (token, quoted: string | undefined) => {
    if (quoted !== undefined) return quoted.replaceAll("''", "'");
    if (token === "''") return "'";
    return token === "¤" ? "$" : "USD";
  });
}

function digitLimits(
  whole: string,
  fraction: string | undefined,
): Pick<DecimalPattern, "minWhole" | "maxWhole" | "minFraction" | "maxFraction" | "alwaysShowsPoint"> {
  const zerosIn = (digits = ""): number => digits.replaceAll("#", "").length;
  // A pattern with a point and no 0 still shows the digit next to the point.
  const needsDigit = fraction !== undefined && zerosIn(whole + fraction) === 0;
  return {
    minWhole: needsDigit && whole !== "" ? 1 : zerosIn(whole),
    maxWhole: whole.length,
    minFraction: needsDigit && whole === "" ? Math.min(1, fraction.length) : zerosIn(fraction),
    maxFraction: fraction?.length ?? 0,
    alwaysShowsPoint: fraction === "" || (fraction !== undefined && whole === ""),
  };
}

/** Rounds a magnitude to a scale, half to even. */
type Rounder = (scale: number) => bigint;

export function formatExactWithPattern(pattern: DecimalPattern, unscaled: bigint, scale: number): string {
  const size = { unscaled: absolute(unscaled), scale: scale - pattern.shift };
  const round: Rounder = (target) => rescale(size.unscaled, size.scale, target, "halfEven");
  return withAffixes(pattern, unscaled < 0n, formatMagnitude(pattern, size, round));
}

export function formatDoubleWithPattern(pattern: DecimalPattern, value: number): string {
  if (Number.isNaN(value)) return "NaN";
  const isNegative = value < 0 || Object.is(value, -0);
  const size = Math.abs(value) * 10 ** pattern.shift;
  if (size === Infinity) return withAffixes(pattern, isNegative, "∞");

  const printed = doubleToDecimal(size);
  const round: Rounder = (target) => {
    // What looks like a tie in the printed digits is settled by the exact binary value.
    const isTie = printed.scale === target + 1 && printed.unscaled % 10n === 5n;
    const { unscaled, scale } = isTie ? exactDecimal(size) : printed;
    return rescale(unscaled, scale, target, "halfEven");
  };
  return withAffixes(pattern, isNegative, formatMagnitude(pattern, printed, round));
}

function exactDecimal(size: number): ScaledDecimal {
  const { significand, exponent } = partsOfDouble(size);
  return exponent >= 0
    ? { unscaled: significand << BigInt(exponent), scale: 0 }
    : { unscaled: significand * 5n ** BigInt(-exponent), scale: -exponent };
}

function withAffixes(pattern: DecimalPattern, isNegative: boolean, digits: string): string {
  const { prefix, suffix } = isNegative ? pattern.negative : pattern.positive;
  return prefix + digits + suffix;
}

function formatMagnitude(pattern: DecimalPattern, size: ScaledDecimal, round: Rounder): string {
  if (pattern.exponentDigits > 0) return formatScientific(pattern, size, round);
  const { minWhole, minFraction, maxFraction, groupSize } = pattern;
  const [wholeText, fractionText = ""] = formatDecimal(round(maxFraction), maxFraction).split(".");
  const whole = wholeText.replace(/^0/, "").padStart(minWhole, "0");
  const fraction = fractionText.slice(0, minFraction) + withoutTrailingZeros(fractionText.slice(minFraction));
  const grouped =
    groupSize === 0 ? whole : whole.replaceAll(new RegExp(`\\B(?=(\\d{${groupSize}})+$)`, "g"), ",");
  return joinAtPoint(pattern, whole + fraction === "" ? "0" : grouped, fraction);
}

function formatScientific(pattern: DecimalPattern, size: ScaledDecimal, round: Rounder): string {
  const { minWhole, maxWhole, minFraction, maxFraction, exponentDigits } = pattern;
  const scale = maxWhole + maxFraction - (digitCount(size.unscaled) - size.scale);
  const rounded = round(scale);
  const pointAt = rounded === 0n ? 1 : digitCount(rounded) - scale;
  // With optional digits before the point, the exponent is a multiple of their number.
  const isEngineering = maxWhole > 1 && maxWhole > minWhole;
  const exponent = isEngineering ? Math.floor((pointAt - 1) / maxWhole) * maxWhole : pointAt - minWhole;
  const wholeCount = pointAt - exponent;
  const digits = withoutTrailingZeros(String(rounded)).padEnd(
    Math.max(wholeCount, minWhole + minFraction),
    "0",
  );
  const shown = rounded === 0n ? 0 : exponent;
  const power = `${shown < 0 ? "-" : ""}${String(Math.abs(shown)).padStart(exponentDigits, "0")}`;
  return `${joinAtPoint(pattern, digits.slice(0, wholeCount), digits.slice(wholeCount))}E${power}`;
}

function withoutTrailingZeros(digits: string): string {
  return digits.replace(/0+$/, "");
}

function joinAtPoint({ alwaysShowsPoint }: DecimalPattern, whole: string, fraction: string): string {
  return fraction === "" && !alwaysShowsPoint ? whole : `${whole}.${fraction}`;
}
