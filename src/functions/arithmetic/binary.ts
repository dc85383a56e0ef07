/** Binds a binary operation to numeric operands, with the mode's answer to overflow and zero divisors. */
import { code, FALSE, term } from "../../../codegen/code.js";
import { rangeOf, scaleUp, wrap } from "../../../codegen/integers.js";
import { asInteger, type Operand, present } from "../../../codegen/operand.js";
import { atCorners, clamp, INT32_RANGE, type Range, SAFE_RANGE, within } from "../../../codegen/range.js";
import { QueryError } from "../../../runtime/errors.js";
import { formatDecimal, rescale } from "../../../runtime/scalars/numbers/decimal.js";
import type { Implementation, InlineSite } from "../../expressions/declaration.js";
import type { CastMode } from "../../expressions/recipe.js";
import { type DataType, LONG } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { bitWidthOf, isFloating, typeSql } from "../../types/type-traits.js";
import { decimalOverflow, type ExactNumber, fitter, reject } from "../casts/overflow.js";
import { scaleOf } from "../coercion/decimal-types.js";
import { fitInline, nullWhen, rejectWhen, rescaleInline, toFloating, unlessZero } from "./inline.js";
import { INTEGRAL_DIVIDE, MULTIPLY, type Operation } from "./operations.js";

/** The operands are of one type, or both decimals. */
export function bindNumeric(
  operation: Operation,
  [left, right]: readonly DataType[],
  mode: CastMode,
  settings: Settings,
): Implementation {
  if (isFloating(left)) return bindFloating(operation, left, mode);
  if (left.kind !== "decimal" || right.kind !== "decimal") {
    return bindExact(operation, left, right, left, mode);
  }
  const result = bindExact(operation, left, right, operation.decimalType(left, right, settings), mode);
  return operation === INTEGRAL_DIVIDE ? wrappedToLong(result) : result;
}

export function integerOverflow(
  computation: string,
  type: DataType,
  errorClass = "ARITHMETIC_OVERFLOW",
): QueryError {
  return new QueryError(
    errorClass,
    `${computation} is outside the range of ${typeSql(type)}. With ANSI mode off, the result wraps around.`,
  );
}

function zeroDivisorError(errorClass: string, dividend: string): QueryError {
  const lenient = errorClass === "DIVIDE_BY_ZERO" ? "try_divide" : "try_mod";
  return new QueryError(
    errorClass,
    `${dividend} cannot be divided by zero. \`${lenient}\` gives NULL instead.`,
  );
}

function bindFloating(operation: Operation, type: DataType, mode: CastMode): Implementation {
  const { zeroDivisor, floatingInline } = operation;
  const round = type.kind === "float" ? Math.fround : (value: number): number => value;
  return {
    returns: type,
    nullable: zeroDivisor !== undefined || mode === "try",
    evaluate: (left: number, right: number) =>
      zeroDivisor !== undefined && right === 0
        ? reject(mode, () => zeroDivisorError(zeroDivisor, String(left)))
        : round(operation.floating(left, right, round)),
    generate: (site) => {
      if (floatingInline === undefined) return undefined;
      const [left, right] = site.operands.map((operand) => operand.value);
      const needsCheck = zeroDivisor !== undefined && (right.constant ?? 0) === 0;
      const second = needsCheck ? site.builder.reusable("divisor", right) : right;
      const isNull = rejectWhen(site, needsCheck ? term`${second} === 0` : FALSE, mode);
      return nullWhen(isNull, toFloating(floatingInline(left, second), type));
    },
  };
}

/** Wide enough that nothing made of two decimals wraps around. */
const DECIMAL_WORD_BITS = 256;

function bindExact(
  operation: Operation,
  leftType: DataType,
  rightType: DataType,
  type: DataType,
  mode: CastMode,
): Implementation {
  const { symbol, zeroDivisor } = operation;
  const [leftScale, rightScale, scale] = [leftType, rightType, type].map(scaleOf);
  const [raisedLeft, raisedRight, exactScale] = operation.scales(leftScale, rightScale, scale);
  const wordBits = type.kind === "decimal" ? DECIMAL_WORD_BITS : Math.max(32, bitWidthOf(type));
  const fit = fitter(type, mode);

  const overflow = (left: bigint, right: bigint): QueryError => {
    const computation = `${formatDecimal(left, leftScale)} ${symbol} ${formatDecimal(right, rightScale)}`;
    if (type.kind === "decimal") return decimalOverflow(computation, type);
    const isNarrow = type.kind === "byte" || type.kind === "short";
    return integerOverflow(computation, type, isNarrow ? "BINARY_ARITHMETIC_OVERFLOW" : undefined);
  };

  const evaluate = (first: ExactNumber, second: ExactNumber): ExactNumber | null => {
    const [left, right] = [BigInt(first), BigInt(second)];
    if (zeroDivisor !== undefined && right === 0n) {
      return reject(mode, () => zeroDivisorError(zeroDivisor, formatDecimal(left, leftScale)));
    }
    const exact = operation.exact(
      rescale(left, leftScale, raisedLeft),
      rescale(right, rightScale, raisedRight),
      wordBits,
    );
    return fit(rescale(exact, exactScale, scale), () => overflow(left, right));
  };

  const generate = (site: InlineSite): Operand => {
    const { builder, operands } = site;
    if (operation === MULTIPLY && type.kind === "int" && exceedsDoubles(operands)) {
      return multiplyInts(site, type, mode);
    }
    const left = scaleUp(builder, operands[0], raisedLeft - leftScale);
    const right = scaleUp(builder, operands[1], raisedRight - rightScale);
    const compute = (second: Operand): Operand => {
      const exact = operation.exactInline(builder, left, second, wordBits);
      return fitInline(site, rescaleInline(builder, exact, exactScale, scale), type, mode);
    };
    return zeroDivisor === undefined ? compute(right) : unlessZero(site, right, mode, compute);
  };

  const overflowsToNull = mode === "try" || (mode === "legacy" && type.kind === "decimal");
  return { returns: type, nullable: zeroDivisor !== undefined || overflowsToNull, evaluate, generate };
}

function productRange([left, right]: readonly Operand[]): Range {
  return atCorners(rangeOf(left), rangeOf(right), (a, b) => a * b);
}

function exceedsDoubles(operands: readonly Operand[]): boolean {
  return !within(productRange(operands), SAFE_RANGE);
}

/** A product of two INTs needs no bigint: where the double is inexact, it has overflowed anyway. */
function multiplyInts(site: InlineSite, type: DataType, mode: CastMode): Operand {
  const [left, right] = site.operands.map((operand) => operand.value);
  if (mode === "legacy") return present(code`Math.imul(${left}, ${right})`, asInteger(INT32_RANGE));
  const product = present(
    term`${left} * ${right}`,
    asInteger(clamp(productRange(site.operands), SAFE_RANGE)),
  );
  return fitInline(site, product, type, mode);
}

/** `div` on decimals gives the low 64 bits of the quotient, even in ANSI mode. */
function wrappedToLong({ evaluate, generate }: Implementation): Implementation {
  return {
    returns: LONG,
    nullable: true,
    evaluate: (...args) => {
      const quotient = evaluate(...args) as bigint | null;
      return quotient === null ? null : BigInt.asIntN(64, quotient);
    },
    generate: (site) => {
      const quotient = generate?.(site);
      return quotient && nullWhen(quotient.isNull, wrap(quotient, 64));
    },
  };
}
