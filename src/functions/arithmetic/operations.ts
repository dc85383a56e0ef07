/** What each binary operator computes, on doubles and on exact numbers, interpreted and inline. */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { type Code, term } from "../../../codegen/code.js";
import * as integers from "../../../codegen/integers.js";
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
import { bySign, quotientHalfUp } from "./inline.js";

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
  exactInline: (_, left, right) => integers.add(left, right),
  floating: (left, right) => left + right,
  floatingInline: (left, right) => term`${left} + ${right}`,
};

export const SUBTRACT: Operation = {
  symbol: "-",
  decimalType: sumType,
  scales: aligned,
  exact: (left, right) => left - right,
  exactInline: (_, left, right) => integers.subtract(left, right),
  floating: (left, right) => left - right,
  floatingInline: (left, right) => term`${left} - ${right}`,
};

export const MULTIPLY: Operation = {
  symbol: "*",
  decimalType: (left, right, settings) =>
    resultDecimal(wholeDigitsOf(left) + wholeDigitsOf(right) + 1, left.scale + right.scale, settings),
  scales: (left, right) => [left, right, left + right],
  exact: (left, right) => left * right,
  exactInline: (_, left, right) => integers.multiply(left, right),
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
  exactInline: integers.quotient,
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
  exactInline: integers.remainder,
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
    const rest = integers.remainder(builder, left, right);
    if (integers.rangeOf(rest).min >= 0n) return rest;
    const { min, max } = integers.rangeOf(right);
    const raised = integers.add(rest, right);
    if (min > 0n) return integers.narrowTo(bySign(builder, rest, raised, rest), { min: 0n, max: max - 1n });
    return bySign(builder, rest, integers.remainder(builder, integers.wrap(raised, wordBits), right), rest);
  },
  floating: (left, right, round) => {
    const rest = left % right;
    return rest < 0 ? round(rest + right) % right : rest;
  },
};
