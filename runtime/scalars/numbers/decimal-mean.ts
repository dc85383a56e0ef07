import { powerOfTen } from "./decimal.js";
import { decimalRounder } from "./round-float.js";

/** The mean of decimals has this many more digits after the point than they have. */
export const MEAN_EXTRA_DIGITS = 4;

const MAX_PRECISION_AVERAGED_AS_DOUBLES = 11;

/** Below this, a value halfway between two results has 15 digits at most, and so is how its double prints. */
const SHORT_RESULT_LIMIT = 1e14 - 1;

const SCALES = Array.from({ length: MAX_PRECISION_AVERAGED_AS_DOUBLES + 1 }, (_, scale) => scale);
const UNITS = Float64Array.from(SCALES, (scale) => Number(powerOfTen(scale)));
const EXTRA_UNIT = 10 ** MEAN_EXTRA_DIGITS;

/** Spark averages short decimals as doubles, and rounds the quotient as it is printed. */
export function isAveragedAsDoubles(precision: number): boolean {
  return precision <= MAX_PRECISION_AVERAGED_AS_DOUBLES;
}

/** The unscaled mean of `count` decimals at `scale`, whose unscaled values add up to `total`. */
export function meanAsDoubles(total: number, count: number, scale: number): number {
  const mean = Math.abs(total) / count / UNITS[scale];
  const unit = UNITS[scale] * EXTRA_UNIT;
  const below = Math.floor(mean * unit);
  const rounded =
    below < SHORT_RESULT_LIMIT
      ? below + Number(mean >= (below + 0.5) / unit)
      : Number(decimalRounder(scale + MEAN_EXTRA_DIGITS)(mean));
  return total < 0 ? 0 - rounded : rounded;
}
