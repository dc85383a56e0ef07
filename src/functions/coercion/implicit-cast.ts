/** The casts that make an argument fit a function's parameter. */
import {
  ArrayType,
  type DataType,
  DAY_TIME_INTERVAL,
  DOUBLE,
  INT,
  MapType,
  NULL,
  StructType,
  TIMESTAMP,
  YEAR_MONTH_INTERVAL,
} from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import {
  isDatetime,
  isIntegral,
  isNested,
  isNumeric,
  isTimestamp,
  sameType,
  typeSql,
} from "../../types/type-traits.js";
import { castTo } from "../casts/cast.js";
import { canStoreAssign, childrenMatch, isAtomicType } from "../casts/rules.js";
import type { Expression } from "../../expressions/expression.js";
import type { ExpectedType, TypeClass } from "../../expressions/parameters.js";
import { decimalTypeFor, DEFAULT_DECIMAL } from "./decimal-types.js";

interface ClassTraits {
  readonly description: string;
  readonly includes: (type: DataType) => boolean;
  /** What an untyped NULL becomes. */
  readonly typical: DataType;
}

function ofKind(description: string, typical: DataType): ClassTraits {
  return { description, typical, includes: (type) => type.kind === typical.kind };
}

const CLASSES: Readonly<Record<TypeClass["name"], ClassTraits>> = {
  any: { description: "of any type", includes: () => true, typical: NULL },
  numeric: { description: "a number", includes: isNumeric, typical: DOUBLE },
  integral: { description: "an integer", includes: isIntegral, typical: INT },
  any_timestamp: { description: "a timestamp", includes: isTimestamp, typical: TIMESTAMP },
  decimal: ofKind("a DECIMAL", DEFAULT_DECIMAL),
  array: ofKind("an ARRAY", new ArrayType(NULL)),
  map: ofKind("a MAP", new MapType(NULL, NULL)),
  struct: ofKind("a STRUCT", new StructType([])),
  any_year_month_interval: ofKind("a year-month interval", YEAR_MONTH_INTERVAL),
  any_day_time_interval: ofKind("a day-time interval", DAY_TIME_INTERVAL),
};

export function acceptsType(expected: ExpectedType, type: DataType): boolean {
  if (expected.kind === "choice") return expected.options.some((option) => acceptsType(option, type));
  return expected.kind === "class" ? CLASSES[expected.name].includes(type) : sameType(expected, type);
}

export function describeExpected(expected: ExpectedType): string {
  if (expected.kind === "choice") return expected.options.map(describeExpected).join(" or ");
  return expected.kind === "class" ? CLASSES[expected.name].description : typeSql(expected);
}

/** The expression as a value of the expected type; `undefined` where that takes an explicit cast. */
export function implicitCast(
  expression: Expression,
  expected: ExpectedType,
  settings: Settings,
): Expression | undefined {
  if (acceptsType(expected, expression.dataType)) return expression;
  const target = implicitTarget(expression.dataType, expected, settings);
  return target && castTo(expression, target, settings);
}

function implicitTarget(from: DataType, expected: ExpectedType, settings: Settings): DataType | undefined {
  if (expected.kind === "choice") {
    return expected.options.flatMap((option) => implicitTarget(from, option, settings) ?? []).at(0);
  }
  if (expected.kind === "class") return memberFor(from, expected.name);
  return (settings.ansi ? castsInAnsiMode : castsInLegacyMode)(from, expected) ? expected : undefined;
}

function memberFor(from: DataType, name: TypeClass["name"]): DataType | undefined {
  const { typical } = CLASSES[name];
  if (from.kind === "null") return typical;
  if (from.kind === "string") {
    return ["numeric", "decimal", "any_timestamp"].includes(name) ? typical : undefined;
  }
  if (name === "decimal") return isNumeric(from) ? decimalTypeFor(from) : undefined;
  return name === "any_timestamp" && isDatetime(from) ? typical : undefined;
}

function castsInAnsiMode(from: DataType, to: DataType): boolean {
  return (from.kind === "string" && isAtomicType(to)) || canStoreAssign(from, to);
}

function castsInLegacyMode(from: DataType, to: DataType): boolean {
  if (from.kind === "null" || sameType(from, to)) return true;
  if (isNested(from)) return from.kind !== "struct" && childrenMatch(from, to, castsInLegacyMode);
  if (from.kind === "string") return isNumeric(to) || isDatetime(to) || to.kind === "binary";
  return isAtomicType(from) && canStoreAssign(from, to);
}
