import { QueryError } from "../../../runtime/errors.js";
import { castTo } from "../../functions/casts/cast.js";
import { canCast } from "../../functions/casts/rules.js";
import { EMPTY_ROW, type Expression } from "../../expressions/expression.js";
import type { SortOrder } from "../../expressions/sort-order.js";
import type { Frame, FrameBound } from "../../expressions/window-expression.js";
import type { FrameBoundSyntax, FrameSyntax } from "../../sql/syntax.js";
import { type DataType, INT, type TypeKind } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { isAnsiInterval, isNumeric, sameType, typeSql } from "../../types/type-traits.js";
import { callBuiltIn } from "./built-ins.js";
import type { Resolver } from "./resolver.js";

const UNBOUNDED: FrameBound = { kind: "unbounded" };
const CURRENT: FrameBound = { kind: "current" };

export const RUNNING_ROWS: Frame = {
  unit: "rows",
  lower: UNBOUNDED,
  upper: CURRENT,
  text: "ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW",
};

const RUNNING_RANGE: Frame = {
  ...RUNNING_ROWS,
  unit: "range",
  text: "RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW",
};

const WHOLE_PARTITION: Frame = {
  ...RUNNING_ROWS,
  upper: UNBOUNDED,
  text: "ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING",
};

export function defaultFrame(orderBy: readonly SortOrder[]): Frame {
  return orderBy.length === 0 ? WHOLE_PARTITION : RUNNING_RANGE;
}

interface ResolvedBound {
  readonly bound: FrameBound;
  readonly text: string;
  /** The signed distance from the current row, if one was written. */
  readonly distance?: Expression;
}

const FIXED_BOUNDS = {
  unboundedPreceding: { bound: UNBOUNDED, text: "UNBOUNDED PRECEDING" },
  unboundedFollowing: { bound: UNBOUNDED, text: "UNBOUNDED FOLLOWING" },
  currentRow: { bound: CURRENT, text: "CURRENT ROW" },
} as const;

function mismatch(subclass: string, reason: string): QueryError {
  return new QueryError(`DATATYPE_MISMATCH.${subclass}`, reason);
}

export function resolveFrame(syntax: FrameSyntax, orderBy: readonly SortOrder[], resolver: Resolver): Frame {
  const { unit } = syntax;
  if (syntax.lower.kind === "unboundedFollowing" || syntax.upper.kind === "unboundedPreceding") {
    throw mismatch(
      "SPECIFIED_WINDOW_FRAME_INVALID_BOUND",
      "A frame can neither start at UNBOUNDED FOLLOWING nor end at UNBOUNDED PRECEDING.",
    );
  }
  const isUnbounded =
    syntax.lower.kind === "unboundedPreceding" && syntax.upper.kind === "unboundedFollowing";
  if (unit === "range" && orderBy.length === 0 && !isUnbounded) {
    throw mismatch("RANGE_FRAME_WITHOUT_ORDER", "A RANGE frame needs an ORDER BY.");
  }
  const [lower, upper] = [syntax.lower, syntax.upper].map((bound) =>
    resolveBound(bound, unit, orderBy, resolver),
  );
  const text = `${unit.toUpperCase()} BETWEEN ${lower.text} AND ${upper.text}`;
  if (lower.distance !== undefined && upper.distance !== undefined) {
    checkDistances(lower.distance, upper.distance, text, resolver.settings);
  }
  return { unit, lower: lower.bound, upper: upper.bound, text };
}

function checkDistances(lower: Expression, upper: Expression, text: string, settings: Settings): void {
  if (!sameType(lower.dataType, upper.dataType)) {
    throw mismatch("SPECIFIED_WINDOW_FRAME_DIFF_TYPES", `The bounds of ${text} have different types.`);
  }
  if (lower.dataType.kind === "calendar_interval") return;
  if (callBuiltIn(">", [lower, upper], settings).eval(EMPTY_ROW) === true) {
    throw mismatch("SPECIFIED_WINDOW_FRAME_WRONG_COMPARISON", `${text} ends before it starts.`);
  }
}

function resolveBound(
  syntax: FrameBoundSyntax,
  unit: Frame["unit"],
  orderBy: readonly SortOrder[],
  resolver: Resolver,
): ResolvedBound {
  if (!("offset" in syntax)) return FIXED_BOUNDS[syntax.kind];
  const { settings } = resolver;
  const offset = resolver.resolve(syntax.offset);
  if (!offset.foldable) {
    throw mismatch(
      "SPECIFIED_WINDOW_FRAME_WITHOUT_FOLDABLE",
      `The frame bound ${offset.sql()} is not a constant.`,
    );
  }
  const signed = syntax.kind === "preceding" ? callBuiltIn("negative", [offset], settings) : offset;
  const distance = unit === "rows" ? rowDistance(signed) : rangeDistance(signed, orderBy, settings);
  const text =
    syntax.kind === "following" || distance === signed
      ? `${offset.sql()} ${syntax.kind.toUpperCase()}`
      : `(- ${offset.sql()}) FOLLOWING`;
  const bound: FrameBound =
    unit === "rows"
      ? { kind: "rows", offset: Number(distance.eval(EMPTY_ROW)) }
      : { kind: "value", boundary: boundaryOf(orderBy[0], distance, settings) };
  return { bound, text, distance };
}

function unacceptedType(type: DataType, wanted: string): QueryError {
  return mismatch(
    "SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE",
    `A frame bound must be ${wanted}, not ${typeSql(type)}.`,
  );
}

function rowDistance(signed: Expression): Expression {
  if (signed.dataType.kind !== "int") throw unacceptedType(signed.dataType, "INT");
  return signed;
}

const TIMESTAMP_DISTANCES: readonly TypeKind[] = [
  "calendar_interval",
  "year_month_interval",
  "day_time_interval",
];

const DATETIME_DISTANCES: Partial<Record<TypeKind, readonly TypeKind[]>> = {
  date: ["int", "year_month_interval", "day_time_interval"],
  timestamp: TIMESTAMP_DISTANCES,
  timestamp_ntz: TIMESTAMP_DISTANCES,
};

/** The distance in the type of the sort key, or in one that can be added to it. */
function rangeDistance(signed: Expression, orderBy: readonly SortOrder[], settings: Settings): Expression {
  if (orderBy.length > 1) {
    throw mismatch("RANGE_FRAME_MULTI_ORDER", "A RANGE frame with an offset needs exactly one sort key.");
  }
  const keyType = orderBy[0].expression.dataType;
  const { dataType } = signed;
  const allowed = DATETIME_DISTANCES[keyType.kind];
  const splitsDays =
    keyType.kind === "date" && dataType.kind === "day_time_interval" && dataType.end !== "day";
  if (allowed?.includes(dataType.kind) === true && !splitsDays) return signed;
  if (keyType.kind === "date" && dataType.kind === "null") return castTo(signed, INT, settings);

  if (allowed === undefined && !isNumeric(keyType) && !isAnsiInterval(keyType)) {
    throw unacceptedType(keyType, "a number or an interval");
  }
  const converts = isNumeric(keyType)
    ? canCast(dataType, keyType, "legacy")
    : keyType.kind === dataType.kind && allowed === undefined;
  if (converts) return sameType(dataType, keyType) ? signed : castTo(signed, keyType, settings);
  throw mismatch(
    "RANGE_FRAME_INVALID_TYPE",
    `A RANGE frame over ${typeSql(keyType)} cannot have a bound of type ${typeSql(dataType)}.`,
  );
}

function boundaryOf(
  { expression, ascending }: SortOrder,
  distance: Expression,
  settings: Settings,
): Expression {
  const step = ascending ? distance : callBuiltIn("negative", [distance], settings);
  const boundary = callBuiltIn("+", [expression, step], settings);
  const [from, to] = [boundary.dataType, expression.dataType];
  // A decimal with one more digit compares just as well, and cannot overflow.
  const isComparable = from.kind === "decimal" && to.kind === "decimal" && from.scale === to.scale;
  return isComparable ? boundary : castTo(boundary, to, settings);
}
