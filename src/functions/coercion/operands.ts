/** The casts that the two sides of a comparison or of arithmetic get. */
import { QueryError } from "../../../runtime/errors.js";
import { digitCount, rescale, type Rounding } from "../../../runtime/scalars/numbers/decimal.js";
import { LONG_MAX, LONG_MIN } from "../../../runtime/values.js";
import { type DataType, DecimalType, DOUBLE, INT, LONG } from "../../types/data-type.js";
import { type Settings } from "../../types/settings.js";
import {
  isAnsiInterval,
  isIntegral,
  isNested,
  isNumeric,
  sameType,
  typeSql,
} from "../../types/type-traits.js";
import { castTo } from "../casts/cast.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { decimalTypeFor } from "./decimal-types.js";
import {
  tightest,
  withoutStrings,
  besideString,
  ansiTypeForString,
  unifyAll,
  sameShape,
} from "./common-type.js";

export type Operands = [Expression, Expression];

function castBoth(operands: Operands, type: DataType, settings: Settings): Operands {
  return [castTo(operands[0], type, settings), castTo(operands[1], type, settings)];
}

/** Beside a decimal, an integer becomes a decimal of its own size; a literal, one of just its digits. */
export function promoteBesideDecimal([left, right]: Operands, settings: Settings): Operands {
  const promote = (operand: Expression, other: Expression): Expression => {
    const type = operand.dataType;
    if (!isIntegral(type) || other.dataType.kind !== "decimal") return operand;
    const value = operand instanceof Literal && type.kind !== "byte" ? operand.value : null;
    const target =
      value === null ? decimalTypeFor(type) : new DecimalType(digitCount(BigInt(value as number)), 0);
    return castTo(operand, target, settings);
  };
  return [promote(left, right), promote(right, left)];
}

/** What arithmetic makes of strings: in legacy mode doubles, and in ANSI mode what the other side suggests. */
export function promoteStrings([left, right]: Operands, settings: Settings): Operands {
  if (!settings.ansi) {
    const promote = (operand: Expression): Expression =>
      operand.dataType.kind === "string" ? castTo(operand, DOUBLE, settings) : operand;
    return [promote(left), promote(right)];
  }
  const other = besideString(left.dataType, right.dataType);
  const target = other && ansiTypeForString(other);
  return target === undefined ? [left, right] : castBoth([left, right], target, settings);
}

/** Brings both sides of an operator to one type, without reading strings as anything else. */
export function unifyOperands(operands: Operands, settings: Settings, symbol: string): Operands {
  const promoted = promoteBesideDecimal(operands, settings);
  const types = promoted.map((operand) => operand.dataType);
  const common = unifyAll(types.some(isNested) ? tightest : withoutStrings, types, settings);
  if (common === undefined) throw differingOperands(operands, symbol);
  return castBoth(promoted, common, settings);
}

export function differingOperands([left, right]: Operands, symbol: string): QueryError {
  return new QueryError(
    "DATATYPE_MISMATCH.BINARY_OP_DIFF_TYPES",
    `The two sides of ${symbol} have incompatible types: ${left.sql()} is ${typeSql(left.dataType)}, ` +
      `and ${right.sql()} is ${typeSql(right.dataType)}.`,
  );
}

/** `symbol` is the operator, for the rules that only some comparisons have. */
export function coerceComparison(
  left: Expression,
  right: Expression,
  settings: Settings,
  symbol = "a comparison",
): Operands {
  const leftType = left.dataType;
  const rightType = right.dataType;
  if (sameShape(leftType, rightType)) return [left, right];

  const other = besideString(leftType, rightType);
  if (other !== undefined && !isAnsiInterval(other)) {
    if (settings.ansi) return promoteStrings([left, right], settings);
    return castBoth([left, right], other.kind === "decimal" && other.scale > 0 ? DOUBLE : other, settings);
  }
  if (!settings.ansi && EQUALITIES.includes(symbol) && [leftType.kind, rightType.kind].includes("boolean")) {
    const number = [leftType, rightType].find(isNumeric);
    if (number !== undefined) return castBoth([left, right], number, settings);
  }
  const roundings = BOUND_ROUNDINGS.get(symbol);
  const operands: Operands =
    roundings === undefined
      ? [left, right]
      : [wholeBound(left, right, roundings[0]), wholeBound(right, left, roundings[1])];
  return unifyOperands(operands, settings, symbol);
}

const EQUALITIES = ["=", "==", "<=>", "equal_null"];

/** How a constant on the left, or on the right, rounds without changing the answer for any integer. */
const BOUND_ROUNDINGS = new Map<string, readonly [Rounding, Rounding]>([
  ["<", ["floor", "ceiling"]],
  [">=", ["floor", "ceiling"]],
  [">", ["ceiling", "floor"]],
  ["<=", ["ceiling", "floor"]],
]);

/** An integer is compared with a decimal literal as an integer: `n > 2.5` is `n > 2`. */
function wholeBound(bound: Expression, other: Expression, rounding: Rounding): Expression {
  const type = bound.dataType;
  if (!(bound instanceof Literal) || bound.isParameter || bound.value === null) return bound;
  if (type.kind !== "decimal" || !isIntegral(other.dataType)) return bound;
  const whole = rescale(bound.value as bigint, type.scale, 0, rounding);
  return whole >= LONG_MIN && whole <= LONG_MAX ? new Literal(whole, LONG) : bound;
}

/** For &, | and ^, which take integers. */
export function coerceBinaryOperands(
  left: Expression,
  right: Expression,
  settings: Settings,
  symbol: string,
): Operands {
  const promoted = promoteStrings([left, right], settings);
  const operands = unifyOperands(promoted, settings, symbol);
  const type = operands[0].dataType;
  if (type.kind === "null") return castBoth(operands, INT, settings);
  if (isIntegral(type)) return operands;
  throw arriveAsOneType(promoteBesideDecimal(promoted, settings))
    ? wrongOperandType(symbol, "integers", type)
    : differingOperands([left, right], symbol);
}

/** A decimal becomes a double beside one, whatever the operator. Other types widen only to one that it takes. */
export function arriveAsOneType([{ dataType: left }, { dataType: right }]: Operands): boolean {
  const kinds = [left.kind, right.kind];
  return sameType(left, right) || (kinds.includes("decimal") && kinds.includes("double"));
}

export function wrongOperandType(symbol: string, expected: string, type: DataType): QueryError {
  return new QueryError(
    "DATATYPE_MISMATCH.BINARY_OP_WRONG_TYPE",
    `${symbol} takes ${expected}, not ${typeSql(type)}.`,
  );
}
