/** Exact division of integer operands that are not NULL. The caller has ruled out a zero divisor. */
import { floorDivide } from "../runtime/scalars/datetime/micros.js";
import type { CodeBuilder } from "./builder.js";
import { code, term } from "./code.js";
import {
  absolute,
  add,
  fromBigInt,
  fromNumber,
  fromWords,
  integerConstant,
  isNegative,
  isNumber,
  narrowTo,
  negate,
  rangeOf,
  select,
  timesConstant,
} from "./integers.js";
import { asInteger, isInt32, named, type Operand, toBigInt } from "./operand.js";
import { atCorners, clamp, includes, magnitude, type Range, rangeOver, SAFE_RANGE } from "./range.js";
import {
  addUp,
  carryThrough,
  type Columns,
  divideWords,
  type Division,
  MAX_DIVISOR,
} from "./word-arithmetic.js";
import { fitsWords, hasWords, wordCount } from "./words.js";

function isLongDivision(dividend: Operand, divisor: Operand): boolean {
  const largest = magnitude(rangeOf(dividend));
  const isShortEnough = isNumber(divisor) && magnitude(rangeOf(divisor)) <= MAX_DIVISOR;
  return isShortEnough && hasWords(dividend) && fitsWords({ min: -largest, max: largest });
}

/** By the divisor's magnitude. */
function longDivision(
  builder: CodeBuilder,
  dividend: Operand,
  divisor: Operand,
  rounding: "down" | "floor",
): Division {
  const size = named(builder, "size", absolute(builder, divisor));
  return divideWords(
    builder,
    dividend,
    size.value,
    clamp(rangeOf(size), { min: 1n, max: MAX_DIVISOR }),
    rounding,
  );
}

function fromColumns(builder: CodeBuilder, columns: Columns, range: Range): Operand {
  return asInteger(range).kind === "number"
    ? fromNumber(addUp(columns), range)
    : fromWords(carryThrough(builder, columns, wordCount(range)), range);
}

/** The remainder, with the sign of the dividend. */
export function remainder(builder: CodeBuilder, left: Operand, right: Operand): Operand {
  const largest = magnitude(rangeOf(right)) > 0n ? magnitude(rangeOf(right)) - 1n : 0n;
  const range = clamp(rangeOver([rangeOf(left).min, rangeOf(left).max, 0n]), { min: -largest, max: largest });
  return named(builder, "remainder", remainderIn(range, builder, left, right));
}

function remainderIn(range: Range, builder: CodeBuilder, left: Operand, right: Operand): Operand {
  if (isInt32(left.representation) && isInt32(right.representation)) {
    return fromNumber(term`${left.value} % ${right.value}`, range);
  }
  if (isNumber(left) && isNumber(right)) {
    // `%` is slow on doubles.
    const [a, b] = [builder.reusable("dividend", left.value), builder.reusable("divisor", right.value)];
    return fromNumber(term`${a} - Math.trunc(${a} / ${b}) * ${b}`, range);
  }
  return isLongDivision(left, right)
    ? fromNumber(longDivision(builder, left, right, "down").remainder, range)
    : fromBigInt(term`${toBigInt(left)} % ${toBigInt(right)}`, range);
}

/** The quotient, rounded toward zero. */
export function quotient(builder: CodeBuilder, left: Operand, right: Operand): Operand {
  if (right.value.constant === 1) return left;
  const largest = magnitude(rangeOf(left));
  const range =
    rangeOf(right).min > 0n
      ? atCorners(rangeOf(left), rangeOf(right), (a, b) => a / b)
      : { min: -largest, max: largest };
  return named(builder, "quotient", quotientIn(range, builder, left, right));
}

function quotientIn(range: Range, builder: CodeBuilder, left: Operand, right: Operand): Operand {
  if (isNumber(left) && isNumber(right)) {
    // A safe integer's quotient is never so near a whole number that rounding the double would reach it.
    return fromNumber(code`Math.trunc(${left.value} / ${right.value})`, range);
  }
  if (!isLongDivision(left, right)) return fromBigInt(term`${toBigInt(left)} / ${toBigInt(right)}`, range);
  const divisor = named(builder, "divisor", right);
  const columns = longDivision(builder, left, divisor, "down").quotient;
  if (rangeOf(divisor).min >= 0n) return fromColumns(builder, columns, range);
  const sign = builder.constant("sign", code`1 - 2 * +(${divisor.value} < 0)`);
  const signed = columns.map((terms) => terms.map((each) => term`${sign} * ${each}`));
  return fromColumns(builder, signed, range);
}

/** The nearest quotient, a tie away from zero: moving the dividend out by half the divisor leaves truncation. */
export function quotientHalfUp(builder: CodeBuilder, dividend: Operand, divisor: Operand): Operand {
  const value = named(builder, "dividend", dividend);
  const { min, max } = rangeOf(divisor);
  const half =
    min === max
      ? integerConstant(magnitude({ min, max }) / 2n)
      : quotient(builder, absolute(builder, divisor), integerConstant(2));
  const outward = select(builder, isNegative(value), negate(builder, half), half);
  return quotient(builder, add(builder, value, outward), divisor);
}

/** The quotient by a positive constant, rounded down. */
export function floorQuotient(builder: CodeBuilder, operand: Operand, constant: number | bigint): Operand {
  const size = BigInt(constant);
  const divisor = integerConstant(size);
  const range = {
    min: floorDivide(rangeOf(operand).min, size),
    max: floorDivide(rangeOf(operand).max, size),
  };
  if (size === 1n) return operand;
  if (isNumber(operand) && isNumber(divisor)) {
    return fromNumber(code`Math.floor(${operand.value} / ${divisor.value})`, range);
  }
  if (isLongDivision(operand, divisor)) {
    return fromColumns(builder, longDivision(builder, operand, divisor, "floor").quotient, range);
  }
  const value = named(builder, "dividend", operand);
  const outward = select(builder, isNegative(value), integerConstant(1n - size), integerConstant(0));
  return quotient(builder, add(builder, value, outward), divisor);
}

/** The greatest multiple of a positive constant that is not above the operand. */
export function roundedDown(builder: CodeBuilder, operand: Operand, constant: number | bigint): Operand {
  return timesConstant(builder, floorQuotient(builder, operand, constant), constant);
}

/** The remainder by a positive divisor that is never negative, which is what `floorQuotient` leaves. */
export function floorRemainder(builder: CodeBuilder, left: Operand, right: Operand): Operand {
  const range = { min: 0n, max: rangeOf(right).max - 1n };
  if (!isNumber(left) && isLongDivision(left, right)) {
    return fromNumber(longDivision(builder, left, right, "floor").remainder, range);
  }
  const divisor = named(builder, "divisor", right);
  if (rangeOf(left).min >= 0n) return remainder(builder, left, divisor);
  if (isNumber(left) && isNumber(divisor) && includes(SAFE_RANGE, rangeOf(left).min - range.max)) {
    const value = builder.reusable("dividend", left.value);
    return fromNumber(term`${value} - Math.floor(${value} / ${divisor.value}) * ${divisor.value}`, range);
  }
  const rest = remainder(builder, left, divisor);
  return narrowTo(select(builder, isNegative(rest), add(builder, rest, divisor), rest), range);
}
