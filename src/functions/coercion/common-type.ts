/** The one type to which several values are brought, such as the branches of CASE. */
import { QueryError } from "../../../runtime/errors.js";
import {
  type DataType,
  type DayTimeField,
  DayTimeIntervalType,
  DOUBLE,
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
import { castAllTo } from "../casts/cast.js";
import {
  castMayGiveNull,
  childNullability,
  childrenMatch,
  isAtomicType,
  withChildTypes,
} from "../casts/rules.js";
import type { Expression } from "../../expressions/expression.js";
import { decimalTypeFor, holdsEveryValueOf, widerDecimal } from "./decimal-types.js";

/** Finds a type for two different ones that are neither nested nor NULL. */
type Rule = (left: DataType, right: DataType, settings: Settings) => DataType | undefined;

/** In each list, a type widens to any later one. */
const PRECEDENCE: readonly (readonly TypeKind[])[] = [
  ["byte", "short", "int", "long", "float", "double"],
  ["date", "timestamp_ntz", "timestamp"],
];
const DAY_TIME_FIELDS: readonly DayTimeField[] = ["day", "hour", "minute", "second"];

export const tightest: Rule = (left, right, settings) => {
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
  if (holds(left, right)) return left;
  return holds(right, left) ? right : undefined;
};

export const withoutStrings: Rule = (left, right, settings) => {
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
export function besideString(left: DataType, right: DataType): DataType | undefined {
  if ((left.kind === "string") === (right.kind === "string")) return undefined;
  const other = left.kind === "string" ? right : left;
  return isAtomicType(other) ? other : undefined;
}

/** An interval is left out, since nothing tells which fields the string has. */
export function ansiTypeForString(other: DataType): DataType | undefined {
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

export function unifyAll(rule: Rule, types: readonly DataType[], settings: Settings): DataType | undefined {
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
  if (common !== undefined) return castAllTo(args, common, settings);
  throw new QueryError(
    "DATATYPE_MISMATCH.DATA_DIFF_TYPES",
    `The inputs of \`${name}\` have no type in common: ${types.map(typeSql).join(", ")}.`,
  );
}

/** Equality of types, whatever their fields are called. */
export function sameShape(left: DataType, right: DataType): boolean {
  return isNested(left) ? childrenMatch(left, right, sameShape) : sameType(left, right);
}

/** The operand of IN and then its list, in one type. */
export function coerceIn(args: readonly Expression[], settings: Settings): readonly Expression[] {
  const { dataType } = args[0];
  return args.every((arg) => sameShape(arg.dataType, dataType))
    ? args
    : coerceToCommonType(args, settings, "in");
}
