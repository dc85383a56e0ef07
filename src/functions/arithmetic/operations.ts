/** What each binary operator computes, on doubles and on exact numbers, interpreted and inline. */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { type Code, term } from "../../../codegen/code.js";
import { floorRemainder, quotient, quotientHalfUp, remainder } from "../../../codegen/division.js";
import type { Operand } from "../../../codegen/operand.js";
import { divideHalfUp } from "../../../runtime/scalars/numbers/decimal.js";
import { type DecimalType, MAX_DECIMAL_PRECISION } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import {
  allowsPrecisionLoss,
  boundedDecimal,
  MIN_ADJUSTED_SCALE,
  resultDecimal,
  wholeDigitsOf,
} from "../coercion/decimal-types.js";
import * as integers from "../../../codegen/integers.js";

/** The scales to which the operands are raised first, and the scale of what the operation then gives. */
type Scales = readonly [left: number, right: number, result: number];

export interface Operation {
  readonly symbol: "+" | "-" | "*" | "/" | "%" | "div" | "pmod";
  /** For an operation that divides, the error class of a zero divisor. */
  readonly zeroDivisor?: "DIVIDE_BY_ZERO" | "REMAINDER_BY_ZERO";
  decimalType(left: DecimalType, right: DecimalType, settings: Settings): DecimalType;
  scales(left: number, right: number, result: number): Scales;
  /** `wordBits` is the width at which an intermediate value wraps around, as it does in Java. */
  exact(left: bigint, right: bigint, wordBits: number): bigint;
  exactInline(builder: CodeBuilder, left: Operand, right: Operand, wordBits: number): Operand;
  /** `round` brings an intermediate value to the operands' precision. */
  floating(left: number, right: number, round: (value: number) => number): number;
  floatingInline?(left: Code, right: Code): Code;
}

function aligned(left: number, right: number): Scales {
  const scale = Math.max(left, right);
  return [scale, scale, scale];
}

function sumType(left: DecimalType, right: DecimalType, settings: Settings): DecimalType {
  const wholeDigits = Math.max(wholeDigitsOf(left), wholeDigitsOf(right)) + 1;
  return resultDecimal(wholeDigits, Math.max(left.scale, right.scale), settings);
}

function quotientType(left: DecimalType, right: DecimalType, settings: Settings): DecimalType {
  const wholeDigits = wholeDigitsOf(left) + right.scale;
  const scale = Math.max(MIN_ADJUSTED_SCALE, left.scale + right.precision + 1);
  if (allowsPrecisionLoss(settings)) return resultDecimal(wholeDigits, scale, settings);

  const [whole, fraction] = [wholeDigits, scale].map((digits) => Math.min(digits, MAX_DECIMAL_PRECISION));
  const excess = whole + fraction - MAX_DECIMAL_PRECISION;
  return boundedDecimal(whole + fraction, excess > 0 ? fraction - Math.floor(excess / 2) - 1 : fraction);
}

export const ADD: Operation = {
  symbol: "+",
  decimalType: sumType,
  scales: aligned,
  exact: (left, right) => left + right,
  exactInline: integers.add,
  floating: (left, right) => left + right,
  floatingInline: (left, right) => term`${left} + ${right}`,
};

export const SUBTRACT: Operation = {
  symbol: "-",
  decimalType: sumType,
  scales: aligned,
  exact: (left, right) => left - right,
  exactInline: integers.subtract,
  floating: (left, right) => left - right,
  floatingInline: (left, right) => term`${left} - ${right}`,
};

export const MULTIPLY: Operation = {
  symbol: "*",
  decimalType: (left, right, settings) =>
    resultDecimal(wholeDigitsOf(left) + wholeDigitsOf(right) + 1, left.scale + right.scale, settings),
  scales: (left, right) => [left, right, left + right],
  exact: (left, right) => left * right,
  exactInline: integers.multiply,
  floating: (left, right) => left * right,
  floatingInline: (left, right) => term`${left} * ${right}`,
};

export const DIVIDE: Operation = {
  symbol: "/",
  zeroDivisor: "DIVIDE_BY_ZERO",
  decimalType: quotientType,
  scales: (left, right, result) => {
    const dividend = Math.max(left, right + result);
    return [dividend, dividend - result, result];
  },
  exact: divideHalfUp,
  exactInline: quotientHalfUp,
  floating: (left, right) => left / right,
  floatingInline: (left, right) => term`${left} / ${right}`,
};

export const INTEGRAL_DIVIDE: Operation = {
  ...DIVIDE,
  symbol: "div",
  decimalType: (left, right) => boundedDecimal(wholeDigitsOf(left) + right.scale, 0),
  exact: (left, right) => left / right,
  exactInline: quotient,
};

export const REMAINDER: Operation = {
  symbol: "%",
  zeroDivisor: "REMAINDER_BY_ZERO",
  decimalType: (left, right, settings) =>
    resultDecimal(
      Math.min(wholeDigitsOf(left), wholeDigitsOf(right)),
      Math.max(left.scale, right.scale),
      settings,
    ),
  scales: aligned,
  exact: (left, right) => left % right,
  exactInline: remainder,
  floating: (left, right) => left % right,
  floatingInline: (left, right) => term`${left} % ${right}`,
};

export const POSITIVE_MODULO: Operation = {
  symbol: "pmod",
  zeroDivisor: "REMAINDER_BY_ZERO",
  decimalType: REMAINDER.decimalType,
  scales: aligned,
  exact: (left, right, wordBits) => {
    const rest = left % right;
    return rest < 0n ? BigInt.asIntN(wordBits, rest + right) % right : rest;
  },
  exactInline: (builder, left, right, wordBits) => {
    if (integers.rangeOf(right).min > 0n) return floorRemainder(builder, left, right);
    const rest = remainder(builder, left, right);
    if (integers.rangeOf(rest).min >= 0n) return rest;
    const raised = integers.wrap(integers.add(builder, rest, right), wordBits);
    return integers.select(builder, integers.isNegative(rest), remainder(builder, raised, right), rest);
  },
  floating: (left, right, round) => {
    const rest = left % right;
    return rest < 0 ? round(rest + right) % right : rest;
  },
};
