/**
 * FLOAT and DOUBLE as Java 17 prints them. Its digits always read back as the same value, but are not always
 * the fewest that do: 2e23 prints as 1.9999999999999998E23. Spark's casts and rounding start from these digits.
 *
 * The algorithm is Steele and White's free-format printing, on bigints. Its margins, its estimate of the exponent and its
 * overflows reproduce the behaviour of Java's `Double.toString`.
 */
import { type BinaryParts, partsOfDouble, partsOfFloat } from "./binary-float.js";
import { digitCount, divideHalfUp, powerOfTen, type ScaledDecimal } from "./decimal.js";

/** `digits`, with a point after the first, times ten to the `exponent`. */
interface Digits {
  readonly digits: string;
  readonly exponent: number;
}

/** Below this, Java's 64-bit arithmetic can overflow while it takes a double's last digits. */
const LEAST_WITHOUT_OVERFLOW = 2 ** -6;

export function formatDouble(value: number): string {
  const size = Math.abs(value);
  if (size >= LEAST_WITHOUT_OVERFLOW && size < 1e7) {
    return Number.isInteger(value) ? `${value}.0` : String(value);
  }
  return layOut(value, digitsOfDouble);
}

export function formatFloat(value: number): string {
  return layOut(value, (size) => digitsOf(partsOfFloat(size)));
}

/** The decimal that a finite double prints as. */
export function doubleToDecimal(value: number): ScaledDecimal {
  if (Number.isSafeInteger(value)) return { unscaled: BigInt(value), scale: 0 };
  const { digits, exponent } = digitsOfDouble(Math.abs(value));
  return { unscaled: value < 0 ? -BigInt(digits) : BigInt(digits), scale: digits.length - 1 - exponent };
}

function layOut(value: number, digitsOfSize: (size: number) => Digits): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const { digits, exponent } = digitsOfSize(Math.abs(value));
  const sign = value < 0 ? "-" : "";
  if (exponent < -3 || exponent >= 7) return `${sign}${digits[0]}.${digits.slice(1) || "0"}E${exponent}`;
  if (exponent < 0) return `${sign}0.${"0".repeat(-exponent - 1)}${digits}`;
  const whole = digits.slice(0, exponent + 1).padEnd(exponent + 1, "0");
  return `${sign}${whole}.${digits.slice(exponent + 1) || "0"}`;
}

function digitsOfDouble(size: number): Digits {
  if (size >= 1e-3 && size < 1e14) {
    // Here JavaScript's shortest digits are Java's too, except for long ones of small numbers.
    const [mantissa, exponent] = size.toExponential().split("e");
    const digits = mantissa.replace(".", "");
    if (size >= LEAST_WITHOUT_OVERFLOW || digits.length <= 15) return { digits, exponent: Number(exponent) };
  }
  return digitsOf(partsOfDouble(size));
}

function digitsOf({ significand, exponent }: BinaryParts): Digits {
  const isWhole = exponent >= 0 || BigInt.asUintN(-exponent, significand) === 0n;
  if (!isWhole || bitLength(significand) + exponent > 63) return generateDigits(significand, exponent);

  // A whole number that fits a long keeps every digit that is not below a quarter of its last bit.
  const noise = exponent > 2 ? digitCount(1n << BigInt(exponent - 2)) - 1 : 0;
  return toDigits(divideHalfUp(significand << BigInt(exponent), powerOfTen(noise)), noise);
}

function toDigits(integer: bigint, lastDigitExponent: number): Digits {
  const text = String(integer);
  return { digits: text.replace(/0+$/, ""), exponent: lastDigitExponent + text.length - 1 };
}

function bitLength(value: bigint): number {
  return value.toString(2).length;
}

/** A value as `rest / unit` times a power of ten. Anything within `margin` of `rest` reads back as it. */
interface Fraction {
  readonly rest: bigint;
  readonly unit: bigint;
  readonly margin: bigint;
  /** The machine word in which Java computes, with its overflows; `undefined` where none is wide enough. */
  readonly wordBits: number | undefined;
}

function toFraction(significand: bigint, exponent: number, decimalExponent: number): Fraction {
  const zeros = bitLength(significand & -significand) - 1;
  const odd = significand >> BigInt(zeros);
  const restTwos = exponent + zeros - decimalExponent;
  // Below a power of two the neighbour is half as far, and Java takes that margin on both sides.
  const marginTwos = exponent - (odd === 1n ? 2 : 1) - decimalExponent;
  const unitTwos = Math.max(0, -marginTwos);
  const fives = 5n ** BigInt(Math.max(0, -decimalExponent));
  const unitFives = 5n ** BigInt(Math.max(0, decimalExponent));

  const restBits = bitLength(odd) + restTwos + unitTwos + (fives === 1n ? 0 : bitLength(fives));
  const neededBits = Math.max(restBits, unitTwos + 1 + bitLength(5n * unitFives));
  return {
    rest: (odd * fives) << BigInt(restTwos + unitTwos),
    unit: unitFives << BigInt(unitTwos),
    margin: fives << BigInt(marginTwos + unitTwos),
    wordBits: [32, 64].find((bits) => neededBits < bits),
  };
}

/** The decimal exponent or one more, from a tangent to the logarithm at 1.5. */
export function estimateExponent(mantissa: number, topBit: number): number {
  return Math.floor((mantissa - 1.5) * 0.289529654 + 0.176091259 + topBit * 0.301029995663981);
}

/** Takes digits until rounding down or up stays within the margin. */
function generateDigits(significand: bigint, exponent: number): Digits {
  const fractionBits = bitLength(significand) - 1;
  const estimate = estimateExponent(Number(significand) / 2 ** fractionBits, exponent + fractionBits);
  const fraction = toFraction(significand, exponent, estimate);
  const { unit, wordBits } = fraction;
  const inWord = (value: bigint): bigint => (wordBits === undefined ? value : BigInt.asIntN(wordBits, value));
  const tenUnits = 10n * unit;

  let { rest, margin } = fraction;
  let taken = 0n;
  for (let position = estimate; ; position--) {
    taken = 10n * taken + rest / unit;
    rest = 10n * (rest % unit);
    margin = inWord(10n * margin);
    const overflowed = margin <= 0n;
    const canRoundDown = overflowed || rest < margin;
    const canRoundUp =
      overflowed || (wordBits === undefined ? rest + margin >= tenUnits : inWord(rest + margin) > tenUnits);

    // The form with an exponent shows two digits at least.
    const leading = taken === 0n && !canRoundUp ? estimate - 1 : estimate;
    if (position === estimate && (leading < -3 || leading >= 8)) continue;
    if (!canRoundDown && !canRoundUp) continue;

    const beyondHalf = 2n * rest - tenUnits;
    const isNearerAbove = beyondHalf > 0n || (beyondHalf === 0n && taken % 2n === 1n);
    return toDigits(canRoundUp && (!canRoundDown || isNearerAbove) ? taken + 1n : taken, position);
  }
}
