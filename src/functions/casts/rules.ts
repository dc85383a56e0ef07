/** Which casts exist, and which of them can turn a value into NULL. */
import {
  ArrayType,
  type DataType,
  MapType,
  STRING,
  StructType,
  type TypeKind,
} from "../../types/data-type.js";
import {
  childTypesOf,
  isDatetime,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
  type LeafType,
} from "../../types/type-traits.js";
import { decimalTypeFor, holdsEveryValueOf, wholeDigitsOf } from "../coercion/decimal-types.js";
import type { CastMode } from "../../expressions/recipe.js";
import { KINDS, kindsIn } from "../../types/kinds.js";

/** Spark's atomic types: those with one plain value, which a calendar interval is not. */
export function isAtomicType(type: DataType): boolean {
  return KINDS[type.kind].isAtomic;
}

function isExactNumeric(type: DataType): boolean {
  return isIntegral(type) || type.kind === "decimal";
}

/** For each of a type's child types, whether it may hold NULL. */
export function childNullability(type: DataType): readonly boolean[] {
  if (!isNested(type)) return [];
  switch (type.kind) {
    case "array":
      return [type.containsNull];
    case "map":
      return [false, type.valueContainsNull];
    case "struct":
      return type.fields.map((field) => field.nullable);
  }
}

/** A nested type like `type`, around other child types. */
export function withChildTypes(
  type: DataType,
  children: readonly DataType[],
  nullability = childNullability(type),
): DataType {
  if (!isNested(type)) return type;
  switch (type.kind) {
    case "array":
      return new ArrayType(children[0], nullability[0]);
    case "map":
      return new MapType(children[0], children[1], nullability[1]);
    case "struct":
      return new StructType(
        type.fields.map(({ name }, index) => ({
          name,
          dataType: children[index],
          nullable: nullability[index],
        })),
      );
  }
}

/** Whether two nested types are of one kind and size, and each pair of their children passes the test. */
export function childrenMatch(
  from: DataType,
  to: DataType,
  test: (from: DataType, to: DataType, index: number) => boolean,
): boolean {
  const [sources, targets] = [childTypesOf(from), childTypesOf(to)];
  return (
    from.kind === to.kind &&
    sources.length === targets.length &&
    sources.every((source, index) => test(source, targets[index], index))
  );
}

/** The type with STRING for each CHAR and VARCHAR in it. */
export function withoutLengthLimits(type: DataType): DataType {
  return type.kind === "string" ? STRING : withChildTypes(type, childTypesOf(type).map(withoutLengthLimits));
}

interface CastTargets {
  readonly always: readonly TypeKind[];
  /** Only without ANSI mode. */
  readonly legacy: readonly TypeKind[];
}

const EXACT_NUMBERS = kindsIn("integral", "decimal");
const NUMBERS = [...EXACT_NUMBERS, ...kindsIn("floating")];
const DATETIMES = kindsIn("date", "timestamp");
const FROM_ANY_NUMBER = [...NUMBERS, "boolean", "timestamp"] as const;
const FROM_EXACT_NUMBER = [...FROM_ANY_NUMBER, ...kindsIn("ansi_interval")];

/** What each type can be cast to, apart from STRING and its own kind. */
const CAST_TARGETS: Readonly<Record<Exclude<LeafType["kind"], "null" | "string">, CastTargets>> = {
  boolean: { always: NUMBERS, legacy: ["timestamp"] },
  byte: { always: FROM_EXACT_NUMBER, legacy: ["binary"] },
  short: { always: FROM_EXACT_NUMBER, legacy: ["binary"] },
  int: { always: FROM_EXACT_NUMBER, legacy: ["binary"] },
  long: { always: FROM_EXACT_NUMBER, legacy: ["binary"] },
  decimal: { always: FROM_EXACT_NUMBER, legacy: [] },
  float: { always: FROM_ANY_NUMBER, legacy: [] },
  double: { always: FROM_ANY_NUMBER, legacy: [] },
  binary: { always: [], legacy: [] },
  date: { always: DATETIMES, legacy: [...NUMBERS, "boolean"] },
  timestamp: { always: [...DATETIMES, ...NUMBERS], legacy: ["boolean"] },
  timestamp_ntz: { always: DATETIMES, legacy: [] },
  year_month_interval: { always: EXACT_NUMBERS, legacy: [] },
  day_time_interval: { always: EXACT_NUMBERS, legacy: [] },
  calendar_interval: { always: [], legacy: [] },
};

export function canCast(from: DataType, to: DataType, mode: CastMode): boolean {
  if (from.kind === "null" || to.kind === "string") return true;
  if (from.kind === "string") return !isNested(to) && to.kind !== "null";
  if (!isNested(from)) {
    const { always, legacy } = CAST_TARGETS[from.kind];
    return (
      from.kind === to.kind || always.includes(to.kind) || (mode === "legacy" && legacy.includes(to.kind))
    );
  }
  const [hasNulls, takesNulls] = [childNullability(from), childNullability(to)];
  return childrenMatch(from, to, (source, target, index) => {
    const yieldsNulls = hasNulls[index] || (mode !== "ansi" && castMayGiveNull(source, target));
    return canCast(source, target, mode === "try" ? "legacy" : mode) && (takesNulls[index] || !yieldsNulls);
  });
}

/** The casts that the SQL standard makes unasked when a value is stored in a column. */
export function canStoreAssign(from: DataType, to: DataType): boolean {
  if (isNested(from)) return childrenMatch(from, to, canStoreAssign);
  if (from.kind === "null" || from.kind === to.kind || to.kind === "string") return true;
  return (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to));
}

const NARROWER_THAN_SECONDS: readonly TypeKind[] = ["byte", "short", "int"];

/** Whether Spark's schemas say that the cast can give NULL for a value. They say so in ANSI mode too. */
export function castMayGiveNull(from: DataType, to: DataType): boolean {
  if (from.kind === "null" || to.kind === "string") return false;
  if (to.kind === "decimal") return !alwaysFitsDecimal(from, to);
  if (from.kind === to.kind) return false;
  if (from.kind === "string") return to.kind !== "binary";
  if (from.kind === "timestamp") return NARROWER_THAN_SECONDS.includes(to.kind);
  if (from.kind === "date") return to.kind !== "timestamp";
  if (to.kind === "timestamp") return isFloating(from);
  return to.kind === "date" || (isIntegral(to) && (isFloating(from) || from.kind === "decimal"));
}

function alwaysFitsDecimal(from: DataType, to: DataType): boolean {
  if (!isExactNumeric(from) && from.kind !== "boolean") return false;
  const [source, target] = [decimalTypeFor(from), decimalTypeFor(to)];
  return holdsEveryValueOf(target, source) || wholeDigitsOf(target) > wholeDigitsOf(source);
}
