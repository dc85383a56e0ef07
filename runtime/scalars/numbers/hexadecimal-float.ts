/** A double in Java's hexadecimal notation, such as `1.8p3`. */
import { type BinaryParts, partsOfDouble } from "./binary-float.js";

const FRACTION_DIGITS = 13;
const FRACTION_BITS = 4 * FRACTION_DIGITS;

interface HexadecimalParts {
  readonly whole: string;
  /** At least one digit, and no other trailing zero. */
  readonly fraction: string;
  /** Of two. */
  readonly exponent: number;
}

/** `size` is finite and not negative. It is rounded half to even, if that can drop a digit. */
export function hexadecimalParts(size: number, fractionDigits = FRACTION_DIGITS): HexadecimalParts {
  if (size === 0) return { whole: "0", fraction: "0", exponent: 0 };
  const exact = partsOfDouble(size);
  const { significand, exponent } = fractionDigits < FRACTION_DIGITS ? rounded(exact, fractionDigits) : exact;
  const digits = significand.toString(16).padStart(FRACTION_DIGITS + 1, "0");
  return {
    whole: digits[0],
    fraction: digits.slice(1).replace(/(?<=.)0+$/, ""),
    exponent: exponent + FRACTION_BITS,
  };
}

function rounded(parts: BinaryParts, fractionDigits: number): BinaryParts {
  const { significand, exponent } = normalized(parts);
  const unit = 1n << BigInt(FRACTION_BITS - 4 * fractionDigits);
  const kept = significand / unit;
  const roundsUp = 2n * (significand % unit) + (kept & 1n) > unit;
  return normalized({ significand: (roundsUp ? kept + 1n : kept) * unit, exponent });
}

/** With a 1 before the point, even for a subnormal number. */
function normalized({ significand, exponent }: BinaryParts): BinaryParts {
  const shift = FRACTION_BITS + 1 - significand.toString(2).length;
  return { significand: significand << BigInt(shift), exponent: exponent - shift };
}
