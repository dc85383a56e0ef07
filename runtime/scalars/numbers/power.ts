/**
 * x to the power y, to the same last digit as Java's StrictMath, which V8 misses for about one input in twenty.
 *
 * The algorithm and its constants are those of `pow` in Sun's fdlibm, which Java prescribes: 2^(y log2 x), in more
 * than double precision. The last digit depends on the order of the operations, so none may be rearranged.
 */
import { binaryExponent, fromHighWord, head, highWord, withHighWord } from "./binary-float.js";

/** A sum of two doubles whose head is short enough to multiply exactly. */
interface Split {
  readonly head: number;
  readonly tail: number;
}

/** A rounded result, with the parts that add up to a more exact one. */
interface Refined extends Split {
  readonly rounded: number;
}

const LOG_SERIES = [
  0.5999999999999946, 0.4285714285785502, 0.33333332981837743, 0.272728123808534, 0.23066074577556175,
  0.20697501780033842,
];
const EXP_SERIES = [
  0.16666666666666602, -0.0027777777777015593, 6.613756321437934e-5, -1.6533902205465252e-6,
  4.1381367970572385e-8,
];
const LN2: Split = { head: 0.6931471824645996, tail: -1.904654299957768e-9 };
const TWO_OVER_THREE_LN2: Refined = {
  rounded: 0.9617966939259756,
  head: 0.9617967009544373,
  tail: -7.028461650952758e-9,
};
const LOG2_OF_ONE_AND_A_HALF: Split = { head: 0.5849624872207642, tail: 1.350039202129749e-8 };
const ONE_OVER_LN2: Split = { head: 1.4426950216293335, tail: 1.9259629911266175e-8 };
const ZERO: Split = { head: 0, tail: 0 };

/** √(3/2) and √3, to the 20 bits at which they are compared. */
const NEARER_ONE = 1 + 0x3988f / 2 ** 20;
const NEARER_TWO = 1 + 0xbb67a / 2 ** 20;

/** From here on, only a base within 2^-20 of 1 has a power in range. */
const HUGE_POWER = 2 ** 31 + 2 ** 11;

function polynomial(coefficients: readonly number[], x: number): number {
  let sum = 0;
  for (let index = coefficients.length - 1; index >= 0; index--) sum = coefficients[index] + x * sum;
  return sum;
}

/** Adds the terms in order, and keeps in the tail what the head leaves out. */
function splitSum(large: number, small: number, offset = 0, lastOffset = 0): Split {
  const sumHead = head(large + small + offset + lastOffset);
  return { head: sumHead, tail: small - (sumHead - lastOffset - offset - large) };
}

/** (m - c) / (m + c), in which the logarithm of m / c has a short series. */
function relativeDistance(mantissa: number, centre: number): Refined {
  const difference = mantissa - centre;
  const divisor = splitSum(centre, mantissa);
  const reciprocal = 1 / (mantissa + centre);
  const rounded = difference * reciprocal;
  const leading = head(rounded);
  const remainder = difference - leading * divisor.head - leading * divisor.tail;
  return { rounded, head: leading, tail: reciprocal * remainder };
}

/** s (3 + s² + ...), which is 3/2 of the natural logarithm of (1 + s) / (1 - s). */
function logSeries(s: Refined): Split {
  const square = s.rounded * s.rounded;
  const headSquare = s.head * s.head;
  const higherTerms = square * square * polynomial(LOG_SERIES, square) + s.tail * (s.head + s.rounded);
  const factorHead = head(3 + headSquare + higherTerms);
  const factorTail = higherTerms - (factorHead - 3 - headSquare);
  return splitSum(s.head * factorHead, s.tail * factorHead + factorTail * s.rounded);
}

/** Writes x as a power of two times a mantissa near a centre, 1 or 1.5, whose logarithm is known. */
function log2(x: number): Split {
  const isSubnormal = x < 2 ** -1022;
  const normal = isSubnormal ? x * 2 ** 53 : x;
  const fraction = withHighWord(normal, (highWord(normal) & 0xf_ffff) | 0x3ff0_0000);
  const isNearerTwo = fraction >= NEARER_TWO;
  const exponent = binaryExponent(normal) - (isSubnormal ? 53 : 0) + (isNearerTwo ? 1 : 0);
  const mantissa = isNearerTwo ? fraction / 2 : fraction;
  const centre = mantissa < NEARER_ONE ? 1 : 1.5;
  const centreLog = mantissa < NEARER_ONE ? ZERO : LOG2_OF_ONE_AND_A_HALF;
  const series = logSeries(relativeDistance(mantissa, centre));
  const scale = TWO_OVER_THREE_LN2;
  const small = scale.tail * series.head + series.tail * scale.rounded + centreLog.tail;
  return splitSum(scale.head * series.head, small, centreLog.head, exponent);
}

function log2NearOne(excess: number): Split {
  const higherTerms = excess * excess * (0.5 - excess * (1 / 3 - excess * 0.25));
  return splitSum(ONE_OVER_LN2.head * excess, excess * ONE_OVER_LN2.tail - higherTerms * Math.LOG2E);
}

/** e to the power `large + small`, which is at most half of ln 2 in size. */
function expNearZero(large: number, small: number): number {
  const sum = large + small;
  const lost = small - (sum - large);
  const reduced = sum - sum * sum * polynomial(EXP_SERIES, sum * sum);
  const correction = (sum * reduced) / (reduced - 2) - (lost + sum * lost);
  return 1 - (correction - sum);
}

function exp2(large: number, small: number): number {
  const sum = large + small;
  const whole = Math.sign(sum) * Math.round(Math.abs(sum));
  const fraction = splitSum(large - whole, small);
  const mantissa = expNearZero(fraction.head * LN2.head, fraction.tail * Math.LN2 + fraction.head * LN2.tail);
  // In two steps, since at either end of the range the power of two is itself no double.
  const half = whole >> 1;
  return mantissa * powerOfTwo(half) * powerOfTwo(whole - half);
}

function powerOfTwo(exponent: number): number {
  return fromHighWord((exponent + 1023) << 20);
}

function positivePower(x: number, y: number): number {
  const logarithm = Math.abs(y) < HUGE_POWER ? log2(x) : log2NearOne(x - 1);
  const yHead = head(y);
  const small = (y - yHead) * logarithm.head + y * logarithm.tail;
  return exp2(yHead * logarithm.head, small);
}

export function strictPower(x: number, y: number): number {
  const hasExactRule = y === 2 || y === 0.5 || Math.abs(y) === 1 || Math.abs(x) === 1;
  if (hasExactRule || x === 0 || !Number.isFinite(x)) return x ** y;
  const isFarFromLimits = Math.abs(y) * (Math.abs(binaryExponent(Math.abs(x))) + 1) < 900;
  if (x > 0 && isFarFromLimits) return positivePower(x, y);
  // V8 is right about the sign, and about results that are out of range or no number.
  const estimate = x ** y;
  return estimate === 0 || !Number.isFinite(estimate)
    ? estimate
    : Math.sign(estimate) * positivePower(Math.abs(x), y);
}
