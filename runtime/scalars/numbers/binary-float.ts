/** The bits of FLOAT and DOUBLE values, and conversions that must not round twice. */
import { LONG_MAX, LONG_MIN } from "../../values.js";
import { absolute, decimalToDouble, powerOfTen } from "./decimal.js";

/** A magnitude of `significand * 2 ** exponent`. */
export interface BinaryParts {
  readonly significand: bigint;
  readonly exponent: number;
}

const scratch = new DataView(new ArrayBuffer(8));
const double = new Float64Array(1);
const doubleBits = new BigInt64Array(double.buffer);

export function partsOfDouble(value: number): BinaryParts {
  scratch.setFloat64(0, Math.abs(value));
  return splitBits(scratch.getBigUint64(0), 52, 1023);
}

export function partsOfFloat(value: number): BinaryParts {
  scratch.setFloat32(0, Math.abs(value));
  return splitBits(BigInt(scratch.getUint32(0)), 23, 127);
}

function splitBits(bits: bigint, fractionBits: number, bias: number): BinaryParts {
  const biased = Number(bits >> BigInt(fractionBits));
  const leadingOne = biased === 0 ? 0n : 1n << BigInt(fractionBits);
  return {
    significand: leadingOne | BigInt.asUintN(fractionBits, bits),
    exponent: Math.max(biased, 1) - bias - fractionBits,
  };
}

/** The sign, the exponent and the top 20 bits of the fraction. */
export function highWord(value: number): number {
  scratch.setFloat64(0, value);
  return scratch.getUint32(0);
}

export function fromHighWord(word: number): number {
  scratch.setUint32(0, word);
  scratch.setUint32(4, 0);
  return scratch.getFloat64(0);
}

export function withHighWord(value: number, word: number): number {
  scratch.setFloat64(0, value);
  scratch.setUint32(0, word);
  return scratch.getFloat64(0);
}

/** The value cut to 21 significant bits, so that the product of two heads is exact. */
export function head(value: number): number {
  // A load that spans two stores would wait for both.
  double[0] = value;
  doubleBits[0] &= -0x1_0000_0000n;
  return double[0];
}

/** The whole part of log2, for a positive double that is not subnormal. */
export function binaryExponent(value: number): number {
  return (highWord(value) >>> 20) - 1023;
}

/** The nearest FLOAT. The nearest double decides, unless it lies exactly between two floats. */
export function decimalToFloat(unscaled: bigint, scale: number): number {
  const double = decimalToDouble(unscaled, scale);
  const nearerZero = Math.fround(double * (1 - Number.EPSILON));
  const fartherOut = Math.fround(double * (1 + Number.EPSILON));
  if (nearerZero === fartherOut) return nearerZero;

  const { significand, exponent } = partsOfDouble(double);
  const exact = (absolute(unscaled) * powerOfTen(Math.max(-scale, 0))) << BigInt(Math.max(-exponent, 0));
  const rounded = (significand * powerOfTen(Math.max(scale, 0))) << BigInt(Math.max(exponent, 0));
  const isTie = Math.abs(nearerZero + fartherOut) === Math.abs(2 * double);
  if (!isTie || exact === rounded) return Math.fround(double);
  return exact < rounded ? nearerZero : fartherOut;
}

/** Java's `(long)`: toward zero, stopping at the ends of the range, and 0 for NaN. */
export function saturateToLong(value: number): bigint {
  if (value >= 2 ** 63) return LONG_MAX;
  if (value <= -(2 ** 63)) return LONG_MIN;
  return Number.isNaN(value) ? 0n : BigInt(Math.trunc(value));
}
