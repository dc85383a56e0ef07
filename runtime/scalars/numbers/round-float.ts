/** Rounds a double by the digits that it prints as, so 2.675 goes up although the double lies just below it. */
import { decimalToFloat } from "./binary-float.js";
import { decimalToDouble, MAX_EXACT_POWER, powerOfTen, rescale, type Rounding } from "./decimal.js";
import { doubleToDecimal } from "./float-text.js";

/** Below this, an error of a few last bits in a scaled double is far smaller than `TIE_MARGIN`. */
const QUICK_LIMIT = 2 ** 40;
const TIE_MARGIN = 2 ** -8;
const MAX_EXACT_FLOAT_POWER = 10;
const MAX_EXACT_FLOAT_INTEGER = 2 ** 24;

/** Ten to the `scale`, or NaN where a double cannot hold that exactly. */
function unitOf(scale: number): number {
  return scale >= 0 && scale <= MAX_EXACT_POWER ? Number(powerOfTen(scale)) : NaN;
}

/** The nearest whole number, or NaN where the printed digits have to decide. */
export function clearlyNearest(scaled: number): number {
  // Math.round branches, and the two differ only at a tie.
  const nearest = Math.floor(scaled + 0.5);
  return Math.abs(scaled) < QUICK_LIMIT && Math.abs(scaled - nearest) < 0.5 - TIE_MARGIN ? nearest + 0 : NaN;
}

/** Turns finite doubles into unscaled decimals; a tie goes away from zero. */
export function decimalRounder(scale: number): (value: number) => bigint {
  const unit = unitOf(scale);
  return (value) => {
    const nearest = clearlyNearest(value * unit);
    if (!Number.isNaN(nearest)) return BigInt(nearest);
    const printed = doubleToDecimal(value);
    return rescale(printed.unscaled, printed.scale, scale);
  };
}

/** `rounding` is one of the two that go to the nearest neighbour. */
export function floatRounder(
  kind: "float" | "double",
  scale: number,
  rounding: Rounding,
): (value: number) => number {
  const toFloating = kind === "float" ? decimalToFloat : decimalToDouble;
  const isDouble = kind === "double";
  const unit = isDouble || Math.abs(scale) <= MAX_EXACT_FLOAT_POWER ? unitOf(Math.abs(scale)) : NaN;
  return (value) => {
    const nearest = clearlyNearest(scale < 0 ? value / unit : value * unit);
    const rounded = scale < 0 ? nearest * unit : nearest / unit;
    if (isDouble && !Number.isNaN(nearest)) return rounded;
    // A product or quotient of two floats comes out right although it is rounded twice.
    if (Math.abs(nearest) <= MAX_EXACT_FLOAT_INTEGER) return Math.fround(rounded);
    if (!Number.isFinite(value)) return value;
    const printed = doubleToDecimal(value);
    if (printed.scale <= scale) return value + 0;
    return toFloating(rescale(printed.unscaled, printed.scale, scale, rounding), scale);
  };
}
