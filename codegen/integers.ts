/** Exact integer arithmetic on operands that are not NULL, in the cheapest form that their ranges allow. */
import type { CodeBuilder } from "./builder.js";
import { allOf, anyOf, type Code, code, FALSE, term, TRUE } from "./code.js";
import {
  asInteger,
  type IntegerRepresentation,
  isInt32,
  named,
  type Operand,
  present,
  toBigInt,
  toNumber,
} from "./operand.js";
import { atCorners, clamp, magnitude, type Range, signedRange, within } from "./range.js";

export function rangeOf(operand: Operand): IntegerRepresentation {
  return operand.representation as IntegerRepresentation;
}

export function integerConstant(value: bigint): Operand {
  const representation = asInteger({ min: value, max: value });
  return present(representation.kind === "number" ? code`${Number(value)}` : code`${value}`, representation);
}

/** An operand for bigint code whose value lies in `range`; as a number where that is exact. */
export function fromBigInt(value: Code, range: Range): Operand {
  const representation = asInteger(range);
  const exact = present(value, { ...representation, kind: "bigint" });
  return representation.kind === "number" ? present(toNumber(exact), representation) : exact;
}

/** An operand for number code whose value lies in `range`. `| 0` tells V8 that it is an int32, and not -0. */
export function fromNumber(value: Code, range: Range): Operand {
  const representation = asInteger(range);
  return present(isInt32(representation) ? term`${value} | 0` : value, representation);
}

function combine(left: Operand, operator: Code, right: Operand, range: Range): Operand {
  const asNumbers = [rangeOf(left), rangeOf(right), asInteger(range)].every(({ kind }) => kind === "number");
  if (asNumbers) return fromNumber(term`${left.value} ${operator} ${right.value}`, range);
  const exact = term`${toBigInt(left)} ${operator} ${toBigInt(right)}`;
  // V8 computes in a machine word, without allocating, when the result is cut to 64 bits.
  return fromBigInt(within(range, signedRange(64)) ? code`BigInt.asIntN(64, ${exact})` : exact, range);
}

export function add(left: Operand, right: Operand): Operand {
  const range = atCorners(rangeOf(left), rangeOf(right), (a, b) => a + b);
  return combine(left, code`+`, right, range);
}

export function subtract(left: Operand, right: Operand): Operand {
  const range = atCorners(rangeOf(left), rangeOf(right), (a, b) => a - b);
  return combine(left, code`-`, right, range);
}

export function multiply(left: Operand, right: Operand): Operand {
  const range = atCorners(rangeOf(left), rangeOf(right), (a, b) => a * b);
  if ([left.representation, right.representation, asInteger(range)].every(isInt32)) {
    return present(code`Math.imul(${left.value}, ${right.value})`, asInteger(range));
  }
  return combine(left, code`*`, right, range);
}

/** Multiplies by a power of ten. */
export function scaleUp(operand: Operand, digits: number): Operand {
  if (digits === 0) return operand;
  const factor = 10n ** BigInt(digits);
  const { min, max } = rangeOf(operand);
  return min === max ? integerConstant(min * factor) : multiply(operand, integerConstant(factor));
}

/** The remainder, with the sign of the dividend. The caller has ruled out a zero divisor. */
export function remainder(builder: CodeBuilder, left: Operand, right: Operand): Operand {
  const largest = magnitude(rangeOf(right)) > 0n ? magnitude(rangeOf(right)) - 1n : 0n;
  const range = clamp(
    atCorners(rangeOf(left), { min: 0n, max: 1n }, (a, b) => a * b),
    { min: -largest, max: largest },
  );
  return named(builder, "remainder", combine(left, code`%`, right, range));
}

/** The quotient, rounded toward zero. The caller has ruled out a zero divisor. */
export function quotient(builder: CodeBuilder, left: Operand, right: Operand): Operand {
  const divisor = rangeOf(right);
  const largest = magnitude(rangeOf(left));
  const range =
    divisor.min > 0n ? atCorners(rangeOf(left), divisor, (a, b) => a / b) : { min: -largest, max: largest };
  // A safe integer's quotient is never so near a whole number that rounding the double would reach it.
  const result =
    rangeOf(left).kind === "number" && divisor.kind === "number"
      ? fromNumber(code`Math.trunc(${left.value} / ${right.value})`, range)
      : fromBigInt(term`${toBigInt(left)} / ${toBigInt(right)}`, range);
  return named(builder, "quotient", result);
}

/** The condition that a named operand lies outside `bounds`: `FALSE` where its range rules that out. */
export function isOutside(operand: Operand, bounds: Range): Code {
  const { kind, min, max } = rangeOf(operand);
  if (min > bounds.max || max < bounds.min) return TRUE;
  const literal = (bound: bigint): Code => (kind === "number" ? code`${Number(bound)}` : code`${bound}`);
  return anyOf([
    min < bounds.min ? term`${operand.value} < ${literal(bounds.min)}` : FALSE,
    max > bounds.max ? term`${operand.value} > ${literal(bounds.max)}` : FALSE,
  ]);
}

export function isZero(operand: Operand): Code {
  const { kind, min, max } = rangeOf(operand);
  const test = kind === "number" ? term`${operand.value} === 0` : term`${operand.value} === 0n`;
  return allOf([min <= 0n && max >= 0n ? TRUE : FALSE, test]);
}

/** The same value, now known to lie in `bounds`. */
export function narrowTo(operand: Operand, bounds: Range): Operand {
  const range = clamp(rangeOf(operand), bounds);
  if (rangeOf(operand).kind === "bigint") return fromBigInt(operand.value, range);
  return isInt32(operand.representation)
    ? present(operand.value, asInteger(range))
    : fromNumber(operand.value, range);
}

/** Keeps the low `bits` bits as a signed integer, as Java's overflow and narrowing casts do. */
export function wrap(operand: Operand, bits: number): Operand {
  const bounds = signedRange(bits);
  if (within(rangeOf(operand), bounds)) return operand;
  if (rangeOf(operand).kind === "bigint") {
    return fromBigInt(code`BigInt.asIntN(${bits}, ${operand.value})`, bounds);
  }
  const unused = 32 - bits;
  const value = toNumber(operand);
  return present(
    unused === 0 ? term`${value} | 0` : term`${value} << ${unused} >> ${unused}`,
    asInteger(bounds),
  );
}
