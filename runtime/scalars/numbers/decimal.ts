/** Decimal numbers as unscaled integers: 1.50 is 150 at scale 2. */

export interface ScaledDecimal {
  readonly unscaled: bigint;
  /** Negative where the number ends in zeros that `unscaled` leaves out. */
  readonly scale: number;
}

export type Rounding = "halfUp" | "halfEven" | "down" | "floor" | "ceiling";

const POWERS_OF_TEN = Array.from({ length: 80 }, (_, exponent) => 10n ** BigInt(exponent));

export function powerOfTen(exponent: number): bigint {
  return POWERS_OF_TEN[exponent] ?? 10n ** BigInt(exponent);
}

export function absolute(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function digitCount(value: bigint): number {
  return absolute(value).toString().length;
}

export function fitsPrecision(unscaled: bigint, precision: number): boolean {
  return absolute(unscaled) < powerOfTen(precision);
}

function divideRounded(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const quotient = dividend / divisor;
  const rest = dividend % divisor;
  if (rest === 0n || rounding === "down") return quotient;
  const isNegative = dividend < 0n !== divisor < 0n;
  const awayFromZero = isNegative ? quotient - 1n : quotient + 1n;
  if (rounding === "floor") return isNegative ? awayFromZero : quotient;
  if (rounding === "ceiling") return isNegative ? quotient : awayFromZero;

  const beyondHalf = 2n * absolute(rest) - absolute(divisor);
  if (beyondHalf === 0n && rounding === "halfEven" && quotient % 2n === 0n) return quotient;
  return beyondHalf >= 0n ? awayFromZero : quotient;
}

/** The nearest quotient; a tie goes away from zero. */
export function divideHalfUp(dividend: bigint, divisor: bigint): bigint {
  return divideRounded(dividend, divisor, "halfUp");
}

export function rescale(unscaled: bigint, from: number, to: number, rounding: Rounding = "halfUp"): bigint {
  if (from === to || unscaled === 0n) return unscaled;
  if (to > from) return unscaled * powerOfTen(to - from);
  // Dropping more digits than there are changes nothing, and the power could be enormous.
  const dropped =
    from - to < POWERS_OF_TEN.length ? from - to : Math.min(from - to, digitCount(unscaled) + 1);
  return divideRounded(unscaled, powerOfTen(dropped), rounding);
}

/** Spark does a few things to a decimal as a 128-bit decimal float, which has this many digits. */
export const FLOAT_DIGITS = 34;

export function roundToFloatDigits(unscaled: bigint): bigint {
  if (fitsPrecision(unscaled, FLOAT_DIGITS)) return unscaled;
  const lost = digitCount(unscaled) - FLOAT_DIGITS;
  return rescale(unscaled, lost, 0, "halfEven") * powerOfTen(lost);
}

/** Plain notation, with exactly `scale` digits after the point. */
export function formatDecimal(unscaled: bigint, scale: number): string {
  if (scale <= 0) return String(rescale(unscaled, scale, 0));
  const digits = String(absolute(unscaled)).padStart(scale + 1, "0");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** As Java's BigDecimal prints itself: with an exponent below 0.000001. */
export function formatDecimalScientific(unscaled: bigint, scale: number): string {
  const digits = String(absolute(unscaled));
  const exponent = digits.length - 1 - scale;
  if (exponent >= -6) return formatDecimal(unscaled, scale);
  return `${formatDecimal(unscaled, digits.length - 1)}E${exponent}`;
}

const DECIMAL_TEXT = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

/** Reads `-1.50` or `15e-1` exactly, at the scale that it is written in. */
export function parseDecimal(text: string): ScaledDecimal | undefined {
  const match = DECIMAL_TEXT.exec(text);
  if (match === null) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  const scale = fraction.length - Number(exponent);
  return Math.abs(scale) >= 2 ** 31 ? undefined : { unscaled: BigInt(sign + whole + fraction), scale };
}

/** The largest power of ten that a double holds exactly. */
export const MAX_EXACT_POWER = 22;
export const EXACT_POWERS = POWERS_OF_TEN.slice(0, MAX_EXACT_POWER + 1).map(Number);

/** The nearest double. */
export function decimalToDouble(unscaled: bigint, scale: number): number {
  const approximation = Number(unscaled);
  if (scale === 0) return approximation;
  // One division of two exact doubles rounds once, and so correctly.
  if (scale > 0 && scale <= MAX_EXACT_POWER && Number.isSafeInteger(approximation)) {
    return approximation / EXACT_POWERS[scale];
  }
  return Number(`${unscaled}e${-scale}`);
}
