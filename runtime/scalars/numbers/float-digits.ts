/** The digits that `float-text.ts` generates on bigints, for the everyday FLOATs, whose arithmetic fits in doubles. */
import { binaryExponent } from "./binary-float.js";
import { estimateExponent } from "./float-text.js";

const TWOS = Float64Array.from({ length: 64 }, (_, exponent) => 2 ** exponent);
const FIVES = Int32Array.from({ length: 9 }, (_, exponent) => 5 ** exponent);
const FRACTION_BITS = 23;

/** A result, which the caller takes at once. */
const found = { unscaled: 0, scale: 0 };

function bitLength(word: number): number {
  return 32 - Math.clz32(word);
}

/** For a FLOAT with a fraction, from 0.002 on. */
export function digitsOfFloat(size: number): Readonly<typeof found> {
  const topBit = binaryExponent(size);
  const significand = size * TWOS[FRACTION_BITS - topBit];
  const estimate = estimateExponent(significand / TWOS[FRACTION_BITS], topBit);
  const zeros = bitLength(significand & -significand) - 1;
  const marginTwos = topBit - FRACTION_BITS - (zeros === FRACTION_BITS ? 2 : 1) - estimate;
  const restTwos = topBit - FRACTION_BITS - estimate - marginTwos;
  const fives = FIVES[Math.max(0, -estimate)];
  const unitFives = FIVES[Math.max(0, estimate)];
  const restBits = FRACTION_BITS + 1 + restTwos + (fives === 1 ? 0 : bitLength(fives));
  const isNarrow = Math.max(restBits, 1 - marginTwos + bitLength(5 * unitFives)) < 32;

  const unit = unitFives * TWOS[-marginTwos];
  let rest = significand * fives * TWOS[restTwos];
  let margin = fives;
  let taken = 0;
  for (let scale = -estimate; ; scale++) {
    const digit = Math.floor(rest / unit);
    taken = 10 * taken + digit;
    rest = 10 * (rest - digit * unit);
    margin = isNarrow ? (10 * margin) | 0 : 10 * margin;
    const canRoundDown = margin <= 0 || rest < margin;
    const canRoundUp = margin <= 0 || (isNarrow ? (rest + margin) | 0 : rest + margin) > 10 * unit;
    if (!canRoundDown && !canRoundUp) continue;
    const beyondHalf = 2 * rest - 10 * unit;
    const isNearerAbove = beyondHalf > 0 || (beyondHalf === 0 && taken % 2 === 1);
    found.unscaled = canRoundUp && (!canRoundDown || isNearerAbove) ? taken + 1 : taken;
    found.scale = scale;
    return found;
  }
}
