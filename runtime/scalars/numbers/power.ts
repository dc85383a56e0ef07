/**
 * x to the power y, to the same last digit as Java's StrictMath, which V8 misses for about one input in twenty.
 *
 * The algorithm and its constants are those of `pow` in Sun's fdlibm, which Java prescribes: 2^(y log2 x), in more
 * than double precision. The last digit depends on the order of the operations, so none may be rearranged. The
 * steps are few and long, since V8 allocates every double that passes to a function that it has not inlined.
 */
import { binaryExponent, head } from "./binary-float.js";

/** A sum of two doubles whose head is short enough to multiply exactly. */
interface Split {
  readonly head: number;
  readonly tail: number;
}

const LN2: Split = { head: 0.6931471824645996, tail: -1.904654299957768e-9 };
const TWO_OVER_THREE_LN2 = {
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

/** For z = s²: 3/2 of the natural logarithm of (1 + s) / (1 - s) is s (3 + z + z² times this). */
function logSeries(z: number): number {
  const last = 0.272728123808534 + z * (0.23066074577556175 + z * 0.20697501780033842);
  return 0.5999999999999946 + z * (0.4285714285785502 + z * (0.33333332981837743 + z * last));
}

function expSeries(z: number): number {
  const last = 6.613756321437934e-5 + z * (-1.6533902205465252e-6 + z * 4.1381367970572385e-8);
  return 0.16666666666666602 + z * (-0.0027777777777015593 + z * last);
}

/** Writes x as a power of two times a mantissa near a centre, 1 or 1.5, whose logarithm is known. */
function log2(x: number): Split {
  const lower = x < 2 ** -1022 ? binaryExponent(x * 2 ** 53) - 53 : binaryExponent(x);
  const fraction = timesPowerOfTwo(x, -lower);
  const isNearerTwo = fraction >= NEARER_TWO;
  const exponent = isNearerTwo ? lower + 1 : lower;
  const mantissa = isNearerTwo ? fraction / 2 : fraction;
  const centre = mantissa < NEARER_ONE ? 1 : 1.5;
  const centreLog = mantissa < NEARER_ONE ? ZERO : LOG2_OF_ONE_AND_A_HALF;

  // In s = (m - c) / (m + c), the logarithm of m / c has a short series.
  const difference = mantissa - centre;
  const reciprocal = 1 / (mantissa + centre);
  const s = difference * reciprocal;
  const sHead = head(s);
  const divisorHead = head(mantissa + centre);
  const sTail = reciprocal * (difference - sHead * divisorHead - sHead * (mantissa - (divisorHead - centre)));

  const square = s * s;
  const headSquare = sHead * sHead;
  const higherTerms = square * square * logSeries(square) + sTail * (sHead + s);
  const factorHead = head(3 + headSquare + higherTerms);
  const seriesLarge = sHead * factorHead;
  const seriesSmall = sTail * factorHead + (higherTerms - (factorHead - 3 - headSquare)) * s;
  const seriesHead = head(seriesLarge + seriesSmall);
  const seriesTail = seriesSmall - (seriesHead - seriesLarge);

  const scale = TWO_OVER_THREE_LN2;
  const large = scale.head * seriesHead;
  const small = scale.tail * seriesHead + seriesTail * scale.rounded + centreLog.tail;
  const sumHead = head(large + small + centreLog.head + exponent);
  return { head: sumHead, tail: small - (sumHead - exponent - centreLog.head - large) };
}

function log2NearOne(excess: number): Split {
  const higherTerms = excess * excess * (0.5 - excess * (1 / 3 - excess * 0.25));
  const large = ONE_OVER_LN2.head * excess;
  const small = excess * ONE_OVER_LN2.tail - higherTerms * Math.LOG2E;
  const sumHead = head(large + small);
  return { head: sumHead, tail: small - (sumHead - large) };
}

/** 2 to the power `large + small`: a whole power of two, times e to a power of at most half of ln 2 in size. */
function exp2(large: number, small: number): number {
  const whole = (Math.sign(large + small) * Math.round(Math.abs(large + small))) | 0;
  const fractionHead = head(large - whole + small);
  const fractionTail = small - (fractionHead - (large - whole));

  const powerLarge = fractionHead * LN2.head;
  const powerSmall = fractionTail * Math.LN2 + fractionHead * LN2.tail;
  const power = powerLarge + powerSmall;
  const lost = powerSmall - (power - powerLarge);
  const reduced = power - power * power * expSeries(power * power);
  const correction = (power * reduced) / (reduced - 2) - (lost + power * lost);
  return timesPowerOfTwo(1 - (correction - power), whole);
}

const MAX_HALF_EXPONENT = 540;
const POWERS_OF_TWO = Float64Array.from(
  { length: 2 * MAX_HALF_EXPONENT + 1 },
  (_, index) => 2 ** (index - MAX_HALF_EXPONENT),
);

/** In two steps, since at either end of the range the power of two is itself no double. */
function timesPowerOfTwo(value: number, exponent: number): number {
  const half = exponent >> 1;
  return value * POWERS_OF_TWO[MAX_HALF_EXPONENT + half] * POWERS_OF_TWO[MAX_HALF_EXPONENT + exponent - half];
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
