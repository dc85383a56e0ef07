import { POINT, ZERO } from "../formats/json-bytes.js";
import { appendUnsigned, groupDigits, roundToScale } from "../strings/views/number-text.js";
import { StringView } from "../strings/views/string-view.js";
import { type DecimalPattern, formatDoubleWithPattern, formatExactWithPattern } from "./decimal-pattern.js";
import { EXACT_POWERS } from "./decimal.js";

/** Writes numbers by a pattern into a view. Where doubles cannot settle the rounding, the plain functions do. */
export class DecimalPrinter {
  /** For a positive number, and for a negative one. */
  private readonly prefixes: readonly StringView[];
  private readonly suffixes: readonly StringView[];

  constructor(private readonly pattern: DecimalPattern) {
    const affixes = [pattern.positive, pattern.negative];
    this.prefixes = affixes.map(({ prefix }) => StringView.of(prefix));
    this.suffixes = affixes.map(({ suffix }) => StringView.of(suffix));
  }

  appendDouble(result: StringView, value: number): StringView {
    const { pattern } = this;
    const rounded = roundToScale(Math.abs(value) * EXACT_POWERS[pattern.shift], pattern.maxFraction, "exact");
    if (!this.canWrite(rounded)) return result.appendString(formatDoubleWithPattern(pattern, value));
    return this.append(result, value < 0 || Object.is(value, -0), rounded);
  }

  appendExact(result: StringView, unscaled: number, scale: number): StringView {
    const { pattern } = this;
    const dropped = scale - pattern.shift - pattern.maxFraction;
    const size = Math.abs(unscaled);
    const rounded =
      dropped <= 0 ? size * EXACT_POWERS[-dropped] : divideHalfEven(size, EXACT_POWERS[dropped]);
    if (!this.canWrite(rounded)) {
      return result.appendString(formatExactWithPattern(pattern, BigInt(unscaled), scale));
    }
    return this.append(result, unscaled < 0, rounded);
  }

  private canWrite(rounded: number): boolean {
    return (
      rounded <= Number.MAX_SAFE_INTEGER &&
      this.pattern.exponentDigits === 0 &&
      this.pattern.maxFraction < EXACT_POWERS.length
    );
  }

  private append(result: StringView, isNegative: boolean, rounded: number): StringView {
    const { minWhole, minFraction, maxFraction, groupSize, alwaysShowsPoint } = this.pattern;
    const whole = Math.floor(rounded / EXACT_POWERS[maxFraction]);
    const start = result.append(this.prefixes[Number(isNegative)]).end;
    if (whole > 0 || minWhole > 0 || (rounded === 0 && minFraction === 0)) {
      appendUnsigned(result, whole, minWhole);
    }
    if (groupSize > 0 && result.end > start) groupDigits(result, start, groupSize);

    const fractionStart = result.appendByte(POINT).end;
    if (maxFraction > 0) appendUnsigned(result, rounded - whole * EXACT_POWERS[maxFraction], maxFraction);
    while (result.end > fractionStart + minFraction && result.bytes[result.end - 1] === ZERO) result.end--;
    if (result.end === fractionStart && !alwaysShowsPoint) result.end--;
    return result.append(this.suffixes[Number(isNegative)]);
  }
}

function divideHalfEven(size: number, divisor: number): number {
  const quotient = Math.floor(size / divisor);
  const beyondHalf = 2 * (size - quotient * divisor) - divisor;
  return beyondHalf > 0 || (beyondHalf === 0 && quotient % 2 === 1) ? quotient + 1 : quotient;
}
