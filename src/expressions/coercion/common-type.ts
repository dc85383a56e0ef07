/** The one type to which several values are brought: the branches of CASE, the sides of a comparison. */
import { QueryError } from "../../../runtime/errors.js";
import { digitCount, rescale, type Rounding } from "../../../runtime/numbers/decimal.js";
import { LONG_MAX, LONG_MIN } from "../../../runtime/values.js";
import {
  type DataType,
  type DayTimeField,
  DayTimeIntervalType,
  DecimalType,
  DOUBLE,
  INT,
  LONG,
  NULL,
  STRING,
  type TypeKind,
  YEAR_MONTH_INTERVAL,
} from "../../types/data-type.js";
import { namesMatch, type Settings } from "../../types/settings.js";
import {
  childTypesOf,
  isAnsiInterval,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
  sameType,
  typeSql,
} from "../../types/type-traits.js";
import { castTo } from "../casts/cast.js";
import {
  castMayGiveNull,
  childNullability,
  childrenMatch,
  isAtomicType,
  withChildTypes,
} from "../casts/rules.js";
import type { Expression } from "../expression.js";
import { Literal } from "../literal.js";
import { decimalTypeFor, holdsEveryValueOf, widerDecimal } from "./decimal-types.js";

/** Finds a type for two different ones that are neither nested nor NULL. */
type Rule = (left: DataType, right: DataType, settings: Settings) => DataType | undefined;

/** In each list, a type widens to any later one. */
const PRECEDENCE: readonly (readonly TypeKind[])[] = [
  ["byte", "short", "int", "long", "float", "double"],
  ["date", "timestamp_ntz", "timestamp"],
];
const DAY_TIME_FIELDS: readonly DayTimeField[] = ["day", "hour", "minute", "second"];

const tightest: Rule = (left, right, settings) => {
  const order = PRECEDENCE.find((kinds) => kinds.includes(left.kind) && kinds.includes(right.kind));
  if (order !== undefined) {
    const wider = order.indexOf(left.kind) > order.indexOf(right.kind) ? left : right;
    // A FLOAT cannot hold every integer, so ANSI mode passes over it.
    return settings.ansi && wider.kind === "float" ? DOUBLE : wider;
  }
  if (left.kind === "day_time_interval" && right.kind === "day_time_interval") {
    const used = DAY_TIME_FIELDS.filter((field) =>
      [left.start, left.end, right.start, right.end].includes(field),
    );
    return new DayTimeIntervalType(used[0], used[used.length - 1]);
  }
  if (left.kind === right.kind && left.kind === "year_month_interval") return YEAR_MONTH_INTERVAL;
  if (left.kind === right.kind && left.kind === "string") return STRING;
  const holds = (wide: DataType, narrow: DataType): boolean =>
    wide.kind === "decimal" && isIntegral(narrow) && holdsEveryValueOf(wide, decimalTypeFor(narrow));
  return holds(left, right) ? left : holds(right, left) ? right : undefined;
};

const withoutStrings: Rule = (left, right, settings) => {
  const found = tightest(left, right, settings);
  if (found !== undefined || !isNumeric(left) || !isNumeric(right)) return found;
  return isFloating(left) || isFloating(right)
    ? DOUBLE
    : widerDecimal(decimalTypeFor(left), decimalTypeFor(right));
};

const widest: Rule = (left, right, settings) => {
  const other = besideString(left, right);
  if (other === undefined) return withoutStrings(left, right, settings);
  if (settings.ansi) return ansiTypeForString(other);
  return other.kind === "binary" || other.kind === "boolean" ? undefined : STRING;
};

/** Where just one of two atomic types is STRING, the other one. */
function besideString(left: DataType, right: DataType): DataType | undefined {
  if ((left.kind === "string") === (right.kind === "string")) return undefined;
  const other = left.kind === "string" ? right : left;
  return isAtomicType(other) ? other : undefined;
}

/** An interval is left out, since nothing tells which fields the string has. */
function ansiTypeForString(other: DataType): DataType | undefined {
  if (isNumeric(other)) return isIntegral(other) ? LONG : DOUBLE;
  return isAnsiInterval(other) ? undefined : other;
}

function unify(rule: Rule, left: DataType, right: DataType, settings: Settings): DataType | undefined {
  if (left.kind === "null") return right;
  if (right.kind === "null" || left === right) return left;
  if (!isNested(left)) return sameType(left, right) ? left : rule(left, right, settings);

  const [lefts, rights] = [childTypesOf(left), childTypesOf(right)];
  if (left.kind !== right.kind || lefts.length !== rights.length) return undefined;
  if (left.kind === "struct" && right.kind === "struct") {
    const namesAgree = left.fields.every(({ name }, index) =>
      namesMatch(name, right.fields[index].name, settings),
    );
    if (!namesAgree) return undefined;
  }
  const children = lefts.flatMap((child, index) => unify(rule, child, rights[index], settings) ?? []);
  if (children.length !== lefts.length) return undefined;

  const nullability = children.map((child, index) =>
    [left, right].some(
      (side) => childNullability(side)[index] || castMayGiveNull(childTypesOf(side)[index], child),
    ),
  );
  return left.kind === "map" && nullability[0] ? undefined : withChildTypes(left, children, nullability);
}

function unifyAll(rule: Rule, types: readonly DataType[], settings: Settings): DataType | undefined {
  return types.reduce<DataType | undefined>(
    (common, type) => common && unify(rule, common, type, settings),
    NULL,
  );
}

function holdsStrings(type: DataType): boolean {
  return type.kind === "array" ? holdsStrings(type.elementType) : type.kind === "string";
}

/** As for CASE, UNION and `coalesce`. */
export function widerCommonType(types: readonly DataType[], settings: Settings): DataType | undefined {
  // In legacy mode STRING unites types that have nothing else in common, so it must come first.
  const ordered = settings.ansi
    ? types
    : [...types.filter(holdsStrings), ...types.filter((type) => !holdsStrings(type))];
  return unifyAll(widest, ordered, settings);
}

/** As for `greatest` and VALUES: a string and a number have no common type. */
export function widerTypeWithoutStringPromotion(
  types: readonly DataType[],
  settings: Settings,
): DataType | undefined {
  return unifyAll(withoutStrings, types, settings);
}

/** As for `array_contains`: nor do two different decimal types. */
export function tightestCommonType(types: readonly DataType[], settings: Settings): DataType | undefined {
  return unifyAll(tightest, types, settings);
}

export function coerceToCommonType(
  args: readonly Expression[],
  settings: Settings,
  name: string,
  findType = widerCommonType,
): Expression[] {
  const types = args.map((arg) => arg.dataType);
  const common = findType(types, settings);
  if (common !== undefined) return args.map((arg) => castTo(arg, common, settings));
  throw new QueryError(
    "DATATYPE_MISMATCH.DATA_DIFF_TYPES",
    `The inputs of \`${name}\` have no type in common: ${types.map(typeSql).join(", ")}.`,
  );
}

/** Equality of types, whatever their fields are called. */
export function sameShape(left: DataType, right: DataType): boolean {
  return isNested(left) ? childrenMatch(left, right, sameShape) : sameType(left, right);
}

export function coerceIn(operand: Expression, list: readonly Expression[], settings: Settings): Expression[] {
  const args = [operand, ...list];
  if (list.every((item) => sameShape(item.dataType, operand.dataType))) return args;
  return coerceToCommonType(args, settings, "in");
}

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
  const [leftType, rightType] = [left.dataType, right.dataType];
  if (sameShape(leftType, rightType)) return [left, right];

  const other = besideString(leftType, rightType);
  if (other !== undefined && !isAnsiInterval(other)) {
    if (settings.ansi) return promoteStrings([left, right], settings);
    return castBoth([left, right], other.kind === "decimal" ? DOUBLE : other, settings);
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
