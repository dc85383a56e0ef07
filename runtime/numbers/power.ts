/**
 * x to the power y, to the same last digit as Java's StrictMath, which V8 misses for about one input in twenty.
 * Java prescribes fdlibm's method and coefficients: 2^(y log2 x), with each step kept as a head and a tail.
 */
import { binaryExponent, head } from "./binary-float.js";

/** A sum of two doubles whose head is short enough to multiply exactly. */
interface Split {
  readonly head: number;
  readonly tail: number;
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
const TWO_OVER_THREE_LN2 = 0.9617966939259756;
const TWO_OVER_THREE_LN2_SPLIT: Split = { head: 0.9617967009544373, tail: -7.028461650952758e-9 };
const LOG2_OF_ONE_AND_A_HALF: Split = { head: 0.5849624872207642, tail: 1.350039202129749e-8 };
const ZERO: Split = { head: 0, tail: 0 };

/** √(3/2) and √3, to the 20 bits at which they are compared. */
const NEARER_ONE = 1 + 0x3988f / 2 ** 20;
const NEARER_TWO = 1 + 0xbb67a / 2 ** 20;

function polynomial(coefficients: readonly number[], x: number): number {
  let sum = 0;
  for (let index = coefficients.length - 1; index >= 0; index--) sum = coefficients[index] + x * sum;
  return sum;
}

/** From the series in s = (m - c) / (m + c), for a mantissa m near a centre c of 1 or 1.5. */
function log2(x: number): Split {
  let exponent = binaryExponent(x);
  if (x / 2 ** exponent >= NEARER_TWO) exponent++;
  const mantissa = x / 2 ** exponent;
  const centre = mantissa < NEARER_ONE ? 1 : 1.5;
  const centreLog = centre === 1 ? ZERO : LOG2_OF_ONE_AND_A_HALF;

  const offset = mantissa - centre;
  const reciprocal = 1 / (mantissa + centre);
  const s = offset * reciprocal;
  const sHead = head(s);
  const sumHead = head(mantissa + centre);
  const sTail = reciprocal * (offset - sHead * sumHead - sHead * (mantissa - (sumHead - centre)));

  const square = s * s;
  const higherTerms = square * square * polynomial(LOG_SERIES, square) + sTail * (sHead + s);
  const factorHead = head(3 + sHead * sHead + higherTerms);
  const factorTail = higherTerms - (factorHead - 3 - sHead * sHead);
  const crossTerms = sTail * factorHead + factorTail * s;
  const seriesHead = head(sHead * factorHead + crossTerms);
  const seriesTail = crossTerms - (seriesHead - sHead * factorHead);

  const large = TWO_OVER_THREE_LN2_SPLIT.head * seriesHead;
  const small = TWO_OVER_THREE_LN2_SPLIT.tail * seriesHead + seriesTail * TWO_OVER_THREE_LN2 + centreLog.tail;
  const total = head(large + small + centreLog.head + exponent);
  return { head: total, tail: small - (total - exponent - centreLog.head - large) };
}

function exp2(large: number, small: number): number {
  const sum = large + small;
  const whole = Math.sign(sum) * Math.round(Math.abs(sum));
  const fraction = head(small + (large - whole));
  const leading = fraction * LN2.head;
  const trailing = (small - (fraction - (large - whole))) * Math.LN2 + fraction * LN2.tail;

  const z = leading + trailing;
  const lost = trailing - (z - leading);
  const reduced = z - z * z * polynomial(EXP_SERIES, z * z);
  const correction = (z * reduced) / (reduced - 2) - (lost + z * lost);
  return (1 - (correction - z)) * 2 ** whole;
}

function isOrdinary(value: number): boolean {
  return Math.abs(value) > 2 ** -1021 && Math.abs(value) < 2 ** 1023;
}

export function strictPower(x: number, y: number): number {
  const estimate = x ** y;
  const hasExactRule = y === 2 || y === 0.5 || Math.abs(y) === 1;
  if (hasExactRule || !isOrdinary(x) || !isOrdinary(estimate) || Math.abs(y) > 2 ** 31) return estimate;
  const logarithm = log2(Math.abs(x));
  const yHead = head(y);
  return (
    Math.sign(estimate) * exp2(yHead * logarithm.head, (y - yHead) * logarithm.head + y * logarithm.tail)
  );
}
